using System.CommandLine;

namespace MarkovianRobots;

/// <summary>Says what is wrong with the shape of a command line, with the likely remedy.</summary>
internal sealed class UsageErrors(string[] arguments, ParseResult result, Flags flags)
{
    private readonly Command command = result.CommandResult.Command;

    private bool NamesCommand => command is not RootCommand;

    /// <summary>The message for the first fault; null if the line can be run.</summary>
    public string? First()
    {
        if (OnSwallowedFlag() is { } swallowed)
            return swallowed;
        if (result.Errors.Count == 0 && !HasFlagAmongFiles())
            return null;

        string? unknown = NamesCommand ? OnUnknownFlag() : OnUnknownCommand();
        return unknown ?? OnOtherFault();
    }

    private static bool IsLongFlag(string word) => word.StartsWith("--", StringComparison.Ordinal);

    // The parser would take the --json of "--out --json" for the name of a folder.
    private string? OnSwallowedFlag()
    {
        foreach (var (word, next) in arguments.Zip(arguments.Skip(1)))
        {
            var flag = command.Options.FirstOrDefault(option => option.Name == word && option is not Option<bool>);
            bool nextIsFlag = IsLongFlag(next) || next == "-h";
            if (flag?.HelpName is { } value && nextIsFlag)
                return $"{word} needs a value, but is followed by the flag {next}. Write {word} {value}.";
        }
        return null;
    }

    // A list of files would take a misspelt flag for one more.
    private bool HasFlagAmongFiles()
    {
        var files = result.GetResult(flags.Tracks)?.Tokens ?? [];
        return files.Any(file => IsLongFlag(file.Value));
    }

    private string? OnUnknownCommand()
    {
        if (result.UnmatchedTokens is not [var unknown, ..])
            return null;

        var known = command.Subcommands.Select(subcommand => subcommand.Name);
        return $"There is no command {Words.Quoted(unknown)}. {Words.Suggest(unknown, known)}";
    }

    private string? OnUnknownFlag()
    {
        var known = command.Options.Select(option => option.Name).ToList();
        var words = arguments.Skip(1).Select(word => word.Split('=')[0]);
        if (words.FirstOrDefault(word => IsLongFlag(word) && !known.Contains(word)) is not { } unknown)
            return null;

        return $"There is no flag of {command.Name} named {Words.Quoted(unknown)}. {Words.Suggest(unknown, known)}";
    }

    private string OnOtherFault()
    {
        string fault = result.Errors is [var first, ..] ? first.Message : "A flag stands among the files.";
        string help = NamesCommand ? $"{command.Name} --help" : "--help";
        return $"{fault} See markovian-robots {help}.";
    }
}
