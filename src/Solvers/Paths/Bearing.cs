using System.Runtime.CompilerServices;

namespace MarkovianRobots;

/// <summary>
/// Headings, and in 3D two directions across each that are carried along without twist. A path then depends smoothly
/// on its turns, which a quadrature needs.
/// </summary>
internal struct Bearing<T>
    where T : struct, ILanes<T>
{
    public PerAxis<T> Heading;

    private PerAxis<T> left;
    private PerAxis<T> up;

    /// <summary>Heads along x, and in 3D is spun about it by an angle.</summary>
    [MethodImpl(Lanes.Inline)]
    public void Reset(Angle<T> twist)
    {
        this = default;
        Heading[0] = 1;
        left[1] = twist.Cos;
        left[2] = twist.Sin;
        up[1] = 0 - twist.Sin;
        up[2] = twist.Cos;
    }

    /// <summary>Turns in the plane, by an angle with a sign.</summary>
    [MethodImpl(Lanes.Inline)]
    public void Turn(Angle<T> angle)
    {
        T alongX = Heading[0];
        T alongY = Heading[1];
        Heading[0] = angle.Cos * alongX - angle.Sin * alongY;
        Heading[1] = angle.Sin * alongX + angle.Cos * alongY;
    }

    /// <summary>Turns in space, towards an azimuth that counts from the left upwards.</summary>
    [MethodImpl(Lanes.Inline)]
    public void Turn(Angle<T> angle, Angle<T> azimuth)
    {
        for (int axis = 0; axis < SpaceTime.MostAxes; axis++)
        {
            T side = T.MultiplyAdd(azimuth.Cos, left[axis], azimuth.Sin * up[axis]);
            T changeOfSide = (angle.Cos - 1) * side - angle.Sin * Heading[axis];
            Heading[axis] = T.MultiplyAdd(angle.Cos, Heading[axis], angle.Sin * side);
            left[axis] = T.MultiplyAdd(azimuth.Cos, changeOfSide, left[axis]);
            up[axis] = T.MultiplyAdd(azimuth.Sin, changeOfSide, up[axis]);
        }
    }

    /// <summary>Turns in space by a small angle, given by its components across the heading.</summary>
    [MethodImpl(Lanes.Inline)]
    public void Deflect(T towardsLeft, T towardsUp)
    {
        T angle = T.Sqrt(T.MultiplyAdd(towardsLeft, towardsLeft, towardsUp * towardsUp));
        T inverse = 1 / T.Max(angle, Variates<T>.Tiny);
        Turn(Angle<T>.Of(angle), new(towardsLeft * inverse, towardsUp * inverse));
    }
}

/// <summary>Angles, by their cosines and sines.</summary>
internal readonly record struct Angle<T>(T Cos, T Sin)
    where T : struct, ILanes<T>
{
    [MethodImpl(Lanes.Inline)]
    public static Angle<T> Of(T radians) => new(Elementary<T>.Cos(radians), Elementary<T>.Sin(radians));

    /// <summary>A share of a full turn.</summary>
    [MethodImpl(Lanes.Inline)]
    public static Angle<T> OfShare(T share) => Of(2 * Math.PI * share);

    /// <summary>From 0 to π.</summary>
    [MethodImpl(Lanes.Inline)]
    public static Angle<T> OfCosine(T cosine) => new(cosine, T.Sqrt(T.Max(1 - cosine * cosine, 0)));
}
