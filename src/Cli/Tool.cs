using System.CommandLine;

namespace MarkovianRobots;

/// <summary>The command line: its commands and its exit codes. The tool only parses and prints.</summary>
internal static class Tool
{
    public const int Done = 0;

    /// <summary>The methods disagree, or a solver missed its tolerance.</summary>
    public const int FellShort = 1;

    public const int BadInput = 2;

    /// <summary>A fault of the tool: EX_SOFTWARE in sysexits.h.</summary>
    public const int Defect = 70;

    /// <summary>What a shell reports for a process that SIGINT has ended.</summary>
    public const int Interrupted = 130;

    private const string Description =
        "Validates the motifs of Markovian robots: "
        + "closed forms, Fokker–Planck, the master equation and simulated robots.";

    /// <summary>In the order of the help.</summary>
    private static readonly ToolCommand[] Commands =
    [
        new ValidateCommand(),
        new DeriveCommand(),
        new SolveCommand(),
        new ExitCommand(),
        new SweepCommand(),
        new DesignCommand(),
        new AtlasCommand(),
        new TracksCommand(),
        new FitCommand(),
    ];

    /// <summary>Runs a command line, and returns its exit code.</summary>
    public static int Run(string[] arguments, Terminal terminal, CancellationToken cancellation)
    {
        var flags = new Flags();
        int Execute(ToolCommand command, ParseResult parsed)
        {
            using var heartbeat = new Heartbeat(terminal, command.Name);
            var call = new Call(parsed, flags, terminal, heartbeat, cancellation);
            return new Execution(command, call).Run();
        }

        var root = new RootCommand(Description);
        foreach (var command in Commands)
        {
            var grammar = GrammarOf(command, flags);
            grammar.SetAction(parsed => Execute(command, parsed));
            root.Add(grammar);
        }

        // A word that begins with @ is a value, and not a file of further arguments.
        var result = root.Parse(arguments, new() { ResponseFileTokenReplacer = null });
        if (new UsageErrors(arguments, result, flags).First() is { } error)
        {
            terminal.Complain("error", error);
            return BadInput;
        }
        return result.Invoke(WithoutHandlers(terminal));
    }

    private static Command GrammarOf(ToolCommand command, Flags flags)
    {
        var grammar = new Command(command.Name, command.Description);
        var inputs = command.Inputs(flags);
        foreach (var input in inputs)
            grammar.Add(input);
        foreach (var option in command.Options(flags))
            grammar.Add(option);

        if (inputs.Contains(flags.Study))
            grammar.Add(flags.Set);
        grammar.Add(flags.Out);
        grammar.Add(flags.Json);
        return grammar;
    }

    // Exceptions and signals are the tool's own business.
    private static InvocationConfiguration WithoutHandlers(Terminal terminal) =>
        new()
        {
            Output = terminal.Output,
            Error = terminal.Errors,
            EnableDefaultExceptionHandler = false,
            ProcessTerminationTimeout = null,
        };
}
