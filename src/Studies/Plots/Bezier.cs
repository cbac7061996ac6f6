using System.Numerics;

namespace MarkovianRobots;

/// <summary>
/// A cubic Bézier curve, B(s) = (1 − s)³·P0 + 3(1 − s)²s·P1 + 3(1 − s)s²·P2 + s³·P3 for s from 0 to 1. A point is
/// x + iy.
/// </summary>
internal sealed record Bezier(Complex Start, Complex FirstControl, Complex SecondControl, Complex End)
{
    /// <summary>B(0.5).</summary>
    public Complex Middle => (Start + 3 * FirstControl + 3 * SecondControl + End) / 8;

    /// <summary>B(0.4).</summary>
    public Complex BeforeMiddle => 0.216 * Start + 0.432 * FirstControl + 0.288 * SecondControl + 0.064 * End;

    /// <summary>The unit vector that points from the end back along the curve.</summary>
    public Complex Backward => Unit(SecondControl - End);

    public static Complex Unit(Complex direction) => direction / direction.Magnitude;
}
