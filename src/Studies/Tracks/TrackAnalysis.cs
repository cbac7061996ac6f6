namespace MarkovianRobots;

/// <summary>
/// The way from tracks to their estimates, in order: clocks and wrapping, the study's twins, jumps, the noise, the lag,
/// the bins, the curves and the prediction. docs/tracks.md has a section for each.
/// </summary>
internal sealed class TrackAnalysis
{
    private const int MostBins = 100_000;

    /// <summary>With more of the points outside the arena, the units or the origin must be wrong.</summary>
    private const double MostOutside = 0.2;

    /// <summary>The share of the progress that the twins' simulation stands for.</summary>
    private const double TwinsShare = 0.9;

    /// <summary>A bin is near a wall within so many typical steps.</summary>
    private const double StepsNearWall = 2;

    /// <summary>Along each axis, in 1D, 2D and 3D.</summary>
    private static readonly int[] DefaultBins = [10, 6, 4];

    private readonly TrackWarnings warnings = new();
    private readonly ArenaPlaces places;

    public TrackAnalysis(
        IReadOnlyList<Track> tracks,
        TrackTable? reading,
        Arena arena,
        Study? study,
        TrackOptions options,
        IProgress<double>? progress,
        CancellationToken cancellation
    )
    {
        Reading = reading;
        Arena = arena;
        Study = study;
        places = new(arena);
        Binning = Binning.For(arena, options.Bins ?? [DefaultBins[arena.Dimension - 1]]);
        Limits.AtMost(Binning.Total, MostBins, "bins for tracks");

        Measured = new(tracks, reading, arena.Domain, options.Lag);
        warnings.OfRoundedTimes(Measured);
        warnings.OfFrameRates(Measured);
        int? givenFrames = options.Lag is { } lag ? WholeFrames(lag) : null;
        warnings.OfProjection(Measured);
        CheckInside();

        var twins = study is null ? null : SimulateTwins(study, options, progress, cancellation);
        ProgressRelay.Stage(progress, "Estimating");
        var noiseless = twins?.Samples(0);
        Jumps = TrackJumps.Find(Samples, noiseless);
        warnings.OfJumps(Jumps);
        Noise = options.Noise is { } given ? NoiseLevel.Given(given) : LocalisationNoise.Of(Samples, noiseless);

        LagFrames = givenFrames ?? DefaultLagFrames();
        Lag = (LagFrames * Samples.FrameTime).Rounded(Recording.TimeDigits);
        Steps = new(Samples, places, Binning, LagFrames, Noise.RemovedVariance);
        RequireSteps();
        TracksWithoutSteps = [.. Samples.Tracks.Where(track => !track.Steps(LagFrames).Any())];
        warnings.OfRecordingsWithoutSteps(Measured, TracksWithoutSteps, Lag);

        cancellation.ThrowIfCancellationRequested();
        Curves = MotionCurves.From(Samples);
        Prediction = twins is null ? null : Predict(twins);

        double typicalStep = Steps.TypicalStep();
        NearWall = BinsWithin(StepsNearWall * typicalStep);
        warnings.OfMemory(StepMemory.Correlation(Samples, LagFrames, Noise.Variance.Value), Lag, twins is not null);
        warnings.OfLongSteps(typicalStep, Binning);
        progress?.Report(1);
    }

    public TrackTable? Reading { get; }

    public Arena Arena { get; }

    public Study? Study { get; }

    public Binning Binning { get; }

    public MeasuredTracks Measured { get; }

    public TrackSamples Samples => Measured.Samples;

    public TrackJumps? Jumps { get; }

    public NoiseLevel Noise { get; }

    public int LagFrames { get; }

    public double Lag { get; }

    public BinnedSteps Steps { get; }

    public IReadOnlyList<SampledTrack> TracksWithoutSteps { get; }

    public MotionCurves Curves { get; }

    public TrackPrediction? Prediction { get; }

    public IReadOnlyList<bool> NearWall { get; }

    public IReadOnlyList<string> Warnings => warnings.All;

    private IEnumerable<int> Bins => Enumerable.Range(0, Binning.Total);

    /// <summary>The mean of each field over the points inside the arena, for fields that do not change.</summary>
    public double[] MeanFields()
    {
        var sums = new double[Arena.Fields.Count];
        var place = new double[SpaceTime.Coordinates];
        long inside = 0;
        foreach (var track in Samples.Tracks)
        {
            for (int point = 0; point < track.Length; point++)
            {
                if (!places.TryPlace(track, point, place))
                    continue;

                Vectors.AddScaled(sums, 1, Arena.Fields.At(place));
                inside++;
            }
        }
        return Array.ConvertAll(sums, sum => sum / inside);
    }

    private int WholeFrames(double lag)
    {
        Limits.Positive(lag, "lag");
        int frames = (int)Math.Clamp(Math.Round(lag / Samples.FrameTime), 1, TrackSamples.MostFrames);
        warnings.OfRoundedLag(lag, frames * Samples.FrameTime);
        return frames;
    }

    private int DefaultLagFrames() =>
        StepMemory.DiffusiveLag(Samples, Noise.Variance.Value, Binning.Total, Measured.LongestCommonLag);

    /// <summary>Warns of a few points outside the arena, and refuses many.</summary>
    private void CheckInside()
    {
        var place = new double[Arena.Dimension];
        long Outside(SampledTrack track) =>
            Enumerable.Range(0, track.Length).LongCount(point => !places.TryPlace(track, point, place));

        long outside = Samples.Tracks.Sum(Outside);
        double share = (double)outside / Samples.Points;
        if (share > MostOutside)
            throw ArenaPlaces.MostlyOutside(Samples, Arena.Domain, share);

        warnings.OfPointsOutside(outside, share);
    }

    private void RequireSteps()
    {
        if (Bins.Any(Steps.IsEnough))
            return;

        string lack =
            Steps.Steps.Max() < BinnedSteps.FewestSteps
                ? $"{BinnedSteps.FewestSteps} steps"
                : $"steps from {BinnedSteps.FewestGroups} tracks, or stretches of them";
        throw new StudyException(
            $"At the lag {Lag.Text()} no bin has {lack}.",
            "Use a shorter lag, fewer bins, or more tracks."
        );
    }

    /// <summary>The twins; null, with a warning, if the study has none for these tracks.</summary>
    private TwinTracks? SimulateTwins(
        Study study,
        TrackOptions options,
        IProgress<double>? progress,
        CancellationToken cancellation
    )
    {
        // A bad number of threads is the caller's fault, and must not become a warning.
        Limits.ThreadCount(options.Threads);
        try
        {
            return new(study, Samples, options, ProgressRelay.Part(progress, 0, TwinsShare), cancellation);
        }
        catch (StudyException error)
        {
            warnings.OfNoPrediction(error);
            return null;
        }
    }

    private TrackPrediction Predict(TwinTracks twins)
    {
        var simulated = twins.Samples(Noise.ClearVariance);
        var steps = new BinnedSteps(simulated, places, Binning, LagFrames, new(Noise.ClearVariance));
        return new(this, twins, steps, Curves.With(simulated));
    }

    private IReadOnlyList<bool> BinsWithin(double distanceToWall) =>
        [.. Bins.Select(bin => places.DistanceToWall(Binning, bin) < distanceToWall)];
}
