namespace MarkovianRobots;

/// <summary>
/// Makes room for each grid of a solve. The memory estimate counts one grid, but earlier ones stay on the heap until
/// the runtime collects them. A forced collection pauses the whole host, so there is one only if memory is short.
/// </summary>
/// <param name="limit">The bytes that the solve may take.</param>
internal sealed class GridMemory(double limit)
{
    /// <summary>For a grid of up to so many bytes, collecting is always left to the runtime. Empirical.</summary>
    private const double SmallGrid = 3e8;

    /// <summary>The bytes of the grids that were built since the last forced collection.</summary>
    private double earlierGrids;

    /// <summary>Whether a grid would not fit unless garbage is collected first. All amounts are in bytes.</summary>
    /// <param name="need">What the grid will take.</param>
    /// <param name="leftOver">What the solve's earlier grids may still hold.</param>
    /// <param name="limit">What the solve may take.</param>
    /// <param name="free">What the process can still get.</param>
    public static bool IsShort(double need, double leftOver, double limit, double free)
    {
        bool overrunsLimit = leftOver > 0 && need + leftOver > limit;
        return overrunsLimit || need > free;
    }

    /// <summary>To be called before a grid of so many bytes is built, when the earlier ones are out of use.</summary>
    public void MakeRoomFor(double need)
    {
        if (need > SmallGrid && IsShort(need, LeftOver(), limit, Machine.FreeMemory()))
        {
            GC.Collect(GC.MaxGeneration, GCCollectionMode.Aggressive, blocking: true, compacting: true);
            earlierGrids = 0;
        }
        earlierGrids += need;
    }

    // The runtime may have collected some of the earlier grids by itself.
    private double LeftOver() => Math.Min(earlierGrids, Machine.HeapInUse);
}
