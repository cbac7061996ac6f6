using MathNet.Numerics.LinearAlgebra;

namespace MarkovianRobots;

/// <summary>
/// Spreads a point over the cells of any mesh, with weights that give every cubic its value at the point. They are a
/// smooth bump times a cubic, so a function that is smooth within the bump's radius r is read to order r⁴.
/// </summary>
internal static class PointKernel
{
    private const int Moments = 4;

    /// <summary>The bump reaches this many times as far as the last cell that the moments need.</summary>
    private const double LeastReach = 1.25;

    /// <param name="mesh">The mesh.</param>
    /// <param name="point">The point's coordinate.</param>
    /// <param name="piece">Only cells whose centres lie in this range are used.</param>
    /// <param name="radius">The bump's radius, which is widened if it holds too few cells.</param>
    public static LagrangeNode[] Around(Mesh mesh, double point, Interval piece, double radius)
    {
        double[] centres = mesh.Centres();
        double DistanceOf(int cell) => Math.Abs(centres[cell] - point);
        bool IsInPiece(int cell) => centres[cell] > piece.Low && centres[cell] < piece.High;

        int[] nearest = [.. Enumerable.Range(0, mesh.Cells).Where(IsInPiece).OrderBy(DistanceOf)];
        int moments = Math.Min(Moments, nearest.Length);
        if (moments == 1)
            return [new(nearest[0], Weight: 1)];

        radius = Math.Max(radius, LeastReach * DistanceOf(nearest[moments - 1]));
        int[] cells = [.. nearest.TakeWhile(cell => DistanceOf(cell) < radius)];
        double Offset(int i) => (centres[cells[i]] - point) / radius;
        double Bump(int i) => mesh.Widths[cells[i]] * Math.Pow(1 - Offset(i) * Offset(i), 2);

        // A staggered grid holds u − h²·u″/8 in a cell of the width h, so its error jumps wherever h does.
        double AtFace(int face, int power) => Math.Pow((mesh.Faces[face] - point) / radius, power);
        double InCell(int i, int power) =>
            2 * Math.Pow(Offset(i), power) - (AtFace(cells[i], power) + AtFace(cells[i] + 1, power)) / 2;

        // Σ weight·offset^k is one for k = 0, and zero for the others.
        var powers = Matrix<double>.Build.Dense(cells.Length, moments, InCell);
        var shapes = powers.MapIndexed((i, _, power) => Bump(i) * power, Zeros.Include);
        var wanted = CreateVector.Dense<double>(moments, k => k == 0 ? 1 : 0);
        var weights = shapes * powers.TransposeThisAndMultiply(shapes).Solve(wanted);
        return [.. cells.Select((cell, i) => new LagrangeNode(cell, weights[i]))];
    }
}
