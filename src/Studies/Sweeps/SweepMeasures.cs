using System.Text.Json;
using System.Text.Json.Nodes;

namespace MarkovianRobots;

/// <summary>The figures of one point of a sweep, and the line of JSON in which they are kept and sent.</summary>
internal sealed class SweepMeasures
{
    private readonly SweepOptions options;
    private readonly Query query;
    private readonly int dimension;

    public SweepMeasures(Study first, SweepOptions options, int innerThreads)
    {
        (this.options, dimension) = (options, first.Dimension);
        var robots = (options.Simulation ?? new()) with { Threads = innerThreads };
        query = new(options.Time is null && first.Arena.Absorbs, options.Time is { } time ? [Limits.NonNegative(time, "time")] : null,
            Solver.Tolerance(first.Arena, options.Tolerance), options.Bins, new() { Threads = innerThreads }, robots);
        robots.Check();
        Binning.For(first.Arena, options.Bins);
        if (options.Time is null && !query.Exits) Diagnosis.RequireSteadyArena(first.Arena);
        var axes = Arena.AxisNames.Take(dimension);
        Columns = [
            "contrast", "deviation",
            .. query.Exits ? [.. Enumerable.Range(0, 2 * dimension).Select(side => $"exit_probability_{Arena.NameOf((Side)side)}"), "mean_exit_time"]
                : axes.Select(axis => $"mean_{axis}").Concat(["mean_c", "mass"]).ToArray(),
            options.Method == Method.Simulation ? "standard_error" : "error_estimate"];
    }

    public string[] Columns { get; }

    public static SweepRow Read(string line, double[] parameters, IReadOnlyList<Variation> variations, string[] columns)
    {
        using var document = JsonDocument.Parse(line);
        var row = document.RootElement;
        return new(variations, columns, [.. parameters, .. SavedResult.Numbers(row[2])], row[0].GetString()!, row[1].GetString()!);
    }

    /// <summary>Everything besides the study that the rows depend on.</summary>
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

    public string Row(Func<Study> build, int index, CancellationToken cancellation)
    {
        static string Line(string status, string reason, IEnumerable<double> values) => new JsonArray(status, reason, ResultJson.Numbers(values)).ToJsonString();
        try
        {
            var study = build();
            if (study.Dimension != dimension) throw new StudyException("This point has another dimension than the first.", "Keep one dimension in a sweep.");
            var answer = (query with { Robots = query.Robots! with { Seed = unchecked(query.Robots.Seed * 10_000_019 + index) } }).Ask(study, options.Method, null, cancellation);
            return Line(answer.Run.Converged ? "ok" : "unconverged", string.Join(' ', answer.Run.Warnings), Figures(study, answer));
        }
        catch (Exception error) when (error is not (OperationCanceledException or OutOfMemoryException))
        {
            // The file's name is left out, so that the table does not depend on where the sweep was started.
            return Line("failed", error is StudyException bad ? $"{bad.Cause} {bad.Remedy}" : error.Message, Columns.Select(_ => double.NaN));
        }
    }

    private static IEnumerable<double> Figures(Study study, Answer answer)
    {
        if (answer.Exits is { } exits)
        {
            return [double.NaN, double.NaN, .. exits.Probabilities.Values.Select(side => side.Value), exits.MeanTime.Value,
                answer.Run.ErrorEstimate ?? exits.Probabilities.Values.Select(side => side.StandardError).Append(exits.MeanTime.StandardError / exits.MeanTime.Value).Max()];
        }
        var density = answer.Densities[0];
        double total = density.Means.Sum();
        var sums = new double[study.Dimension + 1];
        for (int bin = 0; bin < density.Means.Length; bin++)
        {
            double[] centre = density.Binning.Centre(bin);
            Vectors.AddScaled(sums, density.Means[bin] / total, [.. centre, study.Arena.FieldAt(centre, density.Time ?? 0)]);
        }
        return [density.Contrast, density.Deviation, .. sums, density.Mass, answer.Run.ErrorEstimate ?? density.Errors!.Sum() * density.Binning.BinVolume];
    }
}
