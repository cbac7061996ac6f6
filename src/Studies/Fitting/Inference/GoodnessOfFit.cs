using MathNet.Numerics;
using MathNet.Numerics.LinearAlgebra;

namespace MarkovianRobots;

/// <summary>
/// Whether what a fit leaves over is chance. Three nearly independent tests look at the motion in all cells together,
/// at its trend with the field, and at how far the tracks climb the field. Šidák's rule joins them.
/// </summary>
internal sealed class GoodnessOfFit
{
    /// <summary>The chance that a right motif is called wrong.</summary>
    public const double FalseAlarmRate = 0.001;

    /// <summary>
    /// Below this p-value a fit changes its method. It is low, so that a right motif hardly ever does.
    /// </summary>
    private const double MisfitLevel = 1e-4;

    /// <summary>The trend with the field is followed up to a parabola.</summary>
    private const int TrendDegree = 2;

    /// <param name="layout">The statistics.</param>
    /// <param name="jacobian">The derivatives by the shares that were free to move.</param>
    /// <param name="groupResiduals">Each group's part in the mismatch.</param>
    /// <param name="climb">The climb of the tracks and their twins, if it can be compared.</param>
    public GoodnessOfFit(ProbeLayout layout, Matrix<double> jacobian, double[][] groupResiduals, Climb? climb)
    {
        // The fit has used up the directions of the Jacobian.
        var toShares = Sandwich.Inverse(jacobian).TransposeAndMultiply(jacobian);
        double[] LeftOver(Vector<double> part) => (part - jacobian * (toShares * part)).ToArray();
        double[][] parts = Array.ConvertAll(groupResiduals, part => LeftOver(CreateVector.Dense(part)));

        var polynomials = Polynomials(layout.Cells.Count);
        double Test(IEnumerable<double[]> contrasts) =>
            SumOfParts.PValue(Array.ConvertAll(parts, part => Contrasted(layout, part, contrasts)), layout.Data.Groups);
        double ofMotion = Test(polynomials.Take(1));
        OfTrend = polynomials.Length > 1 ? Test(polynomials.Skip(1)) : null;
        Climb = climb;

        double[] tests = [.. new[] { ofMotion, OfTrend, climb?.PValue }.OfType<double>()];
        PValue = -SpecialFunctions.Expm1(
            tests.Length * SpecialFunctions.Log1p(-Math.Min(tests.Min(), Math.BitDecrement(1)))
        );
    }

    public double PValue { get; }

    /// <summary>Null in a flat field.</summary>
    public double? OfTrend { get; }

    public Climb? Climb { get; }

    public bool Rejects => PValue < FalseAlarmRate;

    public bool IsMisfit => PValue < MisfitLevel;

    /// <summary>Orthonormal polynomials over the cells, from the constant one up.</summary>
    private static double[][] Polynomials(int cells)
    {
        int count = Math.Min(cells, TrendDegree + 1);
        var powers = CreateMatrix.Dense(cells, count, (cell, degree) => Math.Pow(cell, degree));
        return powers.GramSchmidt().Q.ToColumnArrays();
    }

    /// <summary>For each contrast and each frame time, the weighted sum of the blocks over the cells.</summary>
    private static double[] Contrasted(ProbeLayout layout, double[] part, IEnumerable<double[]> contrasts)
    {
        List<double> contrasted = [];
        foreach (double[] contrast in contrasts)
        {
            foreach (var blocks in layout.Blocks.Chunk(layout.Cells.Count))
            {
                for (int probe = 0; probe < blocks[0].Count; probe++)
                    contrasted.Add(blocks.Sum(block => contrast[block.Cell] * part[block.Start + probe]));
            }
        }
        return [.. contrasted];
    }
}
