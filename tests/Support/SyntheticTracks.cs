using MathNet.Numerics.Distributions;

namespace MarkovianRobots.Tests;

/// <summary>Tracks with known figures, and what cameras and trackers do to them.</summary>
internal static class SyntheticTracks
{
    public static List<Track> Simulated(Study study, int robots, int frames, int seed)
    {
        var times = Enumerable.Range(0, frames).Select(frame => (double)frame);
        return [.. Simulation.Tracks(study, times, new() { Robots = robots, Seed = seed })];
    }

    /// <summary>Tracks in 2D that begin between 40 and 160 along each axis.</summary>
    public static List<Track> Brownian(
        int tracks,
        int frames,
        double frameTime,
        double diffusion = 1,
        double noise = 0,
        int seed = 1
    )
    {
        var random = new Random(seed);
        double[] Along()
        {
            var seen = new double[frames];
            double at = 40 + 120 * random.NextDouble();
            for (int frame = 0; frame < frames; frame++)
            {
                seen[frame] = at + Normal.Sample(random, 0, noise);
                at += Normal.Sample(random, 0, Math.Sqrt(2 * diffusion * frameTime));
            }
            return seen;
        }
        double[] times = [.. Enumerable.Range(0, frames).Select(frame => frame * frameTime)];
        return [.. Enumerable.Range(0, tracks).Select(track => new Track($"{track}", times, Along(), Along()))];
    }

    public static double Wrap(double at, double length) => at - length * Math.Floor(at / length);

    public static Track Retimed(Track track, Func<double, double> time) =>
        new(track.Name, [.. track.Times.Select(time)], track.Axes);

    public static Track Moved(Track track, Func<double, double> place) =>
        new(track.Name, track.Times, [.. track.Axes.Select(along => along.Select(place).ToArray())]);

    public static Track Keep(Track track, Func<int, bool> isSeen)
    {
        int[] kept = [.. Enumerable.Range(0, track.Times.Count).Where(isSeen)];
        double[] Kept(IReadOnlyList<double> values) => Array.ConvertAll(kept, frame => values[frame]);
        return new(track.Name, Kept(track.Times), [.. track.Axes.Select(Kept)]);
    }

    public static string Csv(List<Track> tracks)
    {
        IEnumerable<string> Rows(Track track) =>
            track.Times.Select(
                (time, i) => $"{track.Name},{time.Exact()},{track.Axes[0][i].Exact()},{track.Axes[1][i].Exact()}\n"
            );
        return "track,time,x,y\n" + string.Concat(tracks.SelectMany(Rows));
    }
}
