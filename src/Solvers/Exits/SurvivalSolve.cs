namespace MarkovianRobots;

/// <summary>
/// A survival curve by a solver, and the record of its solve. The tolerance bounds the L1 error of the
/// <see cref="SurvivalShares"/> at each time.
/// </summary>
internal sealed record SurvivalSolve(SurvivalPoint[] Points, RunRecord Run)
{
    /// <summary>Solves a problem in time, and gives a point for each of its times.</summary>
    public static SurvivalSolve Of(Problem problem, double tolerance, IProgress<double>? progress)
    {
        var answer = new SteppedAnswer((grid, state, _) => new(SharesOn(grid, state).ToVector()));
        FrameDistance distance = (values, better) => ProbabilityVector.Distance(values, better);
        double[] OfFronts(double[] snapshot) => SharesOf(new(problem, snapshot), SidesOf(problem)).ToVector();
        var request = new ElementRequest(tolerance, answer.SolveOn, distance, OfFronts);
        var (frames, run) = ElementSolve.OrDifferences(problem, request, progress);

        SurvivalPoint[] points = [.. problem.Times.Zip(frames, (time, frame) => Point(problem, time, frame))];
        return new(points, run with { Steps = answer.Steps });
    }

    private static int SidesOf(Problem problem) => problem.Arena.Domain.Walls.Count;

    private static SurvivalShares SharesOn(Discretisation grid, double[] state)
    {
        double[] exited = [.. grid.TalliesOf(state).Exited[..SidesOf(grid.Problem)]];
        double[] captured = grid.CapturedMasses(state);
        return new(exited, captured, Free: grid.Mass(state) - captured.Sum());
    }

    private static SurvivalShares SharesOf(Snapshot robots, int sides) =>
        new([.. robots.Tallies.Exited[..sides]], robots.Captured, Free: robots.Mass - robots.Captured.Sum());

    private static SurvivalPoint Point(Problem problem, double time, RefinedFrame frame)
    {
        var shares = SurvivalShares.FromVector(ProbabilityVector.WithoutNegatives(frame.Values), SidesOf(problem));

        // Where a wall absorbs, to survive is to be inside. Where none does, it is not to be captured.
        double capturedSurvivors = problem.Arena.Domain.Absorbs ? shares.Captured.Sum() : 0;
        var captureNames = problem.Equation.Study?.Traps.CaptureNames ?? [];
        return new(time, new(shares.Free + capturedSurvivors), shares.Exited)
        {
            Captured = captureNames.Zip(shares.Captured).ToDictionary(),
            ErrorEstimate = frame.Error,
        };
    }
}
