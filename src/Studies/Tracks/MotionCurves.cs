namespace MarkovianRobots;

/// <summary>
/// The curves that describe motion as a camera sees it. A velocity is the step from one frame to the next over its
/// time, and a turning angle lies between two such steps that follow each other. See "The curves" in docs/tracks.md.
/// </summary>
public sealed class MotionCurves
{
    private const int UsualLongestLag = 200;

    /// <summary>Beyond the first frames, each lag is this many times the one before.</summary>
    private const double LagRatio = 1.35;

    /// <summary>The lags of zero and one frame are kept even if they have too few pairs.</summary>
    private const int FewestLags = 2;

    /// <summary>The robots from which a motif's two distributions are drawn.</summary>
    private const int SampledRobots = 200_000;

    private readonly int[] lagFrames;

    private MotionCurves(
        double frameTime,
        int[] lagFrames,
        Estimate[] displacements,
        Estimate[] correlations,
        Histogram speeds,
        Histogram angles
    )
    {
        this.lagFrames = lagFrames;
        FrameTime = frameTime;
        Lags = [.. lagFrames.Select(frames => (frames * frameTime).Rounded(Recording.TimeDigits))];
        MeanSquareDisplacement = displacements.AsReadOnly();
        VelocityCorrelation = correlations.AsReadOnly();
        Speeds = speeds;
        TurningAngles = angles;
    }

    /// <summary>The time between frames. For tracks at several frame rates, the frame that they share.</summary>
    public double FrameTime { get; }

    /// <summary>The lags of the two curves, as times: whole numbers of frames, from zero.</summary>
    public IReadOnlyList<double> Lags { get; }

    /// <summary>
    /// The mean of |r(t + lag) − r(t)|² at each lag, summed over the axes, in length²; NaN where there are too few
    /// pairs.
    /// </summary>
    public IReadOnlyList<Estimate> MeanSquareDisplacement { get; }

    /// <summary>
    /// The mean scalar product of two velocities at each lag, in (length per time)²; NaN where there are too few pairs.
    /// </summary>
    public IReadOnlyList<Estimate> VelocityCorrelation { get; }

    /// <summary>The distribution of the speed between frames, in length per time.</summary>
    public Histogram Speeds { get; }

    /// <summary>
    /// The distribution of the turning angle, from 0 to 180 degrees. In 1D its two bins are "on" and "back".
    /// </summary>
    public Histogram TurningAngles { get; }

    /// <summary>The curves of tracks, as they are: with their walls and their localisation noise.</summary>
    /// <param name="tracks">
    /// The tracks, in any units, not wrapped round a periodic axis. Gaps are allowed, and rounded times are replaced by
    /// those of the regular clock under them. Last axes along which nothing moves are dropped.
    /// </param>
    /// <returns>The curves, up to the longest lag that has enough pairs of points.</returns>
    /// <exception cref="StudyException">No track has two points.</exception>
    /// <example><code>
    /// var study = new Study(new Robot(Catalogue.Memoryless(1), speed: 0.1), Arena.Line(10, 0));
    /// var times = Enumerable.Range(0, 50).Select(frame => 0.2 * frame);
    /// var tracks = Simulation.Tracks(study, times, new() { Robots = 40 });
    /// Console.WriteLine(MotionCurves.From(tracks).MeanSquareDisplacement[1]);
    /// </code></example>
    public static MotionCurves From(IReadOnlyList<Track> tracks)
    {
        int dimension = tracks.Select(track => track.Dimension).DefaultIfEmpty(1).Min();
        while (dimension > 1 && !tracks.Any(track => TrackSamples.Varies(track.Axes[dimension - 1])))
            dimension--;

        var recordings = Recording.ByFrameRate(tracks);
        return From(new TrackSamples(recordings, dimension, CommonFrame.Of(recordings)));
    }

    /// <summary>
    /// The curves of a robot in a flat field without walls. The mean-square displacement and the velocity correlation
    /// are exact. The two distributions are drawn from robots that are exact in time, and have error bars.
    /// </summary>
    /// <param name="robot">The robot, with numbers for all its symbols.</param>
    /// <param name="dimension">The number of axes: 1, 2 or 3.</param>
    /// <param name="c">The value of the field, at which the rates must be valid.</param>
    /// <param name="frameTime">The time between frames, above zero.</param>
    /// <param name="longestLag">The last lag, in frames, from one; by default 200.</param>
    /// <param name="options">The number of robots, their seed and the threads; by default up to 200,000 robots.</param>
    /// <param name="cancellation">Stops the call.</param>
    /// <returns>The curves, in the robot's units.</returns>
    /// <exception cref="StudyException">
    /// An argument is out of range, a rate is not valid at this c, or the chain has no one equilibrium there.
    /// </exception>
    /// <exception cref="OperationCanceledException">The call was stopped.</exception>
    /// <example><code>
    /// var robot = new Robot(Catalogue.Memoryless(1), speed: 20);
    /// var curves = MotionCurves.Of(robot, dimension: 2, c: 0, frameTime: 0.2, options: new() { Robots = 5000 });
    /// Console.WriteLine(curves);
    /// </code></example>
    public static MotionCurves Of(
        Robot robot,
        int dimension,
        double c,
        double frameTime,
        int longestLag = UsualLongestLag,
        SimulationOptions? options = null,
        CancellationToken cancellation = default
    ) => Of(robot, dimension, [(FieldSet.UsualName, c)], frameTime, longestLag, options, cancellation);

    /// <summary>Draws the four curves.</summary>
    /// <returns>One figure, with a panel for each.</returns>
    public Figure Plot() => CurveFigures.Draw([new("", this, Colour: 0)]);

    /// <summary>Lists the mean-square displacement and the velocity correlation.</summary>
    /// <returns>A table with a row for each lag.</returns>
    public override string ToString() => CurveTables.OverLags([new("", this)]).ToText(lagFrames.Length);

    /// <summary>The same at one value of each of some named fields.</summary>
    internal static MotionCurves Of(
        Robot robot,
        int dimension,
        (string Name, double Value)[] fields,
        double frameTime,
        int longestLag = UsualLongestLag,
        SimulationOptions? options = null,
        CancellationToken cancellation = default
    )
    {
        Limits.Positive(frameTime, "time between frames");
        Limits.Positive(longestLag, "longest lag");
        var motion = new FreeMotion(robot, dimension, fields);
        int[] lagFrames = LagsUpTo(longestLag);

        // Simulated tracks are not wrapped, so a periodic box of any size is open space.
        double step = Math.Sqrt(motion.MeanSquareDisplacement(frameTime));
        double[] size = [.. Enumerable.Repeat(step > 0 ? step : 1, dimension)];
        var flat = fields.Select(field => (field.Name, (Formula)field.Value));
        var openSpace = new Arena(Domain.Box(size, Wall.Periodic), flat);
        var samples = TwoSteps(new Study(robot, openSpace), frameTime, options, cancellation);

        return new(
            frameTime,
            lagFrames,
            Array.ConvertAll(lagFrames, frames => new Estimate(motion.MeanSquareDisplacement(frames * frameTime))),
            Array.ConvertAll(lagFrames, frames => new Estimate(motion.FrameCorrelation(frames, frameTime))),
            StepDistributions.OfSpeeds(samples),
            StepDistributions.OfAngles(samples)
        );
    }

    internal static MotionCurves From(TrackSamples samples)
    {
        int[] lagFrames = LagsUpTo(samples.LongestSpan);
        var displacements = Displacements(samples, lagFrames);
        int lastKnown = Array.FindLastIndex(displacements, value => double.IsFinite(value.Value));
        int kept = Math.Max(FewestLags, lastKnown + 1);
        return new(
            samples.FrameTime,
            lagFrames[..kept],
            displacements[..kept],
            Correlations(samples, lagFrames[..kept]),
            StepDistributions.OfSpeeds(samples),
            StepDistributions.OfAngles(samples)
        );
    }

    /// <summary>The curves of other tracks, on these lags and bins.</summary>
    internal MotionCurves With(TrackSamples samples) =>
        new(
            FrameTime,
            lagFrames,
            Displacements(samples, lagFrames),
            Correlations(samples, lagFrames),
            Speeds.With(samples.Groups, StepDistributions.Speeds(samples)),
            TurningAngles.With(samples.Groups, StepDistributions.Angles(samples))
        );

    /// <summary>Tracks of three points, which is what a turning angle takes.</summary>
    private static TrackSamples TwoSteps(
        Study study,
        double frameTime,
        SimulationOptions? options,
        CancellationToken cancellation
    )
    {
        var plan = new TimedPlan(study, TimedPlan.Checked(options), SampledRobots, Horizon: 0, Resolution: 0)
        {
            TypicalTime = 2 * frameTime,
            OneAtATime = true,
            CoarsestPrecision = TwinTracks.PrecisionFor(study, frameTime),
        };
        var tracks = PathRuns.Tracks(plan.Ensemble([], null, cancellation), [0, frameTime, 2 * frameTime]);
        return new([new Recording(tracks, frameTime)], study.Dimension, frameTime);
    }

    private static int[] LagsUpTo(int longest)
    {
        List<int> lags = [0, 1];
        while (lags[^1] < longest)
        {
            double next = Math.Max(lags[^1] + 1, Math.Round(lags[^1] * LagRatio));
            lags.Add((int)Math.Min(longest, next));
        }
        return [.. lags];
    }

    private static Estimate[] Displacements(TrackSamples samples, int[] lagFrames) =>
        Array.ConvertAll(lagFrames, frames => FramePairs.Mean(FramePairs.SquareDisplacements(samples, frames)));

    private static Estimate[] Correlations(TrackSamples samples, int[] lagFrames) =>
        Array.ConvertAll(lagFrames, frames => FramePairs.Mean(FramePairs.VelocityProducts(samples, frames)));
}
