namespace MarkovianRobots;

/// <summary>
/// The density, the drift f and the diffusion D, estimated bin by bin from tracks, and the curves of their motion. With
/// a study, each is set beside what that study predicts for the same experiment.
/// </summary>
public sealed class TrackEstimate
{
    private const int MostBins = 100_000;

    /// <summary>With more of the points outside the arena, the units or the origin must be wrong.</summary>
    private const double MostOutside = 0.2;

    private readonly BinnedSteps steps;
    private readonly TrackWarnings warnings = new();

    private TrackEstimate(
        IReadOnlyList<Track> tracks,
        TrackTable? reading,
        Arena arena,
        Study? study,
        TrackOptions options,
        IProgress<double>? progress,
        CancellationToken cancellation
    )
    {
        Arena = arena;
        Study = study;
        Reading = reading;
        Binning = Binning.For(
            arena,
            options.Bins
                ??
                [
                    arena.Dimension switch
                    {
                        1 => 10,
                        2 => 6,
                        _ => 4,
                    },
                ]
        );
        Limits.AtMost(Binning.Total, MostBins, "bins for tracks");

        var measured = new MeasuredTracks(tracks, reading, arena.Domain, options.Lag);
        var samples = measured.Samples;
        TracksUnwrapped = measured.TracksUnwrapped;
        warnings.OfClocks(measured);
        int? givenFrames = options.Lag is { } lag ? Frames(lag, samples.FrameTime) : null;
        if (measured.IsProjected)
            warnings.Add($"The tracks have more axes than the {arena.Dimension}D arena; the others are ignored.");
        RequireInside(samples);

        var twins = study is null ? null : Twins(study, samples, options, progress, cancellation);
        ProgressRelay.Stage(progress, "Estimating");
        var noiseless = twins?.Samples(0);
        var jumps = TrackJumps.Find(samples, noiseless);
        if (jumps is not null)
            warnings.OfJumps(jumps);

        NoiseLevel = options.Noise is { } deviation
            ? new(new(Math.Pow(Limits.NonNegative(deviation, "localisation noise"), 2)), NoiseSource.Given)
            : new LocalisationNoise(samples).Level(noiseless);
        var noise = NoiseLevel.Variance;

        int frames = givenFrames
            ?? StepMemory.DiffusiveLag(samples, noise.Value, Binning.Total, measured.LongestCommonLag);
        Lag = (frames * samples.FrameTime).Rounded(12);
        steps = new(samples, arena, Binning, frames, noise);
        RequireSteps();
        var unused = samples.Tracks.Where(track => !track.Steps(frames).Any()).ToList();
        TracksWithoutSteps = unused.Count;
        warnings.OfRecordingsWithoutSteps(measured, unused, Lag);
        cancellation.ThrowIfCancellationRequested();
        Curves = MotionCurves.From(samples);

        if (twins is not null)
        {
            var simulated = twins.Samples(NoiseLevel.ClearVariance);
            var predicted = new BinnedSteps(simulated, arena, Binning, frames, new(NoiseLevel.ClearVariance));
            var curves = Curves.With(simulated);
            var differing = new CurveComparison(twins, NoiseLevel, samples).Differing(Curves, curves);
            Prediction = new(steps, predicted, curves, differing, twins, samples.Groups, jumps is not null, NoiseLevel);
        }

        double reach = Math.Sqrt(
            2 * Lag * Math.Max(0, Diffusion.Select(value => value.Value).Where(double.IsFinite).Average())
        );
        NearWall = [.. Enumerable.Range(0, Binning.Total).Select(bin => WallDistance(bin) < 2 * reach)];
        WarnOfLag(StepMemory.Correlation(samples, frames, noise.Value), reach);
        progress?.Report(1);
    }

    /// <summary>τ, the time over which a step is taken.</summary>
    public double Lag { get; }

    /// <summary>The number of bins along each axis. Every list here has x varying slowest.</summary>
    public IReadOnlyList<int> Bins => Binning.Counts.AsReadOnly();

    /// <summary>The density of the tracks' points in each bin. Every point inside the arena counts once.</summary>
    public IReadOnlyList<Estimate> Density => steps.Density.AsReadOnly();

    /// <summary>
    /// D in each bin, without the part that <see cref="NoiseVariance"/> adds; NaN where the bin is
    /// <see cref="Masked"/>.
    /// </summary>
    public IReadOnlyList<Estimate> Diffusion => steps.Diffusion.AsReadOnly();

    /// <summary>The number of steps that begin in each bin.</summary>
    public IReadOnlyList<long> Steps => steps.Steps.AsReadOnly();

    /// <summary>
    /// Whether a bin has no f and D: it has fewer than 20 steps, or they come from fewer than four groups of tracks.
    /// </summary>
    public IReadOnlyList<bool> Masked => [.. Enumerable.Range(0, Binning.Total).Select(bin => !steps.IsEnough(bin))];

    /// <summary>
    /// Whether a bin is within two typical steps of a wall, so that its f and D are not those of open space.
    /// </summary>
    public IReadOnlyList<bool> NearWall { get; }

    /// <summary>
    /// The localisation error of one coordinate, as a standard deviation; zero if the tracks show none.
    /// </summary>
    public Estimate Noise => NoiseLevel.Deviation;

    /// <summary>
    /// σ², whose part is removed from D and whose error is part of D's. It is the square of <see cref="Noise"/>, but
    /// keeps its estimate and its error where that is too faint to show.
    /// </summary>
    public Estimate NoiseVariance => NoiseLevel.Variance;

    /// <summary>The number of tracks that have no two points a lag apart, and so no part in f and D.</summary>
    public int TracksWithoutSteps { get; }

    /// <summary>The number of tracks that crossed a periodic wall in wrapped coordinates, and were unwrapped.</summary>
    public int TracksUnwrapped { get; }

    /// <summary>
    /// The mean-square displacement, the velocity correlation, and the distributions of speed and turning angle.
    /// </summary>
    public MotionCurves Curves { get; }

    /// <summary>The study's prediction; null without a study, or if a warning says why there is none.</summary>
    public TrackPrediction? Prediction { get; }

    /// <summary>What was read from the files; null if the tracks were given as a list.</summary>
    public TrackTable? Reading { get; }

    /// <summary>Anything that a user should know before using the numbers.</summary>
    public IReadOnlyList<string> Warnings => [.. Reading?.Warnings ?? [], .. warnings.All];

    internal NoiseLevel NoiseLevel { get; }

    internal Arena Arena { get; }

    internal Study? Study { get; }

    internal Binning Binning { get; }

    /// <summary>
    /// Estimates from tracks in an arena. Without a lag, the shortest one at which successive steps are uncorrelated is
    /// taken.
    /// </summary>
    public static TrackEstimate From(
        IReadOnlyList<Track> tracks,
        Arena arena,
        double? lag = null,
        IReadOnlyList<int>? bins = null
    ) => InArena(tracks, arena, new TrackOptions { Lag = lag, Bins = bins });

    /// <summary>The same in a study's arena, with the study's <see cref="Prediction"/>.</summary>
    public static TrackEstimate From(
        IReadOnlyList<Track> tracks,
        Study study,
        double? lag = null,
        IReadOnlyList<int>? bins = null
    ) => new(tracks, null, study.Arena, study, new() { Lag = lag, Bins = bins }, null, default);

    /// <summary>Estimates from tracks in an arena, without a study.</summary>
    /// <param name="tracks">The tracks, in the arena's units.</param>
    /// <param name="arena">The box and its walls.</param>
    /// <param name="options">The lag, the bins and the noise.</param>
    /// <exception cref="StudyException">The tracks lie outside the arena, or no bin has enough steps.</exception>
    public static TrackEstimate InArena(IReadOnlyList<Track> tracks, Arena arena, TrackOptions options) =>
        new(tracks, null, arena, null, options, null, default);

    /// <summary>Estimates from files of tracks in an arena, with the account of their <see cref="Reading"/>.</summary>
    /// <param name="table">What <see cref="TrackFile"/> read.</param>
    /// <param name="arena">The box and its walls.</param>
    /// <param name="options">The lag, the bins and the noise.</param>
    /// <exception cref="StudyException">The tracks lie outside the arena, or no bin has enough steps.</exception>
    public static TrackEstimate InArena(TrackTable table, Arena arena, TrackOptions options) =>
        new(table.Tracks, table, arena, null, options, null, default);

    /// <summary>Estimates from tracks, beside a study's prediction for the same experiment.</summary>
    /// <param name="tracks">The tracks, in the study's units.</param>
    /// <param name="study">The study.</param>
    /// <param name="options">The lag, the bins, the noise and the seed.</param>
    /// <param name="progress">Receives the share done, from 0 to 1.</param>
    /// <param name="cancellation">Stops the call.</param>
    /// <exception cref="StudyException">The tracks lie outside the arena, or no bin has enough steps.</exception>
    public static TrackEstimate Compare(
        IReadOnlyList<Track> tracks,
        Study study,
        TrackOptions? options = null,
        IProgress<double>? progress = null,
        CancellationToken cancellation = default
    ) => new(tracks, null, study.Arena, study, options ?? new(), progress, cancellation);

    /// <summary>The same from files of tracks, with the account of their <see cref="Reading"/>.</summary>
    /// <param name="table">What <see cref="TrackFile"/> read.</param>
    /// <param name="study">The study.</param>
    /// <param name="options">The lag, the bins, the noise and the seed.</param>
    /// <param name="progress">Receives the share done, from 0 to 1.</param>
    /// <param name="cancellation">Stops the call.</param>
    /// <exception cref="StudyException">The tracks lie outside the arena, or no bin has enough steps.</exception>
    public static TrackEstimate Compare(
        TrackTable table,
        Study study,
        TrackOptions? options = null,
        IProgress<double>? progress = null,
        CancellationToken cancellation = default
    ) => new(table.Tracks, table, study.Arena, study, options ?? new(), progress, cancellation);

    /// <summary>One component of f in each bin; NaN where the bin is <see cref="Masked"/>.</summary>
    public IReadOnlyList<Estimate> Drift(Axis axis = Axis.X) =>
        steps.Drift[Domain.IndexOf(axis, Arena.Dimension)].AsReadOnly();

    /// <summary>The estimates as a table and as plots, beside the study's prediction if there is one.</summary>
    public Report Report() => TrackReport.Of(this);

    /// <summary>The density, f and D as plots.</summary>
    public Figure Plot() => TrackFigures.Bins(this, TrackQuantity.All(this));

    /// <summary>The findings, the table and any warnings.</summary>
    public override string ToString() => Report().ToString();

    private int Frames(double lag, double frameTime)
    {
        int frames = (int)Math.Clamp(Math.Round(Limits.Positive(lag, "lag") / frameTime), 1, 1e9);
        if (Math.Abs(frames * frameTime / lag - 1) > 1e-6)
            warnings.Add($"The lag was rounded to {(frames * frameTime).Text()}, a whole number of frames.");
        return frames;
    }

    private void RequireInside(TrackSamples samples)
    {
        var place = new double[Arena.Dimension];
        long outside = samples.Tracks.Sum(track =>
            Enumerable.Range(0, track.Length).LongCount(point => !TrackSamples.TryPlace(Arena, track, point, place))
        );
        double share = (double)outside / samples.Points;
        if (share <= MostOutside)
        {
            if (outside > 0)
                warnings.Add($"{outside.Count()} points ({share.Percent()}) lie outside the arena, and are in no bin.");
            return;
        }

        string Span(int axis) =>
            $"{SpaceTime.AxisNames[axis]} from "
            + new Interval(
                samples.Tracks.Min(track => track.Axes[axis].Min()),
                samples.Tracks.Max(track => track.Axes[axis].Max())
            );
        throw new StudyException(
            $"{share.Percent()} of the tracks' points lie outside the arena, which runs from the origin to "
                + $"({string.Join(", ", Arena.Domain.Lengths.Select(length => length.Text()))}): "
                + $"they have {Words.List(Enumerable.Range(0, Arena.Dimension).Select(Span))}.",
            "Give the table's coordinates of the arena's corner (--origin) and the length of their unit (--scale), or "
                + "change the arena's size.",
            "size"
        );
    }

    private void RequireSteps()
    {
        if (Masked.Contains(false))
            return;

        string lack =
            Steps.Max() < BinnedSteps.FewestSteps
                ? $"{BinnedSteps.FewestSteps} steps"
                : $"steps from {BinnedSteps.FewestGroups} tracks, or stretches of them";
        throw new StudyException(
            $"At the lag {Lag.Text()} no bin has {lack}.",
            "Use a shorter lag, fewer bins, or more tracks."
        );
    }

    private TwinTracks? Twins(
        Study study,
        TrackSamples samples,
        TrackOptions options,
        IProgress<double>? progress,
        CancellationToken cancellation
    )
    {
        Limits.ThreadCount(options.Threads);
        try
        {
            return new(study, samples, options, ProgressRelay.Part(progress, 0, 0.9), cancellation);
        }
        catch (StudyException error)
        {
            warnings.Add($"The study gives no prediction for these tracks. {error.Cause}");
            return null;
        }
    }

    private double WallDistance(int bin) =>
        Binning
            .Centre(bin)
            .Select(
                (at, axis) =>
                    Arena.Domain.IsPeriodic(axis)
                        ? double.PositiveInfinity
                        : Math.Min(at, Arena.Domain.Lengths[axis] - at) - Binning.Width(axis) / 2
            )
            .Min();

    private void WarnOfLag(Estimate correlation, double reach)
    {
        string figure = $"{correlation.Value.Text(2)} ± {correlation.StandardError.Text(1)}";
        string fair = Prediction is null ? "" : " The prediction has the same lag, so the comparison is fair.";
        if (double.IsNaN(correlation.Value + correlation.StandardError))
        {
            warnings.Add($"The tracks are too short to check that this lag is in the diffusive limit.{fair}");
        }
        else if (correlation.Value > StepMemory.MostCorrelation + 2 * correlation.StandardError)
        {
            warnings.Add(
                $"The lag {Lag.Text()} is too short for the diffusive limit: successive steps are correlated by "
                    + $"{figure}, so D is below its long-time value.{fair}"
            );
        }
        else if (correlation.Value < -2 * StepMemory.MostCorrelation - 2 * correlation.StandardError)
        {
            warnings.Add(
                $"Successive steps are anticorrelated ({figure}), as they are when steps are long enough to "
                    + $"feel the walls or the field. D is then not that of open space.{fair}"
            );
        }
        if (reach > Binning.Finest)
            warnings.Add(
                $"A typical step ({reach.Text(2)}) is longer than a bin, so f and D are smoothed over more than one."
            );
    }
}
