using System.Diagnostics;
using System.Text.Json.Nodes;

namespace MarkovianRobots.Tests;

/// <summary>The tool in the surroundings that a user's machine gives it.</summary>
public class RuntimeTests
{
    [Test]
    public void The_tool_rolls_forward_to_a_newer_major_runtime()
    {
        string path = ToolProcess.Built("markovian-robots.runtimeconfig.json");
        var settings = JsonNode.Parse(File.ReadAllText(path));
        Assert.That((string)settings["runtimeOptions"]["rollForward"], Is.EqualTo("Major"));
    }

    [Test]
    public void A_provider_that_is_asked_for_and_missing_is_bad_input()
    {
        var start = ToolProcess.StartInfo("derive", CasePath("ramp-fast"));
        start.Environment["MathNetNumericsLAProvider"] = "MKL";

        using var tool = Process.Start(start);
        string errors = tool.StandardError.ReadToEnd();
        tool.WaitForExit();

        Assert.That(tool.ExitCode, Is.EqualTo(Tool.BadInput));
        Assert.That(errors, Does.StartWith("error: MathNetNumericsLAProvider asks for the provider \"MKL\""));
    }
}
