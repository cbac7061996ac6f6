using MathNet.Numerics;
using MathNet.Numerics.Distributions;

namespace MarkovianRobots;

/// <summary>
/// What a count of successes says about their probability: a test, likelihoods, and the posterior under a flat prior.
/// </summary>
/// <remarks>
/// The likelihood of k successes in n trials is C(n, k)·p^k·(1 − p)^(n − k), so the posterior of p is the distribution
/// Beta(k + 1, n − k + 1). "The real robot" in docs/theory.md applies this to the paper's experiment.
/// </remarks>
/// <example>
/// <code>
/// var evidence = new BinomialEvidence(successes: 28, trials: 40);
/// Console.WriteLine(evidence.PValue(0.5));
/// Console.WriteLine(evidence.Posterior);
/// </code>
/// </example>
public sealed class BinomialEvidence
{
    /// <summary>
    /// Above this variance of the count, tails are those of the normal distribution. MathNet's incomplete beta function
    /// stops converging near the mean of a large count, where the normal tail is as good.
    /// </summary>
    private const double LargestExactVariance = 2500;

    /// <summary>Takes the outcome of an experiment, such as 28 exits on one side in 40 runs.</summary>
    /// <param name="successes">The number of successes, from zero to the number of trials.</param>
    /// <param name="trials">The number of independent trials; at least one.</param>
    /// <exception cref="StudyException">A count is out of range.</exception>
    public BinomialEvidence(int successes, int trials)
    {
        if (trials < 1 || successes < 0 || successes > trials)
        {
            throw new StudyException(
                $"There are {successes} successes in {trials} trials.",
                "Give at least one trial, and from none to all of them as successes."
            );
        }
        Successes = successes;
        Trials = trials;
    }

    /// <summary>The number of successes.</summary>
    public int Successes { get; }

    /// <summary>The number of trials.</summary>
    public int Trials { get; }

    /// <summary>The posterior's mean, and its standard deviation as the error.</summary>
    public Estimate Posterior => new(PosteriorDistribution.Mean, PosteriorDistribution.StdDev);

    private Beta PosteriorDistribution => new(Successes + 1, Trials - Successes + 1);

    /// <summary>Tests the count against a probability of success.</summary>
    /// <param name="probability">The probability of success, from 0 to 1; by default even odds.</param>
    /// <returns>The two-sided p-value: twice the smaller tail, and at most one.</returns>
    /// <exception cref="StudyException">The probability is out of range.</exception>
    public double PValue(double probability = 0.5) => TwoSided(Successes, Trials, Checked(probability));

    /// <summary>The likelihood of a probability of success.</summary>
    /// <param name="probability">The probability of success, from 0 to 1.</param>
    /// <returns>The probability of this very count.</returns>
    /// <exception cref="StudyException">The probability is out of range.</exception>
    public double Likelihood(double probability) => Binomial.PMF(Checked(probability), Trials, Successes);

    /// <summary>Akaike's criterion for a model. The lower of two models is the better.</summary>
    /// <param name="probability">The model's probability of success, from 0 to 1.</param>
    /// <param name="fittedParameters">How many of its parameters were fitted to this count; by default none.</param>
    /// <returns>Twice the number of fitted parameters, less twice the logarithm of the likelihood.</returns>
    /// <exception cref="StudyException">The probability is out of range.</exception>
    public double Akaike(double probability, int fittedParameters = 0)
    {
        double logLikelihood = Binomial.PMFLn(Checked(probability), Trials, Successes);
        return 2 * fittedParameters - 2 * logLikelihood;
    }

    /// <summary>The posterior density of the probability of success.</summary>
    /// <param name="probability">The probability of success, from 0 to 1.</param>
    /// <returns>The density, whose integral from 0 to 1 is one.</returns>
    /// <exception cref="StudyException">The probability is out of range.</exception>
    public double PosteriorDensity(double probability) => PosteriorDistribution.Density(Checked(probability));

    /// <summary>Describes the evidence.</summary>
    /// <returns>The count, the test against even odds, and the posterior, on one line.</returns>
    public override string ToString() =>
        $"{Successes} of {Trials}: p = {PValue().Text(4)} against even odds; posterior {Posterior}";

    /// <summary>The two-sided p-value, for counts that may be too large for an int.</summary>
    internal static double TwoSided(double successes, double trials, double probability)
    {
        double variance = trials * probability * (1 - probability);
        if (variance > LargestExactVariance)
        {
            const double ContinuityCorrection = 0.5;
            double excess = Math.Max(0, Math.Abs(successes - trials * probability) - ContinuityCorrection);
            return SpecialFunctions.Erfc(excess / Math.Sqrt(2 * variance));
        }

        double failures = trials - successes;
        double upperTail = ChanceOfAtLeast(successes, failures, probability);
        double lowerTail = ChanceOfAtLeast(failures, successes, 1 - probability);
        return Math.Min(1, 2 * Math.Min(upperTail, lowerTail));
    }

    /// <summary>The probability of so many hits or more, in hits + misses trials.</summary>
    private static double ChanceOfAtLeast(double hits, double misses, double probabilityOfHit) =>
        hits == 0 ? 1 : SpecialFunctions.BetaRegularized(hits, misses + 1, probabilityOfHit);

    private static double Checked(double probability)
    {
        if (probability is not (>= 0 and <= 1))
            throw new StudyException($"The probability is {probability.Text()}.", "Give a value from 0 to 1.");
        return probability;
    }
}
