using MathNet.Numerics;
using MathNet.Numerics.Distributions;

namespace MarkovianRobots;

/// <summary>
/// What a study predicts for one experiment: the same estimates from simulated robots that begin where the tracks began,
/// are seen when they were seen, meet the same walls, and have the same localisation noise.
/// </summary>
public sealed class TrackPrediction
{
    /// <summary>The chance of reporting a difference where there is none.</summary>
    internal const double FalseAlarmRate = 0.001;

    private readonly BinnedSteps steps;

    internal TrackPrediction(BinnedSteps measured, BinnedSteps steps, MotionCurves curves, double copies, int groups)
    {
        this.steps = steps;
        Curves = curves;

        // Were the study right, the tracks would scatter as √copies times the twins. Their own scatter may be larger.
        double Score(Estimate seen, Estimate wanted) => (seen.Value - wanted.Value)
            / double.Hypot(Math.Max(seen.StandardError, Math.Sqrt(copies) * wanted.StandardError), wanted.StandardError);
        Comparison Compare(string name, Estimate[] seen, Estimate[] wanted, Func<int, int> groupsIn) => new(name, [
            .. seen.Select((value, bin) => (Score: Score(value, wanted[bin]), Freedom: groupsIn(bin) - 1))
                .Where(bin => double.IsFinite(bin.Score) && bin.Freedom > 0)]);

        Comparisons =
        [
            Compare("density", measured.Density, steps.Density, _ => groups),
            .. measured.Drift.Select((drift, axis) =>
                Compare($"drift_{Arena.AxisNames[axis]}", drift, steps.Drift[axis], bin => measured.Groups[bin])),
            Compare("diffusion", measured.Diffusion, steps.Diffusion, bin => measured.Groups[bin]),
        ];
    }

    /// <summary>The density of the simulated points in each bin.</summary>
    public IReadOnlyList<Estimate> Density => steps.Density.AsReadOnly();

    /// <summary>D at the estimate's lag in each bin; NaN where there are too few steps.</summary>
    public IReadOnlyList<Estimate> Diffusion => steps.Diffusion.AsReadOnly();

    /// <summary>The curves, on the lags and bins of the measured ones.</summary>
    public MotionCurves Curves { get; }

    /// <summary>
    /// Whether the density, f and D of the tracks are within chance of these, at a false-alarm rate of 0.1 %. Null if no
    /// bin's f and D can be judged.
    /// </summary>
    public bool? Agrees => Comparisons[^1].Bins.Length == 0 ? null : Differing(FalseAlarmRate).Length == 0;

    /// <summary>The density, the components of f, and last D.</summary>
    internal Comparison[] Comparisons { get; }

    /// <summary>One component of f at the estimate's lag in each bin; NaN where there are too few steps.</summary>
    /// <param name="axis">The axis.</param>
    public IReadOnlyList<Estimate> Drift(Axis axis = Axis.X) => steps.Drift[Arena.IndexOf(axis, steps.Drift.Length)].AsReadOnly();

    /// <summary>The names of the quantities that differ, at a false-alarm rate for them all.</summary>
    internal string[] Differing(double falseAlarmRate) =>
        [.. Comparisons.Where(quantity => quantity.PValue * Comparisons.Length < falseAlarmRate).Select(quantity => quantity.Name)];

    /// <summary>One quantity's differences in standard errors, in the bins that can be judged.</summary>
    internal sealed record Comparison(string Name, (double Score, int Freedom)[] Bins)
    {
        public double RootMeanSquare => Math.Sqrt(Bins.Average(bin => bin.Score * bin.Score));

        /// <summary>A bound from the worst bin and, since their steps are independent, for f and D from χ² over all.</summary>
        public double PValue
        {
            get
            {
                if (Bins.Length == 0) return 1;

                double[] tails = Array.ConvertAll(Bins, bin => StudentT.CDF(0, 1, bin.Freedom, -Math.Abs(bin.Score)));
                double worst = 2 * tails.Min() * tails.Length;
                if (Name == "density") return worst;

                double square = tails.Sum(tail => Math.Pow(Normal.InvCDF(0, 1, Math.Max(tail, 1e-300)), 2));
                return 2 * Math.Min(worst, SpecialFunctions.GammaUpperRegularized(tails.Length / 2.0, square / 2));
            }
        }
    }
}
