namespace MarkovianRobots;

/// <summary>Reads tracks from a table.</summary>
public static class TrackFile
{
    private static readonly string[] TrackNames = ["track", "track_id", "trackid", "particle", "trajectory", "robot"], TimeNames = ["time", "t", "position_t"];

    /// <summary>
    /// Reads the columns track, time (or frame), x, and y and z if they are there, in any order of rows. The names that trackpy
    /// and TrackMate export are understood; spots without a track are left out.
    /// </summary>
    /// <param name="path">The file.</param>
    /// <param name="frameTime">The time between frames. If it is given, frames are used even where the table has times; by default 1.</param>
    /// <param name="scale">The length of one unit of the table's positions, such as a pixel.</param>
    public static IReadOnlyList<Track> Load(string path, double? frameTime = null, double scale = 1) => Load(path, frameTime, scale, out _);

    internal static IReadOnlyList<Track> Load(string path, double? frameTime, double scale, out bool countsFrames)
    {
        Limits.Positive(frameTime ?? 1, "time between frames");
        Limits.Positive(scale, "scale");
        static int Find(string[] header, params string[] names) => names.Select(name => Array.IndexOf(header, name)).FirstOrDefault(column => column >= 0, -1);
        static string[] Keys(IEnumerable<TableColumn> columns) => [.. columns.Select(column => column.Key)];
        using var table = TableReader.Open(path, found => Find(Keys(found), "x", "position_x") >= 0 && Find(Keys(found), [.. TimeNames, "frame"]) >= 0);
        string[] header = Keys(table.Columns);
        int name = Find(header, TrackNames), time = Find(header, frameTime is null ? [.. TimeNames, "frame"] : ["frame"]);
        if (name < 0) throw table.Error(table.HeaderLine, "No column says which track a row belongs to.", $"Link the spots into tracks, and name that column {Words.List(TrackNames, "or")}.");
        if (time < 0) throw table.Error(table.HeaderLine, "A time between frames is given, but the table has no column of frames.", "Leave it out: the table has times.");
        countsFrames = frameTime is null && header[time] == "frame";
        int[] columns = [time, .. Arena.AxisNames.Select(axis => Find(header, axis, $"position_{axis}")).TakeWhile(column => column >= 0)];

        Dictionary<string, List<(int Line, double[] Values)>> tracks = [];
        while (table.Next())
        {
            string key = table.Text(table.Columns[name]).ToString();
            if (key.ToLowerInvariant() is "" or "none" or "nan") continue;
            if (key.EndsWith(".0", StringComparison.Ordinal) || key.EndsWith(",0", StringComparison.Ordinal)) key = key[..^2];
            if (!tracks.TryGetValue(key, out var rows)) tracks[key] = rows = [];
            rows.Add((table.Line, Array.ConvertAll(columns, column => table.Number(table.Columns[column]))));
        }
        if (tracks.Count == 0) throw table.Error(table.HeaderLine, "No row belongs to a track.", "Link the spots into tracks first.");
        // Sorted by name, shorter first so that 2 comes before 10: the order of rows then has no effect on any result.
        return [.. tracks.OrderBy(pair => pair.Key.Length).ThenBy(pair => pair.Key, StringComparer.Ordinal).Select(pair =>
        {
            var rows = pair.Value.OrderBy(row => row.Values[0]).ToList();
            foreach (var (before, after) in rows.Zip(rows.Skip(1)).Where(two => two.First.Values[0] == two.Second.Values[0] && !two.First.Values.SequenceEqual(two.Second.Values)))
                throw table.Error(after.Line, $"Track {Words.Quoted(pair.Key)} is at two places at one time, here and on line {before.Line}.", "Keep one row, or split the track.");
            double[] Column(int index, double unit) => [.. rows.DistinctBy(row => row.Values[0]).Select(row => row.Values[index] * unit)];
            return new Track(pair.Key, Column(0, frameTime ?? 1), [.. columns.Skip(1).Select((_, axis) => Column(axis + 1, scale))]);
        })];
    }
}
