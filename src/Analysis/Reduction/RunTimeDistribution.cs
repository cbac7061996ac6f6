using MathNet.Numerics.LinearAlgebra;

namespace MarkovianRobots;

/// <summary>
/// The duration of runs in a flat field, a phase-type distribution. In 1D a run ends at a reversal; in 2D and 3D, at
/// any transition that turns. <see cref="LocalReduction.RunTimes"/> gives one.
/// </summary>
/// <remarks>
/// Let b hold the shares of runs that begin in each state, e the rates at which runs end from each state, and G the
/// generator of the chain until a run ends. A run outlasts t with the probability Σ exp(Gt)·b, and its duration has the
/// density e·exp(Gt)·b. See "The reduction" in docs/theory.md.
/// </remarks>
public sealed class RunTimeDistribution
{
    /// <summary>G.</summary>
    private readonly Matrix<double> generator;

    /// <summary>e.</summary>
    private readonly Vector<double> endingRates;

    /// <summary>b.</summary>
    private readonly Vector<double> beginningShares;

    internal RunTimeDistribution(Chain chain, int dimension, LocalWeights weights, double[] occupancy)
    {
        generator = CreateMatrix.Dense<double>(chain.States, chain.States);
        endingRates = CreateVector.Dense<double>(chain.States);
        var beginningFlux = CreateVector.Dense<double>(chain.States);
        for (int k = 0; k < chain.Count; k++)
        {
            int from = chain.From[k];
            int to = chain.To[k];
            double rate = weights.Rate(k);
            double reversingRate = (rate - weights.Moment(k)) / 2;
            bool alwaysEndsRun = dimension > 1 && reversingRate != 0;
            double endingRate = alwaysEndsRun ? rate : reversingRate;

            generator[from, from] -= rate;
            generator[to, from] += rate - endingRate;
            endingRates[from] += endingRate;
            beginningFlux[to] += endingRate * occupancy[from];
            ReversalRate += reversingRate * occupancy[from];
        }

        Mean = 1 / beginningFlux.Sum();
        beginningShares = beginningFlux * Mean;
        Variance = RunsEnd ? VarianceOfEndingRuns(occupancy) : Mean;

        double meanSpeed = occupancy.Zip(weights.Speeds, (share, speed) => share * speed).Sum();
        MeanLength = Mean * meanSpeed;
    }

    /// <summary>The mean run time; infinite if no transition turns.</summary>
    public double Mean { get; }

    /// <summary>The variance of the run time, in time²; infinite if no transition turns.</summary>
    public double Variance { get; }

    /// <summary>The mean path length of a run: the mean run time times the mean speed.</summary>
    public double MeanLength { get; }

    /// <summary>
    /// The sum of flux times (1 − g)/2 over the transitions, where g is the mean cosine of each one's turn. In 1D it is
    /// the number of reversals in unit time.
    /// </summary>
    public double ReversalRate { get; }

    private bool RunsEnd => double.IsFinite(Mean);

    /// <summary>The probability density of a run time.</summary>
    /// <param name="time">The run time: zero, or from 1e-60 to 1e60.</param>
    /// <returns>The density, per time; zero if runs never end.</returns>
    /// <exception cref="StudyException">Runs end, and the time is out of range.</exception>
    public double Density(double time) => RunsEnd ? endingRates * StillRunning(time) : 0;

    /// <summary>The probability that a run lasts longer than a time.</summary>
    /// <param name="time">The time since the run began: zero, or from 1e-60 to 1e60.</param>
    /// <returns>The probability; one if runs never end.</returns>
    /// <exception cref="StudyException">Runs end, and the time is out of range.</exception>
    public double Survival(double time) => RunsEnd ? StillRunning(time).Sum() : 1;

    /// <summary>Describes the distribution.</summary>
    /// <returns>The mean and the variance, on one line.</returns>
    public override string ToString() => $"Run time: mean {Mean.Text()}, variance {Variance.Text()}";

    // E[τ²] = 2·E[τ]·(the mean time left in a run, seen at a random moment), and that time is −Σ G⁻¹V.
    private double VarianceOfEndingRuns(double[] occupancy)
    {
        double meanTimeLeft = -generator.Solve(CreateVector.Dense(occupancy)).Sum();
        return Mean * (2 * meanTimeLeft - Mean);
    }

    /// <summary>For each state, the probability that a run goes on in it after a time.</summary>
    private Vector<double> StillRunning(double time) =>
        MatrixExponential.Of(generator, Limits.NonNegative(time, "time")) * beginningShares;
}
