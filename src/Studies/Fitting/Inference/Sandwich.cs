using MathNet.Numerics.Distributions;
using MathNet.Numerics.LinearAlgebra;

namespace MarkovianRobots;

/// <summary>
/// The covariance of a fit's shares from the scatter between groups of tracks: Σ u·uᵀ, where u = (JᵀJ)⁻¹·Jᵀ·z is the
/// pull of one group on the estimate. It holds whatever the weights are, and if individuals differ. See Liang and
/// Zeger, "Longitudinal data analysis using generalized linear models" (1986).
/// </summary>
internal sealed class Sandwich
{
    /// <summary>Added to JᵀJ, so that a direction without any effect gets a deviation of 30 times its bounds.</summary>
    private const double FaintPrior = 1e-3;

    /// <summary>The quantile at which Student's distribution is matched, that of a 95 % interval.</summary>
    private const double Quantile = 0.975;

    /// <summary>The scatter among fewer tracks than this says nothing.</summary>
    private const int FewestTracks = 3;

    public Sandwich(Matrix<double> jacobian, double[][] groupResiduals, TrackGroups groups)
    {
        Nominal = Inverse(jacobian);
        var toPull = Nominal.TransposeAndMultiply(jacobian);
        var pulls = Array.ConvertAll(groupResiduals, part => toPull * CreateVector.Dense(part));

        double effectiveGroups = 1 / groups.Shares.Sum(share => share * share);
        double widening = StudentT.InvCDF(0, 1, effectiveGroups - 1, Quantile) / Normal.InvCDF(0, 1, Quantile);
        var scatter = widening * widening * Scatter(pulls, groups.Shares, group => group);
        if (!groups.AreWholeTracks && groups.EffectiveTracks >= FewestTracks)
            scatter = AtLeast(scatter, Scatter(pulls, groups.Shares, groups.OwnerOf).Diagonal());
        Covariance = scatter + FaintPrior * Nominal * Nominal;
    }

    /// <summary>(JᵀJ)⁻¹: the covariance, were the weights exact.</summary>
    public Matrix<double> Nominal { get; }

    public Matrix<double> Covariance { get; }

    /// <summary>Whether a share can move, with others, without any effect: only the faint prior holds it.</summary>
    public bool IsFlatAlong(int index) =>
        FaintPrior * Nominal.Row(index).DotProduct(Nominal.Row(index)) > Nominal[index, index] / 2;

    /// <summary>(JᵀJ)⁻¹, kept finite.</summary>
    public static Matrix<double> Inverse(Matrix<double> jacobian)
    {
        var eigen = jacobian.TransposeThisAndMultiply(jacobian).Evd(Symmetricity.Symmetric);
        var inverses = eigen.D.Diagonal().Map(value => 1 / (Math.Max(0, value) + FaintPrior), Zeros.Include);
        return (eigen.EigenVectors * CreateMatrix.DenseOfDiagonalVector(inverses)).TransposeAndMultiply(
            eigen.EigenVectors
        );
    }

    /// <summary>
    /// A covariance in which each share has at least a given variance. The others move along with a share that is
    /// widened, so a combination that is well determined stays so.
    /// </summary>
    public static Matrix<double> AtLeast(Matrix<double> covariance, IEnumerable<double> variances)
    {
        foreach (var (index, least) in variances.Index())
        {
            double variance = covariance[index, index];
            if (least <= variance || variance == 0)
                continue;

            var following = covariance.Column(index) / variance;
            covariance += (least - variance) * following.OuterProduct(following);
        }
        return covariance;
    }

    /// <summary>The estimate follows a cluster by its share of the points, which hides that much of its pull.</summary>
    private static Matrix<double> Scatter(Vector<double>[] pulls, double[] shares, Func<int, int> clusterOf)
    {
        var scatter = CreateMatrix.Dense<double>(pulls[0].Count, pulls[0].Count);
        foreach (var cluster in Enumerable.Range(0, pulls.Length).GroupBy(clusterOf))
        {
            var pull = cluster.Select(group => pulls[group]).Aggregate((sum, term) => sum + term);
            scatter += pull.OuterProduct(pull) / (1 - cluster.Sum(group => shares[group]));
        }
        return scatter;
    }
}
