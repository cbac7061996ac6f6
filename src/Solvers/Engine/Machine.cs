namespace MarkovianRobots;

/// <summary>The machine's memory, as the runtime sees it. Amounts are in bytes.</summary>
internal static class Machine
{
    private const double Megabyte = 1e6;
    private const double Gigabyte = 1e9;

    public static double Memory { get; } = GC.GetGCMemoryInfo().TotalAvailableMemoryBytes;

    /// <summary>What this process has allocated and not yet collected, garbage included.</summary>
    public static double HeapInUse => GC.GetTotalMemory(forceFullCollection: false);

    /// <summary>How far the heap can grow before it meets its own limit, or the machine is under a high load.</summary>
    public static double FreeMemory()
    {
        var lastCollection = GC.GetGCMemoryInfo();
        double heap = HeapInUse;

        // The load dates from the last collection, so it lacks what has been allocated since.
        double load = lastCollection.MemoryLoadBytes + Math.Max(0, heap - lastCollection.HeapSizeBytes);
        double freeInMachine = lastCollection.HighMemoryLoadThresholdBytes - load;
        double freeInHeap = lastCollection.TotalAvailableMemoryBytes - heap;
        return Math.Min(freeInMachine, freeInHeap);
    }

    public static string Describe(double bytes) =>
        bytes < Gigabyte ? $"{(bytes / Megabyte).Text(2)} MB" : $"{(bytes / Gigabyte).Text(2)} GB";
}
