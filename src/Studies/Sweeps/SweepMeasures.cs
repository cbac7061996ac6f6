using System.Text.Json;
using System.Text.Json.Nodes;

namespace MarkovianRobots;

/// <summary>The figures of one point of a sweep, and the line of JSON in which they are kept and sent.</summary>
internal sealed class SweepMeasures
{
    // The places in a row. Version 1.0 wrote only the first three.
    private const int StatusAt = 0,
        ReasonAt = 1,
        FiguresAt = 2,
        LackedResourcesAt = 3;

    // How version 1.0 said that a point lacked memory or effort.
    private static readonly string[] WordsOfLack =
    [
        "of memory",
        "effort",
        "within the work allowed",
        "angular order above",
        "linear solver stalled",
    ];

    private readonly SweepOptions options;
    private readonly Query query;
    private readonly int dimension;
    private readonly string[] captors;
    private readonly bool hasTraps;
    private readonly MemoryPool memory;
    private readonly CancellationToken cancellation;

    public SweepMeasures(Study first, SweepOptions options, int innerThreads, CancellationToken cancellation)
    {
        (this.options, dimension) = (options, first.Dimension);
        this.cancellation = cancellation;
        long limit = options.MemoryLimit ?? (long)(Machine.Memory / 2 / (options.Cluster?.RanksOnMachine ?? 1));
        Limits.Positive(limit, "memory limit");
        memory = new(limit, cancellation);
        var solver = new SolverOptions
        {
            Threads = innerThreads,
            MemoryLimit = limit,
            Effort = Limits.Positive(options.Effort, "effort"),
        };
        var robots = (options.Simulation ?? new()) with { Threads = innerThreads };
        query = new(
            options.Time is null && first.Traps.EndsInExits,
            options.Time is { } time ? [Limits.NonNegative(time, "time")] : null,
            Solver.Tolerance(first.Arena, options.Tolerance),
            options.Bins,
            solver,
            robots
        );
        robots.Check();
        Binning.For(first.Arena, options.Bins);
        if (options.Time is null && !query.Exits)
            Diagnosis.RequireSteadyArena(first.Arena);
        var axes = SpaceTime.AxisNames.Take(dimension);
        captors = [.. first.Traps.CaptureNames];
        hasTraps = query.Exits && (captors.Length > 0 || first.Traps.MayStick);
        Columns =
        [
            "contrast",
            "deviation",
            .. query.Exits
                ?
                [
                    .. Enumerable
                        .Range(0, 2 * dimension)
                        .Select(side => $"exit_probability_{NamedWall.NameOf((Side)side)}"),
                    "mean_exit_time",
                ]
                : axes.Select(axis => $"mean_{axis}").Concat(["mean_c", "mass"]).ToArray(),
            options.Method == Method.Simulation ? "standard_error" : "error_estimate",
            .. TrapColumns(),
        ];
    }

    public string[] Columns { get; }

    public static SweepRow Read(string line, double[] parameters, IReadOnlyList<Variation> variations, string[] columns)
    {
        using var document = JsonDocument.Parse(line);
        var row = document.RootElement;
        double[] figures = SavedResult.Numbers(row[FiguresAt]);

        // Version 1.0 had no columns for traps.
        double[] values = [.. parameters, .. figures, .. columns.Skip(figures.Length).Select(_ => double.NaN)];
        return new(variations, columns, values, row[StatusAt].GetString()!, row[ReasonAt].GetString()!);
    }

    /// <summary>Whether more memory or effort might mend a stored point.</summary>
    public static bool LackedResources(string line)
    {
        using var document = JsonDocument.Parse(line);
        var row = document.RootElement;
        if (row[StatusAt].ValueEquals("ok"))
            return false;
        if (row.GetArrayLength() > LackedResourcesAt)
            return row[LackedResourcesAt].GetBoolean();
        string reason = row[ReasonAt].GetString()!;
        return WordsOfLack.Any(words => reason.Contains(words, StringComparison.Ordinal));
    }

    /// <summary>Everything besides the study that a finished row depends on. Memory and effort are left out.</summary>
    public JsonObject Settings()
    {
        var robots = options.Method == Method.Simulation ? query.Robots : null;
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
            ["time_step"] = robots?.Scheme == SimulationScheme.FixedStep ? robots.TimeStep ?? 0.01 : null,
        };
    }

    public string Row(Func<Study> build, int index)
    {
        try
        {
            var study = build();
            if (study.Dimension != dimension)
                throw new StudyException(
                    "This point has another dimension than the first.",
                    "Keep one dimension in a sweep."
                );
            var robots = query.Robots! with { Seed = unchecked(query.Robots.Seed * 10_000_019 + index) };
            var answer = memory.Run(share =>
            {
                var point = query with { Robots = robots, Solver = query.Solver! with { Share = share } };
                return point.Ask(study, options.Method, null, cancellation);
            });
            string status = answer.Run.Converged ? "ok" : "unconverged";
            string warnings = string.Join(' ', answer.Run.Warnings);
            return Line(status, warnings, Figures(study, answer), answer.Run.LackedResources);
        }
        catch (Exception error) when (error is not (OperationCanceledException or OutOfMemoryException))
        {
            // The file's name is left out, so that the table does not depend on where the sweep was started.
            string reason = error is StudyException bad ? $"{bad.Cause} {bad.Remedy}" : error.Message;
            bool lackedResources =
                error is StudyException { LackedResources: true } or ConvergenceException { LackedResources: true };
            return Line("failed", reason, Columns.Select(_ => double.NaN), lackedResources);
        }
    }

    private static string Line(string status, string reason, IEnumerable<double> figures, bool lackedResources) =>
        new JsonArray(status, reason, ResultJson.Numbers(figures), lackedResources).ToJsonString();

    private IEnumerable<string> TrapColumns() =>
        !hasTraps
            ? []
            :
            [
                "never_leaving",
                "mean_time_of_leavers",
                .. captors.SelectMany(state => new[] { $"capture_probability_{state}", $"mean_capture_time_{state}" }),
            ];

    private IEnumerable<double> TrapFigures(Exits exits)
    {
        double[] Of(string state) =>
            exits.Captures.TryGetValue(state, out var capture)
                ? [capture.Probability.Value, capture.MeanTime.Value]
                : [0, double.NaN];
        return hasTraps ? [exits.NeverLeaving.Value, exits.MeanTimeOfLeavers.Value, .. captors.SelectMany(Of)] : [];
    }

    private IEnumerable<double> Figures(Study study, Answer answer)
    {
        if (answer.Exits is { } exits)
        {
            double error = answer.Run.ErrorEstimate ?? answer.Run.Precision!.Value;
            var walls = exits.Probabilities.Values.Select(side => side.Value);
            return [double.NaN, double.NaN, .. walls, exits.MeanTime.Value, error, .. TrapFigures(exits)];
        }
        var density = answer.Densities[0];
        double total = density.Means.Sum();
        var sums = new double[study.Dimension + 1];
        for (int bin = 0; bin < density.Means.Length; bin++)
        {
            double[] centre = density.Binning.Centre(bin);
            Vectors.AddScaled(
                sums,
                density.Means[bin] / total,
                [.. centre, study.Arena.FieldAt(centre, density.Time ?? 0)]
            );
        }
        return
        [
            density.Contrast,
            density.Deviation,
            .. sums,
            density.Mass,
            answer.Run.ErrorEstimate ?? density.Errors!.Sum() * density.Binning.BinVolume,
        ];
    }
}
