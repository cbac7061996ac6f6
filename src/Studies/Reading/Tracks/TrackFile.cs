namespace MarkovianRobots;

/// <summary>
/// Reads tracks as trackpy, TrackMate, Imaris, Mosaic, ImageJ's Manual Tracking, idTracker and DeepLabCut write
/// them, and any other table whose columns are named or chosen.
/// </summary>
public static class TrackFile
{
    /// <summary>
    /// Reads only the tracks, with every axis that the table has. <see cref="Read(string, TrackFileOptions)"/> also
    /// says what was read and what was left out.
    /// </summary>
    /// <param name="path">The file.</param>
    /// <param name="frameTime">
    /// The time between frames. If it is given, frames are used even where the table has times; by default 1.
    /// </param>
    /// <param name="scale">The length of one unit of the table's positions, such as a pixel.</param>
    public static IReadOnlyList<Track> Load(string path, double? frameTime = null, double scale = 1) =>
        Read(
            path,
            new()
            {
                FrameTime = frameTime,
                Scale = scale,
                KeepsConstantZ = true,
            }
        ).Tracks;

    /// <summary>Reads one file, whose layout is known by its header.</summary>
    /// <param name="path">A text table, an .xlsx workbook, or TrackMate's XML.</param>
    /// <exception cref="StudyException">The file cannot be read, or leaves a doubt.</exception>
    public static TrackTable Read(string path) => Read(path, new());

    /// <summary>Reads one file.</summary>
    /// <param name="path">A text table, an .xlsx workbook, or TrackMate's XML.</param>
    /// <param name="options">What the file does not say about itself.</param>
    /// <exception cref="StudyException">The file cannot be read, or leaves a doubt.</exception>
    public static TrackTable Read(string path, TrackFileOptions options) => Read([path], options);

    /// <summary>Reads several files as replicates. Tracks of different files are never joined.</summary>
    /// <param name="paths">One or more files, with the same axes and units.</param>
    /// <param name="options">What the files do not say about themselves. It holds for each.</param>
    /// <exception cref="StudyException">A file cannot be read or leaves a doubt, or the files differ.</exception>
    public static TrackTable Read(IEnumerable<string> paths, TrackFileOptions options)
    {
        ArgumentNullException.ThrowIfNull(paths);
        ArgumentNullException.ThrowIfNull(options);
        options.Validate();
        List<string> all = [.. paths];
        Replicates.RequireDistinct(all);

        var files = all.ConvertAll(path => ReadOne(path, options));
        Replicates.RequireAlike(files);
        return new(files, options);
    }

    private static FileTracks ReadOne(string path, TrackFileOptions options)
    {
        using var stream = TextFile.Open(path, Limits.TableBytes);
        if (options.Sheet is not null && !SheetLines.IsWorkbook(stream))
            throw new StudyException(
                "A sheet is named, but the file is no workbook.",
                "Leave out --sheet.",
                null,
                path
            );

        return TrackMateXml.IsXml(stream)
            ? TrackMateXml.Read(stream, path, options)
            : TrackRows.Read(stream, path, options);
    }
}
