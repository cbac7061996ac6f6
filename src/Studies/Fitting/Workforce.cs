namespace MarkovianRobots;

/// <summary>The threads of a fit, and what stops them. No result depends on their number.</summary>
internal sealed record Workforce(int Threads, CancellationToken Cancellation)
{
    /// <summary>For work inside work that is already shared out.</summary>
    public Workforce Alone => this with { Threads = 1 };

    /// <summary>A result for each index below a count.</summary>
    public T[] Map<T>(int count, Func<int, T> resultFor, IProgress<double>? progress = null)
    {
        var results = new T[count];
        int done = 0;
        void Work(int index)
        {
            results[index] = resultFor(index);
            lock (results)
                progress?.Report((double)++done / count);
        }

        Workers.For(count, Threads, Work, Cancellation);
        return results;
    }
}
