namespace MarkovianRobots;

/// <summary>
/// The density, f and D in each bin. By the short-time propagator, the steps that begin in a bin have the mean f·τ and,
/// along each axis, the variance 2·D·τ + 2σ², where σ is the localisation error. Errors come from leaving out groups.
/// </summary>
internal sealed class BinnedSteps
{
    public const int FewestSteps = 20;

    /// <summary>Steps from fewer groups give no error bar worth the name.</summary>
    public const int FewestGroups = 4;

    // A group's sums in one bin: these three, and then the moves along each axis.
    private const int CountAt = 0,
        TimeAt = 1,
        SquaresAt = 2,
        MovesAt = 3;

    private static readonly Estimate Masked = new(double.NaN, double.NaN);

    public BinnedSteps(TrackSamples samples, Arena arena, Binning binning, int lagFrames, Estimate noiseVariance)
    {
        Density = Histogram(samples, arena, binning);

        double[][][] sums = StepSums(samples, arena, binning, lagFrames);
        Steps = Array.ConvertAll(sums, groups => (long)groups.Sum(group => group[CountAt]));
        Groups = Array.ConvertAll(sums, groups => groups.Count(group => group[CountAt] > 0));
        Estimate[] Each(Func<double[], double> figure) =>
            [.. sums.Select((groups, bin) => IsEnough(bin) ? Estimate.Jackknife(groups, figure) : Masked)];

        Drift =
        [
            .. Enumerable
                .Range(0, arena.Dimension)
                .Select(axis => Each(total => total[MovesAt + axis] / total[TimeAt])),
        ];

        double lag = lagFrames * samples.FrameTime;
        SharedError = noiseVariance.StandardError / lag;
        Estimate WithoutNoise(Estimate apparent) =>
            new(apparent.Value - noiseVariance.Value / lag, double.Hypot(apparent.StandardError, SharedError));
        Diffusion = Array.ConvertAll(Each(ApparentDiffusion), WithoutNoise);
    }

    public Estimate[] Density { get; }

    /// <summary>By axis, then by bin.</summary>
    public Estimate[][] Drift { get; }

    public Estimate[] Diffusion { get; }

    /// <summary>The part of each D's error that comes from the noise, and so is the same in all bins.</summary>
    public double SharedError { get; }

    public long[] Steps { get; }

    /// <summary>The groups that have a step in each bin.</summary>
    public int[] Groups { get; }

    /// <summary>The relative error of the mean of D over the bins. The noise's part does not average out.</summary>
    public double DiffusionPrecision()
    {
        var judged = Array.FindAll(Diffusion, bin => double.IsFinite(bin.Value));
        double ownVariance = judged.Sum(bin => bin.StandardError * bin.StandardError - SharedError * SharedError);
        double sharedVariance = Math.Pow(judged.Length * SharedError, 2);
        return Math.Sqrt(ownVariance + sharedVariance) / Math.Abs(judged.Sum(bin => bin.Value));
    }

    public bool IsEnough(int bin) => Steps[bin] >= FewestSteps && Groups[bin] >= FewestGroups;

    private static double ApparentDiffusion(double[] total)
    {
        double count = total[CountAt];
        double drifting = total.Skip(MovesAt).Sum(moved => moved * moved) / count;
        int dimension = total.Length - MovesAt;
        return (total[SquaresAt] - drifting) / (2 * dimension * total[TimeAt]) * count / (count - 1);
    }

    // Every point counts once, also the only one of its track.
    private static Estimate[] Histogram(TrackSamples samples, Arena arena, Binning binning)
    {
        double[][] counts = samples.NewSums(binning.Total);
        Span<double> place = stackalloc double[3];
        foreach (var track in samples.Tracks)
        {
            for (int point = 0; point < track.Length; point++)
            {
                if (TrackSamples.TryPlace(arena, track, point, place))
                    counts[track.GroupOf(point)][binning.Locate(place)]++;
            }
        }

        double[] inside = Array.ConvertAll(counts, group => group.Sum());
        Estimate InBin(int bin) =>
            Estimate.Jackknife([.. counts.Select((group, index) => new[] { group[bin], inside[index] })], total =>
                total[0] / total[1] / binning.BinVolume
            );
        return [.. Enumerable.Range(0, binning.Total).Select(InBin)];
    }

    // Steps are seen from the arena, where the drift is f; only their places are in the field's frame.
    private static double[][][] StepSums(TrackSamples samples, Arena arena, Binning binning, int lagFrames)
    {
        double[][][] sums =
        [
            .. Enumerable.Range(0, binning.Total).Select(_ => samples.NewSums(MovesAt + arena.Dimension)),
        ];
        Span<double> place = stackalloc double[3];
        foreach (var track in samples.Tracks)
        {
            foreach (var (from, to) in track.Steps(lagFrames))
            {
                if (!TrackSamples.TryPlace(arena, track, from, place))
                    continue;

                double[] own = sums[binning.Locate(place)][track.GroupOf(from)];
                own[CountAt]++;
                own[TimeAt] += track.Times[to] - track.Times[from];
                own[SquaresAt] += track.SquareDistance(from, to);
                for (int axis = 0; axis < arena.Dimension; axis++)
                    own[MovesAt + axis] += track.Axes[axis][to] - track.Axes[axis][from];
            }
        }
        return sums;
    }
}
