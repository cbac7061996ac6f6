using System.Runtime.CompilerServices;

namespace MarkovianRobots;

/// <summary>
/// An axis that is continued beyond its mirrors and seams by images of the arena, so that a path goes straight on.
/// </summary>
internal sealed class UnfoldedAxis
{
    private readonly double length;
    private readonly bool isRing;
    private readonly double period;
    private readonly double frequency;

    public UnfoldedAxis(Domain domain, int axis)
    {
        var edges = GridEdges.Of(domain, axis);
        length = domain.Lengths[axis];
        isRing = edges.IsRing;
        period = isRing ? length : 2 * length;
        frequency = 1 / period;

        // Beyond a mirror lies the image of the opposite wall.
        Brink Towards(End end, End opposite, double own, double image)
        {
            if (Absorbs(edges.At(end)))
                return new(own, (int)NamedWall.SideAt(axis, end));
            double position = Absorbs(edges.At(opposite)) ? image : image * double.PositiveInfinity;
            return new(position, (int)NamedWall.SideAt(axis, opposite));
        }
        Low = Towards(End.Low, End.High, own: 0, image: -length);
        High = Towards(End.High, End.Low, own: length, image: 2 * length);
    }

    public Brink Low { get; }

    public Brink High { get; }

    /// <summary>The place in the arena of which a coordinate is an image; and −1 for a mirror image, else 1.</summary>
    [MethodImpl(Lanes.Inline)]
    public (double Place, double Sign) Fold(double coordinate)
    {
        if (coordinate >= 0 && coordinate <= length)
            return (coordinate, 1);

        double image = Math.Floor(coordinate / length);
        double within = Math.Clamp(coordinate - image * length, 0, length);
        return isRing || double.IsEvenInteger(image) ? (within, 1) : (length - within, -1);
    }

    /// <summary>The places of <see cref="Fold(double)"/>, in lanes.</summary>
    [MethodImpl(Lanes.Inline)]
    public T Fold<T>(T coordinate)
        where T : struct, ILanes<T>
    {
        T within = WithinPeriod(coordinate);
        return T.Max(T.Min(within, 2 * length - within), 0);
    }

    /// <summary>Its signs.</summary>
    [MethodImpl(Lanes.Inline)]
    public T Sign<T>(T coordinate)
        where T : struct, ILanes<T> => T.IfLess(length, WithinPeriod(coordinate), -1, 1);

    private static bool Absorbs(GridEdge edge) =>
        edge switch
        {
            GridEdge.Absorb => true,
            GridEdge.Mirror or GridEdge.Wrap => false,
        };

    [MethodImpl(Lanes.Inline)]
    private T WithinPeriod<T>(T coordinate)
        where T : struct, ILanes<T> => T.MultiplyAdd(T.Floor(coordinate * frequency), -period, coordinate);

    /// <summary>Where a path leaves, or infinity; and the <see cref="MarkovianRobots.Side"/> that it takes.</summary>
    public readonly record struct Brink(double Position, int Side);
}
