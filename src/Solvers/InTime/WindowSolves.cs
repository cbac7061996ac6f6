namespace MarkovianRobots;

/// <summary>Solves a plan at any resolution, once each, and says what stands in the way of another.</summary>
/// <param name="plan">The plan.</param>
/// <param name="findsPeaks">Whether frames have the density's peak.</param>
/// <param name="progress">Receives the share done.</param>
/// <param name="rivalWork">The work in which paths alone would meet the tolerance; infinite if they cannot.</param>
internal sealed class WindowSolves(
    WindowPlan plan,
    bool findsPeaks,
    IProgress<double>? progress,
    double rivalWork = double.PositiveInfinity
)
{
    /// <summary>The work of the largest solve at an effort of one, in nominal nanoseconds. Empirical.</summary>
    private const double MostWork = 6e10;

    /// <summary>The solves of a level take about as long as paths of this many times the dearest one's work.</summary>
    private const double LevelOverSolve = 4;

    /// <summary>Beyond this, places in a <see cref="BlockMemory"/> would overflow.</summary>
    private const double MostBytes = 1.6e10;

    /// <summary>The number of solves is unknown, so each takes this share of the progress that is left.</summary>
    private const double ProgressShare = 0.15;

    private readonly Dictionary<GridResolution, Solved> done = [];
    private readonly GridMemory memory = new(plan.Problem.MemoryLimit);
    private double progressAtEnd;

    public WindowPlan Plan => plan;

    public bool HasRival => double.IsFinite(rivalWork);

    private double WorkLimit => Math.Min(plan.Problem.Options.Effort * MostWork, rivalWork / LevelOverSolve);

    public Solved this[GridResolution resolution] =>
        done.TryGetValue(resolution, out var known) ? known : done[resolution] = Solve(resolution);

    /// <summary>Whether nothing stands in the way of a solve.</summary>
    public static bool Allow(WindowPlan plan, GridResolution resolution, double rivalWork = double.PositiveInfinity) =>
        new WindowSolves(plan, findsPeaks: false, progress: null, rivalWork).Obstacle(resolution) is null;

    /// <summary>What keeps a solve from the memory, or from a share of the work limit; null if nothing does.</summary>
    public Shortfall? Obstacle(GridResolution resolution, double share = 1)
    {
        double bytes = plan.Bytes(resolution);
        if (bytes > Math.Min(MostBytes, plan.Problem.MemoryLimit))
            return Shortfall.Memory(bytes);

        return plan.Work(resolution) <= share * WorkLimit ? null : Shortfall.Work;
    }

    private Solved Solve(GridResolution resolution)
    {
        plan.Problem.Cancellation.ThrowIfCancellationRequested();
        var stage = BeginStage(resolution);
        plan.Problem.Options.Share?.Exchange(plan.Bytes(resolution));
        memory.MakeRoomFor(plan.Bytes(resolution));

        var stepper = new WindowStepper(plan, resolution);
        List<GridFrame> frames = [];
        double atCuts = 0;
        foreach (double time in plan.Times)
        {
            stepper.AdvanceTo(time, stage);

            // A point, and the front that paths follow, have no height that a grid could find.
            bool isSingular = plan.Paths is not null || (time == 0 && plan.Problem.Start.Point is not null);
            frames.Add(new(stepper.Read(), findsPeaks && !isSingular ? stepper.FindPeak() : null));
            if (plan.WatchesCuts)
                atCuts = Math.Max(atCuts, stepper.MassAtCuts());
        }
        if (!Array.TrueForAll(frames[^1].Values, double.IsFinite))
            throw new ConvergenceException("The solution is not finite on this grid. Use robots, or a smoother field.");

        return new([.. frames], atCuts, stepper.Steps);
    }

    private IProgress<double>? BeginStage(GridResolution resolution)
    {
        double progressAtStart = progressAtEnd;
        progressAtEnd += (1 - progressAtEnd) * ProgressShare;
        string cells = GridResolution.Describe(plan.Nodes(resolution.Level));
        string name = $"{RunRecord.NameOf(Method.Master)}, grid {done.Count + 1} ({cells} cells)";
        return ProgressRelay.Stage(ProgressRelay.Part(progress, progressAtStart, progressAtEnd), name);
    }

    /// <summary>A <see cref="Snapshot"/> for each time, the most mass that was at the cuts, and the steps.</summary>
    public sealed record Solved(GridFrame[] Frames, double MassAtCuts, long Steps);
}
