namespace MarkovianRobots;

/// <summary>A track as a fit sees it: unwrapped, with its frames numbered. A twin is a copy with other axes.</summary>
/// <param name="Name">Its name.</param>
/// <param name="Times">The times on the study's clock.</param>
/// <param name="Frames">The number of each point's frame.</param>
/// <param name="Axes">The coordinates along each axis that was recorded.</param>
/// <param name="Clock">The place of its frame time in <see cref="FitData.Clocks"/>.</param>
/// <param name="View">The edges of its recording.</param>
internal sealed record FitTrack(
    string Name,
    double[] Times,
    long[] Frames,
    double[][] Axes,
    int Clock,
    FieldOfView View
)
{
    /// <summary>Stands for a point that the track does not have.</summary>
    public const int None = -1;

    /// <summary>An interval within this part of a frame of a whole number of frames is taken as that number.</summary>
    private const double JitterTolerance = 0.25;

    /// <summary>Any other interval counts as a gap of so many frames, which no statistic spans.</summary>
    private const int Break = 1 << 20;

    public int Length => Times.Length;

    /// <summary>The group of its first stretch; the others follow.</summary>
    public int FirstGroup { get; init; }

    /// <summary>The equal stretches into which it is divided for error bars.</summary>
    public int Stretches { get; init; } = 1;

    /// <summary>For a twin, the true state at each point.</summary>
    public byte[]? States { get; init; }

    public static long[] NumberFrames(double[] times, double frameTime)
    {
        var frames = new long[times.Length];
        for (int point = 1; point < times.Length; point++)
        {
            double interval = Math.Min(Break, (times[point] - times[point - 1]) / frameTime);
            double whole = Math.Max(1, Math.Round(interval));
            frames[point] = frames[point - 1] + (Math.Abs(interval - whole) <= JitterTolerance ? (long)whole : Break);
        }
        return frames;
    }

    /// <summary>The point that lies so many frames later; <see cref="None"/> in a gap or past the end.</summary>
    public int After(int point, int frames)
    {
        long wanted = Frames[point] + frames;
        int latest = Math.Min(point + frames, Frames.Length - 1);
        if (Frames[latest] <= wanted)
            return Frames[latest] == wanted ? latest : None;

        int found = Frames.AsSpan(point, latest - point).BinarySearch(wanted);
        return found < 0 ? None : point + found;
    }

    /// <summary>
    /// The scalar product, along some axes, of two displacements that each go from a point to another.
    /// </summary>
    public double Product(int[] axes, TrackStep first, TrackStep second)
    {
        double sum = 0;
        foreach (int axis in axes)
        {
            double[] along = Axes[axis];
            sum += (along[first.To] - along[first.From]) * (along[second.To] - along[second.From]);
        }
        return sum;
    }

    public double Distance(int[] axes, TrackStep step) => Math.Sqrt(Product(axes, step, step));
}
