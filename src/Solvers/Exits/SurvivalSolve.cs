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
        var solve = new TimeSolve(
            tolerance,
            (grid, state, _) => new(SharesOn(grid, state).ToVector()),
            values => SharesIn(problem, new(problem, values)).ToVector(),
            (values, better) => ProbabilityVector.Distance(values, better),
            FindsPeaks: false
        );
        var (frames, run) = solve.Run(problem, progress);

        SurvivalPoint[] points = [.. problem.Times.Zip(frames, (time, frame) => Point(problem, time, frame))];
        double error = points.Max(point => point.ErrorEstimate);
        if (run.Converged && error > tolerance)
        {
            string missed =
                $"The survival curve misses the tolerance: its shares sum to one only within {error.Text(2)}.";
            run = run.Warned([$"{missed} Ask for a tighter tolerance, which refines further."]);
        }
        return new(points, run with { ErrorEstimate = error });
    }

    private static int SidesOf(Problem problem) => problem.Arena.Domain.Walls.Count;

    private static SurvivalShares SharesOn(Discretisation grid, double[] state)
    {
        double[] exited = [.. grid.TalliesOf(state).Exited[..SidesOf(grid.Problem)]];
        double[] captured = grid.CapturedMasses(state);
        return new(exited, captured, Free: grid.Mass(state) - captured.Sum());
    }

    private static SurvivalShares SharesIn(Problem problem, Snapshot snapshot)
    {
        double[] captured = snapshot.Captured;
        return new([.. snapshot.Tallies.Exited[..SidesOf(problem)]], captured, Free: snapshot.Mass - captured.Sum());
    }

    private static SurvivalPoint Point(Problem problem, double time, RefinedFrame frame)
    {
        // Fronts and the grid each have an error of their own, by which their shares miss a sum of one.
        double[] values = ProbabilityVector.WithoutNegatives(frame.Values);
        double sum = values.Sum();
        var shares = SurvivalShares.FromVector(Array.ConvertAll(values, value => value / sum), SidesOf(problem));

        // Where a wall absorbs, to survive is to be inside. Where none does, it is not to be captured.
        double capturedSurvivors = problem.Arena.Domain.Absorbs ? shares.Captured.Sum() : 0;
        var captureNames = problem.Equation.Study?.Traps.CaptureNames ?? [];
        return new(time, new(shares.Free + capturedSurvivors), problem.Arena.Domain.AllWallNames.Zip(shares.Exited))
        {
            Captured = captureNames.Zip(shares.Captured).ToDictionary(),
            ErrorEstimate = Math.Max(frame.Error, Math.Abs(sum - 1)),
        };
    }
}
