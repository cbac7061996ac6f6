using System.Diagnostics;
using System.Globalization;
using System.Runtime.ExceptionServices;

namespace MarkovianRobots;

/// <summary>
/// Numbered points, each of which gives one line of text, shared among threads and ranks. The first rank hands out batches and
/// works on points too. Another rank sends "wanted fingerprint threads" and its finished rows, and gets numbers back; none means stop.
/// </summary>
internal sealed class Job(int count, string fingerprint, Func<int, string> compute)
{
    private const double BatchSeconds = 0.1;
    private readonly string?[] rows = new string?[count];
    private readonly Lock gate = new();
    private Journal? journal;
    private IProgress<double>? progress;
    private Exception? failure;
    private int next,
        done;

    /// <summary>Whether a row that the folder holds is computed again all the same.</summary>
    public Func<string, bool> DeservesRetry { get; init; } = _ => false;

    /// <summary>Computes what the folder does not hold yet, and hands all rows to <paramref name="finish"/>, on the first rank only.</summary>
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
            if (failure is not null)
                ExceptionDispatchInfo.Throw(failure);
            return;
        }
        this.progress = progress;
        try
        {
            Attempt(() => journal = folder is null ? null : new(folder, fingerprint, rows));
            Attempt(DropRowsToRetry);
            done = rows.Count(row => row is not null);
            void Work() =>
                Workers.For(
                    threads,
                    threads,
                    _ =>
                        Attempt(() =>
                        {
                            while (Take(1) is [int index])
                            {
                                cancellation.ThrowIfCancellationRequested();
                                Keep(index, compute(index));
                            }
                        }),
                    CancellationToken.None
                );
            if (cluster is null)
                Work();
            else
                cluster.Round(() => Serve(cluster, Work));
            if (failure is not null)
                ExceptionDispatchInfo.Throw(failure);
            finish(rows!);
            progress?.Report(1);
        }
        finally
        {
            journal?.Dispose();
        }
    }

    private void DropRowsToRetry()
    {
        for (int index = 0; index < count; index++)
        {
            if (rows[index] is { } row && DeservesRetry(row))
                rows[index] = null;
        }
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

    private List<int> Take(int wanted)
    {
        lock (gate)
        {
            List<int> taken = [];
            for (; failure is null && next < count && taken.Count < wanted; next++)
            {
                if (rows[next] is null)
                    taken.Add(next);
            }
            return taken;
        }
    }

    private void Keep(int index, string row)
    {
        lock (gate)
        {
            journal?.Add(index, row);
            rows[index] = row;
            progress?.Report((double)++done / count);
        }
    }

    private void Serve(Cluster cluster, Action work)
    {
        var own = Task.Factory.StartNew(
            work,
            CancellationToken.None,
            TaskCreationOptions.LongRunning,
            TaskScheduler.Default
        );
        for (int working = cluster.Size - 1; working > 0; )
        {
            var (rank, message) = cluster.Receive();
            string[] lines = message.Split('\n'),
                request = lines[0].Split(' ');
            int wanted = int.Parse(request[0], CultureInfo.InvariantCulture);
            Attempt(() =>
            {
                if (request[1] != fingerprint)
                    throw new StudyException(
                        $"Rank {rank} has another study or other settings than rank 0.",
                        "Start every rank with the same files and the same command."
                    );
                foreach (string[] parts in lines.Skip(1).Select(line => line.Split(' ', 2)))
                    Keep(int.Parse(parts[0], CultureInfo.InvariantCulture), parts[1]);
                if (wanted == 0)
                    throw new OperationCanceledException($"Rank {rank} stopped.");
            });
            // Batches shrink towards the end, so that all ranks finish together.
            var batch = Take(
                Math.Min(
                    wanted,
                    Math.Max(int.Parse(request[2], CultureInfo.InvariantCulture), (count - next) / (2 * cluster.Size))
                )
            );
            cluster.Send(rank, string.Join(' ', batch));
            if (batch.Count == 0)
                working--;
        }
        own.Wait();
    }

    private void Assist(Cluster cluster, int threads, CancellationToken cancellation)
    {
        string[] finished = [];
        for (int wanted = threads; ; )
        {
            cluster.Send(
                0,
                string.Join(
                    '\n',
                    [$"{(failure is null ? wanted : 0)} {fingerprint} {threads}", .. finished.OfType<string>()]
                )
            );
            int[] batch =
            [
                .. cluster
                    .Receive()
                    .Message.Split(' ', StringSplitOptions.RemoveEmptyEntries)
                    .Select(number => int.Parse(number, CultureInfo.InvariantCulture)),
            ];
            if (batch.Length == 0)
                break;
            long started = Stopwatch.GetTimestamp();
            finished = new string[batch.Length];
            Attempt(() =>
                Workers.For(batch.Length, threads, i => finished[i] = $"{batch[i]} {compute(batch[i])}", cancellation)
            );
            wanted = (int)
                Math.Clamp(
                    batch.Length * BatchSeconds / Stopwatch.GetElapsedTime(started).TotalSeconds,
                    threads,
                    4.0 * Math.Max(threads, batch.Length)
                );
        }
    }
}
