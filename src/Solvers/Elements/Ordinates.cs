using MathNet.Numerics.LinearAlgebra;

namespace MarkovianRobots;

/// <summary>
/// The headings that are kept, by their cosines μ to the axis. In 1D they are ±1. In a slab they are the nodes of
/// Gauss's rule over each half of the headings (double Gauss), so a density may jump at the grazing direction, as it
/// does at a wall. Matrices act on the robots that each ordinate stands for, so their columns keep the mass.
/// </summary>
/// <remarks>The ordinates with μ &gt; 0 come first, and then their mirror images in the same order.</remarks>
internal sealed class Ordinates
{
    /// <summary>
    /// A turn is summed over so many harmonics for each ordinate of a half, which has a jump to show.
    /// </summary>
    private const int HarmonicsPerOrdinate = 4;

    /// <summary>Integrals over a half have so many nodes more than the harmonics and the basis have orders.</summary>
    private const int SpareNodes = 12;

    private readonly int dimension;
    private readonly int half;

    /// <summary>A rule over μ &gt; 0 for the even spread of headings, exact to rounding. It sums to one.</summary>
    private readonly (double Cosine, double Weight)[] fineRule;

    private readonly LagrangeBasis basis;
    private Matrix<double>[]? turnParts;
    private Matrix<double>? overlaps;

    /// <param name="dimension">The arena's dimension.</param>
    /// <param name="half">The ordinates with μ &gt; 0; one in 1D.</param>
    public Ordinates(int dimension, int half)
    {
        this.dimension = dimension;
        this.half = half;
        var gauss = GaussBasis.Of(TopHarmonic + half + SpareNodes);
        fineRule = [.. gauss.Nodes.Zip(gauss.Weights, (share, weight) => (CosineAt(share, dimension), weight))];

        var (cosines, weights) = dimension == 1 ? ([1], [1]) : GaussRule();
        basis = new(cosines);
        Cosines = [.. cosines, .. cosines.Select(cosine => -cosine)];
        Weights = [.. weights.Concat(weights).Select(weight => weight / 2)];
    }

    public int Count => 2 * half;

    public double[] Cosines { get; }

    /// <summary>The share of evenly spread headings that each ordinate stands for.</summary>
    public double[] Weights { get; }

    /// <summary>The highest harmonic whose moment a turn is asked for. It is odd.</summary>
    public int TopHarmonic => dimension == 1 ? 1 : HarmonicsPerOrdinate * half + 1;

    /// <summary>
    /// A turn is Σ g_l·T_l over these matrices T_l. Each projects on its harmonic. In a slab, two more follow for all
    /// higher harmonics, even and odd, so that "none" and "reverse" are exact.
    /// </summary>
    public Matrix<double>[] TurnParts => turnParts ??= FindTurnParts();

    /// <summary>The cosine below which a share of a slab's evenly spread headings with μ &gt; 0 lies.</summary>
    public static double CosineAt(double share, int dimension) =>
        dimension == 2 ? Math.Sin(share * Math.PI / 2) : share;

    public int Mirror(int ordinate) => (ordinate + half) % Count;

    /// <summary>The matrix of a turn that does not depend on the fields.</summary>
    public Matrix<double> Of(Turn turn)
    {
        double meanCosine = turn.Moment(1, dimension).Number!.Value;
        if (Math.Abs(meanCosine) == 1)
            return Square((to, from) => to == (meanCosine > 0 ? from : Mirror(from)) ? 1 : 0);
        if (turn.Kind == TurnKind.MeanCosine && meanCosine == 0)
            return Square((to, _) => Weights[to]);
        if (dimension == 1)
            return Parity(isOdd: false) + meanCosine * Parity(isOdd: true);

        double[] moments =
        [
            .. Enumerable.Range(0, TopHarmonic + 1).Select(order => turn.Moment(order, dimension).Number!.Value),
        ];

        // Higher harmonics, even and odd, all have the moment of the first of them.
        double Higher(int order) => Math.Pow(meanCosine, TopHarmonic + 1 + order % 2);
        overlaps ??= Overlaps();
        var turned = overlaps.MapIndexed((_, order, overlap) => overlap * (moments[order] - Higher(order)));
        var lower = turned.TransposeAndMultiply(overlaps).MapIndexed((_, from, entry) => entry / Weights[from]);
        return lower + Higher(0) * Parity(isOdd: false) + Higher(1) * Parity(isOdd: true);
    }

    /// <summary>
    /// Rotational diffusion at Dr = 1, in the weak form −∫(1 − μ²)·f′·g′. That needs a continuous f, so the odd part of
    /// f is the polynomial through its ordinates and through zero at μ = 0.
    /// </summary>
    public Matrix<double> RotationalDiffusion()
    {
        var throughZero = new LagrangeBasis([.. basis.Nodes, 0]);
        var even = Matrix<double>.Build.Dense(half, half);
        var odd = Matrix<double>.Build.Dense(half, half);
        foreach (var (cosine, weight) in fineRule)
        {
            var evenSlopes = Vector<double>.Build.Dense(basis.SlopesAt(cosine));
            var oddSlopes = Vector<double>.Build.Dense(throughZero.SlopesAt(cosine)[..half]);
            even += weight * (1 - cosine * cosine) * evenSlopes.OuterProduct(evenSlopes);
            odd += weight * (1 - cosine * cosine) * oddSlopes.OuterProduct(oddSlopes);
        }

        double Stiffness(int j, int k) => even[j % half, k % half] + Sign(j) * Sign(k) * odd[j % half, k % half];
        return Square((to, from) => -Stiffness(to, from) / (4 * Weights[from]));
    }

    private int Sign(int ordinate) => ordinate < half ? 1 : -1;

    private Matrix<double> Square(Func<int, int, double> entry) => Matrix<double>.Build.Dense(Count, Count, entry);

    /// <summary>Projects on the densities that are even in μ, or odd.</summary>
    private Matrix<double> Parity(bool isOdd) =>
        Square((to, from) => to % half == from % half ? (isOdd ? Sign(to) * Sign(from) : 1) / 2.0 : 0);

    /// <summary>The mean of each ordinate's polynomial times each harmonic, by [ordinate, order].</summary>
    private Matrix<double> Overlaps()
    {
        var build = Matrix<double>.Build;
        var polynomials = build.DenseOfColumnArrays(fineRule.Select(point => basis.ValuesAt(point.Cosine)));
        double Weighted(int point, int order) => fineRule[point].Weight / 2 * Harmonic(order, fineRule[point].Cosine);
        var upper = polynomials * build.Dense(fineRule.Length, TopHarmonic + 1, Weighted);
        return upper.Stack(upper.MapIndexed((_, order, overlap) => order % 2 == 0 ? overlap : -overlap));
    }

    private Matrix<double>[] FindTurnParts()
    {
        Matrix<double>[] higher = [Parity(isOdd: false), Parity(isOdd: true)];
        if (dimension == 1)
            return higher;

        List<Matrix<double>> parts = [];
        foreach (var (order, column) in Overlaps().EnumerateColumnsIndexed())
        {
            parts.Add(Square((to, from) => column[to] * column[from] / Weights[from]));
            higher[order % 2] -= parts[^1];
        }
        return [.. parts, .. higher];
    }

    /// <summary>With a mean square of one.</summary>
    private double Harmonic(int order, double cosine)
    {
        if (dimension == 3)
            return Math.Sqrt(2 * order + 1) * TurnMoments.Legendre(order, cosine);
        return order == 0 ? 1 : Math.Sqrt(2) * Math.Cos(order * Math.Acos(cosine));
    }

    /// <summary>Stieltjes's recurrence gives the Jacobi matrix, and its eigenvalues are the nodes.</summary>
    private (double[] Cosines, double[] Weights) GaussRule()
    {
        var cosines = Vector<double>.Build.Dense([.. fineRule.Select(point => point.Cosine)]);
        var current = Vector<double>.Build.Dense([.. fineRule.Select(point => Math.Sqrt(point.Weight))]);
        var before = 0 * current;
        var jacobi = Matrix<double>.Build.Dense(half + 1, half + 1);
        for (int k = 0; k < half; k++)
        {
            var next = cosines.PointwiseMultiply(current) - before;
            jacobi[k, k] = next * current;
            next -= jacobi[k, k] * current;
            double norm = next.L2Norm();
            jacobi[k, k + 1] = norm;
            jacobi[k + 1, k] = norm;
            before = norm * current;
            current = next / norm;
        }

        var modes = jacobi.SubMatrix(0, half, 0, half).Evd(Symmetricity.Symmetric);
        return (
            [.. modes.EigenValues.Select(value => value.Real)],
            [.. modes.EigenVectors.Row(0).Select(first => first * first)]
        );
    }
}
