using System.Diagnostics;

namespace MarkovianRobots.Benchmarks;

/// <summary>
/// Reads ten million rows of tracks, sorted by frame as trackpy gives them, in a process of its own.
/// Expect about the memory of pandas and half as much time again, for rows that are also grouped into tracks.
/// </summary>
internal static class Reading
{
    private const int Particles = 10_000;
    private const int Frames = 1_000;
    private const double FieldOfView = 1024;
    private const double BytesPerMegabyte = 1e6;
    private const double GoalSeconds = 15;
    private const double GoalMegabytes = 1_000;

    public static void Measure()
    {
        var folder = Directory.CreateTempSubdirectory("tracks");
        try
        {
            string path = Path.Combine(folder.FullName, "tracks.csv");
            WriteRandomWalks(path);
            CompareReaders(path);
        }
        finally
        {
            folder.Delete(recursive: true);
        }
    }

    /// <summary>Prints the seconds, the seconds of CPU time, and the peak memory in MB.</summary>
    public static void RunHere(string path)
    {
        TrackTable? table = null;
        double seconds = Time.Once(() => table = TrackFile.Read(path));
        if (table is not { Points: Particles * Frames, Tracks.Count: Particles })
            throw new InvalidOperationException($"The tracks were misread: {table}");

        using var process = Process.GetCurrentProcess();
        double cpuSeconds = process.TotalProcessorTime.TotalSeconds;
        Console.WriteLine($"{seconds} {cpuSeconds} {process.PeakWorkingSet64 / BytesPerMegabyte}");
    }

    private static void CompareReaders(string path)
    {
        var ours = CostOf($"{Shell.ThisProgram} read '{path}'");
        var pandas = CostOf($"{Shell.Python} benchmarks/peers/pandas_read.py '{path}'");

        double fileMegabytes = new FileInfo(path).Length / BytesPerMegabyte;
        string size = $"{Particles * Frames:N0} rows, {Table.Round(fileMegabytes)} MB";
        bool isMet = ours is { Seconds: < GoalSeconds, Megabytes: < GoalMegabytes };
        string goal = Table.Goal($"{GoalSeconds} s and {GoalMegabytes:N0} MB", isMet);
        Table.Header(size, "Time", "CPU time", "Peak memory", "Goal");
        PrintRow("`TrackFile.Read`, into tracks", ours, goal);
        PrintRow("`pandas.read_csv` of the four columns, not grouped", pandas, Table.NoGoal);
    }

    // Null for a reader that is not installed, which prints nothing.
    private static Cost? CostOf(string command)
    {
        if (Shell.Numbers(command) is not [var seconds, var cpuSeconds, var megabytes])
            return null;

        return new(seconds, cpuSeconds, megabytes);
    }

    private static void PrintRow(string reader, Cost? cost, string goal)
    {
        if (cost is null)
            return;

        Table.Row(
            reader,
            $"{Table.Round(cost.Seconds)} s",
            $"{Table.Round(cost.CpuSeconds)} s",
            $"{Table.Round(cost.Megabytes)} MB",
            goal
        );
    }

    // Positions have all 17 digits, as pandas writes them.
    private static void WriteRandomWalks(string path)
    {
        var random = new Random(1);
        double[] xs = [.. Enumerable.Range(0, Particles).Select(_ => FieldOfView * random.NextDouble())];
        double[] ys = [.. Enumerable.Range(0, Particles).Select(_ => FieldOfView * random.NextDouble())];
        using var writer = new StreamWriter(path);
        writer.WriteLine("y,x,mass,size,ecc,frame,particle");
        for (int frame = 0; frame < Frames; frame++)
        {
            for (int particle = 0; particle < Particles; particle++)
            {
                xs[particle] += random.NextDouble() - 0.5;
                ys[particle] += random.NextDouble() - 0.5;
                writer.WriteLine($"{ys[particle]},{xs[particle]},2541.75,2.3125,0.0625,{frame},{particle}");
            }
        }
    }

    private sealed record Cost(double Seconds, double CpuSeconds, double Megabytes);
}
