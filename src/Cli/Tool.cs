using System.CommandLine;

namespace MarkovianRobots;

/// <summary>The command line: its grammar, its output and its exit codes.</summary>
internal static class Tool
{
    public const int Done = 0,
        FellShort = 1,
        BadInput = 2,
        Defect = 70,
        Interrupted = 130;

    public static int Run(string[] arguments, Terminal terminal, CancellationToken cancellation)
    {
        var flags = new Flags();
        var root = new RootCommand(
            "Validates the motifs of Markovian robots: closed forms, Fokker–Planck, the master equation and simulated robots."
        );
        Option[] robots = [flags.Robots, flags.Duration, flags.BurnIn, flags.Seed, flags.Threads],
            solver = [flags.Cells, flags.Effort, flags.Memory, flags.Scheme, flags.TimeStep];
        Option[] question = [flags.Times, flags.Bins, flags.Tolerance, .. robots];
        void Add(string name, string description, Func<Call, Report> run, Argument[] inputs, Option[] options)
        {
            var command = new Command(name, description);
            foreach (var input in inputs)
                command.Add(input);
            foreach (
                var option in (Option[])
                    [.. options, .. inputs.Length > 0 ? [flags.Set] : Array.Empty<Option>(), flags.Out, flags.Json]
            )
                command.Add(option);
            command.SetAction(parsed =>
            {
                using var heartbeat = new Heartbeat(terminal, name);
                return Execute(
                    new(parsed, flags, terminal, heartbeat, cancellation),
                    run,
                    savesItself: name == "sweep"
                );
            });
            root.Add(command);
        }

        Add(
            "validate",
            "Run all three methods side by side, and give the verdict.",
            Commands.Validate,
            [flags.Study],
            [.. question, flags.FalseAlarm, .. solver]
        );
        Add(
            "derive",
            "Give the drift and the diffusion in closed form, and say what the motif does.",
            Commands.Derive,
            [flags.Study],
            [flags.At, flags.MotionFrameTime]
        );
        Add(
            "solve",
            "Give the density, stationary or at times, by one method.",
            Commands.Solve,
            [flags.Study],
            [flags.Method, .. question, .. solver]
        );
        Add(
            "exit",
            "Give the probabilities and mean times of exits and captures.",
            Commands.Exit,
            [flags.Study],
            [flags.Method, .. question, .. solver]
        );
        Add(
            "sweep",
            "Solve at every combination of some parameters. Run it again to resume.",
            Commands.RunSweep,
            [flags.Study],
            [flags.Vary, flags.Method, .. question, flags.Effort, flags.Memory]
        );
        Add(
            "design",
            "Design a robot for a wanted density or response, or optimise parameters.",
            Commands.Design,
            [flags.Study],
            [flags.Density, flags.Response, flags.LowRate, flags.Objective, flags.Bounds, flags.Method]
        );
        Add(
            "atlas",
            "List and classify every small motif.",
            Commands.BuildAtlas,
            [],
            [flags.States, flags.Transitions, flags.Rates, flags.Threads]
        );
        Add(
            "tracks",
            "Estimate the density, f and D from tracks, beside a study's prediction.",
            Commands.Tracks,
            [flags.Study, flags.Tracks],
            [.. TrackInput.Options(flags), flags.Lag, flags.Bins, flags.Noise, flags.Seed, flags.Threads]
        );

        var result = root.Parse(arguments, new() { ResponseFileTokenReplacer = null });
        if (SwallowedFlag(arguments, result.CommandResult.Command) is { } swallowed)
        {
            terminal.Complain("error", swallowed);
            return BadInput;
        }
        // A list of files would take a misspelt flag for one more.
        bool hasUnknownFlag =
            result.GetResult(flags.Tracks)?.Tokens.Any(token => token.Value is ['-', '-', ..]) == true;
        if (result.Errors.Count == 0 && !hasUnknownFlag)
            return result.Invoke(
                new()
                {
                    Output = terminal.Output,
                    Error = terminal.Errors,
                    EnableDefaultExceptionHandler = false,
                    ProcessTerminationTimeout = null,
                }
            );
        var chosen = result.CommandResult.Command;
        string? unknown =
            chosen == root
                ? result.UnmatchedTokens.ElementAtOrDefault(0)
                : arguments
                    .Skip(1)
                    .Select(word => word.Split('=')[0])
                    .FirstOrDefault(word =>
                        word.StartsWith("--", StringComparison.Ordinal)
                        && chosen.Options.All(option => option.Name != word)
                    );
        terminal.Complain(
            "error",
            unknown is not null
                ? $"There is no {(chosen == root ? "command" : $"flag of {chosen.Name} named")} {Words.Quoted(unknown)}. {Words.Suggest(unknown, chosen == root ? root.Subcommands.Select(command => command.Name) : chosen.Options.Select(option => option.Name))}"
                : $"{result.Errors.ElementAtOrDefault(0)?.Message ?? "A flag stands among the files."} See markovian-robots {(chosen == root ? "" : chosen.Name + " ")}--help."
        );
        return BadInput;
    }

    // The parser would take the --json of "--out --json" for the name of a folder.
    private static string? SwallowedFlag(string[] arguments, Command command)
    {
        foreach (var (word, next) in arguments.Zip(arguments.Skip(1)))
        {
            var flag = command.Options.FirstOrDefault(option => option.Name == word && option is not Option<bool>);
            if (flag?.HelpName is null || !(next.StartsWith("--", StringComparison.Ordinal) || next == "-h"))
                continue;

            return $"{word} needs a value, but is followed by the flag {next}. Write {word} {flag.HelpName}.";
        }
        return null;
    }

    private static int Execute(Call call, Func<Call, Report> run, bool savesItself)
    {
        int code;
        try
        {
            LinearAlgebraProvider.Require();
            code = call.Locating(() => Present(call, run(call), savesItself));
        }
        catch (Exception error)
        {
            call.Heartbeat.Stop();
            string? rescued = Rescue(call);
            (code, string message) = Explain(error, savesItself, rescued);
            call.Terminal.Complain("error", message);
        }
        call.Cluster?.Leave(code);
        return code;
    }

    // A failure here must not hide the one that ended the run.
    private static string? Rescue(Call call)
    {
        try
        {
            return call.Findings.Rescue(call.Text(call.Flags.Out));
        }
        catch (Exception error) when (error is StudyException or IOException)
        {
            call.Terminal.Complain("error", error.Message);
            return null;
        }
    }

    private static (int Code, string Message) Explain(Exception error, bool savesItself, string? rescued)
    {
        string kept = rescued is null ? "" : $" The solvers' results are in {rescued}.";
        return error switch
        {
            StudyException => (BadInput, error.Message + kept),
            ConvergenceException => (FellShort, error.Message + kept),
            OperationCanceledException when savesItself => (
                Interrupted,
                "Interrupted. Finished points are kept: run the same command to resume."
            ),
            OperationCanceledException => (
                Interrupted,
                rescued is null ? "Interrupted. No file was changed." : $"Interrupted.{kept} No other file was changed."
            ),
            OutOfMemoryException => (
                BadInput,
                "The machine ran out of memory. Use fewer bins or times, or a looser tolerance."
            ),
            IOException => (BadInput, $"The output could not be written: {error.Message}"),
            _ => (Defect, $"This is a defect of the tool, not of your study. Please report it.\n{error}"),
        };
    }

    private static int Present(Call call, Report report, bool savesItself)
    {
        if (call.Cluster is { Rank: > 0 })
            return Done;
        call.Cancellation.ThrowIfCancellationRequested();
        call.Heartbeat.Stop();
        report.Notices = call.Notices;

        // The result is printed first, so that a full disk does not lose it.
        bool printsJson = call.Has(call.Flags.Json);
        call.Terminal.Print(
            printsJson ? report.Json : Drawing.Printable(call.Findings.Remainder(report.Summary)) + "\n"
        );
        call.Findings.Forget();
        call.Terminal.Warn(report.Warnings);
        if (call.Text(call.Flags.Out) is { } folder)
        {
            if (!savesItself)
                report.Save(folder);
            EarlyFindings.RemoveRescued(folder);
            if (!printsJson)
                call.Terminal.Print($"\nThe report is {Path.Combine(folder, "report.html")}\n");
        }
        return report.Passed ? Done : FellShort;
    }
}
