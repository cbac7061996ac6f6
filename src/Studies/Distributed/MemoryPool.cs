namespace MarkovianRobots;

/// <summary>
/// One memory limit for solves that run at once. Each plans as if it had the whole limit, so that its answer does not
/// depend on the others, and waits until the grid that it wants fits beside theirs.
/// </summary>
/// <param name="limit">The most bytes for all solves together.</param>
/// <param name="cancellation">Ends a wait.</param>
internal sealed class MemoryPool(long limit, CancellationToken cancellation)
{
    /// <summary>A solve that waits looks this often whether it has been cancelled.</summary>
    private static readonly TimeSpan CancellationCheck = TimeSpan.FromSeconds(0.1);

    // Held by the one that waits, so that small grids do not overtake a large one for ever.
    private readonly Lock queue = new();

    // Guards what is taken, and is pulsed when memory comes back.
    private readonly object gate = new();
    private long taken;

    /// <summary>Runs a solve. One that finds no room to grow in the middle of a grid is run again, alone.</summary>
    public T Run<T>(Func<IMemoryShare, T> solve)
    {
        try
        {
            using var share = new Share(this, least: 0);
            return solve(share);
        }
        catch (NoRoomException)
        {
            using var whole = new Share(this, least: limit);
            return solve(whole);
        }
    }

    private long Capped(double bytes) => (long)Math.Min(bytes, limit);

    private void WaitAndTake(long bytes)
    {
        lock (queue)
        {
            lock (gate)
            {
                while (!TryTake(bytes))
                {
                    cancellation.ThrowIfCancellationRequested();
                    Monitor.Wait(gate, CancellationCheck);
                }
            }
        }
    }

    private bool TryTake(long bytes)
    {
        lock (gate)
        {
            if (bytes > limit - taken)
                return false;
            taken += bytes;
            return true;
        }
    }

    private void Return(long bytes)
    {
        lock (gate)
        {
            taken -= bytes;
            Monitor.PulseAll(gate);
        }
    }

    // A share never waits while it holds memory, so no two can wait for each other.
    private sealed class Share(MemoryPool pool, long least) : IMemoryShare, IDisposable
    {
        private long held;

        public void Exchange(double bytes)
        {
            Release();
            long wanted = Math.Max(least, pool.Capped(bytes));
            pool.WaitAndTake(wanted);
            held = wanted;
        }

        public void Grow(double bytes)
        {
            long wanted = pool.Capped(held + bytes);
            if (!pool.TryTake(wanted - held))
                throw new NoRoomException();
            held = wanted;
        }

        public void Dispose() => Release();

        private void Release()
        {
            pool.Return(held);
            held = 0;
        }
    }

    private sealed class NoRoomException : Exception;
}
