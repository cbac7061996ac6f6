using System.Diagnostics;
using System.Globalization;

namespace MarkovianRobots;

// A job among ranks. Each other rank sends rank 0 a Request, with the rows of its last batch, and gets the numbers of
// its next batch back, with spaces between them. An empty batch tells it to stop.
internal sealed partial class Job
{
    /// <summary>A batch should take about this long, so that messages cost little beside the work.</summary>
    private const double BatchSeconds = 0.1;

    /// <summary>A batch is at most this many times the last, whose points may have been quick by chance.</summary>
    private const double MostBatchGrowth = 4;

    /// <summary>A batch holds at most the points that are left, divided by this many for each rank.</summary>
    private const int LeastBatchesLeftPerRank = 2;

    private static int ParseWhole(string text) => int.Parse(text, CultureInfo.InvariantCulture);

    private static int NextBatchSize(int lastSize, TimeSpan lastTime, int threads)
    {
        double byPace = lastSize * BatchSeconds / lastTime.TotalSeconds;
        double most = MostBatchGrowth * Math.Max(threads, lastSize);
        return (int)Math.Clamp(byPace, threads, most);
    }

    /// <summary>Rank 0's part: answers requests until every rank has been told to stop, beside its own work.</summary>
    private void Serve(Cluster cluster, Action work)
    {
        var ownWork = Task.Factory.StartNew(
            work,
            CancellationToken.None,
            TaskCreationOptions.LongRunning,
            TaskScheduler.Default
        );
        int workingRanks = cluster.Size - 1;
        while (workingRanks > 0)
        {
            var (rank, message) = cluster.Receive();
            var request = Request.Parse(message);
            Attempt(() => Accept(request, rank));

            var batch = Take(GrantedSize(request, cluster.Size));
            cluster.Send(rank, string.Join(' ', batch));
            if (batch.Count == 0)
                workingRanks--;
        }
        ownWork.Wait();
    }

    private void Accept(Request request, int rank)
    {
        if (request.Fingerprint != fingerprint)
        {
            throw new StudyException(
                $"Rank {rank} has another study or other settings than rank 0.",
                "Start every rank with the same files and the same command."
            );
        }
        foreach (string line in request.Finished)
        {
            string[] pointAndRow = line.Split(' ', 2);
            Keep(ParseWhole(pointAndRow[0]), pointAndRow[1]);
        }
        if (request.Wanted == 0)
            throw new OperationCanceledException($"Rank {rank} stopped.");
    }

    // Batches shrink towards the end, so that all ranks finish together.
    private int GrantedSize(Request request, int ranks)
    {
        int fairShare = (count - nextPoint) / (LeastBatchesLeftPerRank * ranks);
        return Math.Min(request.Wanted, Math.Max(request.Threads, fairShare));
    }

    /// <summary>Another rank's part: asks for batches and computes them, until it is told to stop.</summary>
    private void Assist(Cluster cluster, int threads, CancellationToken cancellation)
    {
        string[] finished = [];
        int wanted = threads;
        while (true)
        {
            var request = new Request(failure is null ? wanted : 0, fingerprint, threads, finished);
            cluster.Send(0, request.ToMessage());
            string[] numbers = cluster.Receive().Message.Split(' ', StringSplitOptions.RemoveEmptyEntries);
            int[] batch = Array.ConvertAll(numbers, ParseWhole);
            if (batch.Length == 0)
                return;

            long started = Stopwatch.GetTimestamp();
            finished = ComputeBatch(batch, threads, cancellation);
            wanted = NextBatchSize(batch.Length, Stopwatch.GetElapsedTime(started), threads);
        }
    }

    /// <summary>"point row" for each point that was finished: all of them, unless one failed.</summary>
    private string[] ComputeBatch(int[] batch, int threads, CancellationToken cancellation)
    {
        var lines = new string?[batch.Length];
        void Compute(int place) => lines[place] = $"{batch[place]} {compute(batch[place])}";

        Attempt(() => Workers.For(batch.Length, threads, Compute, cancellation));
        return [.. lines.OfType<string>()];
    }

    /// <summary>A rank's message to rank 0: the line "wanted fingerprint threads", then the finished lines.</summary>
    /// <param name="Wanted">The points that it asks for; zero says that it has failed.</param>
    /// <param name="Fingerprint">The job that it believes to be working on.</param>
    /// <param name="Threads">Its threads, each of which should get a point.</param>
    /// <param name="Finished">"point row" for each point of its last batch.</param>
    private sealed record Request(int Wanted, string Fingerprint, int Threads, string[] Finished)
    {
        public static Request Parse(string message)
        {
            string[] lines = message.Split('\n');
            string[] head = lines[0].Split(' ');
            return new(Wanted: ParseWhole(head[0]), Fingerprint: head[1], Threads: ParseWhole(head[2]), lines[1..]);
        }

        public string ToMessage() => string.Join('\n', [$"{Wanted} {Fingerprint} {Threads}", .. Finished]);
    }
}
