namespace MarkovianRobots;

/// <summary>
/// A place where every speed vanishes and there is no D0. Φ is infinite there, even if the density is integrable, so
/// its table would give a contrast that depends on the last sample.
/// </summary>
internal static class Standstill
{
    /// <summary>A search for a zero, even under a root, ends below this share of the top speed.</summary>
    private const double NearZero = 1e-6;

    /// <summary>Whether a study has one within the ranges of its fields at t = 0.</summary>
    public static bool IsIn(Study study)
    {
        var coefficients = study.Coefficients;
        if (coefficients.Diffusivity > 0 || !coefficients.SpeedsVary)
            return false;

        var exposure = study.Until(0);
        var total = coefficients.Speeds.Aggregate((sum, speed) => sum + speed);
        double least = new Extremes(total, coefficients.FieldNames).Smallest(exposure.Ranges).Value;
        return least <= NearZero * exposure.TopSpeed;
    }
}
