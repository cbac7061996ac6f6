using System.Diagnostics;

namespace MarkovianRobots;

/// <summary>Puts each question to an equation, and turns the refined answer into a result.</summary>
internal sealed class Solver
{
    private readonly Equation equation;
    private readonly double tolerance;
    private readonly SolverOptions options;
    private readonly IProgress<double>? progress;
    private readonly CancellationToken cancellation;
    private readonly long started = Stopwatch.GetTimestamp();
    private long steps;

    public Solver(Equation equation, double? tolerance, SolverOptions? options, IProgress<double>? progress, CancellationToken cancellation)
    {
        (this.equation, this.tolerance, this.options, this.progress, this.cancellation) = (equation, Tolerance(equation.Arena, tolerance), options ?? new(), progress, cancellation);
        Limits.Positive(this.options.Effort, "effort");
        if (options?.AngularOrder is < 1 or > 127) throw new StudyException($"The angular order is {options.AngularOrder}.", "Give 1 to 127, or leave it out.");
        if (options is { Scheme: not SolverScheme.Adaptive } or { TimeStep: not null })
            throw new StudyException("The central Euler scheme and its time step serve only the master equation at given times.", "Ask for that scheme and for times together, or leave both settings out.");
    }

    public static double Tolerance(Arena arena, double? given) => given is null ? (arena.Dimension == 1 ? 1e-6 : 1e-4)
        : given is >= 1e-14 and < 1 ? given.Value : throw new StudyException($"The tolerance is {given.Value.Text()}.", "Give a value from 1e-14 to below 1.");

    public Density Stationary(IReadOnlyList<int>? bins)
    {
        var binning = Binning.For(equation.Arena, bins);
        CheckStorage(binning, 1);
        var problem = new Problem(equation, Question.Stationary, binning, [], options, cancellation);
        var (values, run) = new Refinement(problem, tolerance, (grid, _, _, _) => grid.Read(grid.Stationary(), 0), Worst(problem.Bins.Total, 1), progress).Run();
        return Frames.ToDensity(problem, binning, values, null, Finished(run));
    }

    public Evolution Evolve(IEnumerable<double> times, IReadOnlyList<int>? bins)
    {
        var binning = Binning.For(equation.Arena, bins);
        double[] sorted = Binning.SortedTimes(times, binning.Total);
        CheckStorage(binning, sorted.Length);
        var problem = new Problem(equation, Question.Evolution, binning, sorted, options, cancellation);
        var (values, run) = new Refinement(problem, tolerance, Stepping((grid, state, time) => grid.Read(state, time)), Worst(problem.Bins.Total, sorted.Length), progress).Run();
        run = Finished(run);
        return new(values.Chunk(values.Length / sorted.Length).Select((frame, i) => Frames.ToDensity(problem, binning, frame, sorted[i], run)));
    }

    public Exits Exit(IEnumerable<double>? times)
    {
        var whole = Binning.For(equation.Arena, [1]);
        double[] sorted = times is null ? [] : Binning.SortedTimes(times, 1);
        var problem = new Problem(equation, Question.Exit, whole, [], options, cancellation);
        // In a static field, one implicit step of endless length gives the time integrals.
        GridAnswer totals = (grid, _, _, _) =>
        {
            double[] end = grid.NewState();
            grid.Solve(0, 1e24 * problem.Scales.SlowTime, grid.Initial(), end);
            return Tallies(grid, end, 0);
        };
        if (equation.Changes) (problem, totals) = (UntilEmpty(problem, whole), Stepping(Tallies));
        var (values, run) = new Refinement(problem, tolerance, totals, RelativeDistance, ProgressRelay.Part(progress, 0, sorted.Length > 0 ? 0.2 : 1)).Run();
        if (!(Math.Abs(values.Take(6).Sum() - 1) <= Math.Max(1e-9, Math.Max(tolerance, run.ErrorEstimate!.Value))))
            throw new ConvergenceException($"The exit probabilities sum to {values.Take(6).Sum().Text()}: some robots never leave, or leave too rarely to compute. Ask for densities at given times instead.");

        SurvivalPoint[] survival = [];
        int sides = 2 * equation.Arena.Dimension;
        if (sorted.Length > 0)
        {
            var (curve, curveRun) = new Refinement(new(equation, Question.Evolution, whole, sorted, options, cancellation), tolerance,
                Stepping((grid, state, _) => [.. state.AsSpan(grid.Unknowns, sides), grid.Mass(state)]), Worst(sides + 1, sorted.Length), ProgressRelay.Part(progress, 0.2, 1)).Run();
            survival = [.. curve.Chunk(sides + 1).Select(Frames.WithoutNegatives).Select((frame, i) => new SurvivalPoint(sorted[i], new(frame[^1]), frame[..^1]))];
            run = run.Warned(curveRun.Warnings) with { ErrorEstimate = Math.Max(run.ErrorEstimate!.Value, curveRun.ErrorEstimate!.Value) };
        }
        return new(equation.Study, [.. values.Take(sides).Select(value => new Estimate(Math.Clamp(value, 0, 1)))], new(values[6]), survival, Finished(run));
    }

    private static double[] Tallies(Discretisation grid, double[] state, double time) => [.. state.AsSpan(grid.Unknowns), grid.Mass(state)];

    // A probability below 1e-6 is held to the tolerance times 1e-6: the grid's rounding would swamp a relative bound.
    private static double RelativeDistance(double[] a, double[] b) =>
        Enumerable.Range(0, Discretisation.Tallies).Max(i => Math.Abs(a[i] - b[i]) / Math.Max(Math.Abs(b[i]), i < 6 ? 1e-6 : 0));

    /// <summary>The largest L1 distance over the frames, counting the first <paramref name="counted"/> values of each.</summary>
    private static Func<double[], double[], double> Worst(int counted, int frames) => (a, b) =>
    {
        double worst = 0;
        for (int first = 0; first < a.Length; first += a.Length / frames)
        {
            double sum = 0;
            for (int i = first; i < first + counted; i++) sum += Math.Abs(a[i] - b[i]);
            worst = Math.Max(worst, sum);
        }
        return worst;
    };

    // Finds, on the coarsest grid, a time by which the survivors are far below the tolerance.
    private Problem UntilEmpty(Problem problem, Binning whole)
    {
        for (double horizon = problem.Scales.SlowTime / 4, last = 1e4 * horizon; horizon < last; horizon *= 2)
        {
            problem = new(equation, Question.Exit, whole, [horizon], options, cancellation);
            var grid = (problem.Axes.Length == 1 ? (IGrids)new LineGrids(problem) : new BoxGrids(problem)).Build(0, 1);
            if (Math.Abs(Stepping(Tallies)(grid, Math.Max(1e-13, tolerance), 1e10 * options.Effort, null)[^1]) < Math.Max(1e-14, tolerance / 300)) return problem;
        }
        throw new StudyException($"Robots are still inside at t = {problem.Horizon.Text(3)}, so the mean exit time may be infinite.", "Ask for densities at given times (--times, or Evolve).");
    }

    private GridAnswer Stepping(Func<Discretisation, double[], double, double[]> read) => (grid, stepTolerance, workLimit, part) =>
    {
        var integrator = new Integrator(grid, stepTolerance, workLimit, part);
        List<double> frames = [];
        foreach (double time in grid.Problem.Times)
        {
            integrator.AdvanceTo(time);
            frames.AddRange(read(grid, integrator.State, time));
        }
        steps = integrator.Steps;
        return [.. frames];
    };

    private void CheckStorage(Binning binning, int frames)
    {
        if (equation.Method == Method.Master)
            Limits.AtMost(frames * (1.0 + equation.Study!.Body.States) * (1 + binning.Dimension) * binning.Total, Limits.StoredValues, "stored values (bins × times × components)", "Ask for fewer times or bins.");
    }

    private RunRecord Finished(RunRecord run) => run with { Steps = steps, Elapsed = Stopwatch.GetElapsedTime(started) };
}
