using System.Runtime.CompilerServices;

namespace MarkovianRobots;

/// <summary>
/// For a constant A with its eigenvalues near the imaginary axis, without solves: exp(hA) = J_0(rh) + 2·Σ J_n(rh)·T_n,
/// where T_{n+1} = 2·(A/r)·T_n + T_{n−1}, and r is the spectral radius (Tal-Ezer and Kosloff, J. Chem. Phys. 81, 3967).
/// A step takes little more than rh products.
/// </summary>
/// <param name="system">The system.</param>
/// <param name="damping">A bound on how far the eigenvalues lie to the left of the axis.</param>
internal sealed class ChebyshevSeries(IExplicitSystem system, double damping) : TimeScheme
{
    /// <summary>Damping makes the terms grow. Within so many of its times they lose only a few digits.</summary>
    private const double MostDampingTimes = 4;

    /// <summary>The largest rh, beyond which longer steps save next to nothing.</summary>
    private const double LargestPhase = 2000;

    // J_n(x) is below rounding, even times a grown term, from n = x + TailWidth·∛x + ShortestTail on.
    private const double TailWidth = 14;
    private const int ShortestTail = 24;

    /// <summary>Norms cost as much as products, so only every so many terms are measured.</summary>
    private const int TermsPerCheck = 4;

    private readonly double[] change = system.NewState();
    private double[] term = system.NewState();
    private double[] before = system.NewState();

    /// <summary>Only for resizing a step that fails.</summary>
    public override int Order => 8;

    public override double Gamma => 0;

    public override double LongestStep => Math.Min(MostDampingTimes / damping, LargestPhase / system.SpectralRadius);

    /// <summary>About how many products take a system through some time.</summary>
    public static double Products(double radius, double damping, double time) =>
        time * (radius + ShortestTail * damping / MostDampingTimes);

    [MethodImpl(Lanes.Hot)]
    public override void Step(double time, double step, Interval allowed, double[] state, double[] next, double[] error)
    {
        system.Problem.Cancellation.ThrowIfCancellationRequested();
        double radius = Math.Max(system.SpectralRadius, 1 / step);
        double phase = radius * step;
        double[] weights = Bessels(phase);

        // Every even term has the whole mass, and every odd one none.
        double mass = weights[0];
        Vectors.Scale(next, weights[0], state);
        state.CopyTo(term, 0);
        Array.Clear(before);
        double weight = 0;
        for (int n = 1; n < weights.Length; n++)
        {
            system.Differentiate(time, term, change);
            Vectors.AddScaled(before, (n == 1 ? 1 : 2) / radius, change);
            (term, before) = (before, term);
            weight = 2 * weights[n];
            Vectors.AddScaled(next, weight, term);
            mass += n % 2 == 0 ? weight : 0;
            if (n > phase && n % TermsPerCheck == 0 && weight * system.Norm(term) < system.Accuracy)
                break;
        }
        Vectors.Scale(next, 1 / mass, next);
        Vectors.Scale(error, weight, term);
    }

    /// <summary>J_n(x) for x from one, by Miller's recurrence downwards, scaled by J_0 + 2·Σ J_2n = 1.</summary>
    private static double[] Bessels(double x)
    {
        int highest = (int)(x + TailWidth * Math.Cbrt(x)) + ShortestTail;
        var values = new double[highest + 2];
        values[highest] = 1;
        double sum = 0;
        for (int n = highest; n > 0; n--)
        {
            values[n - 1] = 2 * n / x * values[n] - values[n + 1];
            sum += n % 2 == 0 ? 2 * values[n] : 0;
        }
        return Array.ConvertAll(values[..highest], value => value / (sum + values[0]));
    }
}
