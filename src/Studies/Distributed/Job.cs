using System.Runtime.ExceptionServices;

namespace MarkovianRobots;

/// <summary>
/// Numbered points, each of which gives one line of text, its row. They are shared among threads and, with a
/// <see cref="Cluster"/>, among ranks: rank 0 hands out batches, and works on points too.
/// </summary>
/// <param name="count">The number of points.</param>
/// <param name="fingerprint">One word that tells this job from any other, for journals and between ranks.</param>
/// <param name="compute">A point's row, from its number. It is called from many threads.</param>
internal sealed partial class Job(int count, string fingerprint, Func<int, string> compute)
{
    private readonly string?[] rows = new string?[count];
    private readonly Lock gate = new();
    private Journal? journal;
    private IProgress<double>? progress;
    private Exception? failure;
    private int nextPoint;
    private int finishedPoints;

    /// <summary>Whether the row that the folder holds for a point is computed again all the same.</summary>
    public Func<int, string, bool> DeservesRetry { get; init; } = (_, _) => false;

    /// <summary>Computes the rows that the folder does not hold yet.</summary>
    /// <param name="threads">The threads of this process.</param>
    /// <param name="cluster">The ranks, all of which must run the same job; null for this process alone.</param>
    /// <param name="folder">Where the <see cref="Journal"/> is kept; null for none.</param>
    /// <param name="finish">Gets all rows, on rank 0 only, while no other process can open the journal.</param>
    /// <param name="progress">Gets the share of the points that are finished, on rank 0 only.</param>
    /// <param name="cancellation">Stops the job between points.</param>
    public void Run(
        int threads,
        Cluster? cluster,
        string? folder,
        Action<string[]> finish,
        IProgress<double>? progress,
        CancellationToken cancellation
    )
    {
        if (cluster is { Rank: > 0 })
        {
            cluster.Round(() => Assist(cluster, threads, cancellation));
            ThrowIfFailed();
            return;
        }

        this.progress = progress;
        try
        {
            Resume(folder);
            void Work() => WorkOnThreads(threads, cancellation);
            if (cluster is null)
                Work();
            else
                cluster.Round(() => Serve(cluster, Work));
            ThrowIfFailed();
            finish(rows!);
            progress?.Report(1);
        }
        finally
        {
            journal?.Dispose();
        }
    }

    private void Resume(string? folder)
    {
        if (folder is not null)
            Attempt(() => OpenJournal(folder));
        Attempt(DropRowsToRetry);
        finishedPoints = rows.Count(row => row is not null);
    }

    private void OpenJournal(string folder) => journal = Journal.Resume(folder, fingerprint, rows);

    private void DropRowsToRetry()
    {
        for (int point = 0; point < count; point++)
        {
            if (rows[point] is { } row && DeservesRetry(point, row))
                rows[point] = null;
        }
    }

    private void WorkOnThreads(int threads, CancellationToken cancellation)
    {
        void WorkUntilNoneIsLeft()
        {
            while (Take(1) is [int point])
            {
                cancellation.ThrowIfCancellationRequested();
                Keep(point, compute(point));
            }
        }

        Workers.For(threads, threads, _ => Attempt(WorkUntilNoneIsLeft), CancellationToken.None);
    }

    // The first failure stops the handing out of points; it is thrown once every rank has been told to stop.
    private void Attempt(Action step)
    {
        try
        {
            step();
        }
        catch (Exception error)
        {
            lock (gate)
                failure ??= error;
        }
    }

    private void ThrowIfFailed()
    {
        if (failure is not null)
            ExceptionDispatchInfo.Throw(failure);
    }

    /// <summary>Hands out the next points that have no row; none once anything has failed.</summary>
    private List<int> Take(int wanted)
    {
        lock (gate)
        {
            List<int> taken = [];
            while (failure is null && nextPoint < count && taken.Count < wanted)
            {
                if (rows[nextPoint] is null)
                    taken.Add(nextPoint);
                nextPoint++;
            }
            return taken;
        }
    }

    private void Keep(int point, string row)
    {
        lock (gate)
        {
            journal?.Add(point, row);
            rows[point] = row;
            finishedPoints++;
            progress?.Report((double)finishedPoints / count);
        }
    }
}
