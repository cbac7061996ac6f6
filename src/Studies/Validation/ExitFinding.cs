namespace MarkovianRobots;

/// <summary>In words: where robots leave, what captures them, and how many do neither.</summary>
internal static class ExitFinding
{
    public static string Of(Exits exits) => string.Join(' ', Sentences(exits));

    private static IEnumerable<string> Sentences(Exits exits)
    {
        var usedWalls = exits.WallProbabilities.Where(pair => pair.Value.Value > 0).ToList();
        bool absorbs = exits.Study?.Domain.Absorbs ?? usedWalls.Count > 0;
        if (usedWalls.Count > 0)
        {
            yield return OnLeavers(exits, usedWalls);
            if (OnStayers(exits) is { } stayers)
                yield return stayers;
        }
        else if (absorbs)
        {
            yield return "No robot leaves.";
        }

        foreach (var (state, capture) in exits.Captures)
            yield return OnCapture(state, capture);
        if (!absorbs && exits.NeverLeaving.Value > 0)
            yield return OnUncaptured(exits);
    }

    private static string OnLeavers(Exits exits, List<KeyValuePair<string, Estimate>> usedWalls)
    {
        string leavers = exits.NeverLeaving.Value == 0 ? "Robots leave" : "Of all robots, these leave,";
        var shares = usedWalls.Select(pair => $"{Percentage(pair.Value)} at {pair.Key}");
        return $"{leavers} after {MeanTime(exits.MeanTimeOfLeavers)}: {Words.List(shares)}.";
    }

    /// <summary>The robots that pass no wall, where others do; null if there are none.</summary>
    private static string? OnStayers(Exits exits)
    {
        var never = exits.NeverLeaving;
        if (never.Value > 0 && exits.Undecided > 0)
            return $"The other {Percentage(never)} had not left when the run ended.";
        if (never.Value > 0)
            return $"The other {Percentage(never)} never leave, so the mean exit time of all is infinite.";
        if (never.Value == 0 && exits.MeanTime != exits.MeanTimeOfLeavers)
            return "A share too small to show is captured, so the mean exit time of all is infinite.";
        return null;
    }

    private static string OnCapture(string state, Capture capture)
    {
        bool hasTime = capture.Probability.Value > 0 && !double.IsNaN(capture.MeanTime.Value);
        string after = hasTime ? $", after {MeanTime(capture.MeanTime)}" : "";
        return $"State {Words.Quoted(state)} captures {Percentage(capture.Probability)} of the robots{after}.";
    }

    private static string OnUncaptured(Exits exits)
    {
        string fate = exits.Undecided > 0 ? "were not captured when the run ended" : "are never captured";
        return $"The other {Percentage(exits.NeverLeaving)} {fate}.";
    }

    private static string Percentage(Estimate share) => share.Value.Percent(Findings.Digits);

    private static string MeanTime(Estimate time) =>
        double.IsPositiveInfinity(time.Value)
            ? "an infinite mean time"
            : $"a mean time of {time.Value.Text(Findings.Digits)}";
}
