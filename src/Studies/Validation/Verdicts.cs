namespace MarkovianRobots;

/// <summary>The sentences on how the methods compare.</summary>
internal static class Verdicts
{
    /// <summary>From here on, Bonferroni's bound on p says nothing but that it is large.</summary>
    private const double LargestShownP = 0.95;

    private const double SmallestShownP = 1e-12;

    /// <summary>A smaller response is none, and an error is not given as a share of it.</summary>
    private const double LeastResponse = 1e-9;

    /// <summary>An error of more than so many responses is not given as a share either.</summary>
    private const double MostShownResponses = 100;

    /// <summary>Whether robots agree with the master equation, or why the test cannot say.</summary>
    public static string OnRobots(double p, double falseAlarmRate, Answer master, Blindness? blindness)
    {
        if (blindness is not null)
            return OnBlindness(blindness, master);

        string chance = p switch
        {
            < SmallestShownP => $"p < {SmallestShownP.Text()}",
            < LargestShownP => $"p = {p.Text(2)}",
            _ => "the differences are well within chance",
        };
        string evidence = $"({chance}; the false-alarm rate is {falseAlarmRate.Percent()})";
        if (!master.Run.Converged)
            evidence += $", allowing for its error of {master.Run.ErrorEstimate?.Text(2)}";
        if (p >= falseAlarmRate)
            return $"Simulated robots agree with the master equation {evidence}.";

        string advice = "Read any warnings, and try another seed: a real difference comes back.";
        if (master.Exits is not null)
            advice += " So does a long wait that is too rare for these robots to meet.";
        return $"Simulated robots DISAGREE with the master equation {evidence}. {advice}";
    }

    /// <summary>Whether the reduction holds.</summary>
    /// <param name="check">The finding.</param>
    /// <param name="exits">Whether exits were compared, rather than densities.</param>
    /// <param name="hasMaster">Whether it was set against the master equation, rather than robots.</param>
    /// <param name="share">The share of the response that it may miss.</param>
    public static string OnReduction(ReductionCheck check, bool exits, bool hasMaster, double share)
    {
        string reference = hasMaster ? "the master equation" : "the robots";
        string measure = exits ? ExitError(check, reference) : DensityError(check, reference, share);
        if (check.Doubt is { } doubt)
        {
            return $"Whether the reduction holds is open: {measure}, but the solvers' own error is about "
                + $"{doubt.Text(2)}. Raise --effort, or tighten --tolerance.";
        }
        if (check.WithinNoise)
            return $"The reduction holds as far as this run can tell: {measure}, which their noise explains.";
        if (check.Holds)
            return $"The reduction holds: {measure}.";

        string andTimes = check.Time is null ? "" : ", and times that are long beside a run";
        return $"The reduction does NOT hold: {measure}, and the limit is {share.Percent()}. "
            + $"It needs runs that are short beside the field and the arena{andTimes}.";
    }

    /// <summary>How small a difference the robots would have shown.</summary>
    public static string OnSensitivity(double sensitivity, Answer robots, bool missesResponse)
    {
        string run = $"This run of {robots.Run.Robots?.Count()} robots would have seen";
        string where = robots.Exits is null
            ? "of the mean density in any one bin"
            : "in a probability or in the mean time";

        // Beside a tall peak, the mean density is no yardstick for a bin.
        string text =
            sensitivity < 1
                ? $"{run}, nine times in ten, a difference of {sensitivity.Percent()} {where}."
                : $"{run} a broad difference, but in a single bin only one larger than the mean density.";
        if (!missesResponse)
            return text;
        return $"{text} It cannot tell the response itself from a flat density: use more robots or a "
            + "longer duration to confirm it.";
    }

    private static string OnBlindness(Blindness blindness, Answer master)
    {
        bool atSomeTimes = blindness.Times.Length > 0 && blindness.Times.Length < master.Densities.Count;
        string times = Words.List(blindness.Times.Select(time => time.Text(Findings.Digits)));
        string when = atSomeTimes ? $" at t = {times}" : "";
        string rest = atSomeTimes ? " At the other times it could have, and found no difference." : "";

        string why = blindness.Cause switch
        {
            BlindnessCause.SolverError => OnSolverError(blindness.SolverError, master, atSomeTimes),
            BlindnessCause.Noise => OnNoise(master),
            BlindnessCause.LongWaits =>
                "some robots wait so long, or so rarely, that the run cannot judge them. Raise --robots",
            BlindnessCause.OneBin => "there is only one bin. Raise --bins",
        };
        return $"The test of the robots against the master equation is inconclusive{when}: it could not have caught "
            + $"a tenth of them misplaced, because {why}.{rest}";
    }

    private static string OnSolverError(double error, Answer master, bool atSomeTimes)
    {
        string cause = $"the master equation's error of {error.Text(2)} would hide it";
        if (master.Run.Converged)
            return $"{cause}. Tighten --tolerance";

        string orTimes = atSomeTimes ? " or other --times" : "";
        return $"{cause}. Raise --effort, or use fewer --bins{orTimes}";
    }

    private static string OnNoise(Answer master)
    {
        bool isStationary = master.Densities is [{ Time: null }];
        string flags = isStationary ? "--robots or --duration" : "--robots";
        return $"the robots' noise would hide it. Raise {flags}";
    }

    private static string ExitError(ReductionCheck check, string reference) =>
        $"its exit probabilities and mean time differ from {reference} by up to {check.Error.Percent()}";

    private static string DensityError(ReductionCheck check, string reference, double share)
    {
        string when = check.Time is { } time ? $"at t = {time.Text(Findings.Digits)} " : "";
        return $"{when}it is {check.Error.Text(2)} from {reference} in L1, {BesideResponse(check, share)}";
    }

    private static string BesideResponse(ReductionCheck check, double share)
    {
        bool withinShare = check.Error <= share * check.Response && check.Response > LeastResponse;
        if (check.Holds && !withinShare && !check.WithinNoise)
            return "which is negligible";
        if (check.Error > MostShownResponses * check.Response)
            return "far more than the response";
        return $"{(check.Error / check.Response).Percent()} of the response";
    }
}
