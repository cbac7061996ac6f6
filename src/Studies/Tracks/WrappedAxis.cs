namespace MarkovianRobots;

/// <summary>
/// A periodic axis of length L, along which a recording's tracks may have been wrapped. A step that crosses the box
/// shows as L less its own length, and a step is the likelier to cross the longer it is. So crossings fall short of L
/// by b = Σs²/Σ|s| on average, over the other steps s. See "Periodic axes" in docs/tracks.md.
/// </summary>
internal sealed class WrappedAxis
{
    /// <summary>A wrapped track may always span this many boxes.</summary>
    private const double WrappedSpan = 1.05;

    /// <summary>Noise is shorter than b, so it takes a wrapped track no more than so many b beyond its box.</summary>
    private const double NoiseReach = 8;

    /// <summary>Crossings can be told from other steps if the tracks' extent is over so many b.</summary>
    private const double StepsInExtent = 10;

    private const int FewestCrossings = 3;

    /// <summary>In wrapped tracks, at least this share of the leaps go from one end to the other.</summary>
    private const double LeastCrossingShare = 0.9;

    /// <summary>Crossings may fall short by so many b, since robots may be faster at the ends. Empirical.</summary>
    private const double MostShortfall = 3;

    /// <summary>The standard errors from which the crossings do not fit L.</summary>
    private const double Significant = 4;

    private readonly int axis;
    private readonly double length;

    /// <summary>The distance from the lowest coordinate of all tracks to the highest.</summary>
    private readonly double extent;

    /// <summary>b.</summary>
    private readonly double typicalStep;

    /// <summary>The steps over more than half of the extent.</summary>
    private readonly List<Interval> leaps = [];

    public WrappedAxis(IReadOnlyList<Track> tracks, int axis, double length)
    {
        this.axis = axis;
        this.length = length;
        List<double[]> series = [.. tracks.Select(track => track.Axes[axis]).Where(along => along.Length > 0)];
        extent = series.Count == 0 ? 0 : series.Max(along => along.Max()) - series.Min(along => along.Min());

        double lengths = 0;
        double squares = 0;
        foreach (double[] along in series)
        {
            for (int to = 1; to < along.Length; to++)
            {
                double step = Math.Abs(along[to] - along[to - 1]);
                if (step > extent / 2)
                {
                    leaps.Add(new(Math.Min(along[to - 1], along[to]), Math.Max(along[to - 1], along[to])));
                    continue;
                }
                lengths += step;
                squares += step * step;
            }
        }
        typicalStep = lengths > 0 ? squares / lengths : 0;
    }

    /// <exception cref="StudyException">The tracks were wrapped at another length than L.</exception>
    public void RequireSameLength(string? file)
    {
        var crossings = Crossings();
        if (crossings.Count == 0)
            return;

        double meanCrossing = crossings.Average(crossing => crossing.High - crossing.Low);
        double shortfall = length - meanCrossing;
        double chance = Significant * typicalStep / Math.Sqrt(crossings.Count);
        if (shortfall >= -chance && shortfall <= MostShortfall * typicalStep + chance)
            return;

        double wrappedAt = meanCrossing + typicalStep;
        throw new StudyException(
            $"Along {SpaceTime.AxisNames[axis]} the tracks look wrapped at a length of about {wrappedAt.Text(3)}, and "
                + $"the arena is {length.Text()} long: {crossings.Count.Count()} steps go from one end of their range "
                + "to the other.",
            "Give the length of the table's unit (--scale), or change the arena's size.",
            "size",
            file
        );
    }

    /// <summary>Takes each step the short way round. Gives the same array if that changes nothing.</summary>
    public double[] Unwrap(double[] along)
    {
        if (along.Length < 2 || along.Max() - along.Min() > WidestSpan())
            return along;

        double[]? unwrapped = null;
        double shift = 0;
        for (int to = 1; to < along.Length; to++)
        {
            shift -= Math.Round((along[to] - along[to - 1]) / length) * length;
            if (shift == 0)
                continue;

            unwrapped ??= [.. along];
            unwrapped[to] += shift;
        }
        return unwrapped ?? along;
    }

    // Where steps are long beside the box, a wider track is more likely one that was never wrapped.
    private double WidestSpan()
    {
        bool stepsAreShort = StepsInExtent * typicalStep < length;
        double withNoise = stepsAreShort ? length + NoiseReach * typicalStep : 0;
        return Math.Max(WrappedSpan * length, withNoise);
    }

    /// <summary>The leaps from end to end; none unless they look like those of wrapped tracks.</summary>
    private List<Interval> Crossings()
    {
        var crossings = leaps.FindAll(leap => leap.High - leap.Low > extent - NoiseReach * typicalStep);
        bool standOut = StepsInExtent * typicalStep < extent;
        bool areEnough = crossings.Count >= Math.Max(FewestCrossings, LeastCrossingShare * leaps.Count);

        // Lost detections that are written as 0 or −1 all leap to one place.
        bool endsVary =
            crossings.Exists(crossing => crossing.Low != crossings[0].Low)
            && crossings.Exists(crossing => crossing.High != crossings[0].High);
        return standOut && areEnough && endsVary ? crossings : [];
    }
}
