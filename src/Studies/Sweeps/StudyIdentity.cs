using System.Security.Cryptography;
using System.Text;

namespace MarkovianRobots;

/// <summary>
/// What identifies a series of studies, so that stored work is resumed only for the studies that it was done for. A
/// changed study changes it; a changed title or comment does not.
/// </summary>
/// <remarks>
/// A study is described in two parts. The first is the text by which format 1 described it, which must never change,
/// or stored sweeps would no longer resume. The second is the value of every key that
/// <see cref="StudyWriter.Keys"/> lists and format 1 did not have. So a new key counts without a change here.
/// The first part misses the order of the states, a state without transitions (unless the speeds or Dr differ by
/// state), the bound on a delegate's rate, and the samples of a table in a rate or a start density.
/// </remarks>
internal sealed class StudyIdentity
{
    // A delegate has no text, so it is known by its values at a few points, which lie off any round position. They
    // are rounded, so that the last bits of a machine's functions do not count. All this is part of format 1.
    private const int Probes = 7;
    private const double ProbeOffset = 0.3;
    private const double ProbeOffsetPerCoordinate = 0.1;
    private const double ProbeHorizon = 1;
    private const int ProbeDigits = 12;

    /// <summary>The keys of format 1. Never add to them: whatever stands here is left to the first part.</summary>
    private static readonly HashSet<string> Format1Keys =
    [
        "title",
        "robot",
        "robot.speed",
        "robot.diffusivity",
        "robot.rotational_diffusivity",
        "robot.states",
        "robot.transitions",
        "robot.transitions.from",
        "robot.transitions.to",
        "robot.transitions.rate",
        "robot.transitions.turn",
        "robot.transitions.turn.mean_cosine",
        "robot.transitions.turn.angle_degrees",
        "robot.transitions.turn.cone_degrees",
        "arena",
        "arena.size",
        "arena.walls",
        "arena.walls.x",
        "arena.walls.y",
        "arena.walls.z",
        "arena.field",
        "arena.field.x",
        "arena.field.y",
        "arena.field.z",
        "arena.field.c",
        "arena.field.smooth",
        "arena.field_velocity",
        "start",
        "start.position",
        "start.density",
        "start.state",
    ];

    private readonly StringBuilder series = new();

    // A table that the studies share may be large, so its samples count for the first of them only.
    private readonly List<FieldTable> knownTables = [];

    /// <summary>The identity of the series so far, as 64 hexadecimal digits.</summary>
    public string Fingerprint => Hash(series.ToString());

    /// <summary>The text for the keys that format 1 did not have, at any depth; empty if there are none.</summary>
    public static string DescribeLaterKeys(IEnumerable<StudyKey> keys) => string.Concat(LaterKeys(keys, "", ""));

    /// <summary>The identity of the series together with the settings of the work on it.</summary>
    public string FingerprintWith(string settings) => Hash(Fingerprint + settings);

    /// <summary>Adds the next study of the series.</summary>
    public void Add(Study study)
    {
        var inMotion = MotionQuantity.All(study.Coefficients).SelectMany(quantity => FieldTable.In(quantity.Formula));
        FieldTable[] tables = [.. study.Fields.All.SelectMany(field => field.Tables), .. inMotion];
        FieldTable[] newTables = [.. tables.Except(knownTables)];
        knownTables.AddRange(newTables);

        string description = DescribeAsFormat1(study, newTables) + DescribeLaterKeys(StudyWriter.Keys(study));

        // Every table prints alike, so where format 1 had no place for one, its number says which it is.
        if (study.Fields.Count > 1 || inMotion.Any())
            description += $"|{string.Join(',', tables.Select(table => knownTables.IndexOf(table)))}";
        series.Append(Hash(description));
    }

    /// <summary>Adds a place in the series at which there is no valid study.</summary>
    public void AddRefusal(StudyException refusal) => series.Append(refusal.Cause);

    private static string Hash(string text) => Convert.ToHexStringLower(SHA256.HashData(Encoding.UTF8.GetBytes(text)));

    private static string DescribeAsFormat1(Study study, FieldTable[] newTables)
    {
        double[] numbers =
        [
            .. study.Domain.Lengths,
            .. study.Arena.Velocity,
            .. study.Start.Point ?? [],
            .. newTables.SelectMany(KnotsAndValues),
            .. study.Chain.Transitions.SelectMany(transition => OwnDistribution(transition.Turn)),
            .. ProbedDelegates(study),
        ];
        string fields = string.Join(',', study.Fields.All.Select(field => field.Formula.ToString()));
        string walls = string.Join(',', study.Domain.Walls.Select(wall => wall.Rule));
        string exactNumbers = string.Join(',', numbers.Select(number => number.Exact()));
        return $"{study.Robot}|{fields}|{walls}|{study.Start.Density}|{study.Start.State}|{exactNumbers}";
    }

    // A spread is known by its keys: the last bits of its table may differ between machines.
    private static double[] OwnDistribution(Turn turn) => turn.Spread is null ? turn.Cumulative ?? [] : [];

    // The values end in the zeros that the table pads them with, so those are part of format 1 too.
    private static IEnumerable<double> KnotsAndValues(FieldTable table) =>
        table.Axes.SelectMany(knots => knots).Concat(table.Values);

    private static IEnumerable<double> ProbedDelegates(Study study)
    {
        var extent = study.Domain.Extent(ProbeHorizon);

        // Among several fields, one that no coefficient uses still has its column.
        var fields = study.Fields.Count > 1 ? study.Fields.All.Select(field => field.Formula) : [];
        foreach (var formula in study.Composed.Append(study.Start.Density).Concat(fields))
        {
            if (formula is not { IsSampled: true })
                continue;

            var tape = new Tape([formula], SpaceTime.Variables);
            for (int probe = 0; probe < Probes; probe++)
                yield return tape.Evaluate(ProbePoint(extent, probe)).Rounded(ProbeDigits);
        }
    }

    private static double[] ProbePoint(Interval[] extent, int probe)
    {
        double Share(int coordinate) => (probe + ProbeOffset + ProbeOffsetPerCoordinate * coordinate) / Probes;
        return [.. extent.Select((range, coordinate) => range.At(Share(coordinate)))];
    }

    /// <param name="keys">The keys of one table.</param>
    /// <param name="path">The names of the keys around them, each with a full stop after it.</param>
    /// <param name="place">The same with the number of each table, which tells one transition from another.</param>
    private static IEnumerable<string> LaterKeys(IEnumerable<StudyKey> keys, string path, string place)
    {
        foreach (var key in keys)
        {
            if (!Format1Keys.Contains(path + key.Name))
            {
                yield return $"|{place}{key.Name}={key.Identity ?? ValueOrRefusal(key)}";
                continue;
            }
            foreach (var (number, table) in key.Tables.Index())
            {
                foreach (string inner in LaterKeys(table, $"{path}{key.Name}.", $"{place}{key.Name}[{number}]."))
                    yield return inner;
            }
        }
    }

    // A study that no file can hold may still be swept. Its delegates count as far as ProbedDelegates reaches them.
    private static string ValueOrRefusal(StudyKey key)
    {
        try
        {
            return key.Value();
        }
        catch (StudyException refusal)
        {
            return refusal.Cause;
        }
    }
}
