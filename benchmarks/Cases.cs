using System.Text.Json;

namespace MarkovianRobots.Benchmarks;

/// <summary>The studies that are timed, and their spectral references. Paths are from the repository's root.</summary>
internal static class Cases
{
    public static string PathOf(string name) => $"tests/Cases/{name}.toml";

    public static Study Load(string name) => StudyFile.Load(PathOf(name)).Study;

    /// <summary>The master equation's density in each bin, for one time after another.</summary>
    public static double[] Reference(string name) => Flatten(Expected(name).GetProperty("master"));

    /// <summary>The reference's bins along each axis.</summary>
    public static int[] Bins(string name) =>
        [.. Flatten(Expected(name).GetProperty("bins")).Select(count => (int)count)];

    /// <summary>The reference's times, or null if it is stationary.</summary>
    public static double[]? Times(string name) =>
        Expected(name).TryGetProperty("times", out var times) ? Flatten(times) : null;

    /// <summary>The relative L1 error of the worst of several densities, which follow one another.</summary>
    public static double Error(IEnumerable<double> found, double[] wanted, int binsPerDensity) =>
        found.Zip(wanted).Chunk(binsPerDensity).Max(RelativeDistance);

    private static double RelativeDistance((double Found, double Wanted)[] bins) =>
        bins.Sum(bin => Math.Abs(bin.Found - bin.Wanted)) / bins.Sum(bin => bin.Wanted);

    private static JsonElement Expected(string name)
    {
        string path = Path.ChangeExtension(PathOf(name), "expected.json");
        return JsonDocument.Parse(File.ReadAllText(path)).RootElement;
    }

    private static double[] Flatten(JsonElement values)
    {
        if (values.ValueKind != JsonValueKind.Array)
            return [values.GetDouble()];

        return [.. values.EnumerateArray().SelectMany(Flatten)];
    }
}
