using MathNet.Numerics.LinearAlgebra;

namespace MarkovianRobots;

/// <summary>
/// The duration of runs in a flat field, a phase-type distribution. In 1D a run ends at a reversal; in 2D and 3D, at any
/// transition that turns.
/// </summary>
public sealed class RunTimeDistribution
{
    // Transitions that do not end the run, as a generator; the rate of ending from each state; and the states in which runs begin.
    private readonly Matrix<double> generator;
    private readonly Vector<double> ending,
        beginning;

    internal RunTimeDistribution(Coefficients coefficients, double[] weights, double[] occupancy)
    {
        var chain = coefficients.Chain;
        int n = chain.States;
        (generator, ending, beginning) = (
            CreateMatrix.Dense<double>(n, n),
            CreateVector.Dense<double>(n),
            CreateVector.Dense<double>(n)
        );
        for (int k = 0; k < chain.Count; k++)
        {
            var (from, to) = (chain.From[k], chain.To[k]);
            double reversing = (weights[k] - weights[chain.Count + k]) / 2,
                ends = coefficients.Dimension == 1 || reversing == 0 ? reversing : weights[k];
            generator[from, from] -= weights[k];
            generator[to, from] += weights[k] - ends;
            ending[from] += ends;
            beginning[to] += ends * occupancy[from];
            ReversalRate += reversing * occupancy[from];
        }
        Mean = 1 / beginning.Sum();
        beginning *= Mean;
        // E[τ²] = 2·E[τ]·(the mean time left in a run, seen at a random moment).
        Variance = double.IsFinite(Mean)
            ? Mean * (-2 * generator.Solve(CreateVector.Dense(occupancy)).Sum() - Mean)
            : Mean;
        MeanLength = Mean * occupancy.Zip(coefficients.ConstantSpeeds, (share, speed) => share * speed).Sum();
    }

    /// <summary>The mean run time; infinite if no transition turns.</summary>
    public double Mean { get; }

    /// <summary>The variance of the run time.</summary>
    public double Variance { get; }

    /// <summary>The mean path length of a run.</summary>
    public double MeanLength { get; }

    /// <summary>The sum of flux times (1 − g)/2 over the transitions: in 1D, the number of reversals in unit time.</summary>
    public double ReversalRate { get; }

    /// <summary>The probability density of a run time.</summary>
    public double Density(double time) => double.IsFinite(Mean) ? ending * Running(time) : 0;

    /// <summary>The probability that a run lasts longer than a time.</summary>
    public double Survival(double time) => double.IsFinite(Mean) ? Running(time).Sum() : 1;

    /// <summary>The mean and the variance.</summary>
    public override string ToString() => $"Run time: mean {Mean.Text()}, variance {Variance.Text()}";

    private Vector<double> Running(double time) =>
        MatrixExponential.Of(generator, Limits.NonNegative(time, "time")) * beginning;
}
