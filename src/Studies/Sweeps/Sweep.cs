using System.Security.Cryptography;
using System.Text;
using System.Text.Json.Nodes;

namespace MarkovianRobots;

/// <summary>Solves a study at every combination of some parameters' values. The first parameter varies slowest.</summary>
public static class Sweep
{
    /// <summary>Sweeps over a study file's parameters. A point that fails is a row with its reason.</summary>
    /// <exception cref="StudyException">A parameter is unknown, no point is a valid study, or the folder holds another sweep.</exception>
    public static SweepResult Run(
        StudyFile file,
        IReadOnlyList<Variation> variations,
        SweepOptions? options = null,
        IProgress<double>? progress = null,
        CancellationToken cancellation = default
    )
    {
        foreach (var variation in variations)
            file.Locating(() => file.Definitions.Known(variation.Name));
        return Run(file.With, variations, options ?? new(), file.Record, progress, cancellation);
    }

    /// <summary>Sweeps over the studies that a function builds from the parameters' values. It is called from many threads.</summary>
    public static SweepResult Run(
        Func<IReadOnlyDictionary<string, double>, Study> build,
        IReadOnlyList<Variation> variations,
        SweepOptions? options = null,
        IProgress<double>? progress = null,
        CancellationToken cancellation = default
    ) => Run(build, variations, options ?? new(), null, progress, cancellation);

    private static SweepResult Run(
        Func<IReadOnlyDictionary<string, double>, Study> build,
        IReadOnlyList<Variation> variations,
        SweepOptions options,
        string? text,
        IProgress<double>? progress,
        CancellationToken cancellation
    )
    {
        if (variations.Count == 0 || variations.DistinctBy(variation => variation.Name).Count() < variations.Count)
            throw new StudyException(
                "The sweep varies no parameter, or one twice.",
                "Name each parameter to vary once."
            );
        Limits.AtMost(
            variations.Aggregate(1.0, (product, variation) => product * variation.Values.Count),
            Limits.SweepPoints,
            "points"
        );
        int count = variations.Aggregate(1, (product, variation) => product * variation.Values.Count),
            threads = Limits.ThreadCount(options.Threads);
        Dictionary<string, double> PointAt(int index) =>
            variations
                .Zip(SweepResult.ValuesAt(variations, index), (variation, value) => (variation.Name, value))
                .ToDictionary();

        var (first, fingerprint) = Survey(index => build(PointAt(index)), count);
        var measures = new SweepMeasures(first, options, innerThreads: Math.Max(1, threads / count), cancellation);
        if (
            variations.FirstOrDefault(variation =>
                measures.Columns.Append("status").Append("reason").Contains(variation.Name)
            ) is
            { } clash
        )
            throw new StudyException(
                $"The parameter {clash.Name} has the name of one of the table's own columns.",
                "Rename the parameter.",
                "parameters"
            );
        JsonObject settings = measures.Settings();
        settings["varied"] = ResultJson.Keyed(
            variations.Select(variation => (variation.Name, (JsonNode?)ResultJson.Numbers(variation.Values)))
        );
        string Row(int index) => measures.Row(() => build(PointAt(index)), index);
        var job = new Job(count, Hash(fingerprint + settings.ToJsonString()), Row)
        {
            DeservesRetry = SweepMeasures.LackedResources,
        };

        SweepResult Result(string[] rows) =>
            new(
                variations,
                measures.Columns,
                [
                    .. rows.Select(
                        (row, index) =>
                            SweepMeasures.Read(
                                row,
                                SweepResult.ValuesAt(variations, index),
                                variations,
                                measures.Columns
                            )
                    ),
                ],
                settings,
                text,
                first.Title
            )
            {
                FieldReadings = first.Arena.FieldReadings,
            };
        var result = Result([]);
        job.Run(
            threads,
            options.Cluster,
            options.Folder,
            rows =>
            {
                result = Result(rows);
                if (options.Folder is not null)
                    result.Report().Save(options.Folder);
            },
            progress,
            cancellation
        );
        return result;
    }

    private static string Hash(string text) => Convert.ToHexStringLower(SHA256.HashData(Encoding.UTF8.GetBytes(text)));

    // What the studies are at up to 32 points, so that a changed study is noticed and a changed comment is not.
    private static (Study First, string Fingerprint) Survey(Func<int, Study> build, int count)
    {
        Study? first = null;
        StudyException? failure = null;
        var seen = new StringBuilder();
        HashSet<FieldTable> tables = [];
        var spread = Enumerable.Range(0, 32).Select(i => (int)((count - 1L) * i / 31)).Distinct().ToList();
        foreach (
            int index in spread.Concat(
                Enumerable.Range(0, Math.Min(count, 10_000)).Except(spread).TakeWhile(_ => first is null)
            )
        )
        {
            try
            {
                var study = build(index);
                first ??= study;
                seen.Append(Describe(study, tables));
            }
            catch (StudyException error)
            {
                failure ??= error;
                seen.Append(error.Cause);
            }
        }
        return (first ?? throw failure!, Hash(seen.ToString()));
    }

    // A delegate has no text, so it is known by its values.
    private static string Describe(Study study, HashSet<FieldTable> tables)
    {
        var arena = study.Arena;
        var newTables = arena.Field.Nodes.Select(node => node.External).OfType<FieldTable>().Where(tables.Add);
        double[][] points =
        [
            .. Enumerable
                .Range(0, 7)
                .Select(i =>
                    arena.Domain.Extent(1).Select((side, axis) => side.At((i + 0.3 + 0.1 * axis) / 7)).ToArray()
                ),
        ];
        IEnumerable<double> numbers =
        [
            .. arena.Domain.Lengths,
            .. arena.Velocity,
            .. study.Start.Point ?? [],
            .. newTables.SelectMany(table => table.Axes.Append(table.Values).SelectMany(values => values)),
            .. study.Chain.Transitions.SelectMany(transition => transition.Turn.Cumulative ?? []),
            .. study
                .Composed.Append(study.Start.Density)
                .Where(formula => formula?.IsSampled == true)
                .Select(formula => new Tape([formula!], SpaceTime.Variables))
                .SelectMany(tape => points.Select(point => tape.Evaluate(point).Rounded(12))),
        ];
        return Hash(
            $"{study.Robot}|{arena.Field}|{string.Join(',', arena.Sides)}|{study.Start.Density}|{study.Start.State}|{string.Join(',', numbers.Select(number => number.Exact()))}"
        );
    }
}
