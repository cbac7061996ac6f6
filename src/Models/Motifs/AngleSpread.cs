using MathNet.Numerics;

namespace MarkovianRobots;

/// <summary>
/// Turning angles θ of a given mean and standard deviation, in degrees. θ/180° has the beta distribution of the shapes
/// a = m·n and b = (1 − m)·n, where m and s are the two as shares of 180°, and n = m·(1 − m)/s² − 1. Unlike a Gaussian
/// that is cut to the range, it has exactly the figures given.
/// </summary>
internal sealed record AngleSpread
{
    private const double HalfTurn = 180;

    /// <summary>With both shapes above this, the distribution function's continued fraction converges slowly.</summary>
    private const double LargeShape = 30;

    /// <exception cref="StudyException">No angles from 0 to 180° have that mean and that spread.</exception>
    public AngleSpread(double mean, double spread)
    {
        double most = Math.Sqrt(mean * (HalfTurn - mean));
        if (!(spread >= 0 && (spread < most || spread == 0)))
        {
            string remedy =
                most > 0
                    ? $"Give a standard deviation from 0 to below {most.Text(4)} degrees: angles from 0 to 180 with "
                        + "that mean have no larger one."
                    : "Leave the spread out, or move the mean inward: angles lie from 0 to 180 degrees, so with a mean "
                        + "at either end they are all the same.";
            throw new StudyException($"The spread of a turn by {mean.Text()} degrees is {spread.Text()}.", remedy);
        }
        Mean = mean;
        Spread = spread;
    }

    public double Mean { get; }

    /// <summary>The standard deviation.</summary>
    public double Spread { get; }

    /// <summary>The probability below each edge of the slices of a <see cref="Turn"/>.</summary>
    public double[] Cumulative()
    {
        double share = Mean / HalfTurn;
        double sum = Mean * (HalfTurn - Mean) / (Spread * Spread) - 1;
        double a = share * sum;
        double b = (1 - share) * sum;

        // The density is taken relative to that at the mean, which keeps it finite.
        double LogDensity(double at) => (a - 1) * Math.Log(at / share) + (b - 1) * Math.Log((1 - at) / (1 - share));
        if (Math.Min(a, b) > LargeShape)
            return Turn.CumulativeOf(angle => Math.Exp(LogDensity(angle / Math.PI)));

        // Rounding must not let the probability fall.
        var below = new double[Turn.Slices + 1];
        for (int edge = 1; edge <= Turn.Slices; edge++)
            below[edge] = Math.Max(below[edge - 1], SpecialFunctions.BetaRegularized(a, b, (double)edge / Turn.Slices));
        return below;
    }
}
