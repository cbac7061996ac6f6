using System.Diagnostics;

namespace MarkovianRobots.Benchmarks;

/// <summary>Runs commands from the repository's root. A command that fails stops the benchmarks.</summary>
internal static class Shell
{
    public const string Tool = "dotnet src/Cli/bin/Release/net10.0/markovian-robots.dll";

    /// <summary>The system's Python, which sees Debian's SciPy.</summary>
    public const string Python = "/usr/bin/python3";

    /// <summary>The command that starts this program again.</summary>
    public static string ThisProgram => $"dotnet {typeof(Shell).Assembly.Location}";

    public static string Output(string command)
    {
        var start = new ProcessStartInfo("sh", ["-c", command])
        {
            RedirectStandardOutput = true,
            RedirectStandardError = true,
        };
        using var process = Process.Start(start)!;
        var errors = process.StandardError.ReadToEndAsync();
        string output = process.StandardOutput.ReadToEnd();
        process.WaitForExit();
        if (process.ExitCode != 0)
            throw new InvalidOperationException($"{command} failed: {errors.Result}");

        return output;
    }

    /// <summary>The output of a command that prints only numbers.</summary>
    public static double[] Numbers(string command)
    {
        char[] separators = [' ', '\n'];
        string[] words = Output(command).Split(separators, StringSplitOptions.RemoveEmptyEntries);
        return [.. words.Select(word => double.Parse(word, null))];
    }

    /// <summary>The wall time of the whole process, with its start.</summary>
    public static Timing WallTime(string command) => new(Time.Once(() => Output(command)));
}
