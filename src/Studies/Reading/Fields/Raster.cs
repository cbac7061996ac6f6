namespace MarkovianRobots;

/// <summary>The pixels of an image or a matrix as they are stored: page by page, and row by row.</summary>
internal sealed record Raster(int Width, int Height, int Pages, double[] Pixels, FieldReading Account)
{
    private string? File => Account.File;

    /// <summary>Refuses an image by its stated size, before anything is decoded.</summary>
    public static void RequireRoom(string path, double pixels)
    {
        if (pixels <= Limits.FieldPixels)
            return;
        throw new StudyException(
            $"The image has {pixels.Text()} pixels or more, and the limit is {Limits.FieldPixels.Count()}.",
            "Crop it, or bin its pixels.",
            file: path
        );
    }

    public static StudyException Damaged(string path, string reason) =>
        new($"The image is damaged or cannot be decoded: {reason}.", "Save it again as a TIFF or a PNG.", file: path);

    public static StudyException Coloured(string path, string place) =>
        new(
            $"The image is in colour: its channels differ at {place}.",
            "Save the one channel that measures the field, as a greyscale image.",
            file: path
        );

    public static StudyException Transparent(string path, string place) =>
        new(
            $"The image is transparent at {place}, so it has no value there.",
            "Save it as a greyscale image without transparency.",
            file: path
        );

    /// <summary>A pixel as image viewers number it.</summary>
    public static string Place(int column, int row, int page = 0) =>
        $"pixel x = {column}, y = {row}{(page > 0 ? $" of page {page + 1}" : "")}";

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
    public FieldSamples AsSamples(IReadOnlyList<double>? spacing, int? dimension)
    {
        RequireFinite();
        bool isLine = Pages == 1 && Math.Min(Width, Height) == 1;
        int[] shape = isLine ? [Pixels.Length] : [Width, Height];
        if (Pages > 1)
            shape = [.. shape, Pages];
        RequireFit(shape, dimension);

        if (spacing is null || (spacing.Count != 1 && spacing.Count != shape.Length))
        {
            throw new StudyException(
                spacing is null
                    ? $"The {Account.Layout} has {string.Join(" × ", shape)} values, and no spacing."
                    : $"The spacing has {spacing.Count} numbers, and the {Account.Layout} {shape.Length} axes.",
                "Give the size of a pixel in the arena's units, as in spacing = 0.65, or one for each axis."
            );
        }
        SampleAxis[] axes =
        [
            .. shape.Select((count, axis) => SampleAxis.OfPixels(count, spacing[axis % spacing.Count])),
        ];
        if (isLine)
            return new(axes, Pixels, Account.Noting("The values run along x, from x = 0."));

        string pages = Pages > 1 ? " Pages are z, from z = 0." : "";
        string note =
            "Columns are x and rows are y. "
            + $"The first (top) row is at y = 0, which figures draw at the bottom.{pages}";
        return new(axes, WithXSlowest(Pixels, Width, Height, Pages), Account.Noting(note));
    }

    private void RequireFinite()
    {
        int first = Array.FindIndex(Pixels, value => !double.IsFinite(value));
        if (first < 0)
            return;
        string place = Place(first % Width, first / Width % Height, first / (Width * Height));
        throw new StudyException(
            $"The image is NaN or infinite in {Pixels.Count(value => !double.IsFinite(value)).Count()} of its pixels, "
                + $"first at {place}.",
            "Fill those pixels in, or crop them off.",
            file: File
        );
    }

    // A single column runs along x on a line, but would be expected to run along y in a plane.
    private void RequireFit(int[] shape, int? dimension)
    {
        string size = $"The {Account.Layout} has {Width} × {Height}{(Pages > 1 ? $" × {Pages}" : "")} values";
        if (shape.Contains(1) || (Width == 1 && dimension > 1))
            throw new StudyException($"{size}.", "Give at least two along each axis.", file: File);
        if (!(shape.Length > dimension))
            return;
        throw new StudyException(
            $"{size}, which make a {shape.Length}D field, and the arena is {dimension}D.",
            dimension == 1 ? "Give one row, or a profile with the columns x and c." : "Save one page of the stack.",
            file: File
        );
    }
}
