using System.Numerics;

namespace MarkovianRobots;

/// <summary>
/// The grid axes along which a quantity is odd: it changes sign when that axis is mirrored, as the x component of a
/// current does when x is. A density is even along every axis.
/// </summary>
/// <remarks>
/// Parity decides where on a <see cref="BoxGrid"/> a quantity lives: on the cells' faces along an axis in which it is
/// odd, and at their centres along one in which it is even. An odd quantity vanishes on a mirror wall, which is a face.
/// </remarks>
/// <param name="Bits">Bit a is set if the quantity is odd along grid axis a.</param>
internal readonly record struct Parity(int Bits)
{
    /// <summary>The number of different parities.</summary>
    public const int Kinds = 1 << BoxGrid.AxisCount;

    public static Parity Even => default;

    public int OddAxes => BitOperations.PopCount((uint)Bits);

    public bool IsOddAlong(int gridAxis) => (Bits >> gridAxis & 1) == 1;

    /// <summary>The parity after a derivative along an axis, or a product with the heading's component on it.</summary>
    public Parity FlippedAlong(int gridAxis) => new(Bits ^ 1 << gridAxis);
}
