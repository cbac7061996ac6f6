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

    public Solver(
        Equation equation,
        double? tolerance,
        SolverOptions? options,
        IProgress<double>? progress,
        CancellationToken cancellation
    )
    {
        this.equation = equation;
        this.tolerance = Tolerance(equation.Arena, tolerance);
        this.options = options ?? new();
        this.progress = progress;
        this.cancellation = cancellation;

        Limits.Positive(this.options.Effort, "effort");
        if (options?.AngularOrder is < 1 or > 127)
            throw new StudyException(
                $"The angular order is {options.AngularOrder}.",
                "Give 1 to 127, or leave it out."
            );
        if (options is { Scheme: not SolverScheme.Adaptive } or { TimeStep: not null })
        {
            throw new StudyException(
                "The central Euler scheme and its time step serve only the master equation at given times.",
                "Ask for that scheme and for times together, or leave both settings out."
            );
        }
    }

    public static double Tolerance(Arena arena, double? given) =>
        given switch
        {
            null => arena.Dimension == 1 ? 1e-6 : 1e-4,
            >= 1e-14 and < 1 => given.Value,
            _ => throw new StudyException(
                $"The tolerance is {given.Value.Text()}.",
                "Give a value from 1e-14 to below 1."
            ),
        };

    public Density Stationary(IReadOnlyList<int>? bins)
    {
        var binning = Binning.For(equation.Arena, bins);
        CheckStorage(binning, 1);
        var problem = Pose(Question.Stationary, binning, []);

        GridFrame[] Answer(Discretisation grid, StepControl control)
        {
            double[] state = grid.Stationary();
            return [problem.IsEquilibrium ? new(grid.Read(state, 0)) : DensityFrame(grid, state, 0)];
        }
        var refinement = new Refinement(problem, tolerance, Answer, L1(problem.Bins.Total), progress);
        var (frames, run) = refinement.Run();
        if (problem.IsEquilibrium)
            frames = [frames[0] with { Peak = EquilibriumPeak.Find(problem, refinement.Grids.Meshes(0)) }];
        return Densities(problem, binning, frames, run)[0];
    }

    public Evolution Evolve(IEnumerable<double> times, IReadOnlyList<int>? bins)
    {
        var binning = Binning.For(equation.Arena, bins);
        double[] sorted = Binning.SortedTimes(times, binning.Total);
        CheckStorage(binning, sorted.Length);
        var problem = Pose(Question.InTime, binning, sorted);
        var (frames, run) = new Refinement(
            problem,
            tolerance,
            Stepping(DensityFrame),
            L1(problem.Bins.Total),
            progress
        ).Run();
        return new(Densities(problem, binning, frames, run));
    }

    public Exits Exit(IEnumerable<double>? times)
    {
        const double TotalsShare = 0.2;
        var whole = Binning.For(equation.Arena, [1]);
        double[] sorted = times is null ? [] : Binning.SortedTimes(times, 1);

        var totals = new ExitSolver(equation, tolerance, horizon => Pose(Question.Exit, whole, horizon));
        var exits = totals.Solve(ProgressRelay.Part(progress, 0, sorted.Length > 0 ? TotalsShare : 1));
        steps = exits.Run.Steps;
        if (sorted.Length == 0)
            return exits.With([], Finished(exits.Run));

        var (survival, curveRun) = Survival(
            Pose(Question.InTime, whole, sorted),
            ProgressRelay.Part(progress, TotalsShare, 1)
        );
        var run = exits.Run.Warned(curveRun.Warnings) with
        {
            ErrorEstimate = Math.Max(exits.Run.ErrorEstimate!.Value, curveRun.ErrorEstimate!.Value),
            LackedResources = exits.Run.LackedResources || curveRun.LackedResources,
        };
        return exits.With(survival, Finished(run));
    }

    /// <summary>The survival curve alone, with the error of each point.</summary>
    public SurvivalPoint[] Survival(IEnumerable<double> times) =>
        Survival(
            Pose(Question.InTime, Binning.For(equation.Arena, [1]), Binning.SortedTimes(times, 1)),
            progress
        ).Points;

    private static GridFrame DensityFrame(Discretisation grid, double[] state, double time) =>
        new(grid.Read(state, time), GridPeak.Find(grid.Problem, grid.InCells(state)));

    /// <summary>The L1 distance between the first <paramref name="counted"/> values of two frames.</summary>
    private static Func<double[], double[], double> L1(int counted) =>
        (a, b) =>
        {
            double sum = 0;
            for (int i = 0; i < counted; i++)
                sum += Math.Abs(a[i] - b[i]);
            return sum;
        };

    private Problem Pose(Question question, Binning binning, double[] times) =>
        new(equation, question, binning, times, options, cancellation);

    private Density[] Densities(Problem problem, Binning binning, RefinedFrame[] frames, RunRecord run)
    {
        Density[] densities =
        [
            .. frames.Select((frame, i) => Frames.ToDensity(problem, binning, frame, problem.TimeOf(i), run)),
        ];
        var finished = Finished(run) with
        {
            Warnings = [.. run.Warnings, .. HiddenFeature.Warnings(problem.Arena, densities)],
        };
        return Array.ConvertAll(densities, density => density.With(finished));
    }

    // A frame is the shares that sum to one: gone through each side, captured by each state, and free.
    private (SurvivalPoint[] Points, RunRecord Run) Survival(Problem problem, IProgress<double>? part)
    {
        int sides = 2 * problem.Arena.Dimension;
        int[] captors = equation.CaptureStates;
        GridFrame Shares(Discretisation grid, double[] state, double time)
        {
            double[] captured = Array.ConvertAll(captors, captor => grid.InCells(state, captor).Mass());
            return new([.. state.AsSpan(grid.Unknowns, sides), .. captured, grid.Mass(state) - captured.Sum()]);
        }

        SurvivalPoint Point(RefinedFrame frame, int index)
        {
            double[] shares = Frames.WithoutNegatives([.. frame.Values]);
            double[] captured = shares[sides..^1];
            double survivors = shares[^1] + (problem.Arena.Domain.Absorbs ? captured.Sum() : 0);
            return new(problem.Times[index], new(survivors), shares[..sides])
            {
                Captured = (equation.Study?.Traps.CaptureNames ?? []).Zip(captured).ToDictionary(),
                ErrorEstimate = frame.Error,
            };
        }

        var (frames, run) = new Refinement(
            problem,
            tolerance,
            Stepping(Shares),
            L1(sides + captors.Length + 1),
            part
        ).Run();
        return ([.. frames.Select(Point)], run);
    }

    private GridAnswer Stepping(Func<Discretisation, double[], double, GridFrame> read) =>
        (grid, control) =>
        {
            var integrator = new Integrator(grid, control);
            List<GridFrame> frames = [];
            foreach (double time in grid.Problem.Times)
            {
                integrator.AdvanceTo(time);
                frames.Add(read(grid, integrator.State, time));
            }
            steps = integrator.Steps;
            return [.. frames];
        };

    private void CheckStorage(Binning binning, int frames)
    {
        if (equation.Method != Method.Master)
            return;

        double components = (1.0 + equation.Study!.Coefficients.States) * (1 + binning.Dimension);
        Limits.AtMost(
            frames * components * binning.Total,
            Limits.StoredValues,
            "stored values (bins × times × components)",
            "Ask for fewer times or bins."
        );
    }

    private RunRecord Finished(RunRecord run) =>
        run with
        {
            Steps = steps,
            Elapsed = Stopwatch.GetElapsedTime(started),
        };
}
