namespace MarkovianRobots;

/// <summary>
/// Answers a question at a problem's times. A <see cref="WindowSolver"/> takes the first times where it serves, and
/// an <see cref="ElementSolve"/> or a <see cref="Refinement"/> takes the others.
/// </summary>
/// <param name="Tolerance">The error allowed at each time.</param>
/// <param name="Read">Makes a frame of a grid, its state and the time.</param>
/// <param name="ValuesOf">Makes the same frame's values of a <see cref="Snapshot"/>'s.</param>
/// <param name="Distance">The distance between two frames' values.</param>
/// <param name="FindsPeaks">Whether frames have the density's peak.</param>
internal sealed record TimeSolve(
    double Tolerance,
    Func<Discretisation, double[], double, GridFrame> Read,
    Func<double[], double[]> ValuesOf,
    FrameDistance Distance,
    bool FindsPeaks
)
{
    public (RefinedFrame[] Frames, RunRecord Run) Run(Problem problem, IProgress<double>? progress)
    {
        if (!WindowSolver.Serves(problem))
            return Implicitly(problem, progress);

        var solver = new WindowSolver(problem, Tolerance, (values, better) =>
            Distance(ValuesOf(values), ValuesOf(better))
        );
        List<WindowGroup> groups = solver.Groups();
        if (groups.Count == 0)
            return Implicitly(problem, progress);

        double[] laterTimes = problem.Times[groups.Sum(group => group.Times.Length)..];
        double parts = groups.Count + (laterTimes.Length > 0 ? 1 : 0);
        IProgress<double>? Part(int index) => ProgressRelay.Part(progress, index / parts, (index + 1) / parts);

        WindowAnswer[] answers = [.. groups.Select((group, index) => solver.Solve(group, FindsPeaks, Part(index)))];
        var snapshots = answers.SelectMany(answer => answer.Frames);
        RefinedFrame[] frames = [.. snapshots.Select(frame => frame with { Values = ValuesOf(frame.Values) })];
        var run = solver.Record(answers);
        if (laterTimes.Length == 0)
        {
            progress?.Report(1);
            return (frames, run);
        }

        var (laterFrames, laterRun) = Implicitly(problem.At(laterTimes), Part(groups.Count));
        return ([.. frames, .. laterFrames], Joined(run, laterRun));
    }

    /// <summary>The grid is that of the last time.</summary>
    private static RunRecord Joined(RunRecord earlier, RunRecord later) =>
        later with
        {
            ErrorEstimate = Math.Max(earlier.ErrorEstimate!.Value, later.ErrorEstimate!.Value),
            AngularOrder = Math.Max(earlier.AngularOrder ?? 0, later.AngularOrder!.Value),
            Steps = earlier.Steps + later.Steps,
            LackedResources = earlier.LackedResources || later.LackedResources,
            Warnings = earlier.Warned(later.Warnings).Warnings,
        };

    private (RefinedFrame[] Frames, RunRecord Run) Implicitly(Problem problem, IProgress<double>? progress)
    {
        var answer = new SteppedAnswer(Read);
        var (frames, run) = ElementSolve.OrDifferences(
            problem,
            new(Tolerance, answer.SolveOn, Distance, ValuesOf),
            progress
        );
        return (frames, run with { Steps = answer.Steps });
    }
}
