namespace MarkovianRobots;

/// <summary>
/// The variance σ² of a position's error, from the products C_k of one-frame steps that lie k frames apart. Noise adds
/// 2σ² to C_0 and −σ² to C_1, and leaves the others alone. So σ² is what C_1 lacks beside the decay from C_2 and C_3.
/// For pure diffusion that is the covariance estimator of Vestergaard, Blainey and Flyvbjerg (Phys. Rev. E 89, 022726).
/// See "Localisation noise" in docs/tracks.md.
/// </summary>
internal sealed class LocalisationNoise
{
    /// <summary>A figure counts as present from so many standard errors.</summary>
    private const double Significant = 3;

    /// <summary>A decay by more in one frame cannot be followed back.</summary>
    private const double SteepestDecay = 4;

    /// <summary>
    /// A study vouches for the tracks' first frames only if its mean-square step is within this share of theirs.
    /// </summary>
    private const double SimilarSteps = 1.0 / 3;

    /// <summary>C_0 to C_3.</summary>
    private const int Separations = 4;

    /// <summary>For each k, each group's products of velocities.</summary>
    private readonly GroupTally[][] velocityProducts;

    /// <summary>Turns a product of velocities into one of steps along one axis.</summary>
    private readonly double scale;

    private readonly Memory memory;

    /// <param name="samples">The tracks.</param>
    /// <param name="memory">The form of another estimate, so that the two can be subtracted.</param>
    private LocalisationNoise(TrackSamples samples, Memory? memory = null)
    {
        velocityProducts = new GroupTally[Separations][];
        for (int frames = 0; frames < Separations; frames++)
            velocityProducts[frames] = FramePairs.VelocityProducts(samples, frames);

        scale = samples.FrameTime * samples.FrameTime / samples.Dimension;
        this.memory = memory ?? ShownMemory();
        Shortfall = GroupTally.Jackknife(velocityProducts, totals => ExpectedFirst(totals) - Product(totals[1]));
        SquareStep = ProductAt(0).Value;
    }

    /// <summary>Which of C_2 and C_3 the tracks show.</summary>
    private enum Memory
    {
        None,
        SecondOnly,
        SecondAndThird,
    }

    /// <summary>What C_1 lacks along one axis. Motion that is faster than a frame can make it either sign.</summary>
    private Estimate Shortfall { get; }

    /// <summary>C_0 along one axis.</summary>
    private double SquareStep { get; }

    /// <summary>σ², with its error even where it is within chance of zero.</summary>
    /// <param name="samples">The tracks.</param>
    /// <param name="twins">A study's own tracks without noise, which tell what motion and walls alone give.</param>
    public static NoiseLevel Of(TrackSamples samples, TrackSamples? twins)
    {
        var measured = new LocalisationNoise(samples);
        var variance = twins is null ? measured.Shortfall : measured.CorrectedBy(twins);
        if (!double.IsFinite(variance.Value + variance.StandardError))
            return new(default, NoiseSource.Unknown);

        // Noise cannot be more than all of a step. What seems to be is a motion back and forth.
        double most = measured.SquareStep / 2;
        double chance = Significant * variance.StandardError;
        if (variance.Value < -chance || variance.Value > most + chance)
            return new(variance with { Value = 0 }, NoiseSource.Hidden) { Ceiling = measured.Ceiling() };

        var source = IsPresent(variance) ? NoiseSource.Shown : NoiseSource.Faint;
        return new(variance with { Value = Math.Clamp(variance.Value, 0, most) }, source)
        {
            Ceiling = measured.Ceiling(),
        };
    }

    private static bool IsPresent(Estimate figure) => Math.Abs(figure.Value) > Significant * figure.StandardError;

    /// <summary>The shortfall less that of the twins, if their steps are like the tracks'.</summary>
    private Estimate CorrectedBy(TrackSamples twins)
    {
        var noiseless = new LocalisationNoise(twins, memory);
        var ofMotion = noiseless.Shortfall;
        if (!double.IsFinite(ofMotion.StandardError))
            return Shortfall;

        double variance = Shortfall.Value - ofMotion.Value;
        double error = double.Hypot(Shortfall.StandardError, ofMotion.StandardError);
        double squareStepOfMotion = SquareStep - 2 * Math.Max(0, variance);
        bool isSimilar = Math.Abs(squareStepOfMotion / noiseless.SquareStep - 1) < SimilarSteps;
        return isSimilar ? new(variance, error) : Shortfall;
    }

    // The motion's own products have C_1 ≤ C_0 and 0 ≤ C_0. So C_1 + σ² ≤ C_0 − 2σ², and 2σ² ≤ C_0.
    private double Ceiling()
    {
        double ofStraightMotion = (SquareStep - ProductAt(1).Value) / 3;
        return Math.Clamp(ofStraightMotion, 0, SquareStep / 2);
    }

    private Memory ShownMemory()
    {
        if (!IsPresent(ProductAt(2)))
            return Memory.None;

        return IsPresent(ProductAt(3)) ? Memory.SecondAndThird : Memory.SecondOnly;
    }

    /// <summary>C_1 as it would be without noise.</summary>
    private double ExpectedFirst(GroupTally[] totals)
    {
        double second = Product(totals[2]);
        double third = Product(totals[3]);
        return memory switch
        {
            Memory.None => 0,
            Memory.SecondOnly => second,
            Memory.SecondAndThird => Math.Clamp(second / third, 1, SteepestDecay) * second,
        };
    }

    private Estimate ProductAt(int frames) => GroupTally.Jackknife(velocityProducts, totals => Product(totals[frames]));

    private double Product(GroupTally total) => scale * total.Sum / total.Count;
}
