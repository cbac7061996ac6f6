namespace MarkovianRobots;

/// <summary>
/// The density, f and D in each bin. By the short-time propagator, the steps over a lag τ that begin in a bin have the
/// mean f·τ and, along each axis, the variance 2·D·τ + 2σ², where σ is the localisation error. Errors come from leaving
/// out groups. See "The estimates" in docs/tracks.md.
/// </summary>
internal sealed class BinnedSteps
{
    public const int FewestSteps = 20;

    /// <summary>Steps from fewer groups give no error bar worth the name.</summary>
    public const int FewestGroups = 4;

    private readonly double lag;

    /// <summary>D with all of the noise in it.</summary>
    private readonly Estimate[] apparentDiffusion;

    /// <summary>The part of each D's error that comes from the noise, and so is the same in all bins.</summary>
    private readonly double sharedError;

    public BinnedSteps(TrackSamples samples, ArenaPlaces places, Binning binning, int lagFrames, Estimate noiseVariance)
    {
        Density = Densities(samples, places, binning);

        StepSums[][] sumsByBin = SumSteps(samples, places, binning, lagFrames);
        Steps = Array.ConvertAll(sumsByBin, groups => (long)groups.Sum(group => group.Count));
        Groups = Array.ConvertAll(sumsByBin, groups => groups.Count(group => group.Count > 0));
        Drift = new Estimate[places.Dimension][];
        for (int axis = 0; axis < Drift.Length; axis++)
            Drift[axis] = InEachBin(sumsByBin, total => total.Moves[axis] / total.Time);

        lag = lagFrames * samples.FrameTime;
        apparentDiffusion = InEachBin(sumsByBin, ApparentDiffusion);
        sharedError = DiffusionOfNoise(noiseVariance.StandardError);
        Diffusion = DiffusionWithout(noiseVariance);
    }

    /// <summary>What stands for a figure that has too few steps behind it.</summary>
    public static Estimate Masked => new(double.NaN, double.NaN);

    public Estimate[] Density { get; }

    /// <summary>By axis, then by bin.</summary>
    public Estimate[][] Drift { get; }

    public Estimate[] Diffusion { get; }

    public long[] Steps { get; }

    /// <summary>The groups that have a step in each bin.</summary>
    public int[] Groups { get; }

    private double MeanDiffusion => Diffusion.Select(bin => bin.Value).Where(double.IsFinite).Average();

    public bool IsEnough(int bin) => Steps[bin] >= FewestSteps && Groups[bin] >= FewestGroups;

    /// <summary>σ²/τ, which noise adds to D.</summary>
    public double DiffusionOfNoise(double noiseVariance) => noiseVariance / lag;

    /// <summary>D in each bin, less the part of this σ² and with its error.</summary>
    public Estimate[] DiffusionWithout(Estimate noiseVariance)
    {
        double ofNoise = DiffusionOfNoise(noiseVariance.Value);
        double errorOfNoise = DiffusionOfNoise(noiseVariance.StandardError);
        Estimate WithoutNoise(Estimate apparent) =>
            new(apparent.Value - ofNoise, double.Hypot(apparent.StandardError, errorOfNoise));
        return Array.ConvertAll(apparentDiffusion, WithoutNoise);
    }

    /// <summary>The share of the mean of D that this σ² would account for, at most all.</summary>
    public double ShareOfDiffusion(double noiseVariance)
    {
        double ofNoise = DiffusionOfNoise(noiseVariance);
        return ofNoise > 0 ? ofNoise / Math.Max(ofNoise, MeanDiffusion) : 0;
    }

    /// <summary>The relative error of the mean of D over the bins. The noise's part does not average out.</summary>
    public double DiffusionPrecision()
    {
        var judged = Array.FindAll(Diffusion, bin => double.IsFinite(bin.Value));
        double ownVariance = judged.Sum(bin => bin.StandardError * bin.StandardError - sharedError * sharedError);
        double sharedVariance = Math.Pow(judged.Length * sharedError, 2);
        return Math.Sqrt(ownVariance + sharedVariance) / Math.Abs(judged.Sum(bin => bin.Value));
    }

    /// <summary>√(2·D·τ), for the mean of D over the bins.</summary>
    public double TypicalStep() => Math.Sqrt(2 * lag * Math.Max(0, MeanDiffusion));

    private static double ApparentDiffusion(StepSums total)
    {
        double aboutMean = total.Squares - total.SquaresOfDrift;
        return aboutMean / (2 * total.Moves.Length * total.Time) * total.Count / (total.Count - 1);
    }

    // Every point counts once, also the only one of its track.
    private static Estimate[] Densities(TrackSamples samples, ArenaPlaces places, Binning binning)
    {
        double[][] countsByGroup = samples.ForEachGroup(() => new double[binning.Total]);
        Span<double> place = stackalloc double[SpaceTime.MostAxes];
        foreach (var track in samples.Tracks)
        {
            for (int point = 0; point < track.Length; point++)
            {
                if (places.TryPlace(track, point, place))
                    countsByGroup[track.GroupOf(point)][binning.Locate(place)]++;
            }
        }

        double[] pointsInside = Array.ConvertAll(countsByGroup, counts => counts.Sum());
        Estimate InBin(int bin)
        {
            var tallies = countsByGroup.Select((counts, group) => new GroupTally(pointsInside[group], counts[bin]));
            return GroupTally.Mean([.. tallies], binning.BinVolume);
        }
        return [.. Enumerable.Range(0, binning.Total).Select(InBin)];
    }

    // Steps are seen from the arena, where the drift is f; only their places are in the field's frame.
    private static StepSums[][] SumSteps(TrackSamples samples, ArenaPlaces places, Binning binning, int lagFrames)
    {
        var sumsByBin = new StepSums[binning.Total][];
        for (int bin = 0; bin < sumsByBin.Length; bin++)
            sumsByBin[bin] = samples.ForEachGroup(() => StepSums.Empty(places.Dimension));

        Span<double> place = stackalloc double[SpaceTime.MostAxes];
        foreach (var track in samples.Tracks)
        {
            foreach (var (from, to) in track.Steps(lagFrames))
            {
                if (!places.TryPlace(track, from, place))
                    continue;

                var sums = sumsByBin[binning.Locate(place)][track.GroupOf(from)];
                sums.AddMove(track, from, to);
                sums.Time += track.Times[to] - track.Times[from];
                sums.Squares += track.SquareDistance(from, to);
            }
        }
        return sumsByBin;
    }

    private Estimate[] InEachBin(StepSums[][] sumsByBin, Func<StepSums, double> figure) =>
        [.. sumsByBin.Select((groups, bin) => IsEnough(bin) ? StepSums.Jackknife(groups, figure) : Masked)];
}
