using System.Runtime.ExceptionServices;

namespace MarkovianRobots;

/// <summary>
/// A parallel loop that throws the body's own exception, the one of the lowest index, rather than an aggregate.
/// </summary>
internal static class Workers
{
    /// <summary>Spinning first spares a short loop the cost of a sleep and a wake-up. The count is empirical.</summary>
    private const int SpinsBeforeSleeping = 200;

    /// <summary>Calls the body with each index below a count. The calling thread is one of the threads.</summary>
    public static void For(int count, int threads, Action<int> body, CancellationToken cancellation = default)
    {
        var loop = new Loop(count, body, cancellation);
        var otherThreads = new Task[Math.Max(0, Math.Min(threads, count) - 1)];
        for (int i = 0; i < otherThreads.Length; i++)
            otherThreads[i] = Task.Run(loop.Work, CancellationToken.None);

        loop.Work();
        WaitFor(otherThreads);
        loop.ThrowIfFailed();
    }

    private static void WaitFor(Task[] tasks)
    {
        var spinner = new SpinWait();
        while (spinner.Count < SpinsBeforeSleeping && !Array.TrueForAll(tasks, task => task.IsCompleted))
            spinner.SpinOnce(sleep1Threshold: -1);
        Task.WaitAll(tasks, CancellationToken.None);
    }

    /// <summary>What the threads share: the indices that are left, and the failure of the lowest index.</summary>
    private sealed class Loop(int count, Action<int> body, CancellationToken cancellation)
    {
        private readonly Lock gate = new();
        private int lastTaken = -1;
        private int failedIndex = int.MaxValue;
        private ExceptionDispatchInfo? failure;

        /// <summary>Takes index after index, until none is left or one has failed.</summary>
        public void Work()
        {
            while (Volatile.Read(ref failure) is null)
            {
                int index = Interlocked.Increment(ref lastTaken);
                if (index >= count)
                    return;

                try
                {
                    cancellation.ThrowIfCancellationRequested();
                    body(index);
                }
                catch (Exception error)
                {
                    NoteFailure(index, error);
                }
            }
        }

        public void ThrowIfFailed() => failure?.Throw();

        private void NoteFailure(int index, Exception error)
        {
            lock (gate)
            {
                if (index >= failedIndex)
                    return;
                failedIndex = index;
                failure = ExceptionDispatchInfo.Capture(error);
            }
        }
    }
}
