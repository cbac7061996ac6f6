using MathNet.Numerics.LinearAlgebra;

namespace MarkovianRobots;

/// <summary>
/// Polynomial modes between mirrors, at N nodes of Gauss's rule. The φ span the degrees below N. The ψ span their
/// integrals that vanish at both ends, so ∂ψ = κ·φ holds exactly, and ∂φ = −κ·ψ in the weak sense.
/// </summary>
/// <remarks>
/// Let p_k be the orthonormal Legendre polynomials, and q_k = ∫p_k for k from 1 to N − 1. An eigenvector e of the
/// matrix of the q's products, with the eigenvalue 1/κ², gives φ = Σ e_k·p_k and ψ = κ·Σ e_k·q_k.
/// </remarks>
internal sealed class LegendreModes : AxisModes
{
    /// <summary>e by [mode][k], with the constant first.</summary>
    private readonly double[][] series;

    public LegendreModes(GaussBasis rule)
        : base(rule.Nodes, rule.Weights)
    {
        double[][] atNodes = Array.ConvertAll(Nodes, node => Polynomials(node, integrated: true)[1..]);
        var integrals = CreateMatrix.DenseOfRowArrays(atNodes);
        var weighted = CreateMatrix.DenseOfDiagonalArray(Weights) * integrals;
        var decomposition = integrals.TransposeThisAndMultiply(weighted).Evd(Symmetricity.Symmetric);

        double EigenValue(int j) => decomposition.EigenValues[j].Real;
        int[] slowestFirst = [.. Enumerable.Range(0, Count - 1).OrderByDescending(EigenValue)];
        double[] constant = [1, .. new double[Count - 1]];
        series = [constant, .. slowestFirst.Select(j => decomposition.EigenVectors.Column(j).Prepend(0).ToArray())];
        WaveNumbers = [0, .. slowestFirst.Select(j => 1 / Math.Sqrt(EigenValue(j)))];
    }

    public override double[] WaveNumbers { get; }

    protected override double[] At(double point, bool odd)
    {
        double[] polynomials = Polynomials(point, integrated: odd);
        var values = new double[Count];
        for (int mode = 0; mode < Count; mode++)
            values[mode] = Vectors.Dot(series[mode], polynomials) * (odd ? WaveNumbers[mode] : 1);
        return values;
    }

    /// <summary>p_k or q_k at a point, for k below N; q_0 is given as zero.</summary>
    private double[] Polynomials(double point, bool integrated)
    {
        // (k + 1)·P_{k+1} = (2k + 1)·s·P_k − k·P_{k−1}, and (2k + 1)·∫P_k ds = P_{k+1} − P_{k−1}, for s = 2x − 1.
        double s = 2 * point - 1;
        var values = new double[Count];
        values[0] = integrated ? 0 : 1;
        double below = 1;
        double own = s;
        for (int k = 1; k < Count; k++)
        {
            double above = ((2 * k + 1) * s * own - k * below) / (k + 1);
            double norm = Math.Sqrt(2 * k + 1);
            values[k] = integrated ? (above - below) / (2 * norm) : norm * own;
            below = own;
            own = above;
        }
        return values;
    }
}
