namespace MarkovianRobots;

/// <summary>The machine's memory.</summary>
internal static class Machine
{
    public static double Memory { get; } = GC.GetGCMemoryInfo().TotalAvailableMemoryBytes;

    public static string Describe(double bytes) =>
        bytes < 1e9 ? $"{(bytes / 1e6).Text(2)} MB" : $"{(bytes / 1e9).Text(2)} GB";
}
