using System.Globalization;
using MathNet.Numerics.Integration;

namespace MarkovianRobots;

/// <summary>
/// What a motif of the atlas does in 1D, from the rise of its potential, Φ(1) − Φ(0) = ∫(χ − D′)/D dc. See "The
/// reduction" in docs/theory.md.
/// </summary>
/// <param name="Class">By the sign of the rise.</param>
/// <param name="Contrast">exp |Φ(1) − Φ(0)|; NaN for a ballistic motif.</param>
internal readonly record struct AtlasVerdict(MotifClass Class, double Contrast)
{
    /// <summary>A change in Φ below this counts as none. Empirical.</summary>
    private const double Negligible = 1e-10;

    /// <summary>Empirical.</summary>
    private const int QuadraturePoints = 24;

    private const int ContrastDigits = 10;

    private static readonly GaussLegendreRule Quadrature = new(0, 1, QuadraturePoints);

    /// <summary>Judges a motif whose sensitive rate goes linearly from low at c = 0 to high at c = 1.</summary>
    public static AtlasVerdict Of(Motif motif, double low, double high)
    {
        var robot = new Robot(motif, speed: 1);

        // A motif of the atlas is irreducible and swims, so in 1D it can lack a reduction only by being ballistic.
        if (!Structure.Generic(robot, dimension: 1).HasReduction)
            return new(MotifClass.Ballistic, double.NaN);

        double[] terms = TermsOfRise(new LocalTheory(new Coefficients(robot, dimension: 1)), low, high);
        double rise = terms.Sum();
        double contrast = Math.Exp(Math.Abs(rise));
        if (terms.Sum(Math.Abs) < Negligible)
            return new(MotifClass.Unresponsive, contrast);

        // If the density comes back to where it began, its slope at the high end decides.
        double direction = Math.Abs(rise) < Negligible ? terms[^1] : rise;
        return new(direction > 0 ? MotifClass.Upward : MotifClass.Downward, contrast);
    }

    /// <summary>Reads what <see cref="ToRow"/> wrote.</summary>
    public static AtlasVerdict FromRow(string row)
    {
        var kind = (MotifClass)(row[0] - '0');
        return new(kind, double.Parse(row.AsSpan(1), CultureInfo.InvariantCulture));
    }

    /// <summary>The verdict as a row of a <see cref="Job"/>: the class as one digit, and then the contrast.</summary>
    public string ToRow()
    {
        string contrast = double.IsNaN(Contrast) ? "NaN" : Contrast.Text(ContrastDigits);
        return $"{(int)Class}{contrast}";
    }

    /// <summary>The terms of Gauss's rule in the logarithm of the rate, in which the slope of Φ is smooth.</summary>
    private static double[] TermsOfRise(LocalTheory theory, double low, double high)
    {
        var terms = new double[QuadraturePoints];
        for (int i = 0; i < terms.Length; i++)
        {
            double rate = low * Math.Pow(high / low, Quadrature.GetAbscissa(i));
            double c = (rate - low) / (high - low);
            double weightInC = Quadrature.GetWeight(i) * Math.Log(high / low) * rate / (high - low);
            var local = theory.At(c);
            terms[i] = weightInC * local.NetDrift / local.Diffusion;
        }
        return terms;
    }
}
