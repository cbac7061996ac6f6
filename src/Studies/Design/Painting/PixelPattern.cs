namespace MarkovianRobots;

/// <summary>A designed field as a projector shows it: a value at the centre of each pixel.</summary>
internal sealed class PixelPattern
{
    public const string TableName = "pattern.csv";
    public const string ImageName = "pattern.png";

    /// <summary>Enough for a projector of 2560 × 1600.</summary>
    private const int MostPixels = 1 << 22;

    /// <summary>The values are rounded, since they stand in files that people read.</summary>
    private const int Digits = 10;

    /// <summary>By dimension, the usual pixels along the longest side. A study file can hold them all.</summary>
    private static readonly int[] UsualPixels = [500, 128, 32];

    private readonly Binning pixels;
    private readonly Interval fieldRange;

    /// <summary>The field at each pixel, x slowest.</summary>
    private readonly double[] values;

    /// <param name="pixels">The pixels.</param>
    /// <param name="fieldRange">The values that the field may take, from black to white.</param>
    /// <param name="fieldAt">The field at a position.</param>
    public PixelPattern(Binning pixels, Interval fieldRange, Func<double[], double> fieldAt)
    {
        this.pixels = pixels;
        this.fieldRange = fieldRange;
        double ValueOf(int pixel)
        {
            double exact = fieldAt(pixels.Centre(pixel));
            double rounded = fieldRange.Low + (exact - fieldRange.Low).Rounded(Digits);
            return Math.Clamp(rounded, fieldRange.Low, fieldRange.High);
        }
        values = [.. Enumerable.Range(0, pixels.Total).Select(ValueOf)];
    }

    public int[] Counts => pixels.Counts;

    /// <summary>The values that the pixels take.</summary>
    public Interval Range => new(values.Min(), values.Max());

    /// <summary>Whether one image can hold the pattern.</summary>
    public bool HasImage => pixels.Dimension <= 2;

    /// <summary>The value of the key field that reads the image back.</summary>
    public string ImageKeys
    {
        get
        {
            var options = new FieldFileOptions
            {
                Spacing = [.. Axes.Select(pixels.Width)],
                ValueOffset = fieldRange.Low,
                ValueScale = fieldRange.Width / ushort.MaxValue,
            };
            return FieldKeys.Write(ImageName, options);
        }
    }

    private IEnumerable<int> Axes => Enumerable.Range(0, pixels.Dimension);

    /// <summary>The pixels asked for, or else those of a wanted image, or else the usual ones.</summary>
    public static Binning PixelsFor(Domain domain, WantedDensity wanted, IReadOnlyList<int>? given)
    {
        if (given is not null && given.Count != 1 && given.Count != domain.Dimension)
        {
            throw new StudyException(
                $"There are {given.Count} counts of pixels, and the arena has {domain.Dimension} axes.",
                "Give one count for each axis, or one for all."
            );
        }

        int[] usual = NearlySquare(domain, UsualPixels[domain.Dimension - 1]);
        int[] own = wanted.OwnPixels ?? [];
        int CountAlong(int axis) => given?[axis % given.Count] ?? (axis < own.Length ? own[axis] : usual[axis]);
        int[] counts = [.. domain.Axes.Select(CountAlong)];
        if (counts.Min() < 2)
            throw new StudyException($"The number of pixels is {counts.Min()}.", "Give at least two along each axis.");

        Limits.AtMost(counts.Aggregate(1.0, (a, b) => a * b), MostPixels, "pixels in the pattern", "Ask for fewer.");
        return new(domain.Lengths, counts);
    }

    /// <summary>Counts of cells that are about as wide as they are long, and two or more along each axis.</summary>
    public static int[] NearlySquare(Domain domain, int alongLongestSide)
    {
        int Count(double length) => Math.Max(2, (int)Math.Round(alongLongestSide * length / domain.Lengths.Max()));
        return Array.ConvertAll(domain.Lengths, Count);
    }

    /// <summary>The pattern as a field, just as <see cref="WriteTable"/> reads back.</summary>
    /// <param name="namesTable">Whether a study file may name the table beside it, in place of the values.</param>
    public Formula AsField(bool namesTable = false)
    {
        double[] Centres(int axis) =>
            [.. Enumerable.Range(0, Counts[axis]).Select(i => (i + 0.5) * pixels.Width(axis))];
        SampleAxis[] axes = [.. Axes.Select(axis => SampleAxis.Written(Centres(axis)))];
        var source = namesTable ? new FieldSource(TableName, new()) : null;
        return new Measurement(axes, values, source: source).Table.AsFormula();
    }

    /// <summary>Writes a row for each pixel: its centre, and the field there.</summary>
    public void WriteTable(Stream stream)
    {
        IEnumerable<object?> Row(double value, int pixel) => pixels.Centre(pixel).Append(value).Cast<object?>();
        string[] columns = [.. SpaceTime.AxisNames.Take(pixels.Dimension), FieldRoles.Value];
        new Table(columns, values.Select(Row)).WriteCsv(stream);
    }

    /// <summary>Writes grey levels that are linear in the field. Columns are x, and the top row is at y = 0.</summary>
    public void WriteImage(Stream stream)
    {
        int height = Counts.ElementAtOrDefault(1) is > 0 and var rows ? rows : 1;
        ushort LevelAt(int column, int row)
        {
            double share = (values[column * height + row] - fieldRange.Low) / fieldRange.Width;
            return (ushort)Math.Round(share * ushort.MaxValue);
        }
        PngFormat.Write(stream, Counts[0], height, LevelAt);
    }
}
