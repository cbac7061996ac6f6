using System.CommandLine;

namespace MarkovianRobots;

// The flags as values, and the library's options built from them. A flag that is not given is null, and one that
// cannot be read is refused when it is asked for.
internal sealed partial class Call
{
    private const double BytesPerGigabyte = 1e9;

    public bool PrintsJson => parsed.GetValue(flags.Json);

    public string? OutFolder => Text(flags.Out);

    public string[] TrackPaths => parsed.GetRequiredValue(flags.Tracks);

    /// <summary>The study, and then those of --versus.</summary>
    public string[] StudyPaths => [parsed.GetRequiredValue(flags.Study), .. parsed.GetValue(flags.Versus) ?? []];

    public int? Threads => Count(flags.Threads);

    public int[]? Bins => Counts(flags.Bins);

    public int[]? Pixels => Counts(flags.Pixels);

    public long Seed => Whole(flags.Seed) ?? 1;

    public double Effort => Number(flags.Effort) ?? 1;

    /// <summary>In bytes.</summary>
    public long? MemoryLimit
    {
        get
        {
            if (Number(flags.Memory) is not { } gigabytes)
                return null;
            return (long)(BytesPerGigabyte * Limits.Positive(gigabytes, "memory limit"));
        }
    }

    public Method? NamedMethod =>
        Choice(flags.Method, "master", "fokker-planck", "ibm", "robots") switch
        {
            "master" => Method.Master,
            "fokker-planck" => Method.FokkerPlanck,
            "ibm" or "robots" => Method.Simulation,
            _ => null,
        };

    /// <summary>One of <see cref="Schemes"/>.</summary>
    public string? Scheme =>
        Choice(flags.Scheme, Schemes.Adaptive, Schemes.Thinning, Schemes.CentralEuler, Schemes.FixedStep);

    public string? Text(Option<string> flag) => parsed.GetValue(flag);

    public bool IsGiven(Option<string> flag) => Text(flag) is not null;

    public double? Number(Option<string> flag) => Text(flag) is { } text ? Number(flag.Name, text) : null;

    public int? Count(Option<string> flag) => Text(flag) is { } text ? Count(flag.Name, text) : null;

    /// <summary>A list or a range of numbers, as <see cref="Values"/> reads it.</summary>
    public double[]? Numbers(Option<string> flag) =>
        Text(flag) is { } text ? [.. Values(flag.Name, flag.Name, text).Values] : null;

    /// <summary>The values of --at for each field. Those of an only field need no name.</summary>
    public (string Name, double[] Values)[] ValuesOfFields(string[] fields)
    {
        var flag = flags.At;
        double[] Read(string text) => [.. Values(flag.Name, flag.Name, text).Values];

        string[] given = parsed.GetValue(flag) ?? [];
        string? unnamed = Array.Find(given, text => !text.Contains('=', StringComparison.Ordinal));
        if (unnamed is null)
            return [.. Pairs(flag).Select(pair => (pair.Name, Read(pair.Value)))];

        if (fields is not [var only])
        {
            string named = string.Join(' ', fields.Select(name => $"{flag.Name} {name}=C,C,..."));
            throw FieldValues.NeedsOne($"{flag.Name} without a name", fields, $"Give the values of each: {named}");
        }
        if (given.Length > 1)
            throw new StudyException($"{flag.Name} is given twice for one field.", "List all values in one.");
        return [(only, Read(unnamed))];
    }

    /// <summary>The NAME=VALUE of each use of a flag. No name may come twice.</summary>
    public List<(string Name, string Value)> Pairs(Option<string[]> flag)
    {
        List<(string Name, string Value)> pairs = [];
        foreach (string text in parsed.GetValue(flag) ?? [])
        {
            if (text.Split('=', 2) is not [var name, var value])
                throw Bad(flag.Name, text, flag.HelpName!);
            pairs.Add((name.Trim(), value));
        }

        foreach (var (name, uses) in pairs.CountBy(pair => pair.Name))
        {
            if (uses > 1)
                throw new StudyException($"{flag.Name} names {Words.Quoted(name)} twice.", "Keep one.");
        }
        return pairs;
    }

    /// <summary>The bounds of --vary, by name.</summary>
    public Dictionary<string, Interval> Bounds() =>
        Pairs(flags.Bounds).ToDictionary(pair => pair.Name, pair => Range(flags.Bounds.Name, pair.Value));

    public SolverOptions SolverOptions() =>
        new()
        {
            Cells = Counts(flags.Cells),
            Effort = Effort,
            MemoryLimit = MemoryLimit,
            Threads = Threads,
            Scheme = Scheme == Schemes.CentralEuler ? SolverScheme.CentralEuler : SolverScheme.Adaptive,
            TimeStep = Scheme == Schemes.FixedStep ? null : Number(flags.TimeStep),
        };

    public SimulationOptions SimulationOptions() =>
        new()
        {
            Robots = Whole(flags.Robots),
            Duration = Number(flags.Duration),
            BurnIn = Number(flags.BurnIn),
            Seed = Seed,
            Threads = Threads,
            Scheme = Scheme == Schemes.FixedStep ? SimulationScheme.FixedStep : SimulationScheme.Thinning,
            TimeStep = Scheme == Schemes.CentralEuler ? null : Number(flags.TimeStep),
        };

    /// <summary>The question of solve or exit. A scheme of another method would be ignored, so it is refused.</summary>
    public Query Query(bool exits, Method method)
    {
        bool schemeFits = Scheme switch
        {
            Schemes.CentralEuler => method == Method.Master,
            Schemes.FixedStep => method == Method.Simulation,
            _ => true,
        };
        if (!schemeFits)
        {
            throw new StudyException(
                $"The scheme {Scheme} does not belong to this method.",
                "Use central-euler with --method master, and fixed-step with --method ibm."
            );
        }
        return new(exits, Numbers(flags.Times), Number(flags.Tolerance), Bins, SolverOptions(), SimulationOptions());
    }

    private string? Choice(Option<string> flag, params string[] choices) =>
        Text(flag) is { } text ? Choice(flag.Name, text, choices) : null;

    private long? Whole(Option<string> flag) => Text(flag) is { } text ? Whole(flag.Name, text, long.MaxValue) : null;

    /// <summary>"8,4" or "8x4".</summary>
    private int[]? Counts(Option<string> flag) =>
        Text(flag) is { } text ? Array.ConvertAll(text.Split(',', 'x'), item => Count(flag.Name, item)) : null;
}
