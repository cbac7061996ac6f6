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
            var answer = Ask(study, point, query);
            if (answer.Exits is { } exits)
                return Record(exits.Run, figures.OfExits(exits));
            return WithMeans(study, point, answer.Densities[0]);
        }
        catch (Exception error) when (error is not (OperationCanceledException or OutOfMemoryException))
        {
            return Failure(error);
        }
    }

    /// <summary>Whether a resumed sweep should solve a point again, for more resources or for its means.</summary>
    public bool DeservesRetry(SweepPoints points, int point, PointRecord stored)
    {
        if (stored.DeservesRetry)
            return true;
        if (stored.ChecksMeans || query.Exits || stored.Status == PointRecord.Failed)
            return false;

        try
        {
            var study = points.StudyAt(point);
            return !new PointMeans(study, options.Time).AreResolvedBy(Binning.For(study.Arena, options.Bins));
        }
        catch (StudyException)
        {
            // Solving the point again records the refusal.
            return true;
        }
    }

    private static PointRecord Record(RunRecord run, double[] values)
    {
        string status = run.Converged ? PointRecord.Ok : PointRecord.Unconverged;
        return new(status, string.Join(' ', run.Warnings), values, run.LackedResources);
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
            ? Solver.ToleranceWithFronts(first.Arena, options.Method, options.Tolerance)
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

    private Answer Ask(Study study, int point, Query asked)
    {
        var robots = asked.Robots! with { Seed = unchecked(asked.Robots.Seed * SeedStride + point) };
        Answer Within(IMemoryShare share)
        {
            var atPoint = asked with { Robots = robots, Solver = asked.Solver! with { Share = share } };
            return atPoint.Ask(study, options.Method, null, cancellation);
        }

        return memory.Run(Within);
    }

    private PointRecord WithMeans(Study study, int point, Density density)
    {
        // A mean needs no more robots for being taken on finer bins.
        var run = density.Run;
        var sameSize = query.Robots! with { Robots = run.Robots, BurnIn = run.BurnIn, Duration = run.Duration };
        Density OnBins(int[] bins) => Ask(study, point, query with { Bins = bins, Robots = sameSize }).Densities[0];

        var means = new PointMeans(study, options.Time).Settle(density, OnBins);
        var record = Record(run, SweepFigures.OfDensity(density, means.Values));
        if (means.Shortfall is not { } shortfall)
            return record;

        return record with
        {
            Status = PointRecord.Unconverged,
            Reason = $"{shortfall} {record.Reason}".TrimEnd(),
            LackedResources = record.LackedResources || means.LackedResources,
        };
    }

    private PointRecord Failure(Exception error)
    {
        double[] noFigures = [.. Columns.Select(_ => double.NaN)];
        return new(PointRecord.Failed, PointRecord.ReasonOf(error), noFigures, PointRecord.TellsOfLack(error));
    }
}
