using MathNet.Numerics;
using MathNet.Numerics.LinearAlgebra;

namespace MarkovianRobots;

/// <summary>
/// Whether what a fit leaves over is chance. Nearly independent tests look at the motion in all cells together, at its
/// trend with each field, and at how far the tracks climb the fields. Šidák's rule joins them.
/// </summary>
internal sealed class GoodnessOfFit
{
    /// <summary>The chance that a right motif is called wrong.</summary>
    public const double FalseAlarmRate = 0.001;

    /// <summary>
    /// Below this p-value a fit changes its method. It is low, so that a right motif hardly ever does.
    /// </summary>
    private const double MisfitLevel = 1e-4;

    /// <summary>The trend with a field is followed up to a parabola.</summary>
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

        double Test(IEnumerable<double[]> contrasts) =>
            SumOfParts.PValue(Array.ConvertAll(parts, part => Contrasted(layout, part, contrasts)), layout.Data.Groups);
        double ofMotion = Test(Polynomials(new double[layout.Cells.Count]));
        var uneven = layout.Cells.Orderings.Where(ordering => ordering.Positions.Distinct().Count() > 1);
        Trends = [.. uneven.Select(along => new Trend(along.Field, Test(Polynomials(along.Positions).Skip(1))))];
        Climb = climb;

        double[] tests =
        [
            ofMotion,
            .. Trends.Select(trend => trend.PValue),
            .. climb is null ? [] : new[] { climb.PValue },
        ];
        PValue = -SpecialFunctions.Expm1(
            tests.Length * SpecialFunctions.Log1p(-Math.Min(tests.Min(), Math.BitDecrement(1)))
        );
    }

    public double PValue { get; }

    /// <summary>One for each field that differs between the cells.</summary>
    public IReadOnlyList<Trend> Trends { get; }

    public Climb? Climb { get; }

    public bool Rejects => PValue < FalseAlarmRate;

    public bool IsMisfit => PValue < MisfitLevel;

    /// <summary>Orthonormal polynomials in the cells' positions, from the constant one up.</summary>
    private static double[][] Polynomials(double[] positions)
    {
        int count = Math.Min(positions.Distinct().Count(), TrendDegree + 1);
        var powers = CreateMatrix.Dense(positions.Length, count, (cell, degree) => Math.Pow(positions[cell], degree));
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

    /// <summary>The name of a field, and the chance of so large a change of the misfit with it.</summary>
    internal sealed record Trend(string Field, double PValue);
}
