namespace MarkovianRobots;

/// <summary>Reads a measured field from a table, a bare matrix, or a greyscale TIFF or PNG.</summary>
public static class FieldFile
{
    /// <summary>
    /// Reads the columns x and c, or x, y, c, or x, y, z, c. The points must form a full grid, in any order. The result
    /// is interpolated like <see cref="Field.FromArray(IReadOnlyList{double}, IReadOnlyList{double})"/>.
    /// </summary>
    /// <exception cref="StudyException">
    /// The grid has a hole, a point has two values, or a row cannot be read; the message names the row.
    /// </exception>
    public static Formula Load(string path) => Load(path, new FieldFileOptions());

    /// <summary>Reads a field of any layout. <see cref="Arena.FieldReadings"/> says what was read.</summary>
    /// <param name="path">The file.</param>
    /// <param name="options">Its columns or its spacing, and what to do to its coordinates and values.</param>
    /// <exception cref="StudyException">The file cannot be read, or could be read in two ways.</exception>
    public static Formula Load(string path, FieldFileOptions options) => Load(path, dimension: null, options);

    /// <summary>Reads a field of any layout, and says what was read.</summary>
    /// <param name="path">The file.</param>
    /// <param name="options">Its columns or its spacing, and what to do to its coordinates and values.</param>
    /// <param name="reading">The account. An arena's own adds how the samples meet its walls.</param>
    /// <exception cref="StudyException">The file cannot be read, or could be read in two ways.</exception>
    public static Formula Load(string path, FieldFileOptions options, out FieldReading reading)
    {
        var field = Load(path, options);
        reading = ((FieldTable)field.External!).Reading!;
        return field;
    }

    /// <summary>With the arena's dimension known, a table without a header can be read too.</summary>
    internal static Formula Load(string path, int? dimension, FieldFileOptions? options = null)
    {
        options = (options ?? new()).Checked();
        var measured = Samples(path, options, dimension).Mapped(path, options);
        if (options.Smooth is { } length)
            measured = measured.Smoothed(length);
        return measured.Table.AsFormula();
    }

    private static FieldSamples Samples(string path, FieldFileOptions options, int? dimension)
    {
        using var stream = TextFile.Open(path, Limits.FieldFileBytes);
        if (options.Sheet is not null && !SheetLines.IsWorkbook(stream))
            throw new StudyException("The file is no workbook, so it has no sheets.", "Remove sheet.", file: path);
        if (ImageFile.TryRead(stream, path) is { } image)
            return image.AsSamples(options.Spacing, dimension);

        var top = Preamble.Of(stream);
        if (top.IsMesh)
        {
            throw new StudyException(
                "The file holds a mesh, in COMSOL's sectionwise format.",
                "Export the field on a regular grid, in the spreadsheet or the grid format.",
                file: path
            );
        }
        if (options.Spacing is null)
        {
            return top.IsGrid
                ? new ComsolGrid(path).Read(stream, options, dimension, top)
                : PointTable.Read(stream, path, options, dimension, top);
        }
        if (top.IsComsol)
            throw new StudyException("A COMSOL export has its own coordinates.", "Remove spacing.", file: path);
        return MatrixTable.Read(stream, path, options.Sheet).AsSamples(options.Spacing, dimension);
    }
}
