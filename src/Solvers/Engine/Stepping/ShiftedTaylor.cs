using System.Runtime.CompilerServices;

namespace MarkovianRobots;

/// <summary>
/// For a constant A, without solves: exp(hA) = Σ p_n·(1 + A/r)ⁿ, where p_n is Poisson's distribution with the mean rh.
/// With r as half the spectral radius, an upwind A has its eigenvalues near the disc |1 + λ/r| ≤ 1, so the terms hardly
/// grow. The series is summed to the system's accuracy, and divided by Σ p_n, which keeps the mass exactly.
/// </summary>
internal sealed class ShiftedTaylor(IExplicitSystem system) : TimeScheme
{
    /// <summary>The largest rh. Longer steps waste fewer terms, but let them grow more. Empirical.</summary>
    private const double LargestMean = 64;

    /// <summary>If so many terms do not suffice, the step's error says so.</summary>
    private const int MostTerms = 256;

    /// <summary>If a term grows beyond this, its rounding counts as the step's error.</summary>
    private const double LargestTerm = 1e4;

    private const double Rounding = 1e-16;

    /// <summary>Norms cost as much as products, so only every so many terms are measured.</summary>
    private const int TermsPerCheck = 4;

    private readonly double[] term = system.NewState();
    private readonly double[] change = system.NewState();

    /// <summary>Only for resizing a step that fails.</summary>
    public override int Order => 8;

    public override double Gamma => 0;

    public override double LongestStep => 2 * LargestMean / system.SpectralRadius;

    [MethodImpl(Lanes.Hot)]
    public override void Step(double time, double step, Interval allowed, double[] state, double[] next, double[] error)
    {
        system.Problem.Cancellation.ThrowIfCancellationRequested();
        double mean = Math.Max(1, step * system.SpectralRadius / 2);
        double weight = Math.Exp(-mean);
        double weights = weight;
        double largest = 0;
        state.CopyTo(term, 0);
        Vectors.Scale(next, weight, term);
        for (int n = 1; n <= MostTerms; n++)
        {
            system.Differentiate(time, term, change);
            weight *= mean / n;
            weights += weight;
            Vectors.AddScaled(term, step / mean, change);
            Vectors.AddScaled(next, weight, term);
            if (n < mean || n % TermsPerCheck != 0)
                continue;

            // The tallies are as large as the mass that has left, which is at most one.
            double size = weight * Math.Max(1, system.Norm(term));
            largest = Math.Max(largest, size);
            if (size < system.Accuracy)
                break;
        }
        Vectors.Scale(next, 1 / weights, next);
        Vectors.Scale(error, weight, term);
        if (largest > LargestTerm)
            Vectors.AddScaled(error, Rounding * largest, state);
    }
}
