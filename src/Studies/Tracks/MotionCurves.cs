namespace MarkovianRobots;

/// <summary>
/// The curves that describe motion as a camera sees it. A velocity is the step from one frame to the next over its
/// time, and a turning angle lies between two such steps that follow each other.
/// </summary>
public sealed class MotionCurves
{
    private const int SpeedBins = 30,
        AngleBins = 18;

    /// <summary>Beyond the first frames, each lag is this many times the one before.</summary>
    private const double LagRatio = 1.35;

    /// <summary>The robots from which a motif's two distributions are drawn.</summary>
    private const int SampledRobots = 200_000;

    private readonly int[] frames;

    private MotionCurves(
        double frameTime,
        int[] frames,
        Estimate[] spread,
        Estimate[] correlation,
        Histogram speeds,
        Histogram angles
    )
    {
        this.frames = frames;
        FrameTime = frameTime;
        Lags = [.. frames.Select(count => (count * frameTime).Rounded(12))];
        MeanSquareDisplacement = spread.AsReadOnly();
        VelocityCorrelation = correlation.AsReadOnly();
        Speeds = speeds;
        TurningAngles = angles;
    }

    /// <summary>The time between frames.</summary>
    public double FrameTime { get; }

    /// <summary>The lags of the two curves: whole numbers of frames, from zero.</summary>
    public IReadOnlyList<double> Lags { get; }

    /// <summary>
    /// The mean of |r(t + lag) − r(t)|² at each lag, summed over the axes; NaN where there are too few pairs.
    /// </summary>
    public IReadOnlyList<Estimate> MeanSquareDisplacement { get; }

    /// <summary>The mean scalar product of two velocities at each lag; NaN where there are too few pairs.</summary>
    public IReadOnlyList<Estimate> VelocityCorrelation { get; }

    /// <summary>The distribution of the speed between frames.</summary>
    public Histogram Speeds { get; }

    /// <summary>
    /// The distribution of the turning angle, from 0 to 180 degrees. In 1D its two bins are "on" and "back".
    /// </summary>
    public Histogram TurningAngles { get; }

    /// <summary>The curves of tracks, as they are: with their walls and their localisation noise.</summary>
    /// <param name="tracks">The tracks, not wrapped round a periodic axis. Gaps are allowed.</param>
    /// <exception cref="StudyException">No track has two points.</exception>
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
    /// are exact. The two distributions are drawn from up to 200,000 robots that are exact in time, and have error
    /// bars.
    /// </summary>
    /// <param name="robot">The robot, with numbers for all its symbols.</param>
    /// <param name="dimension">1, 2 or 3.</param>
    /// <param name="c">The value of the field.</param>
    /// <param name="frameTime">The time between frames.</param>
    /// <param name="longestLag">The last lag, in frames.</param>
    /// <param name="options">The number of robots and their seed.</param>
    /// <param name="cancellation">Stops the call.</param>
    /// <exception cref="StudyException">
    /// A rate is not valid at this c, or the chain has no one equilibrium there.
    /// </exception>
    public static MotionCurves Of(
        Robot robot,
        int dimension,
        double c,
        double frameTime,
        int longestLag = 200,
        SimulationOptions? options = null,
        CancellationToken cancellation = default
    )
    {
        Limits.Positive(frameTime, "time between frames");
        Limits.Positive(longestLag, "longest lag");
        var motion = new FreeMotion(robot, dimension, c);
        int[] frames = LagsUpTo(longestLag);

        double step = Math.Sqrt(motion.MeanSquareDisplacement(frameTime));
        double[] size = [.. Enumerable.Repeat(step > 0 ? step : 1, dimension)];
        var open = new Arena(Domain.Box(size, Wall.Periodic), c);
        var study = new Study(robot, open);
        var plan = new TimedPlan(study, TimedPlan.Checked(options), SampledRobots, 0, 0)
        {
            TypicalTime = 2 * frameTime,
            OneAtATime = true,
            CoarsestPrecision = Math.Min(0.01, Rules.PrecisionForFrames(study.Coefficients, frameTime)),
        };
        var tracks = PathRuns.Tracks(plan.Ensemble([], null, cancellation), [0, frameTime, 2 * frameTime]);
        var samples = new TrackSamples([new(tracks, frameTime)], dimension, frameTime);

        return new(
            frameTime,
            frames,
            [.. frames.Select(count => new Estimate(motion.MeanSquareDisplacement(count * frameTime)))],
            [.. frames.Select(count => new Estimate(motion.FrameCorrelation(count, frameTime)))],
            SpeedsOf(samples),
            AnglesOf(samples)
        );
    }

    /// <summary>The four curves as one figure.</summary>
    public Figure Plot() => CurveFigures.Draw([new("", this, Colour: 0)]);

    /// <summary>The two curves as a table.</summary>
    public override string ToString() => CurveTables.OverLags([new("", this)]).ToText(frames.Length);

    internal static MotionCurves From(TrackSamples samples)
    {
        int[] frames = LagsUpTo(samples.LongestSpan);
        Estimate[] spread =
        [
            .. frames.Select(count => FramePairs.Mean(FramePairs.SquareDisplacements(samples, count))),
        ];
        int kept = Math.Max(2, Array.FindLastIndex(spread, value => double.IsFinite(value.Value)) + 1);
        frames = frames[..kept];
        return new(
            samples.FrameTime,
            frames,
            spread[..kept],
            Correlations(samples, frames),
            SpeedsOf(samples),
            AnglesOf(samples)
        );
    }

    /// <summary>The curves of other tracks, on these lags and bins.</summary>
    internal MotionCurves With(TrackSamples samples) =>
        new(
            FrameTime,
            frames,
            [.. frames.Select(count => FramePairs.Mean(FramePairs.SquareDisplacements(samples, count)))],
            Correlations(samples, frames),
            Speeds.With(samples.Groups, SpeedValues(samples)),
            TurningAngles.With(samples.Groups, AngleValues(samples))
        );

    private static int[] LagsUpTo(int longest)
    {
        List<int> lags = [0, 1];
        while (lags[^1] < longest)
            lags.Add((int)Math.Min(longest, Math.Max(lags[^1] + 1, Math.Round(lags[^1] * LagRatio))));
        return [.. lags];
    }

    private static Estimate[] Correlations(TrackSamples samples, int[] frames) =>
        [.. frames.Select(count => FramePairs.Mean(FramePairs.Products(samples, count)))];

    // The bins reach a little past all but the fastest steps. A swimmer's one speed then lies in the middle of a bin,
    // where rounding cannot split it.
    private static Histogram SpeedsOf(TrackSamples samples)
    {
        const double Covered = 0.995,
            BinsBelow = SpeedBins - 2.5;
        const int MostSorted = 200_000;
        int stride = 1 + (int)(samples.Points / MostSorted);
        double[] sorted =
        [
            .. SpeedValues(samples).Where((_, i) => i % stride == 0).Select(speed => speed.Value).Order(),
        ];
        double fast = sorted.Length > 0 ? sorted[(int)(Covered * (sorted.Length - 1))] : 0;
        double top = fast > 0 ? (fast * SpeedBins / BinsBelow).Rounded(3) : 1;
        return new(top, SpeedBins, samples.Groups, SpeedValues(samples));
    }

    private static Histogram AnglesOf(TrackSamples samples) =>
        new(180, samples.Dimension == 1 ? 2 : AngleBins, samples.Groups, AngleValues(samples));

    internal static IEnumerable<(double Value, int Group)> SpeedValues(TrackSamples samples) =>
        from track in samples.Tracks
        from step in track.Steps(1)
        let duration = track.Times[step.To] - track.Times[step.From]
        select (Math.Sqrt(track.SquareDistance(step.From, step.To)) / duration, track.GroupOf(step.From));

    // A robot that stood still for a frame has no direction.
    internal static IEnumerable<(double Value, int Group)> AngleValues(TrackSamples samples)
    {
        foreach (var track in samples.Tracks)
        {
            foreach (var (from, middle) in track.Steps(1))
            {
                int to = track.After(middle, 1);
                if (to == SampledTrack.None)
                    continue;

                double lengths = Math.Sqrt(track.SquareDistance(from, middle) * track.SquareDistance(middle, to));
                if (lengths == 0)
                    continue;

                double cosine = Math.Clamp(track.Product(from, middle, middle, to) / lengths, -1, 1);
                yield return (Math.Min(180, double.RadiansToDegrees(Math.Acos(cosine))), track.GroupOf(middle));
            }
        }
    }
}
