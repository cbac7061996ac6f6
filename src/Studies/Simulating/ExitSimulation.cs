namespace MarkovianRobots;

/// <summary>Exits and captures by robots.</summary>
/// <remarks>
/// A few robots go first, as a pilot, to find how long the rest must be followed: rates in a changing field can be
/// bounded only up to a horizon, and the run's size depends on the time that a robot takes. If some of the rest are
/// still free at the horizon of a changing field, all are run again to a later one. See docs/methods.md, "Exits".
/// The numbers here are empirical.
/// </remarks>
internal sealed class ExitSimulation
{
    private const long UsualRobots = 400_000;

    /// <summary>How often the pilot's horizon may be doubled.</summary>
    private const int MostDoublings = 60;

    /// <summary>The runs of all robots, each to a later horizon.</summary>
    private const int MostRuns = 4;

    /// <summary>A horizon that no run reaches.</summary>
    private const double Never = 1e250;

    /// <summary>
    /// Where waits have no mean, all robots are followed this many times longer than the pilot needed.
    /// </summary>
    private const double Patience = 16;

    /// <summary>The same in a changing field, where a horizon that proves too short is made later.</summary>
    private const double PatienceWithReruns = 2;

    /// <summary>
    /// Unless the end is sure, a robot is priced at this many times the pilot's mean time. A horizon that proves too
    /// short costs a second run, and a long tail costs more than the pilot showed.
    /// </summary>
    private const double CostReserve = 3;

    // The seconds that the pilot may take at one horizon. A changing field may need many horizons.
    private const double PilotSecondsIfChanging = 1;
    private const double PilotSecondsIfStatic = 4;

    /// <summary>The same for robots that have stalled. Each crowd of the run will wait as long for its own.</summary>
    private const double PilotSecondsIfStalled = 0.05;

    /// <summary>
    /// The pilot is not doubled after this much work on strides, about a second's. Beside a zero of a speed they can
    /// take far more than was counted beforehand.
    /// </summary>
    private const long MostPilotStrideWork = 30_000_000;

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

    private bool FieldChanges => study.Arena.Changes;

    /// <summary>Whether the mean time is known to be infinite, even for the robots that leave.</summary>
    private bool HasEndlessWaits => outlook.EndlessWait is not null;

    /// <summary>
    /// Whether robots may creep up to a place where their speed is zero, and never provably be stuck there.
    /// </summary>
    private bool MayStall => study.Coefficients.SpeedsVary && study.Traps.MayStick && !FieldChanges;

    /// <summary>Whether every robot meets its fate in a time of finite mean, so that no horizon is needed.</summary>
    private bool EndsSurely => !FieldChanges && !HasEndlessWaits && !MayStall;

    /// <summary>The pilot has a seed of its own, so that the run's size does not depend on the run's robots.</summary>
    private SimulationOptions PilotOptions => options with { Robots = TimedPlan.FewestRobots, Seed = ~options.Seed };

    public Exits Run()
    {
        var pilot = EndsSurely && options.Robots is not null ? null : RunPilot();
        double horizon = FirstHorizon(pilot);
        double pilotTime = pilot is null ? 0 : pilot.RobotTime / pilot.Robots;
        var plan = Plan(options, horizon, EndsSurely ? pilotTime : CostReserve * pilotTime);

        // A run to a later horizon keeps the number of robots.
        plan = plan with { Options = options with { Robots = plan.Robots } };
        var attempt = Follow(plan, horizon, progress);
        if (FieldChanges)
            attempt = RerunForStragglers(plan, attempt, pilot!);

        var exits = attempt.Tally.ToExits(
            finiteTimes: !HasEndlessWaits,
            someStay: outlook.EndlessCreep is not null,
            attempt.Run
        );
        return exits.With(exits.Survival, exits.Run with { Warnings = Warnings(plan, attempt, exits) });
    }

    /// <summary>Whether the robots that the second half of a run adds are more than its error bars allow for.</summary>
    private static bool IsStillLeaving(FateTally tally)
    {
        // The noise of a count of N robots is at most √N/2.
        const double ShareOfRoot = 0.2;
        return tally.Late > ShareOfRoot * Math.Sqrt(tally.Robots);
    }

    /// <summary>The mean time for which a robot is followed, if those that are free stay so for longer.</summary>
    private static double MeanTimeIfExtended(FateTally tally, double extraTime) =>
        (tally.RobotTime + tally.Unfinished * extraTime) / tally.Robots;

    /// <summary>
    /// A few stragglers can be followed far longer for the cost of the others, unless the rates grow with the time.
    /// </summary>
    private static double LaterHorizon(TimedPlan plan, FateTally tally)
    {
        const double MostGrowth = 1024;
        const double MostCostGrowth = 2;
        const double AlwaysAllowedSeconds = 1;
        double SecondsTo(double horizon)
        {
            double typicalTime = MeanTimeIfExtended(tally, horizon - tally.Horizon);
            return (plan with { Horizon = horizon, TypicalTime = typicalTime }).Seconds;
        }

        double allowedSeconds = Math.Max(AlwaysAllowedSeconds, MostCostGrowth * SecondsTo(tally.Horizon));
        double later = 2 * tally.Horizon;
        while (later < MostGrowth * tally.Horizon && SecondsTo(2 * later) < allowedSeconds)
            later *= 2;
        return later;
    }

    private static string FreeShare(FateTally tally) => (tally.Unfinished / tally.Robots).Percent();

    private static string GaveUpWarning(FateTally tally) =>
        $"{FreeShare(tally)} of the robots were still free at t = {tally.Horizon.Text(3)}, "
        + "where the run ended. They are counted as never leaving. If they do leave later, a probability is low by up "
        + "to that share, and the mean time of those that leave may be far too short.";

    private static StudyException StillLeaving(FateTally tally) =>
        new(
            $"{FreeShare(tally)} of the robots are still free at t = {tally.Horizon.Text(3)}, "
                + "and following them to the end would take far more than half a minute.",
            "Use a solver, or ask for densities at given times (solve --times, or Evolve). In a static field, give "
                + "--robots to run it anyway."
        );

    /// <summary>
    /// Doubles the horizon until a few robots have all met their fate, or until that becomes too dear.
    /// </summary>
    private FateTally RunPilot()
    {
        ProgressRelay.Stage(progress, "Simulating a few robots, to size the run");
        double horizon = ExitOutlook.CrossingTime(study);
        for (int doublings = 0; ; doublings++)
        {
            var (tally, _, strideWork) = RunPilotTo(horizon);
            if (tally.Unfinished == 0)
                return tally;

            bool isLastDoubling = doublings == MostDoublings;
            if (isLastDoubling || (MayStall && strideWork > MostPilotStrideWork) || !CanAffordToDouble(tally))
                return GiveUpPilot(tally, isLastDoubling);
            horizon *= 2;
        }
    }

    private Attempt RunPilotTo(double horizon) =>
        Follow(Plan(PilotOptions, horizon, typicalTime: 0), horizon, report: null);

    private bool CanAffordToDouble(FateTally pilot)
    {
        // A lone robot's strides take as long as those of the whole pilot.
        bool haveStalled = MayStall && pilot.Unfinished < pilot.Robots && (pilot.Late == 0 || HasEndlessWaits);
        if (haveStalled)
            return Plan(PilotOptions, 2 * pilot.Horizon, 2 * pilot.Horizon).Seconds < PilotSecondsIfStalled;

        double typicalTime = MeanTimeIfExtended(pilot, pilot.Horizon);
        double allowedSeconds = FieldChanges ? PilotSecondsIfChanging : PilotSecondsIfStatic;
        return Plan(PilotOptions, 2 * pilot.Horizon, typicalTime).Seconds < allowedSeconds;
    }

    /// <summary>Accepts a pilot that has left some robots free, or refuses the study.</summary>
    private FateTally GiveUpPilot(FateTally pilot, bool isLastDoubling)
    {
        // A changing field in which no robot has left may yet release them, and a static one surely will.
        bool hasSettled = pilot.Late == 0 && (pilot.Unfinished < pilot.Robots || isLastDoubling);
        bool mayGiveUp = HasEndlessWaits || ((FieldChanges || MayStall) && hasSettled);
        mayGiveUp |= MayStall && options.Robots is not null;
        if (!mayGiveUp)
            throw StillLeaving(pilot);
        if (!FieldChanges && !MayStall)
            return pilot;

        // Once robots have stopped leaving, a far shorter horizon sees as many leave.
        double enough = Patience * Math.Max(pilot.LatestFate, ExitOutlook.CrossingTime(study));
        return RunPilotTo(Math.Min(pilot.Horizon, enough)).Tally;
    }

    private double FirstHorizon(FateTally? pilot)
    {
        if (EndsSurely)
            return Never;

        double patience = FieldChanges ? PatienceWithReruns : Patience;
        double enough = pilot!.Unfinished > 0 ? pilot.Horizon : patience * pilot.Horizon;
        return Math.Max(enough, times.LastOrDefault());
    }

    /// <summary>Runs all robots again to later horizons, as long as some are free and that promises to help.</summary>
    private Attempt RerunForStragglers(TimedPlan plan, Attempt attempt, FateTally pilot)
    {
        for (int runs = 1; attempt.Tally.Unfinished > 0; runs++)
        {
            bool isStillLeaving = IsStillLeaving(attempt.Tally);
            if (runs == MostRuns && isStillLeaving)
                throw StillLeaving(attempt.Tally);

            bool someNeverLeave = pilot.Unfinished > 0 && !isStillLeaving;
            if (runs == MostRuns || someNeverLeave)
                break;

            double horizon = LaterHorizon(plan, attempt.Tally);
            attempt = Follow(plan with { Horizon = horizon }, horizon, progress);
        }
        return attempt;
    }

    private List<string> Warnings(TimedPlan plan, Attempt attempt, Exits exits)
    {
        List<string> warnings = [.. attempt.Run.Warnings, .. outlook.Warnings];
        if (attempt.Tally.Unfinished > 0)
            warnings.Add(GaveUpWarning(attempt.Tally));
        if (exits.HasLongTail)
        {
            warnings.Add(
                "The mean time rests on a few very long waits, so its error bar is unreliable, and the true mean "
                    + "may be far larger or infinite. Use a solver, or more robots."
            );
        }
        if (options.Robots is null && plan.IsWellShort(plan.Robots))
            warnings.Add(RunCost.Bought(exits.Run, "in a probability, or of the mean time"));
        return warnings;
    }

    private TimedPlan Plan(SimulationOptions given, double horizon, double typicalTime)
    {
        // The bounds on the rates in a static field hold for all times.
        double boundedUntil = FieldChanges ? horizon : 0;
        return new(study, given, UsualRobots, boundedUntil, TimedPlan.ResolutionWithoutBins(study))
        {
            TypicalTime = typicalTime,
            ToFates = true,
        };
    }

    private Attempt Follow(TimedPlan plan, double horizon, IProgress<double>? report)
    {
        var noAxisObserved = new bool[study.Dimension];
        var ensemble = plan.Ensemble(noAxisObserved, report, cancellation);
        var tally = TimedRuns.Fates(ensemble, times, horizon);
        return new(tally, ensemble.Record(), ensemble.StrideWork);
    }

    /// <summary>One run of some robots to one horizon.</summary>
    private sealed record Attempt(FateTally Tally, RunRecord Run, long StrideWork);
}
