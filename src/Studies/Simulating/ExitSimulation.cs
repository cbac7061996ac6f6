namespace MarkovianRobots;

/// <summary>
/// Exits and captures by robots. A few robots go first, to find how long the rest must be followed: rates in a changing
/// field can be bounded only up to a horizon, and the run's size depends on the time that a robot takes.
/// </summary>
internal sealed class ExitSimulation
{
    private const long UsualRobots = 400_000;
    private const int MostDoublings = 60;

    /// <summary>The runs of all robots, each to a later horizon.</summary>
    private const int MostRuns = 4;

    /// <summary>A horizon that no run reaches.</summary>
    private const double Never = 1e250;

    /// <summary>
    /// Where waits have no mean, all robots are followed this many times longer than the first few needed.
    /// </summary>
    private const double Patience = 16;

    private readonly Study study;
    private readonly double[] times;
    private readonly SimulationOptions options;
    private readonly IProgress<double>? progress;
    private readonly CancellationToken cancellation;
    private readonly ExitOutlook outlook;

    public ExitSimulation(
        Study study,
        double[] times,
        SimulationOptions? options,
        IProgress<double>? progress,
        CancellationToken cancellation
    )
    {
        this.study = study;
        this.times = times;
        this.options = TimedPlan.Checked(options);
        this.progress = progress;
        this.cancellation = cancellation;
        outlook = new(study);
    }

    /// <summary>Whether every robot meets its fate in a time of finite mean, so that no horizon is needed.</summary>
    private bool EndsSurely => !study.Arena.Changes && outlook.EndlessWait is null;

    /// <summary>
    /// The seconds that the first few robots may take at one horizon. A changing field may need many.
    /// </summary>
    private double PilotBudget => study.Arena.Changes ? 1 : 4;

    public Exits Run()
    {
        var pilot = EndsSurely && options.Robots is not null ? null : Pilot();
        double horizon = Horizon(pilot);
        double typical = pilot is null ? 0 : pilot.RobotTime / pilot.Robots;
        // A horizon that proves too short costs a second run, and a long tail costs more than the first few showed.
        var plan = Plan(options, horizon, EndsSurely ? typical : 3 * typical);
        plan = plan with { Options = options with { Robots = plan.Robots } };

        var (tally, run) = Follow(plan, horizon, progress);
        for (int runs = 1; study.Arena.Changes && tally.Unfinished > 0; runs++)
        {
            bool isStillLeaving = IsStillLeaving(tally);
            if (runs == MostRuns && isStillLeaving)
                throw StillLeaving(tally);
            if (runs == MostRuns || (pilot!.Unfinished > 0 && !isStillLeaving))
                break;

            horizon = LaterHorizon(plan, tally);
            (tally, run) = Follow(plan with { Horizon = horizon }, horizon, progress);
        }

        var exits = tally.ToExits(outlook.EndlessWait is null, run);
        List<string> warnings = [.. run.Warnings, .. outlook.Warnings];
        if (tally.Unfinished > 0)
            warnings.Add(GaveUp(tally));
        if (exits.HasLongTail)
        {
            warnings.Add(
                "The mean time rests on a few very long waits, so its error bar is unreliable, and the true mean "
                    + "may be far larger or infinite. Use a solver, or more robots."
            );
        }
        if (options.Robots is null && plan.Robots < UsualRobots / 4)
            warnings.Add(RunCost.Bought(exits.Run, "in a probability, or of the mean time"));
        return exits.With(exits.Survival, exits.Run with { Warnings = warnings });
    }

    // The robots that the second half of a run adds are within the error bars, or they are not.
    private static bool IsStillLeaving(FateTally tally) => tally.Late > 0.2 * Math.Sqrt(tally.Robots);

    private static string GaveUp(FateTally tally) =>
        $"{(tally.Unfinished / tally.Robots).Percent()} of the robots were still free at t = {tally.Horizon.Text(3)}, "
        + "where the run ended. They are counted as never leaving. If they do leave later, a probability is low by up "
        + "to that share, and the mean time of those that leave may be far too short.";

    private static StudyException StillLeaving(FateTally tally) =>
        new(
            $"{(tally.Unfinished / tally.Robots).Percent()} of the robots are still free at t = "
                + $"{tally.Horizon.Text(3)}, "
                + "and following them to the end would take far more than half a minute.",
            "Use a solver, or ask for densities at given times (solve --times, or Evolve). In a static field, give "
                + "--robots to run it anyway."
        );

    // A few stragglers can be followed far longer for the cost of the others, unless the rates grow with the time.
    private static double LaterHorizon(TimedPlan plan, FateTally tally)
    {
        const double MostGrowth = 1024,
            MostCost = 2;
        double SecondsTo(double horizon) =>
            (
                plan with
                {
                    Horizon = horizon,
                    TypicalTime = (tally.RobotTime + tally.Unfinished * (horizon - tally.Horizon)) / tally.Robots,
                }
            ).Seconds;

        double allowed = Math.Max(1, MostCost * SecondsTo(tally.Horizon));
        double later = 2 * tally.Horizon;
        while (later < MostGrowth * tally.Horizon && SecondsTo(2 * later) < allowed)
            later *= 2;
        return later;
    }

    private double Horizon(FateTally? pilot)
    {
        if (EndsSurely)
            return Never;

        double enough = pilot!.Unfinished > 0 ? pilot.Horizon : (study.Arena.Changes ? 2 : Patience) * pilot.Horizon;
        return Math.Max(enough, times.LastOrDefault());
    }

    // Doubles the horizon until a few robots have all met their fate, or until that becomes too dear.
    private FateTally Pilot()
    {
        ProgressRelay.Stage(progress, "Simulating a few robots, to size the run");
        var few = options with { Robots = TimedPlan.FewestRobots, Seed = ~options.Seed };
        double horizon = ExitOutlook.CrossingTime(study);
        for (int doublings = 0; ; doublings++, horizon *= 2)
        {
            var tally = Follow(Plan(few, horizon, 0), horizon, null).Tally;
            if (tally.Unfinished == 0)
                return tally;

            double longest = (tally.RobotTime + tally.Unfinished * horizon) / tally.Robots;
            if (doublings < MostDoublings && Plan(few, 2 * horizon, longest).Seconds < PilotBudget)
                continue;

            // A changing field in which no robot has left may yet release them, and a static one surely will.
            bool hasSettled = tally.Late == 0 && (tally.Unfinished < tally.Robots || doublings == MostDoublings);
            bool mayGiveUp = outlook.EndlessWait is not null || (study.Arena.Changes && hasSettled);
            return mayGiveUp ? Earliest(few, tally) : throw StillLeaving(tally);
        }
    }

    // In a field that has stopped releasing robots, a far shorter horizon sees as many leave.
    private FateTally Earliest(SimulationOptions few, FateTally last)
    {
        if (!study.Arena.Changes)
            return last;

        double horizon = Math.Min(last.Horizon, Patience * Math.Max(last.LatestFate, ExitOutlook.CrossingTime(study)));
        return Follow(Plan(few, horizon, 0), horizon, null).Tally;
    }

    private TimedPlan Plan(SimulationOptions given, double horizon, double typicalTime) =>
        new(study, given, UsualRobots, study.Arena.Changes ? horizon : 0, study.Domain.Lengths.Min() / 10)
        {
            TypicalTime = typicalTime,
            ToFates = true,
        };

    private (FateTally Tally, RunRecord Run) Follow(TimedPlan plan, double horizon, IProgress<double>? report)
    {
        var ensemble = plan.Ensemble(new bool[study.Dimension], report, cancellation);
        var tally = TimedRuns.Fates(ensemble, times, horizon);
        return (tally, ensemble.Record());
    }
}
