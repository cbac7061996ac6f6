using System.Collections.Concurrent;

namespace MarkovianRobots;

/// <summary>
/// A field's samples as they were given, and the smoothing asked for. The table that is evaluated depends on the arena
/// too, whose walls decide what happens at the edges, so an arena asks for its own. See "Edges" in docs/study-file.md.
/// </summary>
internal sealed class Measurement
{
    /// <summary>A sweep over the arena's size must not keep a table for each point.</summary>
    private const int MostTables = 64;

    /// <summary>Enough digits for a message to show by how little an end misses its wall.</summary>
    private const int EndDigits = 9;

    /// <summary>A pixel's edge that is nearer to zero than this share of half a pixel is shown as zero.</summary>
    private const double NegligibleShare = 1e-9;

    /// <summary>A spacing is reported to so many digits, which hides the rounding of its division.</summary>
    private const int SpacingDigits = 12;

    /// <summary>The tables so far, by the <see cref="Edges.Key"/> of each axis.</summary>
    private readonly ConcurrentDictionary<string, FieldTable> tables = new();
    private readonly FieldReading? fileAccount;

    /// <param name="axes">The places of the samples.</param>
    /// <param name="values">The values of c, x slowest.</param>
    /// <param name="fileAccount">How a file was read; null for an array.</param>
    /// <param name="source">What the reader needs to read that file again.</param>
    /// <param name="smoothing">The standard deviation of a Gaussian.</param>
    public Measurement(
        SampleAxis[] axes,
        double[] values,
        FieldReading? fileAccount = null,
        MeasurementSource? source = null,
        double? smoothing = null
    )
    {
        Axes = axes;
        Values = values;
        Source = source;
        Smoothing = smoothing;
        this.fileAccount = fileAccount;
    }

    public SampleAxis[] Axes { get; }

    /// <summary>The values of c before any smoothing, x slowest.</summary>
    public double[] Values { get; }

    /// <summary>The file that was read; null for an array.</summary>
    public MeasurementSource? Source { get; }

    /// <summary>The standard deviation of the Gaussian; null for no smoothing.</summary>
    public double? Smoothing { get; }

    /// <summary>The table outside any arena.</summary>
    public FieldTable Table => TableWith(Array.ConvertAll(Axes, _ => new Edges(Reach.Full)));

    /// <summary>The same samples, with this smoothing in place of any other.</summary>
    public Measurement Smoothed(double length)
    {
        Limits.Positive(length, "smoothing length");
        double size = Axes.Max(axis => axis.Extent.Width + axis.MeanSpacing);
        if (length <= size)
            return new(Axes, Values, fileAccount, Source, length);

        throw new StudyException(
            $"The smoothing length {length.Text()} is more than the whole field, which is about {size.Text(2)} long.",
            "Give smooth in the arena's units, not in pixels."
        );
    }

    /// <summary>The table for an arena, which the samples must cover.</summary>
    /// <param name="needed">The range of each argument.</param>
    /// <param name="periodic">Whether each argument runs along a periodic axis.</param>
    public FieldTable TableOver(Interval[] needed, bool[] periodic) =>
        TableWith([.. needed.Select((range, axis) => EdgesAlong(axis, range, periodic[axis]))]);

    private Edges EdgesAlong(int axis, Interval needed, bool isPeriodic)
    {
        var samples = Axes[axis];
        var reach = samples.ReachOver(needed);
        bool stopsInsideWalls = reach switch
        {
            Reach.Full or Reach.Rounded => false,
            Reach.Pixels => true,
            Reach.StartsLate => throw EndsShort(axis, needed, samples.Lines?.First),
            Reach.EndsEarly => throw EndsShort(axis, needed, samples.Lines?.Last),
        };

        bool needsValuesBeyondEnds = Smoothing is not null || stopsInsideWalls;
        bool wraps = isPeriodic && needsValuesBeyondEnds && samples.Fills(needed);
        bool dependsOnWalls = wraps || reach == Reach.Rounded;
        return new(reach, wraps, dependsOnWalls ? needed : default);
    }

    private StudyException EndsShort(int axis, Interval needed, int? line)
    {
        var samples = Axes[axis];
        double margin = samples.IsPixels ? samples.MeanSpacing / 2 : 0;
        double low = samples.Extent.Low - margin;
        double high = samples.Extent.High + margin;
        string shownLow = Math.Abs(low) < NegligibleShare * margin ? "0" : low.Text(EndDigits);
        string? subject = samples.IsPixels ? fileAccount?.Layout : "table";
        string cause =
            $"The {subject} covers {SpaceTime.AxisNames[axis]} from {shownLow} to {high.Text(EndDigits)}, "
            + $"and the arena needs {needed.Low.Text(EndDigits)} to {needed.High.Text(EndDigits)}.";
        return new(cause, RemedyForShortEnd(samples, needed), "field", fileAccount?.File, line);
    }

    private static string RemedyForShortEnd(SampleAxis samples, Interval needed)
    {
        if (samples.IsPixels)
            return "Change the spacing, the origin or the arena's size.";

        const string Usual = "Add rows up to both walls, change the arena's size, or give a file's origin and scale.";
        double centringOrigin = -samples.MeanSpacing / 2;
        var centred = samples.Moved(centringOrigin, scale: 1);
        if (centred.ReachOver(needed) != Reach.Pixels || !centred.Fills(needed))
            return Usual;

        return $"{Usual} If the rows are pixels counted from zero, as in an ImageJ profile, lower the origin by half a "
            + $"step: without a scale, that is origin = [{centringOrigin.Text()}].";
    }

    private FieldTable TableWith(Edges[] edges)
    {
        if (tables.Count > MostTables)
            tables.Clear();

        string key = string.Join(',', edges.Select(along => along.Key));
        return tables.GetOrAdd(key, _ => Build(edges));
    }

    private FieldTable Build(Edges[] edges)
    {
        static double[] KnotsOf(SampleAxis samples, Edges along) =>
            along.Reach == Reach.Rounded ? samples.StretchedOver(along.Walls) : samples.Knots;

        var given = new SampleGrid([.. Axes.Zip(edges, KnotsOf)], Values);
        var range = new Interval(Values.Min(), Values.Max());
        var grid = given;
        foreach (var (axis, along) in edges.Index())
        {
            if (Smoothing is { } length)
                grid = grid.Smoothed(axis, length, period: along.Wraps ? along.Walls : null);
            else if (along.Wraps)
                grid = grid.Wrapped(axis, along.Walls.Width);
        }

        // Beside an edge a fitted line can pass the data's range, where a rate may have no value.
        if (Smoothing is not null)
            grid = grid.HeldWithin(range);
        return new(grid, this, Account(edges, given, range));
    }

    /// <summary>What was read and done. An array that is taken as it stands needs no account.</summary>
    private FieldReading? Account(Edges[] edges, SampleGrid given, Interval range)
    {
        static double? EvenSpacing(SampleAxis axis) => axis.IsEven ? axis.MeanSpacing.Rounded(SpacingDigits) : null;

        string[] warnings = [.. SampleNoise.Warnings(given, Axes, Smoothing)];
        string[] notes = [.. EdgeNotes(edges)];
        bool hasNothingToSay = Smoothing is null && warnings.Length == 0 && notes.Length == 0;
        if (fileAccount is null && hasNothingToSay)
            return null;

        var account = fileAccount ?? new FieldReading(file: null, layout: "array");
        return account.Noting(notes) with
        {
            Shape = [.. Axes.Select(axis => axis.Knots.Length)],
            Spacing = [.. Axes.Select(EvenSpacing)],
            Extent = [.. Axes.Select(axis => axis.Extent)],
            Range = range,
            Smoothing = Smoothing,
            Warnings = [.. account.Warnings, .. warnings],
        };
    }

    private static IEnumerable<string> EdgeNotes(Edges[] edges)
    {
        string AxesWhere(Func<Edges, bool> holds) =>
            Words.List(SpaceTime.AxisNames.Take(edges.Length).Where((_, axis) => holds(edges[axis])));

        string rounded = AxesWhere(along => along.Reach == Reach.Rounded);
        if (rounded.Length > 0)
            yield return $"Along {rounded}, an end misses the wall by rounding, and is put on it.";

        string held = AxesWhere(along => along.Reach == Reach.Pixels && !along.Wraps);
        if (held.Length > 0)
            yield return $"Along {held}, samples are pixel centres, and the outermost values hold up to the walls.";

        string wrapped = AxesWhere(along => along.Wraps);
        if (wrapped.Length > 0)
            yield return $"Along {wrapped}, the field is joined across the periodic walls.";
    }

    /// <summary>How the two ends of one axis meet the arena.</summary>
    /// <param name="Reach">How the samples reach the walls.</param>
    /// <param name="Wraps">Whether the field is joined across periodic walls.</param>
    /// <param name="Walls">The places of the walls, kept only where the table depends on them.</param>
    private readonly record struct Edges(Reach Reach, bool Wraps = false, Interval Walls = default)
    {
        public string Key => $"{Reach} {Wraps} {Walls.Low.Exact()} {Walls.High.Exact()}";
    }
}
