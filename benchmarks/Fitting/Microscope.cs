using System.Globalization;

namespace MarkovianRobots.Benchmarks;

/// <summary>A track, and the true state at each of its points.</summary>
internal sealed record FilmedTrack(Track Track, int[] States);

/// <summary>Films swimmers as an experiment does: in tracks of uneven length, with noise and lost frames.</summary>
/// <param name="FrameTime">The time between frames.</param>
/// <param name="Noise">The localisation error of one coordinate.</param>
internal sealed record Microscope(double FrameTime, double Noise)
{
    /// <summary>Swimmers forget their first state in so many frames before they are filmed.</summary>
    private const int UnfilmedFrames = 30;

    /// <summary>The number of frames in a track is drawn evenly from this range.</summary>
    public Interval Lengths { get; init; } = new(8, 80);

    public double LostShare { get; init; } = 0.05;

    /// <summary>If given, positions are rounded to multiples of this.</summary>
    public double? Pixel { get; init; }

    /// <summary>The axes that are recorded; by default all.</summary>
    public int? Axes { get; init; }

    /// <summary>If given, only this part of the box along each axis is seen, and a track ends as it leaves.</summary>
    public Interval? Window { get; init; }

    public List<FilmedTrack> Film(Swimmer swimmer, int points, int seed)
    {
        var random = new Random(seed);
        List<FilmedTrack> tracks = [];
        int filmed = 0;
        while (filmed < points)
        {
            double[] start = Array.ConvertAll(swimmer.Box, length => length * random.NextDouble());
            int length = (int)(Lengths.Low + random.NextDouble() * (Lengths.High - Lengths.Low));
            var frames = swimmer.Frames(start, FrameTime, random).Skip(UnfilmedFrames).Take(length);
            foreach (
                var visit in Visits(frames.Select((at, frame) => new Frame(frame, at.Position, at.State)), swimmer)
            )
            {
                var seen = visit.FindAll(_ => random.NextDouble() >= LostShare);
                if (seen.Count == 0)
                    continue;
                tracks.Add(Record(seen, tracks.Count + 1, random));
                filmed += seen.Count;
            }
        }
        return tracks;
    }

    /// <summary>The runs of successive frames in which the swimmer is in view.</summary>
    private IEnumerable<List<Frame>> Visits(IEnumerable<Frame> frames, Swimmer swimmer)
    {
        bool IsInView(Frame frame) =>
            Window is not { } window
            || frame
                .Position.Take(Axes ?? int.MaxValue)
                .Select((at, axis) => at / swimmer.Box[axis])
                .All(window.Contains);

        List<Frame> visit = [];
        foreach (var frame in frames)
        {
            if (IsInView(frame))
            {
                visit.Add(frame);
                continue;
            }
            yield return visit;
            visit = [];
        }
        yield return visit;
    }

    private FilmedTrack Record(List<Frame> frames, int number, Random random)
    {
        double Rounded(double at) => Pixel is { } pixel ? pixel * Math.Round(at / pixel) : at;
        double[] Along(int axis) =>
            [.. frames.Select(frame => Rounded(frame.Position[axis] + Noise * Swimmer.Gaussian(random)))];
        double[][] axes = [.. Enumerable.Range(0, Axes ?? frames[0].Position.Length).Select(Along)];
        double[] times = [.. frames.Select(frame => frame.Number * FrameTime)];
        var track = new Track(number.ToString(CultureInfo.InvariantCulture), times, axes);
        return new(track, [.. frames.Select(frame => frame.State)]);
    }

    private sealed record Frame(int Number, double[] Position, int State);
}
