namespace MarkovianRobots;

/// <summary>
/// For a constant A: with W = (1 − γhA)⁻¹, exp(hA) = W·Σ L_n(1/γ)·(1 − W)ⁿ, the generating function of the Laguerre
/// polynomials L_n. Eight terms give order 7, and are L-stable for γ from 0.157 to 0.203 (Hairer and Wanner, Solving
/// ODEs II, IV.6).
/// </summary>
internal sealed class Laguerre(Discretisation grid) : TimeScheme
{
    public const int SchemeOrder = 7;

    /// <summary>The middle of the L-stable range.</summary>
    private const double SchemeGamma = 0.18;

    /// <summary>A does not depend on the time, so any serves.</summary>
    private const double AnyTime = 0;

    /// <summary>L_n(1/γ), for the terms that are kept and for the first that is not.</summary>
    private static readonly double[] Weights = Polynomials(1 / SchemeGamma, highest: SchemeOrder + 1);

    /// <summary>The error is taken as the last term, with its own weight or with the next, if that is larger.</summary>
    private static readonly double ErrorWeight = Math.Max(Math.Abs(Weights[^2]), Math.Abs(Weights[^1]));

    /// <summary>(1 − W)ⁿ·W·u.</summary>
    private readonly double[] term = grid.NewState();

    public override int Order => SchemeOrder;

    public override double Gamma => SchemeGamma;

    public override void Step(double time, double step, Interval allowed, double[] state, double[] next, double[] error)
    {
        // W·term borrows the error's storage.
        double[] solvedTerm = error;

        grid.Solve(AnyTime, Gamma * step, state, term);
        term.CopyTo(next, 0);
        for (int n = 1; n <= SchemeOrder; n++)
        {
            grid.Solve(AnyTime, Gamma * step, term, solvedTerm);
            Vectors.AddScaled(term, -1, solvedTerm);
            Vectors.AddScaled(next, Weights[n], term);
        }
        Vectors.Scale(error, ErrorWeight, term);
    }

    // (n + 1)·L_{n+1}(x) = (2n + 1 − x)·L_n(x) − n·L_{n−1}(x).
    private static double[] Polynomials(double x, int highest)
    {
        var values = new double[highest + 1];
        values[0] = 1;
        values[1] = 1 - x;
        for (int n = 1; n < highest; n++)
            values[n + 1] = ((2 * n + 1 - x) * values[n] - n * values[n - 1]) / (n + 1);
        return values;
    }
}
