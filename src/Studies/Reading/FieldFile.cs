namespace MarkovianRobots;

/// <summary>
/// Reads a measured field from a table of points, an ImageJ profile, a COMSOL export, a bare matrix, or a greyscale
/// TIFF or PNG.
/// </summary>
/// <remarks>
/// A file's kind is told by its content, whatever its name. Where a file leaves a doubt, it is refused, and the message
/// shows the option that settles it. Units are reported, and never converted. The result is interpolated like
/// <see cref="Field.FromArray(IReadOnlyList{double}, IReadOnlyList{double})"/>.
/// </remarks>
/// <example>
/// <code>
/// File.WriteAllText("light.csv", "x (um),lux\n0,20\n500,90\n1000,120\n");
/// var options = new FieldFileOptions { Scale = 0.001, ValueScale = 0.01 };
/// Formula light = FieldFile.Load("light.csv", options, out FieldReading reading);
/// Console.WriteLine(reading);
/// Console.WriteLine(Arena.Line(1, light).FieldAt([0.25]));
/// </code>
/// </example>
public static class FieldFile
{
    /// <summary>Reads a table with the columns x and c, or x, y, c, or x, y, z, c.</summary>
    /// <param name="path">A text table or an .xlsx workbook, whose points form a full grid, in any order.</param>
    /// <returns>The field in the file's own units, as a formula in the coordinates that the table has.</returns>
    /// <exception cref="StudyException">
    /// The grid has a hole, a point has two values, or a row cannot be read; the message names the row.
    /// </exception>
    public static Formula Load(string path) => Load(path, new FieldFileOptions());

    /// <summary>Reads a field of any layout. <see cref="Arena.FieldReadings"/> says what was read.</summary>
    /// <param name="path">A text table, an .xlsx workbook, or a greyscale TIFF or PNG.</param>
    /// <param name="options">Its columns or its spacing, and what to do to its coordinates and values.</param>
    /// <returns>The field in the arena's units, as a formula in the coordinates that the file has.</returns>
    /// <exception cref="StudyException">
    /// The file cannot be read or could be read in two ways, or an option is out of range or does not fit the file.
    /// </exception>
    public static Formula Load(string path, FieldFileOptions options) => Load(path, dimension: null, options);

    /// <summary>Reads a field of any layout, and says what was read.</summary>
    /// <param name="path">A text table, an .xlsx workbook, or a greyscale TIFF or PNG.</param>
    /// <param name="options">Its columns or its spacing, and what to do to its coordinates and values.</param>
    /// <param name="reading">The account. An arena's own adds how the samples meet its walls.</param>
    /// <returns>The field in the arena's units, as a formula in the coordinates that the file has.</returns>
    /// <exception cref="StudyException">
    /// The file cannot be read or could be read in two ways, or an option is out of range or does not fit the file.
    /// </exception>
    public static Formula Load(string path, FieldFileOptions options, out FieldReading reading)
    {
        var table = LoadTable(path, dimension: null, options);
        reading = table.Reading!;
        return table.AsFormula();
    }

    /// <summary>With the arena's dimension known, a table without a header can be read too.</summary>
    internal static Formula Load(string path, int? dimension, FieldFileOptions? options = null) =>
        LoadTable(path, dimension, options).AsFormula();

    /// <summary>Reads a table with its own coordinates, or an image that is stretched to fill a box.</summary>
    internal static Formula LoadOver(string path, Domain domain)
    {
        using var stream = TextFile.Open(path, Limits.FieldFileBytes);
        if (ImageFile.TryRead(stream, path) is not { FieldShape: var shape })
            return Load(path, domain.Dimension);

        double[] spacing = [.. domain.Lengths.Zip(shape, (length, pixels) => length / pixels)];
        return Load(path, domain.Dimension, new() { Spacing = spacing });
    }

    private static FieldTable LoadTable(string path, int? dimension, FieldFileOptions? options)
    {
        var request = new FieldRequest(path, (options ?? new()).Checked(), dimension);
        var measured = ReadSamples(request).AsMeasurement(request);
        if (request.Options.Smooth is { } length)
            measured = measured.Smoothed(length);
        return measured.Table;
    }

    /// <summary>
    /// Hands a file to the reader of its layout. A new layout is tested for here, before tables, which take whatever is
    /// left. Its reader returns <see cref="FieldSamples"/>, or a <see cref="Raster"/> if it has no coordinates. The
    /// origin, the scales, the smoothing and the edges are then dealt with for it.
    /// </summary>
    private static FieldSamples ReadSamples(FieldRequest request)
    {
        using var stream = TextFile.Open(request.Path, Limits.FieldFileBytes);
        if (request.Options.Sheet is not null && !SheetLines.IsWorkbook(stream))
            throw request.Error("The file is no workbook, so it has no sheets.", "Remove sheet.");
        if (ImageFile.TryRead(stream, request.Path) is { } image)
            return image.AsSamples(request);

        var preamble = Preamble.Of(stream);
        bool hasSpacing = request.Options.Spacing is not null;
        if (preamble.IsComsolMesh)
        {
            throw request.Error(
                "The file holds a mesh, in COMSOL's sectionwise format.",
                "Export the field on a regular grid, in the spreadsheet or the grid format."
            );
        }
        if (preamble.IsComsol && hasSpacing)
            throw request.Error("A COMSOL export has its own coordinates.", "Remove spacing.");
        if (preamble.IsComsolGrid)
            return ComsolGrid.Read(stream, request, preamble);

        if (hasSpacing)
            return MatrixTable.Read(stream, request).AsSamples(request);
        return PointTable.Read(stream, request, preamble);
    }
}
