using System.Diagnostics;

namespace MarkovianRobots;

/// <summary>
/// Puts a question to an equation, which makes a <see cref="Problem"/>; has a <see cref="Refinement"/> solve that; and
/// turns the refined answer into a result. One solver serves one call.
/// </summary>
internal sealed class Solver
{
    private const double DefaultToleranceIn1D = 1e-6;
    private const double DefaultToleranceIn2DAnd3D = 1e-4;
    private const double DefaultToleranceWithFronts = 1e-3;
    private const double LeastTolerance = 1e-14;

    /// <summary>The share of the progress for the exits' totals, if a survival curve follows.</summary>
    private const double TotalsProgress = 0.2;

    /// <summary>The share of the progress for trying modes before cells.</summary>
    private const double ModesProgress = 0.2;

    private readonly Equation equation;
    private readonly double? givenTolerance;
    private readonly SolverOptions options;
    private readonly IProgress<double>? progress;
    private readonly CancellationToken cancellation;
    private readonly long started = Stopwatch.GetTimestamp();

    public Solver(
        Equation equation,
        double? tolerance,
        SolverOptions? options,
        IProgress<double>? progress,
        CancellationToken cancellation
    )
    {
        this.equation = equation;
        givenTolerance = tolerance is null ? null : Tolerance(equation.Arena, tolerance);
        this.options = options ?? new();
        this.progress = progress;
        this.cancellation = cancellation;
        RequireValid(this.options);
    }

    private TimeSpan Elapsed => Stopwatch.GetElapsedTime(started);

    private IProgress<double>? AfterModes => ProgressRelay.Part(progress, ModesProgress, 1);

    /// <summary>The tolerance that was given, checked; or else the default for the arena's dimension.</summary>
    public static double Tolerance(Arena arena, double? given)
    {
        if (given is not { } tolerance)
            return arena.Dimension == 1 ? DefaultToleranceIn1D : DefaultToleranceIn2DAnd3D;
        if (tolerance is >= LeastTolerance and < 1)
            return tolerance;

        throw new StudyException($"The tolerance is {tolerance.Text()}.", "Give a value from 1e-14 to below 1.");
    }

    /// <summary>The same for exits and point starts, where the master equation's solution jumps.</summary>
    public static double ToleranceWithFronts(Arena arena, Method method, double? given) =>
        given is null && method == Method.Master && arena.Dimension > 1
            ? DefaultToleranceWithFronts
            : Tolerance(arena, given);

    public Density Stationary(IReadOnlyList<int>? bins)
    {
        var binning = Binning.For(equation.Arena, bins);
        RequireStorage(binning, frames: 1);
        var problem = Pose(Question.Stationary, binning, []);

        double tolerance = ToleranceFor(Question.Stationary);
        if (ByModes(problem, tolerance, StationaryAnswer) is var (modalFrames, modalRun))
            return Densities(problem, binning, modalFrames, modalRun)[0];

        if (ThinnedMedium.For(problem) is { } medium)
        {
            var search = new ThinnedSearch(problem, medium, tolerance, BinDistance(problem));
            var (thinnedFrames, thinnedRun) = search.Run(AfterModes);
            return Densities(problem, binning, thinnedFrames, thinnedRun)[0];
        }

        var refinement = new Refinement(problem, tolerance, StationaryAnswer, BinDistance(problem), AfterModes);
        var (frames, run) = refinement.Run();
        if (problem.IsEquilibrium)
            frames = [frames[0] with { Peak = EquilibriumPeak.Find(problem, refinement.Grids.Meshes(0)) }];
        return Densities(problem, binning, frames, run)[0];
    }

    public Evolution Evolve(IEnumerable<double> times, IReadOnlyList<int>? bins)
    {
        var binning = Binning.For(equation.Arena, bins);
        double[] sortedTimes = Binning.SortedTimes(times, binning.Total);
        RequireStorage(binning, frames: sortedTimes.Length);
        var problem = Pose(Question.InTime, binning, sortedTimes);

        double tolerance = ToleranceFor(Question.InTime);
        var stepped = new SteppedAnswer(DensityFrame);
        if (ByModes(problem, tolerance, stepped.SolveOn) is var (modalFrames, modalRun))
            return new(Densities(problem, binning, modalFrames, modalRun with { Steps = stepped.Steps }));

        var solve = new TimeSolve(
            tolerance,
            DensityFrame,
            snapshot => snapshot,
            BinDistance(problem),
            FindsPeaks: true
        );
        var (frames, run) = solve.Run(problem, AfterModes);
        return new(Densities(problem, binning, frames, run));
    }

    /// <summary>The exits' totals and, if times are given, the survival curve, which is a solve of its own.</summary>
    public Exits Exit(IEnumerable<double>? times)
    {
        double[] curveTimes = times is null ? [] : Binning.SortedTimes(times, valuesEach: 1);
        bool wantsCurve = curveTimes.Length > 0;

        double tolerance = ToleranceFor(Question.Exit);
        var exitSolver = new ExitSolver(equation, tolerance, horizon => PoseWithoutBins(Question.Exit, horizon));
        var exits = exitSolver.Solve(ProgressRelay.Part(progress, 0, wantsCurve ? TotalsProgress : 1));
        if (!wantsCurve)
            return exits.With([], exits.Run with { Elapsed = Elapsed });

        var curveProblem = PoseWithoutBins(Question.InTime, curveTimes);
        var curve = SurvivalSolve.Of(curveProblem, tolerance, ProgressRelay.Part(progress, TotalsProgress, 1));
        var run = exits.Run.Warned(curve.Run.Warnings) with
        {
            ErrorEstimate = Math.Max(exits.Run.ErrorEstimate!.Value, curve.Run.ErrorEstimate!.Value),
            LackedResources = exits.Run.LackedResources || curve.Run.LackedResources,
            Steps = curve.Run.Steps,
            Elapsed = Elapsed,
        };
        return exits.With(curve.Points, run);
    }

    /// <summary>The survival curve alone, with the error of each point.</summary>
    public SurvivalPoint[] Survival(IEnumerable<double> times)
    {
        var problem = PoseWithoutBins(Question.InTime, Binning.SortedTimes(times, valuesEach: 1));
        return SurvivalSolve.Of(problem, ToleranceFor(Question.Exit), progress).Points;
    }

    private static void RequireValid(SolverOptions options)
    {
        Limits.Positive(options.Effort, "effort");
        if (options.AngularOrder is < AngularLadder.LowestOrder or > AngularLadder.HighestOrder)
        {
            throw new StudyException(
                $"The angular order is {options.AngularOrder}.",
                $"Give {AngularLadder.LowestOrder} to {AngularLadder.HighestOrder}, or leave it out."
            );
        }
        if (options.Scheme != SolverScheme.Adaptive || options.TimeStep is not null)
        {
            throw new StudyException(
                "The central Euler scheme and its time step serve only the master equation at given times.",
                "Ask for that scheme and for times together, or leave both settings out."
            );
        }
    }

    private static GridFrame[] StationaryAnswer(Discretisation grid, StepControl control)
    {
        double[] state = grid.Stationary();

        // An equilibrium is known at every point, so its peak is found without the grid's values.
        return [grid.Problem.IsEquilibrium ? new(grid.Read(state, time: 0)) : DensityFrame(grid, state, time: 0)];
    }

    private static GridFrame DensityFrame(Discretisation grid, double[] state, double time) =>
        new(grid.Read(state, time), GridPeak.Find(grid.Problem, grid.InCells(state)));

    /// <summary>The tolerance bounds the L1 error of the total density, and of no other component.</summary>
    private static FrameDistance BinDistance(Problem problem)
    {
        ReadOnlySpan<double> Total(double[] values) => new BinIntegrals(problem, values).Total;
        return (values, better) => ProbabilityVector.Distance(Total(values), Total(better));
    }

    /// <summary>
    /// Modes are much faster where they serve, and soon show if they do not. The answer is then null.
    /// </summary>
    private (RefinedFrame[] Frames, RunRecord Run)? ByModes(Problem problem, double tolerance, GridAnswer answer)
    {
        if (SpectralGrids.For(problem) is not { } modes)
            return null;

        var share = ProgressRelay.Part(progress, 0, ModesProgress);
        var outcome = new Refinement(problem, tolerance, answer, BinDistance(problem), share, modes).RunIfConverging();
        if (outcome is not null)
            progress?.Report(1);
        return outcome;
    }

    /// <summary>The fronts of a point start are as hard to resolve as exits.</summary>
    private double ToleranceFor(Question question)
    {
        bool isSharp = question == Question.Exit || (question == Question.InTime && equation.Start.Point is not null);
        var arena = equation.Arena;
        return isSharp ? ToleranceWithFronts(arena, equation.Method, givenTolerance) : Tolerance(arena, givenTolerance);
    }

    private Problem Pose(Question question, Binning binning, double[] times) =>
        new(equation, question, binning, times, options, cancellation);

    private Problem PoseWithoutBins(Question question, double[] times) =>
        Pose(question, Binning.For(equation.Arena, [1]), times);

    private Density[] Densities(Problem problem, Binning binning, RefinedFrame[] frames, RunRecord run)
    {
        var builder = new DensityBuilder(problem, binning);
        Density[] densities = [.. frames.Select((frame, i) => builder.Build(frame, problem.TimeOf(i), run))];
        var finished = run with
        {
            Elapsed = Elapsed,
            Warnings = [.. run.Warnings, .. HiddenFeature.Warnings(problem.Arena, densities)],
        };
        return Array.ConvertAll(densities, density => density.With(finished));
    }

    private void RequireStorage(Binning binning, int frames)
    {
        if (equation.Method != Method.Master)
            return;

        double components = new MasterBlocks(equation.Study!.Coefficients.States, binning.Dimension).Count;
        Limits.AtMost(
            frames * components * binning.Total,
            Limits.StoredValues,
            "stored values (bins × times × components)",
            "Ask for fewer times or bins."
        );
    }
}
