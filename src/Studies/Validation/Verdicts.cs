namespace MarkovianRobots;

/// <summary>The sentences on how the methods compare.</summary>
internal static class Verdicts
{
    /// <summary>From here on, Bonferroni's bound on p says nothing but that it is large.</summary>
    private const double LargestShownP = 0.95;

    public static string OnRobots(double p, double falseAlarmRate, Answer master, Blindness? blindness)
    {
        if (blindness is not null)
            return OnBlindness(blindness, master);

        string chance = p switch
        {
            < 1e-12 => "p < 1e-12",
            < LargestShownP => $"p = {p.Text(2)}",
            _ => "the differences are well within chance",
        };
        string numbers = $"({chance}; the false-alarm rate is {falseAlarmRate.Percent()})";
        string allowance = master.Run.Converged
            ? ""
            : $", allowing for its error of {master.Run.ErrorEstimate?.Text(2)}";
        return p >= falseAlarmRate
            ? $"Simulated robots agree with the master equation {numbers}{allowance}."
            : $"Simulated robots DISAGREE with the master equation {numbers}{allowance}. "
                + "Read any warnings, and try another seed: a real difference comes back."
                + (master.Exits is null ? "" : " So does a long wait that is too rare for these robots to meet.");
    }

    public static string OnReduction(ReductionCheck check, bool exits, bool hasMaster, double share)
    {
        string measure = Measure(check, exits, hasMaster ? "the master equation" : "the robots", share);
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
        return missesResponse
            ? $"{text} It cannot tell the response itself from a flat density: use more robots or a "
                + "longer duration to confirm it."
            : text;
    }

    private static string OnBlindness(Blindness blindness, Answer master)
    {
        bool someTimes = blindness.Times.Length > 0 && blindness.Times.Length < master.Densities.Count;
        string when = someTimes ? $" at t = {Words.List(blindness.Times.Select(time => time.Text(4)))}" : "";
        string rest = someTimes ? " At the other times it could have, and found no difference." : "";

        string why = blindness switch
        {
            { SolverError: { } error } when master.Run.Converged =>
                $"the master equation's error of {error.Text(2)} would hide it. Tighten --tolerance",
            { SolverError: { } error } =>
                $"the master equation's error of {error.Text(2)} would hide it. Raise --effort, or use fewer --bins"
                    + (someTimes ? " or other --times" : ""),
            { LongWaits: true } =>
                "some robots wait so long, or so rarely, that the run cannot judge them. Raise --robots",
            { TooFewRobots: true } when master.Densities is [{ Time: null }] =>
                "the robots' noise would hide it. Raise --robots or --duration",
            { TooFewRobots: true } => "the robots' noise would hide it. Raise --robots",
            _ => "there is only one bin. Raise --bins",
        };
        return $"The test of the robots against the master equation is inconclusive{when}: it could not have caught "
            + $"a tenth of them misplaced, because {why}.{rest}";
    }

    private static string Measure(ReductionCheck check, bool exits, string reference, double share)
    {
        if (exits)
            return $"its exit probabilities and mean time differ from {reference} by up to {check.Error.Percent()}";

        bool withinShare = check.Error <= share * check.Response && check.Response > 1e-9;
        string size = $"{(check.Error / check.Response).Percent()} of the response";
        if (check.Error > 100 * check.Response)
            size = "far more than the response";
        if (check.Holds && !withinShare && !check.WithinNoise)
            size = "which is negligible";

        string when = check.Time is { } time ? $"at t = {time.Text(4)} " : "";
        return $"{when}it is {check.Error.Text(2)} from {reference} in L1, {size}";
    }
}
