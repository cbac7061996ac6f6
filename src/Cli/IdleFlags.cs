using System.CommandLine;

namespace MarkovianRobots;

/// <summary>Warnings about the flags that a command accepts, but that have no effect on this call.</summary>
internal static class IdleFlags
{
    /// <summary>The flags of the other methods.</summary>
    public static IEnumerable<string> ForMethod(Call call, Method method) =>
        method switch
        {
            Method.Master or Method.FokkerPlanck => OfRobots(call, method),
            Method.Simulation => OfSolvers(call),
        };

    public static IEnumerable<string> ForExits(Call call) => Given(call, "exits have no bins", call.Flags.Bins);

    /// <summary>A warning for each of these flags that is given.</summary>
    public static IEnumerable<string> Given(Call call, string reason, params Option<string>[] flags) =>
        flags.Where(call.IsGiven).Select(flag => $"{flag.Name} has no effect: {reason}.");

    private static IEnumerable<string> OfRobots(Call call, Method method)
    {
        var flags = call.Flags;
        string reason = $"it belongs to robots (--method ibm), and the method is {ResultJson.MethodName(method)}";
        var warnings = Given(call, reason, flags.Robots, flags.Duration, flags.BurnIn, flags.Seed);
        return warnings.Concat(GivenScheme(call, reason, Schemes.Thinning));
    }

    private static IEnumerable<string> OfSolvers(Call call)
    {
        const string Reason = "it belongs to the solvers, and the method is ibm (robots)";
        var flags = call.Flags;
        var warnings = Given(call, Reason, flags.Tolerance, flags.Cells, flags.Effort, flags.Memory);
        return warnings.Concat(GivenScheme(call, Reason, Schemes.Adaptive));
    }

    private static IEnumerable<string> GivenScheme(Call call, string reason, string scheme)
    {
        if (call.Scheme == scheme)
            yield return $"--scheme {scheme} has no effect: {reason}.";
    }
}
