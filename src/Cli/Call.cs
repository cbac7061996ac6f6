using System.CommandLine;

namespace MarkovianRobots;

/// <summary>
/// One command line, as a command sees it. This part has the study file, the warnings and the surroundings;
/// Call.Flags.cs has the flags' values, and Call.Parsing.cs reads them from text.
/// </summary>
internal sealed partial class Call(
    ParseResult parsed,
    Flags flags,
    Terminal terminal,
    Heartbeat heartbeat,
    CancellationToken cancellation
)
{
    private readonly List<string> notices = [];
    private StudyFile? loadedFile;

    public Flags Flags => flags;

    public Terminal Terminal => terminal;

    public Heartbeat Heartbeat => heartbeat;

    public IProgress<double> Progress => heartbeat.Clock;

    public CancellationToken Cancellation => cancellation;

    public EarlyFindings Findings { get; } = new(terminal, parsed.GetValue(flags.Json));

    /// <summary>The warnings about this call so far.</summary>
    public IReadOnlyList<string> Notices => notices;

    /// <summary>The ranks, for a command that shares its work.</summary>
    public Cluster? Cluster { get; private set; }

    /// <summary>Whether this process is alone or rank 0. Only that one warns, and presents the result.</summary>
    public bool Speaks => Cluster is not { Rank: > 0 };

    private StudyFile File => loadedFile ??= StudyFile.Load(parsed.GetRequiredValue(flags.Study));

    /// <summary>Joins the other ranks, if there are any.</summary>
    public void JoinCluster()
    {
        Cluster = Cluster.Join();
        if (!Speaks)
            heartbeat.Stop();
    }

    /// <summary>The study, with the parameters of --set.</summary>
    public Study Study() => FileWithSettings(varied: []).Study;

    /// <summary>The study file, with the parameters of --set.</summary>
    /// <param name="varied">The parameters that the command varies, which may not be set as well.</param>
    public StudyFile FileWithSettings(IReadOnlyCollection<string> varied) => File.Setting(Settings(varied));

    /// <summary>The parameters of --set, none of which may be varied as well.</summary>
    public Dictionary<string, double> Settings(IReadOnlyCollection<string> varied)
    {
        Dictionary<string, double> settings = [];
        foreach (var (name, value) in Pairs(flags.Set))
        {
            if (varied.Contains(name))
            {
                throw new StudyException(
                    $"The parameter {name} is both set and varied.",
                    "Leave out its --set or its --vary."
                );
            }
            settings.Add(name, Number(flags.Set.Name, value));
        }
        return settings;
    }

    /// <summary>Warns of a study before it runs. Its result repeats the warnings on the input by itself.</summary>
    public void WarnAbout(Study study)
    {
        terminal.Warn(StudyWarnings.OnInput(study));
        Notice(StudyWarnings.OnUnusedParameters(File));
    }

    /// <summary>Warns of something in this call at once, and keeps the warning for the result.</summary>
    public void Notice(IEnumerable<string> warnings)
    {
        notices.AddRange(warnings);
        if (Speaks)
            terminal.Warn(notices);
    }

    /// <summary>
    /// Makes the folder of --out and proves that it can be written. Call it once the input is known to be good, and
    /// before the long work.
    /// </summary>
    public void PrepareOutput()
    {
        if (OutFolder is { } folder && Speaks)
            Output.Prepare(folder);
    }

    /// <summary>Runs a step, with the study file's name and line on any error about the study.</summary>
    public T Locating<T>(Func<T> step)
    {
        try
        {
            return step();
        }
        catch (StudyException error) when (loadedFile is not null)
        {
            throw loadedFile.Located(error);
        }
    }
}
