using System.CommandLine;
using System.Globalization;

namespace MarkovianRobots;

/// <summary>One command line: its flags as values, and the library's options built from them.</summary>
internal sealed class Call(
    ParseResult parsed,
    Flags flags,
    Terminal terminal,
    Heartbeat heartbeat,
    CancellationToken cancellation
)
{
    private readonly List<string> notices = [];
    private StudyFile? file;

    public Flags Flags => flags;

    public Terminal Terminal => terminal;

    public Heartbeat Heartbeat => heartbeat;

    public IProgress<double> Progress => heartbeat.Clock;

    public EarlyFindings Findings { get; } = new(terminal, parsed.GetValue(flags.Json));

    /// <summary>The warnings about this call so far.</summary>
    public IReadOnlyList<string> Notices => notices;

    public CancellationToken Cancellation => cancellation;

    /// <summary>The ranks, for a command that shares its work.</summary>
    public Cluster? Cluster { get; private set; }

    public StudyFile File => file ??= StudyFile.Load(parsed.GetRequiredValue(flags.Study));

    public string[] TrackPaths => parsed.GetRequiredValue(flags.Tracks);

    public int? Threads => (int?)Whole(flags.Threads, int.MaxValue);

    public int[]? Bins => Counts(flags.Bins);

    public string? Scheme =>
        Text(flags.Scheme) is { } name
            ? Choice(flags.Scheme.Name, name, "adaptive", "thinning", "central-euler", "fixed-step")
            : null;

    public string? Text(Option<string> flag) => parsed.GetValue(flag);

    public bool Has(Option<bool> flag) => parsed.GetValue(flag);

    public static StudyException Bad(string flag, string text, string wanted) =>
        new($"The value {Words.Quoted(text)} of {flag} cannot be read.", $"Give {wanted}.");

    public static double Number(string flag, string text) =>
        double.TryParse(text.Replace('−', '-'), NumberStyles.Float, CultureInfo.InvariantCulture, out double value)
        && double.IsFinite(value)
            ? value
            : throw Bad(flag, text, "a number such as 0.5 or 1e-6, with a point for decimals");

    public static string Choice(string flag, string text, params string[] choices) =>
        Array.Find(choices, choice => Entry.Plain(choice) == Entry.Plain(text.Replace('–', '-')))
        ?? throw new StudyException($"{Words.Quoted(text)} is no value of {flag}.", Words.Suggest(text, choices));

    public static Interval Range(string flag, string text) =>
        text.Split(':') is [var low, var high]
            ? new(Number(flag, low), Number(flag, high))
            : throw Bad(flag, text, "a range as LOW:HIGH");

    /// <summary>FROM:TO:COUNT, with :log for equal ratios, or a list.</summary>
    public static Variation Values(string flag, string name, string text) =>
        text.Split(':') switch
        {
            [var list] => new(name, list.Split(',').Select(item => Number(flag, item))),
            [var from, var to, var count] => Variation.Linear(
                name,
                Number(flag, from),
                Number(flag, to),
                (int)Whole(flag, count, int.MaxValue)
            ),
            [var from, var to, var count, "log"] => Variation.Logarithmic(
                name,
                Number(flag, from),
                Number(flag, to),
                (int)Whole(flag, count, int.MaxValue)
            ),
            _ => throw Bad(flag, text, "FROM:TO:COUNT, FROM:TO:COUNT:log, or a list with commas"),
        };

    public double? Number(Option<string> flag) => Text(flag) is { } text ? Number(flag.Name, text) : null;

    public long? Whole(Option<string> flag, long most = long.MaxValue) =>
        Text(flag) is { } text ? Whole(flag.Name, text, most) : null;

    public double[]? Numbers(Option<string> flag) =>
        Text(flag) is { } text ? [.. Values(flag.Name, flag.Name, text).Values] : null;

    public List<(string Name, string Value)> Pairs(Option<string[]> flag)
    {
        var pairs = (parsed.GetValue(flag) ?? [])
            .Select(text =>
                text.Split('=', 2) is [var name, var value]
                    ? (Name: name.Trim(), value)
                    : throw Bad(flag.Name, text, flag.HelpName!)
            )
            .ToList();
        return pairs.CountBy(pair => pair.Name).FirstOrDefault(count => count.Value > 1).Key is { } twice
            ? throw new StudyException($"{flag.Name} names {Words.Quoted(twice)} twice.", "Keep one.")
            : pairs;
    }

    public Method MethodOr(Method usual) =>
        Text(flags.Method) is not { } text
            ? usual
            : Choice(flags.Method.Name, text, "master", "fokker-planck", "ibm", "robots") switch
            {
                "master" => Method.Master,
                "fokker-planck" => Method.FokkerPlanck,
                _ => Method.Simulation,
            };

    /// <summary>Joins the other ranks, if there are any. Only the first of them speaks.</summary>
    public void JoinCluster()
    {
        Cluster = Cluster.Join();
        if (Cluster is { Rank: > 0 })
            heartbeat.Stop();
    }

    /// <summary>Warns of something in this call at once, and keeps the warning for the result.</summary>
    public void Notice(IEnumerable<string> warnings)
    {
        notices.AddRange(warnings);
        if (Cluster is not { Rank: > 0 })
            terminal.Warn(notices);
    }

    /// <summary>The file with the parameters of --set.</summary>
    public StudyFile Configured(IEnumerable<string>? varied = null) =>
        File.Setting(
            Pairs(flags.Set)
                .ToDictionary(
                    pair => pair.Name,
                    pair =>
                        varied?.Contains(pair.Name) == true
                            ? throw new StudyException(
                                $"The parameter {pair.Name} is both set and varied.",
                                "Leave out its --set or its --vary."
                            )
                            : Number(flags.Set.Name, pair.Value)
                )
        );

    /// <summary>The study. Once it is known to be good, the output folder is tried too.</summary>
    public Study Study()
    {
        var study = Configured().Study;
        terminal.Warn(Spelling.Slips(study.Robot.Motif));
        terminal.Warn(study.Fields.Warnings);
        Notice(IdleFlags.ForParameters(File));
        PrepareOutput();
        return study;
    }

    /// <summary>Warns of slips and idle keys in a file whose parameters are about to be varied.</summary>
    public void NoticeSlips(StudyFile varied)
    {
        try
        {
            Notice([.. Spelling.Slips(varied.Study.Robot.Motif), .. IdleKeys.Of(varied.Study)]);
            Notice(varied.Study.Fields.Warnings);
        }
        catch (StudyException)
        {
            // The values in the file need not be among the valid ones.
        }
        Notice(IdleFlags.ForParameters(varied));
    }

    public void PrepareOutput()
    {
        if (Text(flags.Out) is { } folder && Cluster is not { Rank: > 0 })
            Output.Prepare(folder);
    }

    public SolverOptions Solver() =>
        new()
        {
            Cells = Counts(flags.Cells),
            Effort = Number(flags.Effort) ?? 1,
            MemoryLimit = Number(flags.Memory) is { } gigabytes
                ? (long)(1e9 * Limits.Positive(gigabytes, "memory limit"))
                : null,
            Threads = Threads,
            Scheme = Scheme == "central-euler" ? SolverScheme.CentralEuler : SolverScheme.Adaptive,
            TimeStep = Scheme == "fixed-step" ? null : Number(flags.TimeStep),
        };

    public SimulationOptions Simulation() =>
        new()
        {
            Robots = Whole(flags.Robots),
            Duration = Number(flags.Duration),
            BurnIn = Number(flags.BurnIn),
            Seed = Whole(flags.Seed) ?? 1,
            Threads = Threads,
            Scheme = Scheme == "fixed-step" ? SimulationScheme.FixedStep : SimulationScheme.Thinning,
            TimeStep = Scheme == "central-euler" ? null : Number(flags.TimeStep),
        };

    /// <summary>The question of solve or exit. A scheme of another method would be ignored, so it is refused.</summary>
    public Query Query(bool exits, Method method) =>
        Scheme is "central-euler" or "fixed-step"
        && method != (Scheme == "fixed-step" ? Method.Simulation : Method.Master)
            ? throw new StudyException(
                $"The scheme {Scheme} does not belong to this method.",
                "Use central-euler with --method master, and fixed-step with --method ibm."
            )
            : new(exits, Numbers(flags.Times), Number(flags.Tolerance), Bins, Solver(), Simulation());

    /// <summary>Runs a step, with the study file's name and line on any error about the study.</summary>
    public T Locating<T>(Func<T> step)
    {
        try
        {
            return step();
        }
        catch (StudyException error) when (file is not null)
        {
            throw file.Located(error);
        }
    }

    // 1e6 is a fair way to write a million.
    private static long Whole(string flag, string text, long most) =>
        long.TryParse(text, NumberStyles.Integer, CultureInfo.InvariantCulture, out long whole)
        && whole <= most
        && whole >= -most
            ? whole
        : double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out double value)
        && double.IsInteger(value)
        && Math.Abs(value) < Math.Min(most, 1e15)
        && text.Contains('e', StringComparison.OrdinalIgnoreCase)
            ? (long)value
        : throw Bad(flag, text, $"a whole number up to {most.Count()}, without separators");

    private int[]? Counts(Option<string> flag) =>
        Text(flag)?.Split(',', 'x').Select(item => (int)Whole(flag.Name, item, int.MaxValue)).ToArray();
}
