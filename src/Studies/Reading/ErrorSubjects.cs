namespace MarkovianRobots;

/// <summary>
/// Finds the entry of a study file that an error is about. The models know no lines, so they name a
/// <see cref="StudyException.Subject"/>: a key, "transition 0" for the first transition, "Q 1" for a matrix's first
/// row, "field light", "speed run" for one state's, "obstacle 0", or "start position".
/// </summary>
internal static class ErrorSubjects
{
    /// <summary>The subject's own entry, or else the nearest that the file has.</summary>
    public static Entry? EntryOf(string subject, Entry root)
    {
        string[] words = subject.Split(' ', count: 2);
        string key = words[0];
        string detail = words.Length > 1 ? words[1] : "";

        var robot = root["robot"];
        var arena = root["arena"];
        var start = root["start"];
        var transitions = robot?["transitions"];
        return key switch
        {
            "transition" or "transitions" => Item(transitions, detail, firstNumber: 0) ?? robot?["Q"] ?? robot,
            "Q" or "M" => Item(robot?[key], detail, firstNumber: 1),
            "field" => arena?["fields"]?.Named(detail is "" ? FieldSet.UsualName : detail)
                ?? arena?["fields"]
                ?? arena?["field"]
                ?? arena,
            "speed" or "rotational_diffusivity" => robot?[key]?.Named(detail) ?? robot?[key] ?? arena,
            "obstacle" => Obstacle(arena?["obstacles"], detail),
            "obstacles" => arena?[key] ?? arena?["outline"] ?? arena,
            "start" => start?[detail] ?? start ?? transitions,
            _ => root[key] ?? robot?[key] ?? arena?[key] ?? arena,
        };
    }

    /// <summary>An array stands for many obstacles, so with one of those only the list is known.</summary>
    private static Entry? Obstacle(Entry? list, string number) =>
        list?.Items?.Exists(item => item["count"] is not null) == true ? list : Item(list, number, firstNumber: 0);

    /// <summary>The item of a list that has a number; the list itself if none has.</summary>
    private static Entry? Item(Entry? list, string number, int firstNumber)
    {
        if (!int.TryParse(number, out int parsed))
            return list;
        return list?.Items?.ElementAtOrDefault(parsed - firstNumber) ?? list;
    }
}
