namespace MarkovianRobots;

/// <summary>A place in an arena at a time. Along an axis that was not seen, or does not exist, it is at zero.</summary>
internal readonly record struct Place(double X, double Y, double Z, double Time)
{
    /// <summary>By the place in a point of <see cref="SpaceTime"/>.</summary>
    public double this[int coordinate] => ((ReadOnlySpan<double>)[X, Y, Z, Time])[coordinate];

    /// <summary>
    /// The place of a track's point: wrapped into the box, or moved to the wall that noise put it past.
    /// </summary>
    public static Place Of(FitTrack track, int point, Domain domain)
    {
        Span<double> position = [0, 0, 0];
        for (int axis = 0; axis < track.Axes.Length; axis++)
        {
            double length = domain.Lengths[axis];
            double at = track.Axes[axis][point];
            if (domain.IsPeriodic(axis))
                at -= Math.Floor(at / length) * length;
            position[axis] = Math.Clamp(at, 0, length);
        }
        return new(position[0], position[1], position[2], track.Times[point]);
    }

    /// <summary>As a point of <see cref="SpaceTime"/>, in the frame that travels with an arena's fields.</summary>
    public double[] InFrameOf(Arena arena) => arena.InFieldFrame([X, Y, Z, Time]);

    public double[] FieldsIn(Arena arena) => arena.Fields.At(InFrameOf(arena));
}
