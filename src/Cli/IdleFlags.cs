using System.CommandLine;

namespace MarkovianRobots;

/// <summary>Warnings about the flags and keys that a command accepts, but that have no effect on this call.</summary>
internal static class IdleFlags
{
    public static IEnumerable<string> For(Call call, Method method)
    {
        var flags = call.Flags;
        bool simulates = method == Method.Simulation;
        Option<string>[] others = simulates
            ? [flags.Tolerance, flags.Cells, flags.Effort, flags.Memory]
            : [flags.Robots, flags.Duration, flags.BurnIn, flags.Seed];
        string reason = simulates
            ? "it belongs to the solvers, and the method is ibm (robots)"
            : $"it belongs to robots (--method ibm), and the method is {ResultJson.MethodName(method)}";

        foreach (string warning in Given(call, reason, others))
            yield return warning;
        if (call.Scheme == (simulates ? "adaptive" : "thinning"))
            yield return $"--scheme {call.Scheme} has no effect: {reason}.";
    }

    public static IEnumerable<string> ForExits(Call call) => Given(call, "exits have no bins", call.Flags.Bins);

    /// <summary>A solver's stationary density knows no start.</summary>
    public static IEnumerable<string> ForStationary(Study study) =>
        study.Start is { Position: null, Density: null, State: null }
            ? []
            : ["The section [start] has no effect on a stationary density. Give --times to follow robots from it."];

    public static IEnumerable<string> ForParameters(StudyFile file) =>
        file.UnusedParameters.Select(name => $"The parameter {name} has no effect: nothing in the study uses it.");

    public static IEnumerable<string> Given(Call call, string reason, params Option<string>[] flags) =>
        flags.Where(flag => call.Text(flag) is not null).Select(flag => $"{flag.Name} has no effect: {reason}.");
}
