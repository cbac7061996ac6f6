using System.CommandLine;

namespace MarkovianRobots;

/// <summary>The files of tracks on a command line, and the flags that describe them.</summary>
internal static class TrackInput
{
    public static Option[] Options(Flags flags) =>
        [flags.FrameTime, flags.Scale, flags.Origin, flags.Columns, flags.BodyPart, flags.MinLikelihood, flags.Sheet];

    public static TrackTable ReadTracks(Call call)
    {
        var flags = call.Flags;
        var paths = call.TrackPaths;
        var options = new TrackFileOptions
        {
            FrameTime = call.Number(flags.FrameTime),
            Scale = call.Number(flags.Scale) ?? 1,
            Origin = call.Text(flags.Origin) is { } origin ? Coordinates(flags.Origin.Name, origin) : null,
            Columns = call.Text(flags.Columns) is { } columns ? Columns(flags.Columns.Name, columns) : null,
            BodyPart = call.Text(flags.BodyPart),
            MinLikelihood = call.Number(flags.MinLikelihood),
            Sheet = call.Text(flags.Sheet),
        };
        return TrackFile.Read(paths, options);
    }

    private static double[] Coordinates(string flag, string text) =>
        Array.ConvertAll(text.Split(','), item => Call.Number(flag, item));

    /// <summary>The column for each role, from a text such as "x=East,y=North".</summary>
    private static Dictionary<string, string> Columns(string flag, string text)
    {
        Dictionary<string, string> columns = [];
        foreach (string item in text.Split(','))
        {
            string[] sides = item.Split('=', 2, StringSplitOptions.TrimEntries);
            if (sides is not [var role, { Length: > 0 } column])
                throw Call.Bad(flag, text, "names or numbers of columns, as in track=Cell,frame=3,x=East,y=North");
            if (!columns.TryAdd(Entry.Plain(role), column))
                throw new StudyException($"{flag} names {Words.Quoted(role)} twice.", "Keep one.");
        }
        return columns;
    }
}
