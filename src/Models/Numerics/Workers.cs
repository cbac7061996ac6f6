using System.Runtime.ExceptionServices;

namespace MarkovianRobots;

/// <summary>A parallel loop that throws the body's own exception, the one of the lowest index, rather than an aggregate.</summary>
internal static class Workers
{
    public static void For(int count, int threads, Action<int> body, CancellationToken cancellation = default)
    {
        int next = -1,
            failedAt = int.MaxValue;
        ExceptionDispatchInfo? failure = null;
        var gate = new Lock();
        void Work()
        {
            for (int index; Volatile.Read(ref failure) is null && (index = Interlocked.Increment(ref next)) < count; )
            {
                try
                {
                    cancellation.ThrowIfCancellationRequested();
                    body(index);
                }
                catch (Exception error)
                {
                    lock (gate)
                    {
                        if (index < failedAt)
                            (failedAt, failure) = (index, ExceptionDispatchInfo.Capture(error));
                    }
                }
            }
        }

        var others = new Task[Math.Max(0, Math.Min(threads, count) - 1)];
        for (int i = 0; i < others.Length; i++)
            others[i] = Task.Run(Work, CancellationToken.None);
        Work();
        // Spinning first spares a short loop the cost of a sleep and a wake-up.
        var spinner = new SpinWait();
        while (spinner.Count < 200 && !Array.TrueForAll(others, task => task.IsCompleted))
            spinner.SpinOnce(-1);
        Task.WaitAll(others, CancellationToken.None);
        failure?.Throw();
    }
}
