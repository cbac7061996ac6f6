using System.Diagnostics;

namespace MarkovianRobots.Benchmarks;

/// <summary>Reads ten million rows of tracks, sorted by frame as trackpy gives them, in a process of its own.</summary>
internal static class Reading
{
    private const int Particles = 10_000;
    private const int Frames = 1_000;
    private const double GoalSeconds = 15;
    private const double GoalMegabytes = 1_000;

    public static void Measure()
    {
        var folder = Directory.CreateTempSubdirectory("tracks");
        try
        {
            string path = Path.Combine(folder.FullName, "tracks.csv");
            Write(path);
            double[] ours = Numbers($"dotnet {typeof(Reading).Assembly.Location} read '{path}'");
            double[] pandas = Numbers($"/usr/bin/python3 benchmarks/peers/pandas_read.py '{path}'");

            string size = $"{Particles * Frames:N0} rows, {Round(new FileInfo(path).Length / 1e6)} MB";
            Header(size, "Time", "CPU time", "Peak memory", "Goal");
            bool met = ours is [< GoalSeconds, _, < GoalMegabytes];
            Print("`TrackFile.Read`, into tracks", ours, Against(met, $"{GoalSeconds} s and {GoalMegabytes:N0} MB"));
            Print("`pandas.read_csv` of the four columns, not grouped", pandas, "none");
        }
        finally
        {
            folder.Delete(recursive: true);
        }
    }

    /// <summary>Prints the seconds, the seconds of CPU time, and the peak memory in MB.</summary>
    public static void RunJob(string path)
    {
        TrackTable? table = null;
        double seconds = Seconds(() => table = TrackFile.Read(path));
        if (table is not { Points: Particles * Frames, Tracks.Count: Particles })
            throw new InvalidOperationException($"The tracks were misread: {table}");

        using var process = Process.GetCurrentProcess();
        Console.WriteLine($"{seconds} {process.TotalProcessorTime.TotalSeconds} {process.PeakWorkingSet64 / 1e6}");
    }

    private static void Print(string reader, double[] costs, string goal)
    {
        if (costs is not [var seconds, var cpuSeconds, var megabytes])
            return;

        Row(reader, $"{Round(seconds)} s", $"{Round(cpuSeconds)} s", $"{Round(megabytes)} MB", goal);
    }

    // Positions have all 17 digits, as pandas writes them.
    private static void Write(string path)
    {
        const double fieldOfView = 1024;
        var random = new Random(1);
        double[] xs = [.. Enumerable.Range(0, Particles).Select(_ => fieldOfView * random.NextDouble())];
        double[] ys = [.. Enumerable.Range(0, Particles).Select(_ => fieldOfView * random.NextDouble())];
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
}
