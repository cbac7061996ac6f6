namespace MarkovianRobots;

/// <summary>How long a flight may be in which a robot both diffuses and swims at a varying speed.</summary>
/// <param name="Diffusivity">D0.</param>
/// <param name="Memory">τ, the time in which a robot typically changes its state or its heading.</param>
/// <param name="Bin">The smallest length that the run reports on.</param>
/// <param name="BinNoise">A bin's relative standard error, over the run's precision.</param>
/// <param name="Stride">The length below which the speeds have no peak or dip.</param>
/// <remarks>
/// A flight of duration h is split as by Strang: half its noise, the swim, and the other half. The swim then meets the
/// speeds of a path that is off by about ℓ = √(2·D0·h). If they change by Δ over ℓ, densities there are off by a share
/// in proportion to Δ²·h/D0, up to one. The bias is that, times the part of a bin, or of a robot's range in τ, that has
/// such changes. So it falls as h² for a smooth speed, as h^(3/2) at a jump, and as h for one that is rough everywhere.
/// </remarks>
internal sealed record NoiseSplitting(double Diffusivity, double Memory, double Bin, double BinNoise, double Stride)
{
    /// <summary>The bias where that error is full. It is empirical: twice that measured at jumps.</summary>
    private const double BiasFactor = 0.6;

    /// <summary>Where Δ²·h/D0 is this large, the error is half of the full one. It is empirical.</summary>
    private const double HalfSaturation = 4;

    /// <summary>Keeps the contrast finite for robots that stop, and never turn.</summary>
    private const double MostContrast = 1e4;

    /// <summary>The durations that are tried fall by this factor.</summary>
    private const double Shortening = 1.25;

    /// <summary>The longest duration up to a limit whose bias is below the precision.</summary>
    public double LongestFlight(SpeedPattern pattern, double precision, double limit)
    {
        if (pattern.InSpace is not { } roughness)
            return limit;

        // Noise must not blur in one step what both the bins and the speed resolve.
        double furthest = Math.Max(Bin, Stride) / 2;
        double duration = Math.Min(limit, furthest * furthest / (2 * Diffusivity));
        while (Bias(roughness, pattern.Range, duration) > precision)
            duration /= Shortening;
        return duration;
    }

    private double Bias(Roughness roughness, Interval speeds, double duration)
    {
        double blur = Math.Sqrt(2 * Diffusivity * duration);
        double largestSquare = roughness.LargestSquareOver(blur);
        if (largestSquare == 0)
            return 0;

        double peclet = largestSquare * duration / Diffusivity;
        double localError = peclet / (peclet + HalfSaturation);
        double slowest = speeds.Low + Math.Sqrt(Diffusivity / Memory);
        double affectedLength = roughness.Span * roughness.MeanSquareOver(blur) / largestSquare;
        double affectedShare = Math.Min(1, affectedLength / double.MinNumber(slowest * Memory, Bin * BinNoise));

        // Noise spills robots from where they are slow and dense. Where they are few, their error bars are wider too.
        double contrast = Math.Clamp(speeds.High / slowest, 1, MostContrast);
        return BiasFactor * Math.Sqrt(contrast) * localError * affectedShare;
    }
}
