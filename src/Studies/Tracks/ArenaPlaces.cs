namespace MarkovianRobots;

/// <summary>Where the points of tracks lie in an arena. All that tracks need to know of its walls is here.</summary>
internal sealed class ArenaPlaces(Arena arena)
{
    /// <summary>A point may lie beyond a wall by this share of the box, as rounding puts it.</summary>
    private const double Rounding = 1e-9;

    private readonly Domain domain = arena.Domain;
    private readonly double[] fieldVelocity = arena.Velocity;
    private readonly bool[] wraps = [.. arena.Domain.Axes.Select(axis => Wraps(arena.Domain, axis))];

    /// <summary>What becomes of a track at a wall.</summary>
    private enum Passage
    {
        StaysInside,
        Ends,
        GoesRound,
    }

    public int Dimension => domain.Dimension;

    /// <summary>Whether a coordinate along an axis means the same place as one a box further on.</summary>
    public static bool Wraps(Domain domain, int axis) => PassageAt(domain.WallAt(axis, End.Low)) == Passage.GoesRound;

    /// <summary>The refusal of tracks of which a large share lies outside the arena.</summary>
    public static StudyException MostlyOutside(TrackSamples samples, Domain domain, double share)
    {
        string Range(int axis)
        {
            double low = samples.Tracks.Min(track => track.Axes[axis].Min());
            double high = samples.Tracks.Max(track => track.Axes[axis].Max());
            return $"{SpaceTime.AxisNames[axis]} from {new Interval(low, high)}";
        }

        string farCorner = string.Join(", ", domain.Lengths.Select(length => length.Text()));
        string ranges = Words.List(Enumerable.Range(0, samples.Dimension).Select(Range));
        return new(
            $"{share.Percent()} of the tracks' points lie outside the arena, which runs from the origin to "
                + $"({farCorner}): they have {ranges}.",
            "Give the table's coordinates of the arena's corner (--origin) and the length of their unit (--scale), or "
                + "change the arena's size.",
            "size"
        );
    }

    /// <summary>A point's place in the arena, in the field's frame; false if it lies outside.</summary>
    public bool TryPlace(SampledTrack track, int point, Span<double> place)
    {
        bool inside = true;
        for (int axis = 0; axis < wraps.Length; axis++)
        {
            double length = domain.Lengths[axis];
            double at = track.Axes[axis][point] - fieldVelocity[axis] * track.Times[point];
            if (wraps[axis])
                at -= Math.Floor(at / length) * length;

            inside &= at >= -Rounding * length && at <= (1 + Rounding) * length;
            place[axis] = Math.Clamp(at, 0, length);
        }
        return inside;
    }

    /// <summary>The distance from a bin's edge to the nearest wall that robots feel; infinite without one.</summary>
    public double DistanceToWall(Binning binning, int bin)
    {
        double[] centre = binning.Centre(bin);
        return domain
            .Walls.Where(wall => PassageAt(wall) != Passage.GoesRound)
            .Select(wall => Depth(wall, centre[wall.Axis]) - binning.Width(wall.Axis) / 2)
            .DefaultIfEmpty(double.PositiveInfinity)
            .Min();
    }

    /// <summary>Whether a track's last point is within a distance of a wall at which tracks end.</summary>
    public bool EndsNearExit(SampledTrack track, double distance) =>
        domain.Walls.Any(wall => PassageAt(wall) == Passage.Ends && Depth(wall, track.Axes[wall.Axis][^1]) < distance);

    private static Passage PassageAt(NamedWall wall) =>
        wall.Rule switch
        {
            Wall.Reflecting or Wall.Sliding or Wall.Scattering => Passage.StaysInside,
            Wall.Absorbing => Passage.Ends,
            Wall.Periodic => Passage.GoesRound,
        };

    /// <summary>How far inside a wall a coordinate lies.</summary>
    private double Depth(NamedWall wall, double coordinate) =>
        wall.End switch
        {
            End.Low => coordinate,
            End.High => domain.PositionOf(wall) - coordinate,
        };
}
