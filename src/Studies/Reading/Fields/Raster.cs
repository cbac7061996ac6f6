namespace MarkovianRobots;

/// <summary>The pixels of an image or a matrix as they are stored: page by page, and row by row.</summary>
internal sealed record Raster(int Width, int Height, int Pages, double[] Pixels, FieldReading Account)
{
    /// <summary>The number of samples along each axis of the field.</summary>
    public int[] FieldShape => IsLine ? [Pixels.Length] : StoredShape;

    /// <summary>Whether there is just one row or one column, which is then a field along x.</summary>
    private bool IsLine => Pages == 1 && Math.Min(Width, Height) == 1;

    /// <summary>The number of columns, of rows, and of pages if there are several.</summary>
    private int[] StoredShape => Pages > 1 ? [Width, Height, Pages] : [Width, Height];

    /// <summary>Stored pixels, in which x varies fastest, in the order of a field's table.</summary>
    public static double[] WithXSlowest(double[] pixels, int width, int height, int pages)
    {
        var values = new double[pixels.Length];
        int pixel = 0;
        for (int page = 0; page < pages; page++)
        {
            for (int row = 0; row < height; row++)
            {
                for (int column = 0; column < width; column++)
                    values[(column * height + row) * pages + page] = pixels[pixel++];
            }
        }
        return values;
    }

    /// <summary>The pixels as a field: columns are x, rows are y, and pages are z.</summary>
    public FieldSamples AsSamples(FieldRequest request)
    {
        RequireFinite(request);
        RequireFitsArena(request);
        SampleAxis[] axes = [.. FieldShape.Zip(SpacingByAxis(request.Options.Spacing), SampleAxis.OfPixels)];
        if (IsLine)
            return new(axes, Pixels, Account.Noting("The values run along x, from x = 0."));

        string note =
            "Columns are x and rows are y. The first (top) row is at y = 0, which figures draw at the bottom.";
        if (Pages > 1)
            note += " Pages are z, from z = 0.";
        return new(axes, WithXSlowest(Pixels, Width, Height, Pages), Account.Noting(note));
    }

    private IEnumerable<double> SpacingByAxis(IReadOnlyList<double>? spacing)
    {
        const string Remedy =
            "Give the size of a pixel in the arena's units, as in spacing = 0.65, or one for each axis.";

        int axisCount = FieldShape.Length;
        if (spacing is null)
        {
            string size = string.Join(" × ", FieldShape);
            throw new StudyException($"The {Account.Layout} has {size} values, and no spacing.", Remedy);
        }
        if (spacing.Count == 1)
            return Enumerable.Repeat(spacing[0], axisCount);
        if (spacing.Count == axisCount)
            return spacing;

        string cause = $"The spacing has {spacing.Count} numbers, and the {Account.Layout} {axisCount} axes.";
        throw new StudyException(cause, Remedy);
    }

    private void RequireFinite(FieldRequest request)
    {
        static bool IsLost(double value) => !double.IsFinite(value);

        int first = Array.FindIndex(Pixels, IsLost);
        if (first < 0)
            return;

        var (page, indexInPage) = Math.DivRem(first, Width * Height);
        var place = PixelPlace.OfIndex(indexInPage, Width, page);
        int lost = Pixels.Count(IsLost);
        throw request.Error(
            $"The image is NaN or infinite in {lost.Count()} of its pixels, first at {place}.",
            "Fill those pixels in, or crop them off."
        );
    }

    private void RequireFitsArena(FieldRequest request)
    {
        string size = $"The {Account.Layout} has {string.Join(" × ", StoredShape)} values";

        // A single column runs along x on a line, but would be expected to run along y in a plane.
        bool isColumnInPlane = Width == 1 && request.Dimension > 1;
        if (FieldShape.Contains(1) || isColumnInPlane)
            throw request.Error($"{size}.", "Give at least two along each axis.");
        if (FieldShape.Length <= request.MostAxes)
            return;

        string cause = $"{size}, which make a {FieldShape.Length}D field, and the arena is {request.Dimension}D.";
        if (request.Dimension == 1)
            throw request.Error(cause, "Give one row, or a profile with the columns x and c.");
        throw request.Error(cause, "Save one page of the stack.");
    }
}
