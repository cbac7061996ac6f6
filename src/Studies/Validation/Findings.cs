namespace MarkovianRobots;

/// <summary>The headline of one method's answer: where robots gather, or how they leave.</summary>
internal static class Findings
{
    /// <summary>The significant digits of a time, a share or a contrast in a finding.</summary>
    public const int Digits = 4;

    /// <summary>Beyond so many decimals, a solver's share of a state is only rounding.</summary>
    private const int ShareDecimals = 9;

    /// <summary>The finding on the exits or on the last density. A likely misspelt state comes before it.</summary>
    public static string Of(Study? study, Answer answer)
    {
        var slips = study is null ? [] : Spelling.Slips(study.Robot.Motif);
        string finding = answer.Exits is { } exits
            ? ExitFinding.Of(exits)
            : new DensityFinding(study?.Arena, answer.Densities[^1]).Write();
        return string.Join(' ', [.. slips, finding]);
    }

    /// <summary>The stationary current of a solver's answer in several fields; otherwise null.</summary>
    public static string? OnCurrent(Answer answer) =>
        answer.Densities is [{ Study.Fields.Count: > 1 }] ? CurrentFinding.Of(answer)?.Write() : null;

    /// <summary>The share of robots in each state; null if the method knows none, or there is one state.</summary>
    public static string? OnStates(Density density)
    {
        if (density.StateShares is not { Count: > 1 } shares)
            return null;

        string when = density.Time is { } time ? $" at t = {time.Text(Digits)}" : "";
        var each = shares.Select(pair => $"{Words.Quoted(pair.Key)} {Percentage(pair.Value)}");
        return $"The share of robots in each state{when}: {Words.List(each)}.";
    }

    private static string Percentage(Estimate share)
    {
        if (share.StandardError > 0)
            return $"{(100 * share.Value).Text(Digits)} ± {share.StandardError.Percent()}";
        return Math.Round(share.Value, ShareDecimals).Percent(Digits);
    }
}
