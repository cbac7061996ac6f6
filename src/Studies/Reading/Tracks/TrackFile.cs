namespace MarkovianRobots;

/// <summary>
/// Reads tracks as trackpy, TrackMate, Imaris, Mosaic, ImageJ's Manual Tracking, idTracker and DeepLabCut write
/// them, and any other table whose columns are named or chosen.
/// </summary>
/// <remarks>
/// A file's kind is told by its content, whatever its name. Every row and column is accounted for. Where a file leaves
/// a doubt, it is refused, and the message shows the choice that settles it. Units are reported, and never converted.
/// </remarks>
/// <example>
/// <code>
/// File.WriteAllText("spots.csv", "particle,frame,x,y\n1,0,10,12\n1,1,11,14\n2,0,40,8\n2,1,38,9\n");
/// var options = new TrackFileOptions { FrameTime = 0.05, Scale = 0.656 };
/// TrackTable table = TrackFile.Read("spots.csv", options);
/// Console.WriteLine(table);
/// foreach (string warning in table.Warnings)
///     Console.WriteLine(warning);
/// foreach (Track track in table.Tracks)
///     Console.WriteLine($"Track {track.Name} has {track.Times.Count} points.");
/// </code>
/// </example>
public static class TrackFile
{
    /// <summary>
    /// Reads only the tracks, with every axis that the table has. <see cref="Read(string, TrackFileOptions)"/> also
    /// says what was read and what was left out.
    /// </summary>
    /// <param name="path">A text table, an .xlsx workbook, or TrackMate's XML.</param>
    /// <param name="frameTime">
    /// The time between frames in the study's units, from 1e-60 to 1e60. If it is given, frames are used even where the
    /// table has times. By default the table's times are used, or else one frame is one time unit.
    /// </param>
    /// <param name="scale">
    /// The length, in the study's units, of one unit of the table's positions, such as a pixel. From 1e-60 to 1e60; by
    /// default 1.
    /// </param>
    /// <returns>The tracks in the study's units, cut wherever they split or merge.</returns>
    /// <exception cref="StudyException">
    /// The file cannot be read or leaves a doubt, or a number is out of range.
    /// </exception>
    public static IReadOnlyList<Track> Load(string path, double? frameTime = null, double scale = 1)
    {
        var options = new TrackFileOptions
        {
            FrameTime = frameTime,
            Scale = scale,
            KeepsConstantZ = true,
        };
        return Read(path, options).Tracks;
    }

    /// <summary>Reads one file, whose layout is known by its header.</summary>
    /// <param name="path">A text table, an .xlsx workbook, or TrackMate's XML.</param>
    /// <returns>The tracks in the file's own units, with an account of what was read.</returns>
    /// <exception cref="StudyException">The file cannot be read, or leaves a doubt.</exception>
    public static TrackTable Read(string path) => Read(path, new());

    /// <summary>Reads one file.</summary>
    /// <param name="path">A text table, an .xlsx workbook, or TrackMate's XML.</param>
    /// <param name="options">What the file does not say about itself.</param>
    /// <returns>The tracks in the study's units, with an account of what was read.</returns>
    /// <exception cref="StudyException">
    /// The file cannot be read or leaves a doubt, or an option is out of range or does not fit the file.
    /// </exception>
    /// <exception cref="ArgumentNullException">The options are null.</exception>
    public static TrackTable Read(string path, TrackFileOptions options) => Read([path], options);

    /// <summary>Reads several files as replicates. Tracks of different files are never joined.</summary>
    /// <param name="paths">One or more different files, with the same axes and units.</param>
    /// <param name="options">What the files do not say about themselves. It holds for each.</param>
    /// <returns>The tracks of all files in the study's units, with an account of each file.</returns>
    /// <exception cref="StudyException">
    /// A file cannot be read, leaves a doubt or is given twice; the files differ in their axes or units; or an option
    /// is out of range or does not fit a file.
    /// </exception>
    /// <exception cref="ArgumentNullException">The paths or the options are null.</exception>
    public static TrackTable Read(IEnumerable<string> paths, TrackFileOptions options)
    {
        ArgumentNullException.ThrowIfNull(paths);
        ArgumentNullException.ThrowIfNull(options);
        options.Validate();
        List<string> allPaths = [.. paths];
        Replicates.RequireDistinct(allPaths);

        var files = allPaths.ConvertAll(path => ReadOne(path, options));
        Replicates.RequireAlike(files);
        return new(files, options);
    }

    /// <summary>
    /// Hands a file to the reader of its kind. A new kind is tested for here, by its first bytes and before tables,
    /// which take whatever is left. Its reader fills <see cref="Spots"/> and a <see cref="Ledger"/>, and leaves the
    /// rest to <see cref="Linking"/>.
    /// </summary>
    private static FileTracks ReadOne(string path, TrackFileOptions options)
    {
        using var stream = TextFile.Open(path, Limits.TableBytes);
        if (options.Sheet is not null && !SheetLines.IsWorkbook(stream))
        {
            const string Cause = "A sheet is named, but the file is no workbook.";
            throw new StudyException(Cause, "Leave out --sheet.", file: path);
        }

        if (TrackMateXml.IsXml(stream))
            return TrackMateXml.Read(stream, path, options);
        return TrackRows.Read(stream, path, options);
    }
}
