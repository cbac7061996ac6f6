using System.Text.Json;

namespace MarkovianRobots.Benchmarks;

/// <summary>Runs the programs of benchmarks/peers. Each times itself, so its start and imports do not count.</summary>
internal static class Peers
{
    /// <summary>The bins of each density that a compiled peer prints in 1D.</summary>
    public const int Bins = 20;

    /// <summary>A peer in C or C++, which prints its seconds and then its densities.</summary>
    public static Timing Compiled(string command, double[]? reference = null)
    {
        if (Shell.Numbers($"artifacts/peers/{command}") is not [var seconds, .. var densities])
            return default;
        if (reference is null)
            return new(seconds);

        return new(seconds, Cases.Error(densities, reference, Bins));
    }

    /// <summary>Finite differences in SciPy.</summary>
    public static Timing SciPy(string arguments)
    {
        Timing Run(string python)
        {
            if (Shell.Numbers($"{python} benchmarks/peers/scipy_master.py {arguments}") is not [var seconds, var error])
                throw new InvalidOperationException($"SciPy gave no time for {arguments}.");

            return new(seconds, error);
        }

        return OnBestThreads(Run);
    }

    /// <summary>The spectral peer at the coarsest settings that reach an error, and those settings in words.</summary>
    public static (Timing Timing, string Settings) Spectral(string name, double error)
    {
        string settings = "";
        Timing Run(string python)
        {
            string output = Shell.Output($"{python} benchmarks/peers/spectral/race.py {Cases.PathOf(name)} {error}");
            var found = JsonDocument.Parse(output).RootElement;
            settings = $"{found.GetProperty("modes")} modes, order {found.GetProperty("order")}";
            return new(found.GetProperty("seconds").GetDouble(), found.GetProperty("error").GetDouble());
        }

        var timing = OnBestThreads(Run);
        return (timing, settings);
    }

    // More threads can slow OpenBLAS down, so a Python peer gets the better of one and all.
    private static Timing OnBestThreads(Func<string, Timing> runWithPython)
    {
        Timing On(int threads)
        {
            var timing = runWithPython($"OPENBLAS_NUM_THREADS={threads} {Shell.Python}");
            return timing with { Threads = threads };
        }

        int[] threadCounts = [1, Environment.ProcessorCount];
        return threadCounts.Distinct().Select(On).MinBy(timing => timing.Seconds);
    }
}
