using System.Diagnostics;
using System.Text.Json.Nodes;

namespace MarkovianRobots.Tests;

/// <summary>The tool in the surroundings that a user's machine gives it.</summary>
public class RuntimeTests
{
    private static string Built(string name) => Path.Combine(AppContext.BaseDirectory, name);

    [Test]
    public void The_tool_rolls_forward_to_a_newer_major_runtime()
    {
        var settings = JsonNode.Parse(File.ReadAllText(Built("markovian-robots.runtimeconfig.json")));
        Assert.That((string)settings["runtimeOptions"]["rollForward"], Is.EqualTo("Major"));
    }

    [Test]
    public void A_provider_that_is_asked_for_and_missing_is_bad_input()
    {
        string host = Environment.GetEnvironmentVariable("DOTNET_HOST_PATH") ?? "dotnet";
        var start = new ProcessStartInfo(host, [Built("markovian-robots.dll"), "derive", CasePath("ramp-fast")])
        {
            RedirectStandardError = true,
            Environment = { ["MathNetNumericsLAProvider"] = "MKL" },
        };
        using var tool = Process.Start(start);
        string errors = tool.StandardError.ReadToEnd();
        tool.WaitForExit();
        Assert.That(tool.ExitCode, Is.EqualTo(Tool.BadInput));
        Assert.That(errors, Does.StartWith("error: MathNetNumericsLAProvider asks for the provider \"MKL\""));
    }
}
