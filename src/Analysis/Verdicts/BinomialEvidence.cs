using MathNet.Numerics;
using MathNet.Numerics.Distributions;

namespace MarkovianRobots;

/// <summary>What a count of successes says about their probability: a test, likelihoods, and the posterior under a flat prior.</summary>
public sealed class BinomialEvidence
{
    /// <summary>Takes the outcome of an experiment, such as 28 exits on one side in 40 runs.</summary>
    public BinomialEvidence(int successes, int trials) =>
        (Successes, Trials) =
            trials > 0 && successes >= 0 && successes <= trials
                ? (successes, trials)
                : throw new StudyException(
                    $"There are {successes} successes in {trials} trials.",
                    "Give at least one trial, and from none to all of them as successes."
                );

    /// <summary>The number of successes.</summary>
    public int Successes { get; }

    /// <summary>The number of trials.</summary>
    public int Trials { get; }

    /// <summary>The posterior's mean, and its standard deviation as the error.</summary>
    public Estimate Posterior => new(Beta.Mean, Beta.StdDev);

    private Beta Beta => new(Successes + 1, Trials - Successes + 1);

    /// <summary>The two-sided p-value under a probability: twice the smaller tail.</summary>
    public double PValue(double probability = 0.5) => TwoSided(Successes, Trials, Checked(probability));

    /// <summary>The probability of this very count under a probability of success.</summary>
    public double Likelihood(double probability) => Binomial.PMF(Checked(probability), Trials, Successes);

    /// <summary>Akaike's criterion 2k − 2·ln L for a model with k fitted parameters. The lower of two models is the better.</summary>
    public double Akaike(double probability, int fittedParameters = 0) =>
        2 * fittedParameters - 2 * Binomial.PMFLn(Checked(probability), Trials, Successes);

    /// <summary>The posterior density of the probability.</summary>
    public double PosteriorDensity(double probability) => Beta.Density(Checked(probability));

    /// <summary>The count, the test against even odds, and the posterior.</summary>
    public override string ToString() =>
        $"{Successes} of {Trials}: p = {PValue().Text(4)} against even odds; posterior {Posterior}";

    internal static double TwoSided(double successes, double trials, double probability)
    {
        double variance = trials * probability * (1 - probability);
        // MathNet's incomplete beta function stops converging near the mean of a large count, where the normal tail is as good.
        if (variance > 2500)
            return SpecialFunctions.Erfc(
                Math.Max(0, Math.Abs(successes - trials * probability) - 0.5) / Math.Sqrt(2 * variance)
            );
        double above =
            successes == 0 ? 1 : SpecialFunctions.BetaRegularized(successes, trials - successes + 1, probability);
        double below =
            successes == trials
                ? 1
                : SpecialFunctions.BetaRegularized(trials - successes, successes + 1, 1 - probability);
        return Math.Min(1, 2 * Math.Min(above, below));
    }

    private static double Checked(double probability) =>
        probability is >= 0 and <= 1
            ? probability
            : throw new StudyException($"The probability is {probability.Text()}.", "Give a value from 0 to 1.");
}
