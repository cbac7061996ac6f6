namespace MarkovianRobots;

/// <summary>What a fit needs of its tracks, and the words when they do not have it.</summary>
internal static class FitInput
{
    /// <summary>With fewer steps, the statistics are too far from Gaussian for an error bar.</summary>
    public const int FewestSteps = 200;

    /// <summary>With more of the points outside the arena, the units or the origin must be wrong.</summary>
    private const double MostOutside = 0.05;

    /// <summary>Noise may put a point this share of the box beyond a wall.</summary>
    private const double WallTolerance = 0.02;

    public static void RequireSize(long points)
    {
        Limits.AtMost(points, Limits.FittedPoints, "points in a fit", "Fit a part of the tracks.");
        if (points < FewestSteps)
            throw TooFew($"The tracks have {points.Count()} points");
    }

    public static void RequireSteps(StepSizes sizes)
    {
        if (sizes.Scales > 0 && sizes.LongestSpan >= 2)
            return;
        throw new StudyException(
            $"The tracks with frames {sizes.FrameTime.Text(4)} apart hardly ever move over three successive frames.",
            "Give more or longer tracks of moving robots, at even intervals, or leave these out."
        );
    }

    /// <summary>Refuses tracks of which too little is left away from the edges.</summary>
    public static void RequireUsedSteps(long steps)
    {
        if (steps < FewestSteps)
            throw TooFew(
                $"Only {steps.Count()} steps of one frame lie out of reach of the walls and the window's edges"
            );
    }

    /// <summary>Refuses a given noise that alone would make longer steps than the tracks have.</summary>
    public static void RequireRoomFor(double? noise, FitData data)
    {
        const double Chance = 1.25;
        double most = data.MostNoise;
        if (noise > Chance * most)
        {
            throw new StudyException(
                $"The noise is given as {noise.Value.Text()}, but steps as short as the tracks' allow at most "
                    + $"{most.Text(2)}.",
                "Give it in the study's units, not in pixels, or leave it out to have it fitted."
            );
        }
    }

    /// <summary>The number of axes that the tracks have: the arena's, or two for space seen from above.</summary>
    public static int RecordedAxes(IReadOnlyList<Track> tracks, Arena arena)
    {
        bool Moves(int axis) => tracks.Any(track => axis < track.Dimension && TrackSamples.Varies(track.Axes[axis]));
        int recorded = 1 + Enumerable.Range(0, SpaceTime.MostAxes).LastOrDefault(Moves);
        bool isSeenFromAbove = recorded == 2 && arena.Dimension == 3;
        if (recorded != arena.Dimension && !isSeenFromAbove)
        {
            throw new StudyException(
                $"The tracks move in {recorded}D, and the study is {arena.Dimension}D.",
                $"Give the arena {recorded} {(recorded == 1 ? "length" : "lengths")}, or name the tracks' axes "
                    + "(--columns). Only a 3D study may be seen with an axis fewer, along x and y.",
                "size"
            );
        }
        if (isSeenFromAbove)
            RequireIdleDepth(arena);
        return recorded;
    }

    public static Track WithAxes(Track track, int axes) =>
        track.Dimension <= axes ? track : new(track.Name, track.TimeArray, track.Axes[..axes], trusted: true);

    /// <summary>The domain along its first axes.</summary>
    public static Domain Projected(Domain domain, int axes) =>
        new(domain.Lengths[..axes], domain.Walls.Where(wall => wall.Axis < axes).Select(wall => wall.Rule));

    public static void RequireInside(MeasuredTracks measured, Domain domain)
    {
        var samples = measured.Samples;
        int[] bounded = [.. Enumerable.Range(0, samples.Dimension).Where(axis => !domain.IsPeriodic(axis))];
        bool IsBeyond(int axis, double at) => Math.Abs(at / domain.Lengths[axis] - 0.5) > 0.5 + WallTolerance;
        long Outside(SampledTrack track) =>
            Enumerable
                .Range(0, track.Length)
                .LongCount(point => Array.Exists(bounded, axis => IsBeyond(axis, track.Axes[axis][point])));

        double share = (double)samples.Tracks.Sum(Outside) / samples.Points;
        if (share > MostOutside)
            throw ArenaPlaces.MostlyOutside(samples, domain, share);
    }

    private static StudyException TooFew(string count) =>
        new(
            $"{count}, and a fit needs at least {FewestSteps} steps.",
            "Give more or longer tracks: several files are pooled. Some thousand points determine a simple motif."
        );

    private static void RequireIdleDepth(Arena arena)
    {
        const int Depth = 2;
        if (arena.Fields.All.FirstOrDefault(each => each.Formula.DependsOn(SpaceTime.AxisNames[Depth])) is { } deep)
        {
            throw new StudyException(
                $"The {deep.Noun} depends on z, which the tracks do not have.",
                "Give tracks in 3D, or write the field at the plane of focus, without z.",
                NamedField.SubjectOf(deep.Name)
            );
        }
        if (arena.Domain.MattersAlong(Depth))
        {
            throw new StudyException(
                "The walls across z change which robots are seen, and the tracks have no z to allow for that.",
                "Make those walls reflecting or periodic.",
                "walls"
            );
        }
    }
}
