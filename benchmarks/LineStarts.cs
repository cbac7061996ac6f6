namespace MarkovianRobots.Benchmarks;

/// <summary>The master equation from sharp starts in 1D, for four states with four speeds, on 100 bins.</summary>
internal static class LineStarts
{
    private const double Tolerance = 1e-4;
    private const double GoalSeconds = 1;

    public static void Measure()
    {
        var motif = Motif
            .Empty.Transition("a", "b", 1 + 2 * c, Turn.Uniform)
            .Transition("b", "a", 0.5 + c, Turn.Uniform)
            .Transition("b", "c", 2, Turn.MeanCosine(0.3))
            .Transition("c", "d", 3 - c, Turn.Reverse)
            .Transition("d", "a", 1.5);
        var robot = new Robot(motif, PerState.Of(("a", 1), ("b", 0.37), ("c", 0.71), ("d", 0)));
        var point = Start.At(0.437);
        RunRecord Densities(Formula field, Start start) =>
            MasterEquation.Evolve(new(robot, Arena.Line(1, field), start), [0.3, 1.1, 3], Tolerance, [100]).Run;

        Table.Header("Work", "Time", "Error estimate", "Goal");
        Row("From a point in 1D, at t = 0.3, 1.1 and 3", () => Densities(x, point));
        Row("The same with nine jumps in the rates", () => Densities(Floor(10 * x) / 9, point));
        Row("The same in a changing field", () => Densities(0.5 + 0.5 * Sin(7 * x - 3 * t), point));
        Row("From a block", () => Densities(x, Start.FromDensity(Step(x - 0.21) * Step(0.43 - x))));

        double[] times = [.. Enumerable.Range(1, 50).Select(index => index * 0.08)];
        RunRecord Survival() => MasterEquation.Exit(new(robot, Arena.Line(1, x, Wall.Absorbing), point), times).Run;
        Row("Survival from a point at 50 times, to 1e-6", Survival, hasGoal: false);
    }

    private static void Row(string work, Func<RunRecord> solve, bool hasGoal = true)
    {
        double seconds = Time.Warm(() => solve());
        var run = solve();
        string goal = hasGoal ? Table.Goal("1 s", run.Converged && seconds < GoalSeconds) : Table.NoGoal;
        Table.Row(work, $"{Table.Round(seconds)} s", $"{run.ErrorEstimate:0.0e0}", goal);
    }
}
