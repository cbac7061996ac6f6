namespace MarkovianRobots;

/// <summary>
/// Exits in a changing field by a <see cref="WindowSolver"/>, if all robots leave or are captured while explicit steps
/// are still affordable. See "Exits" in docs/methods.md.
/// </summary>
/// <param name="equation">The equation.</param>
/// <param name="tolerance">The bound on the relative error of each figure.</param>
/// <param name="pose">Poses the problem up to one time.</param>
internal sealed class WindowExits(Equation equation, double tolerance, Func<double[], Problem> pose)
{
    /// <summary>The first horizon, in crossing times. It is doubled until no robot is left. Empirical.</summary>
    private const double FirstCrossings = 8;

    private const int MostGuesses = 12;

    /// <summary>The arena is looked at so many times up to a horizon, so that finer grids go little too far.</summary>
    private const int Looks = 16;

    /// <summary>The share of the tolerance that is set aside for stopping at the horizon.</summary>
    private const double TruncationShare = 0.1;

    private static readonly GridResolution Rough = new(Level: 1, Order: 3);

    /// <summary>Null if this way does not serve.</summary>
    public SolvedTotals? Solve(IProgress<double>? progress)
    {
        if (equation is not { Changes: true, Method: Method.Master, Study.Traps.MayStick: false })
            return null;
        if (FindHorizon() is not { } horizon)
            return null;

        var problem = pose([horizon]);
        var solver = SolverOf(problem);
        if (solver.SinglePlan() is not { } plan)
            return null;

        var answer = solver.Solve(plan, findsPeaks: false, progress, reserved: TruncationShare * tolerance);
        var frame = answer.Frames[0];
        double truncation = Truncation(new(problem, frame.Values), problem, horizon);
        if (truncation > TruncationShare * tolerance)
            return null;

        progress?.Report(1);
        var run = solver.Record([answer with { Frames = [frame with { Error = frame.Error + truncation }] }]);
        return new(TotalsOf(new(problem, frame.Values), problem, horizon), run);
    }

    private static ExitTotals TotalsOf(Snapshot snapshot, Problem problem, double time) =>
        ExitTotals.At(problem, time, snapshot.Tallies, [.. snapshot.Tallies.Exited], stuck: 0, snapshot.Captured);

    /// <summary>
    /// The relative error of a moment if the robots that are still free stay as long again, and more.
    /// </summary>
    private static double Truncation(Snapshot snapshot, Problem problem, double time)
    {
        const double LongStayMargin = 3;
        double free = Math.Abs(snapshot.Mass - snapshot.Captured.Sum());
        return LongStayMargin * free * time / Math.Abs(TotalsOf(snapshot, problem, time).Moment);
    }

    private WindowSolver SolverOf(Problem problem)
    {
        ExitTotals Totals(double[] values) => TotalsOf(new(problem, values), problem, problem.Horizon);
        return new(problem, tolerance, (values, better) =>
            Totals(values).DistanceTo(Totals(better), withMoments: true)
        );
    }

    // A rough grid must be well within the share, so that the finer ones are too.
    private double? FindHorizon()
    {
        const double RoughMargin = 4;
        for (int guess = 0; guess < MostGuesses; guess++)
        {
            double horizon = Math.ScaleB(FirstCrossings * equation.FirstHorizon, guess);
            var problem = pose([horizon]);
            if (!WindowSolver.Serves(problem) || SolverOf(problem).SinglePlan() is not { } plan)
                return null;

            var stepper = new WindowStepper(plan, Rough);
            for (int look = 1; look <= Looks; look++)
            {
                double time = horizon * look / Looks;
                stepper.AdvanceTo(time, progress: null);
                if (RoughMargin * Truncation(new(problem, stepper.Read()), problem, time) < TruncationShare * tolerance)
                    return time;
            }
        }
        return null;
    }
}
