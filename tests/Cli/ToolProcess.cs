using System.Diagnostics;

namespace MarkovianRobots.Tests;

/// <summary>The tool as a process of its own, for tests of signals and of the environment.</summary>
internal static class ToolProcess
{
    /// <summary>A file of the tool's, as it was built beside the tests.</summary>
    public static string Built(string name) => Path.Combine(AppContext.BaseDirectory, name);

    public static ProcessStartInfo StartInfo(params string[] arguments)
    {
        string host = Environment.GetEnvironmentVariable("DOTNET_HOST_PATH") ?? "dotnet";
        return new(host, [Built("markovian-robots.dll"), .. arguments])
        {
            RedirectStandardOutput = true,
            RedirectStandardError = true,
        };
    }

    public static Process Start(params string[] arguments) => Process.Start(StartInfo(arguments));
}
