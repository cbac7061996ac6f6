using System.Globalization;
using System.Text.Json.Nodes;
using MathNet.Numerics.Integration;

namespace MarkovianRobots;

/// <summary>What a motif of the atlas does.</summary>
public enum MotifClass
{
    /// <summary>It has no reduction: it never reverses, or its state fixes its heading.</summary>
    Ballistic,

    /// <summary>Its density is the same at every c.</summary>
    Unresponsive,

    /// <summary>It gathers where the sensitive rate is high.</summary>
    Upward,

    /// <summary>It gathers where the sensitive rate is low.</summary>
    Downward,
}

/// <summary>Which motifs an atlas lists, and at which rates it judges them. The rates' defaults are those of the paper's ramp.</summary>
public sealed record AtlasOptions
{
    /// <summary>The most states, from 1 to 4; by default 3.</summary>
    public int States { get; init; } = 3;

    /// <summary>The most transitions. By default there is no cap up to three states, and 6 for four; four states allow at most 8.</summary>
    public int? Transitions { get; init; }

    /// <summary>The sensitive rate at c = 0; by default 1.</summary>
    public double LowRate { get; init; } = 1;

    /// <summary>The sensitive rate at c = 1; by default 10. It is linear in between.</summary>
    public double HighRate { get; init; } = 10;

    /// <summary>Every other rate; by default 5.</summary>
    public double OtherRate { get; init; } = 5;

    /// <summary>The most threads to use; by default every core.</summary>
    public int? Threads { get; init; }

    /// <summary>Shares the motifs among MPI ranks. Only the first rank gets the entries.</summary>
    public Cluster? Cluster { get; init; }
}

/// <summary>One motif of the atlas.</summary>
public sealed class AtlasEntry
{
    private readonly Func<Motif> build;

    internal AtlasEntry(int states, string code, MotifClass kind, double contrast, Func<Motif> build) =>
        (States, Code, Class, Contrast, this.build) = (states, code, kind, contrast, build);

    /// <summary>The number of states.</summary>
    public int States { get; }

    /// <summary>The transitions, such as "1>2* 2>1r": r marks a reversal, and * the rate that depends on c.</summary>
    public string Code { get; }

    /// <summary>What it does in 1D. If it gathers, the direction is that of the higher end's density against the lower end's.</summary>
    public MotifClass Class { get; }

    /// <summary>The strength: the ratio of the reduced densities at c = 0 and c = 1, larger over smaller. NaN for a ballistic motif.</summary>
    public double Contrast { get; }

    /// <summary>The motif at the atlas's rates.</summary>
    public Motif Motif => build();

    /// <summary>The code, the class and the contrast.</summary>
    public override string ToString() =>
        $"{Code}: {Class.ToString().ToLowerInvariant()}{(Class > MotifClass.Unresponsive ? $", contrast {Contrast.Text(4)}" : "")}";
}

/// <summary>
/// Every irreducible motif of a few states with one rate that depends on the field, once up to relabelling. Two states may be
/// joined by a plain transition, a reversing one or both, and a state may have a reversing transition to itself.
/// </summary>
public sealed class Atlas
{
    private static readonly GaussLegendreRule Rule = new(0, 1, 24);
    private readonly AtlasOptions options;

    private Atlas(AtlasEntry[] entries, AtlasOptions options) =>
        (Entries, this.options) = (entries.AsReadOnly(), options);

    /// <summary>The motifs, by states and then by transitions.</summary>
    public IReadOnlyList<AtlasEntry> Entries { get; }

    /// <summary>Lists and classifies the motifs.</summary>
    public static Atlas Build(
        AtlasOptions? options = null,
        IProgress<double>? progress = null,
        CancellationToken cancellation = default
    )
    {
        options ??= new();
        if (options.States is < 1 or > 4 || options.Transitions < 1 || (options.States == 4 && options.Transitions > 8))
            throw new StudyException(
                "The atlas is limited to 1 to 4 states, and with four states to 8 transitions.",
                "Ask for states and transitions within these limits."
            );
        double low = Limits.Positive(options.LowRate, "low rate"),
            high = Limits.Positive(options.HighRate, "high rate"),
            other = Limits.Positive(options.OtherRate, "other rate");
        if (!(high > low && high <= 1e6 * low))
            throw new StudyException(
                $"The sensitive rate runs from {low.Text()} to {high.Text()}.",
                "Make the high rate larger than the low one, by at most a million times."
            );
        var sensitive = (high - low) * Symbols.c + low;
        var motifs = Enumerable
            .Range(1, options.States)
            .Select(states => (States: states, Census: new MotifCensus(states)))
            .SelectMany(of =>
                of.Census.Motifs(options.Transitions ?? (of.States == 4 ? 6 : int.MaxValue))
                    .Select(motif => (of.States, of.Census, motif.Set, motif.Marked))
            )
            .ToList();
        Motif MotifAt(int i) => motifs[i].Census.Build(motifs[i].Set, motifs[i].Marked, sensitive, other);
        AtlasEntry[] entries = [];
        new Job(motifs.Count, $"atlas-{motifs.Count}-{low.Exact()}-{high.Exact()}-{other.Exact()}", i =>
            Classify(MotifAt(i), low, high)
        ).Run(
            Limits.ThreadCount(options.Threads),
            options.Cluster,
            null,
            rows =>
                entries = [
                    .. rows.Select(
                        (row, i) =>
                            new AtlasEntry(
                                motifs[i].States,
                                motifs[i].Census.Code(motifs[i].Set, motifs[i].Marked),
                                (MotifClass)(row[0] - '0'),
                                double.Parse(row.AsSpan(1), CultureInfo.InvariantCulture),
                                () => MotifAt(i)
                            )
                    ),
                ],
            progress,
            cancellation
        );
        return new(entries, options);
    }

    /// <summary>The counts by class, the strongest motifs, and every entry as atlas.csv.</summary>
    public Report Report()
    {
        var table = new Table(
            ["states", "motif", "class", "contrast"],
            Entries.Select(entry =>
                new object?[]
                {
                    (double)entry.States,
                    entry.Code,
                    entry.Class.ToString().ToLowerInvariant(),
                    entry.Contrast,
                }
            )
        );
        JsonObject Json() =>
            new()
            {
                ["low_rate"] = options.LowRate,
                ["high_rate"] = options.HighRate,
                ["other_rate"] = options.OtherRate,
                ["count"] = Entries.Count,
                ["counts"] = ResultJson.Columns(Counts()),
                ["table"] = ResultJson.Columns(table),
            };
        return new("atlas", "Atlas of motifs", null, ToString, Json, page =>
        {
            page.Box(Findings()).Show(Counts()).File("atlas.csv", table.WriteCsv);
            foreach (var entry in Strongest())
                page.Heading(
                        $"The strongest {entry.Class.ToString().ToLowerInvariant()} motif of {entry.States} states: contrast {entry.Contrast.Text(4)}"
                    )
                    .Figure(
                        $"strongest-{entry.States}-{entry.Class.ToString().ToLowerInvariant()}",
                        entry.Motif.Plot()
                    );
        });
    }

    /// <summary>The findings, the counts by class, and the strongest motifs.</summary>
    public override string ToString() =>
        string.Join(
            '\n',
            [
                .. Findings(),
                "",
                Counts().ToText(10),
                "",
                "The strongest (r reverses, * depends on c):",
                .. Strongest().Select(entry => entry.ToString()),
            ]
        );

    // Φ(1) − Φ(0), by Gauss's rule in the logarithm of the rate, in which the slope is smooth.
    private static string Classify(Motif motif, double low, double high)
    {
        var robot = new Robot(motif, 1);
        if (Structure.Generic(robot, 1).Defect == Defect.Ballistic)
            return $"{(int)MotifClass.Ballistic}NaN";
        var theory = new LocalTheory(new Coefficients(robot, 1));
        double[] parts = [.. Rule.Abscissas.Zip(Rule.Weights, (share, weight) =>
            {
                double rate = low * Math.Pow(high / low, share);
                var local = theory.At((rate - low) / (high - low));
                return weight * Math.Log(high / low) * rate / (high - low) * local.Gathering / local.Diffusion;
            })];
        double rise = parts.Sum();
        var kind =
            parts.Sum(Math.Abs) < 1e-10 ? MotifClass.Unresponsive
            : (Math.Abs(rise) < 1e-10 ? parts[^1] : rise) > 0 ? MotifClass.Upward
            : MotifClass.Downward;
        return $"{(int)kind}{Math.Exp(Math.Abs(rise)).Text(10)}";
    }

    private IEnumerable<AtlasEntry> Strongest() =>
        Entries
            .Where(entry => entry.Class > MotifClass.Unresponsive)
            .GroupBy(entry => (entry.States, entry.Class))
            .OrderBy(same => same.Key)
            .Select(same => same.MaxBy(entry => entry.Contrast)!);

    private Table Counts() =>
        new(
            ["states", "motifs", .. Enum.GetNames<MotifClass>().Select(name => name.ToLowerInvariant())],
            Entries
                .GroupBy(entry => entry.States)
                .Select(same =>
                    Enum.GetValues<MotifClass>()
                        .Select(kind => same.Count(entry => entry.Class == kind))
                        .Prepend(same.Count())
                        .Prepend(same.Key)
                        .Select(count => (object?)(double)count)
                )
        );

    private string[] Findings() =>
        [
            $"{Entries.Count.Count()} motifs, with one rate rising from {options.LowRate.Text()} to {options.HighRate.Text()} and the others at {options.OtherRate.Text()}.",
            Entries.FirstOrDefault(entry => entry.Class > MotifClass.Unresponsive) is { } first
                ? $"The fewest states with which a robot gathers: {first.States}."
                : "None of them gathers.",
        ];
}
