using System.Diagnostics;
using System.Text.Json;

namespace MarkovianRobots.Benchmarks;

/// <summary>A time in seconds, and the error of what was computed in it.</summary>
internal readonly record struct Timing(double Seconds, double Error = double.NaN)
{
    /// <summary>The threads of OpenBLAS on which a Python peer was fastest.</summary>
    public int? Threads { get; init; }

    public override string ToString() =>
        (Seconds < 1 ? $"{Round(1e3 * Seconds)} ms" : $"{Round(Seconds)} s")
        + (double.IsNaN(Error) ? "" : $", error {Error:0.0e0}")
        + Threads switch
        {
            null => "",
            1 => ", one thread",
            _ => $", {Threads} threads",
        };
}

/// <summary>Timing, child processes and table rows. Paths are from the repository's root.</summary>
internal static class Harness
{
    public const string Tool = "dotnet src/Cli/bin/Release/net10.0/markovian-robots.dll";

    /// <summary>A study that the tests share, or else one that only the benchmarks use.</summary>
    public static string CasePath(string name) =>
        File.Exists($"tests/Cases/{name}.toml") ? $"tests/Cases/{name}.toml" : $"benchmarks/cases/{name}.toml";

    public static Study Case(string name) => StudyFile.Load(CasePath(name)).Study;

    public static JsonElement Expected(string name) =>
        JsonDocument.Parse(File.ReadAllText(Path.ChangeExtension(CasePath(name), "expected.json"))).RootElement;

    public static double[] Reference(string name) => Flat(Expected(name).GetProperty("master"));

    public static double[] Flat(JsonElement values) =>
        values.ValueKind == JsonValueKind.Array ? [.. values.EnumerateArray().SelectMany(Flat)] : [values.GetDouble()];

    /// <summary>The L1 error of the worst of several densities of so many bins.</summary>
    public static double Error(IEnumerable<double> found, double[] wanted, int bins) =>
        found
            .Zip(wanted)
            .Chunk(bins)
            .Max(frame => frame.Sum(bin => Math.Abs(bin.First - bin.Second)) / frame.Sum(bin => bin.Second));

    public static string Round(double value) => double.Parse($"{value:E2}", null).ToString("#,0.###", null);

    public static double Seconds(Action work)
    {
        long started = Stopwatch.GetTimestamp();
        work();
        return Stopwatch.GetElapsedTime(started).TotalSeconds;
    }

    /// <summary>The best time after a warm-up of a second, which lets the runtime finish compiling.</summary>
    public static double Warm(Action work)
    {
        for (double spent = 0; spent < 1; )
            spent += Seconds(work);
        List<double> times = [];
        while (times.Count < 3 || times.Sum() < 1)
            times.Add(Seconds(work));
        return times.Min();
    }

    /// <summary>The best time on one thread over the best on two. They take turns, so that a drift in the machine's speed meets both.</summary>
    public static double SpeedUp(Action<int> work)
    {
        var times = Enumerable
            .Range(0, 8)
            .Select(_ => (One: Seconds(() => work(1)), Two: Seconds(() => work(2))))
            .ToList();
        return times.Min(time => time.One) / times.Min(time => time.Two);
    }

    public static Timing Best(int runs, Func<Timing> run) =>
        Enumerable.Range(0, runs).Select(_ => run()).MinBy(timing => timing.Seconds);

    /// <summary>Runs a command, and returns its wall time and its output.</summary>
    public static (double Seconds, string Output) Shell(string command)
    {
        string output = "";
        double seconds = Seconds(() =>
        {
            using var process = Process.Start(
                new ProcessStartInfo("sh", ["-c", command])
                {
                    RedirectStandardOutput = true,
                    RedirectStandardError = true,
                }
            )!;
            var errors = process.StandardError.ReadToEndAsync();
            output = process.StandardOutput.ReadToEnd();
            process.WaitForExit();
            if (process.ExitCode != 0)
                throw new InvalidOperationException($"{command} failed: {errors.Result}");
        });
        return (seconds, output);
    }

    public static double[] Numbers(string command) =>
        [
            .. Shell(command)
                .Output.Split((char[])[' ', '\n'], StringSplitOptions.RemoveEmptyEntries)
                .Select(word => double.Parse(word, null)),
        ];

    /// <summary>A compiled peer, which prints its seconds and then its densities.</summary>
    public static Timing Peer(string command, double[]? wanted = null) =>
        Numbers($"artifacts/peers/{command}") is [var seconds, .. var values]
            ? new(seconds, wanted is null ? double.NaN : Error(values, wanted, 20))
            : default;

    /// <summary>The SciPy peer. Its imports are not timed.</summary>
    public static Timing SciPy(string arguments) =>
        OnBestThreads(python =>
            Numbers($"{python} benchmarks/peers/scipy_master.py {arguments}") is [var seconds, var error]
                ? new(seconds, error)
                : throw new InvalidOperationException($"SciPy gave no time for {arguments}.")
        );

    /// <summary>The spectral peer at the coarsest settings that reach an error, and those settings in words.</summary>
    public static (Timing Timing, string Settings) Spectral(string name, double error)
    {
        string settings = "";
        var timing = OnBestThreads(python =>
        {
            string output = Shell($"{python} benchmarks/peers/spectral/race.py {CasePath(name)} {error}").Output;
            var found = JsonDocument.Parse(output).RootElement;
            settings = $"{found.GetProperty("modes")} modes, order {found.GetProperty("order")}";
            return new(found.GetProperty("seconds").GetDouble(), found.GetProperty("error").GetDouble());
        });
        return (timing, settings);
    }

    // More threads can slow OpenBLAS down, so a Python peer gets the better of one and all.
    private static Timing OnBestThreads(Func<string, Timing> run) =>
        new[] { 1, Environment.ProcessorCount }
            .Distinct()
            .Select(threads => run($"OPENBLAS_NUM_THREADS={threads} /usr/bin/python3") with { Threads = threads })
            .MinBy(timing => timing.Seconds);

    /// <summary>One of <see cref="Scaling.Jobs"/> in a process of its own: its seconds, and its peak memory in MB.</summary>
    public static (double Seconds, double Megabytes) Alone(string job, int size, string environment = "") =>
        Numbers($"{environment} dotnet {typeof(Harness).Assembly.Location} job {job} {size}")
            is [var seconds, var megabytes]
            ? (seconds, megabytes)
            : default;

    public static void Header(params string[] columns) =>
        Console.WriteLine($"\n| {string.Join(" | ", columns)} |\n|{string.Concat(columns.Select(_ => " --- |"))}");

    public static void Row(params object[] cells) => Console.WriteLine($"| {string.Join(" | ", cells)} |");

    public static string Against(bool met, string goal) => met ? goal : $"{goal}: **missed**";

    /// <summary>A row of ours against a peer, with the speed-up wanted.</summary>
    public static void Race(string work, Timing ours, string peer, Timing theirs, double? goal) =>
        Row(
            work,
            ours,
            peer,
            theirs,
            Round(theirs.Seconds / ours.Seconds),
            goal is { } wanted ? Against(theirs.Seconds / ours.Seconds >= wanted, Round(wanted)) : "none"
        );
}
