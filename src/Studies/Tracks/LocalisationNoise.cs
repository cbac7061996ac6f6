namespace MarkovianRobots;

/// <summary>
/// The variance σ² of a position's error, from the products C_k of one-frame steps that lie k frames apart. Noise adds
/// 2σ² to C_0 and −σ² to C_1, and leaves the others alone. So σ² is what C_1 lacks beside the decay from C_2 and C_3.
/// For pure diffusion that is the covariance estimator of Vestergaard, Blainey and Flyvbjerg (Phys. Rev. E 89, 022726).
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

    private const int Separations = 4;

    private readonly bool hasMemory;
    private readonly bool showsDecay;

    /// <param name="samples">The tracks.</param>
    /// <param name="like">An estimate whose form this one takes, so that the two can be subtracted.</param>
    public LocalisationNoise(TrackSamples samples, LocalisationNoise? like = null)
    {
        // For each separation, a group's pairs and then the sum of their products.
        double[][][] bySeparation =
        [
            .. Enumerable.Range(0, Separations).Select(frames => FramePairs.Products(samples, frames)),
        ];
        double[][] sums =
        [
            .. Enumerable
                .Range(0, samples.Groups)
                .Select(group => bySeparation.SelectMany(pairs => pairs[group]).ToArray()),
        ];
        double scale = samples.FrameTime * samples.FrameTime / samples.Dimension;
        double Product(double[] total, int frames) => scale * total[2 * frames + 1] / total[2 * frames];
        bool Shows(int frames) => IsPresent(Estimate.Jackknife(sums, total => Product(total, frames)));

        hasMemory = like?.hasMemory ?? Shows(2);
        showsDecay = like?.showsDecay ?? (hasMemory && Shows(3));
        double Expected(double[] total)
        {
            double decay = showsDecay ? Math.Clamp(Product(total, 2) / Product(total, 3), 1, SteepestDecay) : 1;
            return hasMemory ? decay * Product(total, 2) : 0;
        }
        Shortfall = Estimate.Jackknife(sums, total => Expected(total) - Product(total, 1));
        SquareStep = Estimate.Jackknife(sums, total => Product(total, 0)).Value;
    }

    /// <summary>What C_1 lacks along one axis. Motion that is faster than a frame can make it either sign.</summary>
    public Estimate Shortfall { get; }

    /// <summary>C_0 along one axis.</summary>
    public double SquareStep { get; }

    /// <summary>σ², with its error even where it is within chance of zero.</summary>
    /// <param name="twins">A study's own tracks without noise, which tell what motion and walls alone give.</param>
    public NoiseLevel Level(TrackSamples? twins)
    {
        var noiseless = twins is null ? null : new LocalisationNoise(twins, like: this);
        var variance = Shortfall;
        if (noiseless is not null && double.IsFinite(noiseless.Shortfall.StandardError))
        {
            var (own, ofMotion) = (Shortfall, noiseless.Shortfall);
            var corrected = new Estimate(
                own.Value - ofMotion.Value,
                double.Hypot(own.StandardError, ofMotion.StandardError)
            );
            double swimming = SquareStep - 2 * Math.Max(0, corrected.Value);
            if (Math.Abs(swimming / noiseless.SquareStep - 1) < SimilarSteps)
                variance = corrected;
        }

        if (!double.IsFinite(variance.Value + variance.StandardError))
            return new(default, NoiseSource.Unknown);

        // Noise cannot be more than all of a step. What seems to be is a motion back and forth.
        double most = SquareStep / 2;
        double chance = Significant * variance.StandardError;
        if (variance.Value < -chance || variance.Value > most + chance)
            return new(variance with { Value = 0 }, NoiseSource.Hidden);

        var source = IsPresent(variance) ? NoiseSource.Shown : NoiseSource.Faint;
        return new(variance with { Value = Math.Clamp(variance.Value, 0, most) }, source);
    }

    private static bool IsPresent(Estimate figure) => Math.Abs(figure.Value) > Significant * figure.StandardError;
}
