using System.Text.Json.Nodes;

namespace MarkovianRobots;

/// <summary>Puts one question to the study at each point of a sweep, within one limit on memory.</summary>
internal sealed class PointSolver
{
    /// <summary>
    /// A point's seed is the sweep's times this, plus the point's number. It exceeds the most points of a sweep, so
    /// that sweeps with neighbouring seeds share none.
    /// </summary>
    private const long SeedStride = 10_000_019;

    /// <summary>The step that the fixed-step scheme takes if none is given.</summary>
    private const double UsualFixedStep = 0.01;

    private readonly SweepOptions options;
    private readonly CancellationToken cancellation;
    private readonly int dimension;
    private readonly string[] fieldNames;
    private readonly MemoryPool memory;
    private readonly Query query;
    private readonly SweepFigures figures;

    /// <summary>Refuses options that would fail at every point.</summary>
    /// <param name="first">The first valid study, which settles the question and the columns.</param>
    /// <param name="options">The sweep's options.</param>
    /// <param name="threads">The threads for one point.</param>
    /// <param name="cancellation">Stops a point.</param>
    public PointSolver(Study first, SweepOptions options, int threads, CancellationToken cancellation)
    {
        this.options = options;
        this.cancellation = cancellation;
        dimension = first.Dimension;
        fieldNames = first.Fields.Names;

        long memoryLimit = options.MemoryLimit ?? UsualMemoryLimit(options.Cluster);
        Limits.Positive(memoryLimit, "memory limit");
        memory = new(memoryLimit, cancellation);

        query = QueryFor(first, options, threads, memoryLimit);
        query.Robots!.Check();
        Binning.For(first.Arena, options.Bins);
        if (query.Times is null && !query.Exits)
            Diagnosis.RequireSteadyArena(first.Arena);
        figures = new(first, query.Exits, options.Method);
    }

    /// <summary>The names of a point's figures.</summary>
    public string[] Columns => figures.Columns;

    /// <summary>Everything besides the study that a finished row depends on. Memory and effort are left out.</summary>
    public JsonObject Settings()
    {
        var robots = options.Method switch
        {
            Method.Master or Method.FokkerPlanck => null,
            Method.Simulation => query.Robots,
        };
        double? timeStep = null;
        if (robots?.Scheme == SimulationScheme.FixedStep)
            timeStep = robots.TimeStep ?? UsualFixedStep;

        return new()
        {
            ["method"] = ResultJson.MethodName(options.Method),
            ["time"] = options.Time,
            ["bins"] = options.Bins is null ? null : ResultJson.List(options.Bins, bins => bins),
            ["tolerance"] = robots is null ? query.Tolerance : null,
            ["seed"] = robots?.Seed,
            ["robots"] = robots?.Robots,
            ["duration"] = robots?.Duration,
            ["burn_in"] = robots?.BurnIn,
            ["time_step"] = timeStep,
        };
    }

    /// <summary>Builds a point's study and solves it. A failure of either is a record too.</summary>
    public PointRecord Solve(SweepPoints points, int point)
    {
        try
        {
            var study = points.StudyAt(point);
            CheckDimension(study);
            CheckFields(study);
            var answer = memory.Run(share => Ask(study, point, share));

            string status = answer.Run.Converged ? PointRecord.Ok : PointRecord.Unconverged;
            string warnings = string.Join(' ', answer.Run.Warnings);
            return new(status, warnings, figures.Of(study, answer), answer.Run.LackedResources);
        }
        catch (Exception error) when (error is not (OperationCanceledException or OutOfMemoryException))
        {
            return Failure(error);
        }
    }

    /// <summary>Half of the machine's memory, divided among the ranks on it.</summary>
    private static long UsualMemoryLimit(Cluster? cluster)
    {
        int ranks = cluster?.RanksOnMachine ?? 1;
        return (long)(Machine.Memory / 2 / ranks);
    }

    private static Query QueryFor(Study first, SweepOptions options, int threads, long memoryLimit)
    {
        var solver = new SolverOptions
        {
            Threads = threads,
            MemoryLimit = memoryLimit,
            Effort = Limits.Positive(options.Effort, "effort"),
        };
        var robots = (options.Simulation ?? new()) with { Threads = threads };
        bool asksForExits = options.Time is null && first.Traps.EndsInExits;
        double[]? times = options.Time is { } time ? [Limits.NonNegative(time, "time")] : null;
        double tolerance = asksForExits
            ? Solver.ExitTolerance(first.Arena, options.Method, options.Tolerance)
            : Solver.Tolerance(first.Arena, options.Tolerance);
        return new(asksForExits, times, tolerance, options.Bins, solver, robots);
    }

    private void CheckDimension(Study study)
    {
        if (study.Dimension == dimension)
            return;
        throw new StudyException("This point has another dimension than the first.", "Keep one dimension in a sweep.");
    }

    private void CheckFields(Study study)
    {
        if (study.Fields.Names.SequenceEqual(fieldNames))
            return;
        string remedy = $"Keep {Words.List(fieldNames)} in a sweep, in that order.";
        throw new StudyException("This point has other fields than the first.", remedy);
    }

    private Answer Ask(Study study, int point, IMemoryShare share)
    {
        var robots = query.Robots! with { Seed = unchecked(query.Robots.Seed * SeedStride + point) };
        var solver = query.Solver! with { Share = share };
        var atPoint = query with { Robots = robots, Solver = solver };
        return atPoint.Ask(study, options.Method, null, cancellation);
    }

    private PointRecord Failure(Exception error)
    {
        // The file's name is left out, so that the table does not depend on where the sweep was started.
        string reason = error is StudyException refusal ? $"{refusal.Cause} {refusal.Remedy}" : error.Message;
        bool lackedResources =
            error is StudyException { LackedResources: true } or ConvergenceException { LackedResources: true };
        double[] noFigures = [.. Columns.Select(_ => double.NaN)];
        return new(PointRecord.Failed, reason, noFigures, lackedResources);
    }
}
