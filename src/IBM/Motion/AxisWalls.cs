using System.Diagnostics;
using System.Runtime.CompilerServices;

namespace MarkovianRobots;

/// <summary>The two walls of one axis, at 0 and at its length, and how the simulation treats them.</summary>
/// <remarks>
/// A flight first ignores the walls: think of copies of the box laid end to end. Its end is then folded back from the
/// copy that it lies in, which is exact for any number of walls that it met on the way.
/// </remarks>
internal readonly struct AxisWalls
{
    public readonly int Axis;
    public readonly double Length;

    /// <summary>The same at both walls.</summary>
    public readonly Folding Folding;

    public readonly bool LowAbsorbs;
    public readonly bool HighAbsorbs;

    private readonly double inverseLength;

    private AxisWalls(Domain domain, int axis)
    {
        var low = WallTreatment.Of(domain.WallAt(axis, End.Low));
        var high = WallTreatment.Of(domain.WallAt(axis, End.High));
        if (low.Folding != high.Folding)
            throw new UnreachableException("The two walls of an axis must fold a flight in the same way.");

        Axis = axis;
        Length = domain.Lengths[axis];
        inverseLength = 1 / Length;
        Folding = low.Folding;
        LowAbsorbs = low.Absorbs;
        HighAbsorbs = high.Absorbs;
    }

    public bool Absorbs => LowAbsorbs || HighAbsorbs;

    /// <summary>Whether 0 and the length are one and the same place.</summary>
    public bool JoinsEnds =>
        Folding switch
        {
            Folding.Wrap => true,
            Folding.Mirror => false,
        };

    /// <summary>The walls of each axis of a domain.</summary>
    public static AxisWalls[] Of(Domain domain)
    {
        var walls = new AxisWalls[domain.Dimension];
        for (int axis = 0; axis < walls.Length; axis++)
            walls[axis] = new(domain, axis);
        return walls;
    }

    /// <summary>Brings the end of one robot's flight back into the box.</summary>
    [MethodImpl(Lanes.Inline)]
    public Folded Fold(double end)
    {
        double boxesAway = Math.Floor(end / Length);
        double inCopy = Math.Clamp(end - boxesAway * Length, 0, Length);
        return Folding switch
        {
            Folding.Wrap => new(inCopy, Windings: boxesAway, Reverses: false),
            Folding.Mirror when double.IsOddInteger(boxesAway) => new(Length - inCopy, Windings: 0, Reverses: true),
            Folding.Mirror => new(inCopy, Windings: 0, Reverses: false),
        };
    }

    /// <summary>The positions that <see cref="Fold"/> gives, for a vector of ends.</summary>
    [MethodImpl(Lanes.Inline)]
    public T PlaceOf<T>(T end)
        where T : struct, ILanes<T>
    {
        T place = Folding switch
        {
            Folding.Wrap => T.Max(T.MultiplyAdd(T.Floor(end * inverseLength), -Length, end), 0),
            Folding.Mirror => T.Abs(T.MultiplyAdd(T.Floor((end * inverseLength + 1) * 0.5), -2 * Length, end)),
        };
        return T.Min(place, Length);
    }

    /// <summary>How far a robot can swim straight on before a wall of this axis absorbs it.</summary>
    /// <param name="position">Its coordinate.</param>
    /// <param name="heading">Its heading's component along the axis.</param>
    public double Reach(double position, double heading) =>
        heading switch
        {
            < 0 when LowAbsorbs => Math.Max(0, -position / heading),
            > 0 when HighAbsorbs => Math.Max(0, (Length - position) / heading),
            _ => double.PositiveInfinity,
        };

    /// <summary>The end of a flight along one axis, after the walls.</summary>
    /// <param name="Position">The coordinate, within the box.</param>
    /// <param name="Windings">How often it went round a periodic axis; negative if backwards.</param>
    /// <param name="Reverses">Whether the heading's component along the axis changes sign.</param>
    public readonly record struct Folded(double Position, double Windings, bool Reverses);
}
