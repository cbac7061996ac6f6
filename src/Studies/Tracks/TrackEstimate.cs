namespace MarkovianRobots;

/// <summary>
/// The density, the drift f and the diffusion D, estimated bin by bin from tracks, and the curves of their motion. With
/// a study, each is set beside what that study predicts for the same experiment. All are in the arena's units. See
/// docs/tracks.md.
/// </summary>
public sealed class TrackEstimate
{
    private readonly TrackAnalysis analysis;

    private TrackEstimate(TrackAnalysis analysis) => this.analysis = analysis;

    /// <summary>τ, the time over which a step is taken: a whole number of frames.</summary>
    public double Lag => analysis.Lag;

    /// <summary>The number of bins along each axis. Every list over the bins has x varying slowest.</summary>
    public IReadOnlyList<int> Bins => Binning.Counts.AsReadOnly();

    /// <summary>
    /// The density of the tracks' points in each bin, which integrates to one. Every point inside the arena counts
    /// once.
    /// </summary>
    public IReadOnlyList<Estimate> Density => analysis.Steps.Density.AsReadOnly();

    /// <summary>
    /// D in each bin, in length² per time, without the part that <see cref="Noise"/> adds; NaN where the bin is
    /// <see cref="Masked"/>. A noise that is too faint to show stays in D, and widens its error.
    /// </summary>
    public IReadOnlyList<Estimate> Diffusion => analysis.Steps.Diffusion.AsReadOnly();

    /// <summary>The number of steps that begin in each bin.</summary>
    public IReadOnlyList<long> Steps => analysis.Steps.Steps.AsReadOnly();

    /// <summary>
    /// Whether a bin has no f and D: it has fewer than 20 steps, or they come from fewer than four groups of tracks.
    /// </summary>
    public IReadOnlyList<bool> Masked =>
        [.. Enumerable.Range(0, Binning.Total).Select(bin => !analysis.Steps.IsEnough(bin))];

    /// <summary>
    /// Whether a bin is within two typical steps of a wall that is not periodic, so that its f and D are not those of
    /// open space.
    /// </summary>
    public IReadOnlyList<bool> NearWall => analysis.NearWall;

    /// <summary>
    /// σ, the localisation error of one coordinate, as a standard deviation. Unless it is given, it is zero where
    /// <see cref="NoiseVariance"/> is under three standard errors.
    /// </summary>
    public Estimate Noise => analysis.Noise.Deviation;

    /// <summary>
    /// σ², which the comparison with a study allows for. It is the square of <see cref="Noise"/>, but keeps its
    /// estimate and its error where that is too faint to show, and is not removed from D.
    /// </summary>
    public Estimate NoiseVariance => analysis.Noise.Variance;

    /// <summary>The number of tracks that have no two points a lag apart, and so no part in f and D.</summary>
    public int TracksWithoutSteps => analysis.TracksWithoutSteps.Count;

    /// <summary>The number of tracks that crossed a periodic wall in wrapped coordinates, and were unwrapped.</summary>
    public int TracksUnwrapped => analysis.Measured.TracksUnwrapped;

    /// <summary>
    /// The mean-square displacement, the velocity correlation, and the distributions of speed and turning angle.
    /// </summary>
    public MotionCurves Curves => analysis.Curves;

    /// <summary>The study's prediction; null without a study, or if a warning says why there is none.</summary>
    public TrackPrediction? Prediction => analysis.Prediction;

    /// <summary>What was read from the files; null if the tracks were given as a list.</summary>
    public TrackTable? Reading => analysis.Reading;

    /// <summary>Anything that a user should know before using the numbers.</summary>
    public IReadOnlyList<string> Warnings => [.. Reading?.Warnings ?? [], .. analysis.Warnings];

    internal NoiseSource NoiseSource => analysis.Noise.Source;

    /// <summary>The largest share of the mean of D that may be noise, where none is removed.</summary>
    internal double LargestNoiseShare => analysis.Steps.ShareOfDiffusion(analysis.Noise.LargestVariance);

    internal Arena Arena => analysis.Arena;

    internal Study? Study => analysis.Study;

    internal Binning Binning => analysis.Binning;

    internal double[] MeanFields => field ??= analysis.MeanFields();

    /// <summary>Estimates from tracks in an arena, without a study.</summary>
    /// <param name="tracks">The tracks, in the arena's units. Gaps and wrapped coordinates are allowed.</param>
    /// <param name="arena">The box and its walls.</param>
    /// <param name="lag">
    /// The time over which a step is taken, above zero; see <see cref="TrackOptions.Lag"/> for the default.
    /// </param>
    /// <param name="bins">Bins along each axis, or one number for all, from one. By default 10, 6² or 4³.</param>
    /// <returns>The estimates, without a <see cref="Prediction"/>.</returns>
    /// <exception cref="StudyException">
    /// An option is out of range, the tracks do not fit the arena (they lack an axis, lie outside it, or are wrapped at
    /// another length), or no bin has enough steps.
    /// </exception>
    public static TrackEstimate From(
        IReadOnlyList<Track> tracks,
        Arena arena,
        double? lag = null,
        IReadOnlyList<int>? bins = null
    ) => InArena(tracks, arena, new TrackOptions { Lag = lag, Bins = bins });

    /// <summary>Estimates from tracks, beside a study's prediction for the same experiment.</summary>
    /// <param name="tracks">The tracks, in the study's units. Gaps and wrapped coordinates are allowed.</param>
    /// <param name="study">The study, with numbers for all its symbols.</param>
    /// <param name="lag">
    /// The time over which a step is taken, above zero; see <see cref="TrackOptions.Lag"/> for the default.
    /// </param>
    /// <param name="bins">Bins along each axis, or one number for all, from one. By default 10, 6² or 4³.</param>
    /// <returns>The estimates, with the study's <see cref="Prediction"/> unless a warning says why not.</returns>
    /// <exception cref="StudyException">
    /// An option is out of range, the tracks do not fit the arena (they lack an axis, lie outside it, or are wrapped at
    /// another length), or no bin has enough steps.
    /// </exception>
    public static TrackEstimate From(
        IReadOnlyList<Track> tracks,
        Study study,
        double? lag = null,
        IReadOnlyList<int>? bins = null
    ) => Compare(tracks, study, new TrackOptions { Lag = lag, Bins = bins });

    /// <summary>Estimates from tracks in an arena, without a study.</summary>
    /// <param name="tracks">The tracks, in the arena's units. Gaps and wrapped coordinates are allowed.</param>
    /// <param name="arena">The box and its walls.</param>
    /// <param name="options">The lag, the bins and the noise.</param>
    /// <returns>The estimates, without a <see cref="Prediction"/>.</returns>
    /// <exception cref="StudyException">
    /// An option is out of range, the tracks do not fit the arena (they lack an axis, lie outside it, or are wrapped at
    /// another length), or no bin has enough steps.
    /// </exception>
    /// <example><code>
    /// var arena = Arena.Line(10, 0);
    /// var study = new Study(new Robot(Catalogue.Memoryless(1), speed: 0.1), arena);
    /// var times = Enumerable.Range(0, 100).Select(frame => 2.0 * frame);
    /// var tracks = Simulation.Tracks(study, times, new() { Robots = 40 });
    /// var estimate = TrackEstimate.InArena(tracks, arena, new() { Bins = [1], Noise = 0 });
    /// Console.WriteLine($"D = {estimate.Diffusion[0]} at the lag {estimate.Lag}");
    /// </code></example>
    public static TrackEstimate InArena(IReadOnlyList<Track> tracks, Arena arena, TrackOptions options) =>
        new(new(tracks, reading: null, arena, study: null, options, progress: null, CancellationToken.None));

    /// <summary>Estimates from files of tracks in an arena, with the account of their <see cref="Reading"/>.</summary>
    /// <param name="table">What <see cref="TrackFile"/> read, in the arena's units.</param>
    /// <param name="arena">The box and its walls.</param>
    /// <param name="options">The lag, the bins and the noise.</param>
    /// <returns>The estimates, without a <see cref="Prediction"/>.</returns>
    /// <exception cref="StudyException">
    /// An option is out of range, the tracks do not fit the arena (they lack an axis, lie outside it, or are wrapped at
    /// another length), or no bin has enough steps.
    /// </exception>
    public static TrackEstimate InArena(TrackTable table, Arena arena, TrackOptions options) =>
        new(new(table.Tracks, table, arena, study: null, options, progress: null, CancellationToken.None));

    /// <summary>Estimates from tracks, beside a study's prediction for the same experiment.</summary>
    /// <param name="tracks">The tracks, in the study's units. Gaps and wrapped coordinates are allowed.</param>
    /// <param name="study">The study, with numbers for all its symbols.</param>
    /// <param name="options">The lag, the bins, the noise, the seed and the threads; each has a default.</param>
    /// <param name="progress">Receives the share done, from 0 to 1; by default nothing does.</param>
    /// <param name="cancellation">Stops the call.</param>
    /// <returns>The estimates, with the study's <see cref="Prediction"/> unless a warning says why not.</returns>
    /// <exception cref="StudyException">
    /// An option is out of range, the tracks do not fit the arena (they lack an axis, lie outside it, or are wrapped at
    /// another length), or no bin has enough steps.
    /// </exception>
    /// <exception cref="OperationCanceledException">The call was stopped.</exception>
    /// <example><code>
    /// var study = new Study(new Robot(Catalogue.Memoryless(1 + c), speed: 0.1), Arena.Line(1, x));
    /// var times = Enumerable.Range(0, 100).Select(frame => 0.5 * frame);
    /// var tracks = Simulation.Tracks(study, times, new() { Robots = 40, Seed = 2 });
    /// var estimate = TrackEstimate.Compare(tracks, study, new() { Bins = [4] });
    /// Console.WriteLine($"{estimate.Prediction?.Agrees}, conclusive: {estimate.Prediction?.Conclusive}");
    /// </code></example>
    public static TrackEstimate Compare(
        IReadOnlyList<Track> tracks,
        Study study,
        TrackOptions? options = null,
        IProgress<double>? progress = null,
        CancellationToken cancellation = default
    ) => new(new(tracks, reading: null, study.Arena, study, options ?? new(), progress, cancellation));

    /// <summary>
    /// Estimates from files of tracks, beside a study's prediction and with the account of their <see cref="Reading"/>.
    /// </summary>
    /// <param name="table">What <see cref="TrackFile"/> read, in the study's units.</param>
    /// <param name="study">The study, with numbers for all its symbols.</param>
    /// <param name="options">The lag, the bins, the noise, the seed and the threads; each has a default.</param>
    /// <param name="progress">Receives the share done, from 0 to 1; by default nothing does.</param>
    /// <param name="cancellation">Stops the call.</param>
    /// <returns>The estimates, with the study's <see cref="Prediction"/> unless a warning says why not.</returns>
    /// <exception cref="StudyException">
    /// An option is out of range, the tracks do not fit the arena (they lack an axis, lie outside it, or are wrapped at
    /// another length), or no bin has enough steps.
    /// </exception>
    /// <exception cref="OperationCanceledException">The call was stopped.</exception>
    public static TrackEstimate Compare(
        TrackTable table,
        Study study,
        TrackOptions? options = null,
        IProgress<double>? progress = null,
        CancellationToken cancellation = default
    ) => new(new(table.Tracks, table, study.Arena, study, options ?? new(), progress, cancellation));

    /// <summary>One component of f.</summary>
    /// <param name="axis">An axis of the arena; by default x.</param>
    /// <returns>Its value in each bin, in length per time; NaN where the bin is <see cref="Masked"/>.</returns>
    /// <exception cref="StudyException">The arena has no such axis.</exception>
    public IReadOnlyList<Estimate> Drift(Axis axis = Axis.X) =>
        analysis.Steps.Drift[Domain.IndexOf(axis, Arena.Dimension)].AsReadOnly();

    /// <summary>Sets out the estimates, beside the study's prediction if there is one.</summary>
    /// <returns>The summary, the JSON, and a page with tables and plots.</returns>
    public Report Report() => TrackReport.Of(this);

    /// <summary>Draws the density, f and D, beside the study's prediction if there is one.</summary>
    /// <returns>Curves in 1D, and otherwise maps, through the middle in 3D.</returns>
    public Figure Plot() => TrackFigures.Bins(this, TrackQuantity.All(this));

    /// <summary>Sets out the estimates as text.</summary>
    /// <returns>The findings, the table and any warnings.</returns>
    public override string ToString() => Report().ToString();
}
