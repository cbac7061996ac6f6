namespace MarkovianRobots;

/// <summary>
/// A study's own tracks for an experiment. Each measured track gets twins: robots that begin where it began, and are
/// seen when it was seen. So they have its lags, its length and its gaps, and meet the same walls.
/// </summary>
internal sealed class TwinTracks
{
    /// <summary>Twins are added up to so many points in all.</summary>
    private const int WantedPoints = 1_500_000;

    /// <summary>With so many for each track, the prediction's error is small beside the tracks' own.</summary>
    private const int MostTwins = 16;

    /// <summary>The seconds on two cores that one twin for each track may take, and that all of several may.</summary>
    private const double FirstBudget = 8,
        Budget = 1.5;

    /// <summary>
    /// Rotational kicks may distort the heading's second harmonic by this share; f and D have no bias.
    /// </summary>
    private const double Precision = 0.01;

    /// <summary>
    /// A track that ends within so many of its longest steps of an absorbing wall is taken to have left.
    /// </summary>
    private const double ExitReach = 1.5;

    /// <summary>
    /// Twins have forgotten their starts if their mean-square distance from there is this share of that between any two
    /// of their points. Empirical: in an evenly filled box, it is a distance of a fifth of its length.
    /// </summary>
    private const double LeastMixing = 0.25;

    private readonly List<double> frameTimes = [];
    private readonly Study study;
    private readonly TrackSamples measured;
    private readonly long seed;
    private readonly List<Track> tracks;

    /// <exception cref="StudyException">The study has no twins for these tracks; the cause says why.</exception>
    public TwinTracks(
        Study study,
        TrackSamples measured,
        TrackOptions options,
        IProgress<double>? progress,
        CancellationToken cancellation
    )
    {
        this.study = study;
        this.measured = measured;
        seed = options.Seed;

        Capabilities.Require(study, Technique.Robots, Question.Tracks);
        var itineraries = Itineraries();
        double horizon = study.Arena.Changes ? itineraries.Max(itinerary => itinerary.Times[^1]) : 0;
        var rules = new Rules(
            study,
            horizon,
            Math.Min(Precision, Rules.PrecisionForFrames(study.Coefficients, measured.FrameTime)),
            0
        );
        var settings = new SimulationOptions { Seed = options.Seed, Threads = options.Threads };
        settings.Check();

        double points = itineraries.Sum(itinerary => (double)itinerary.Times.Length);
        double robotTime = itineraries.Sum(itinerary => itinerary.Times[^1] - itinerary.Times[0]);
        double seconds = robotTime * RunCost.PerRobotTime(rules, settings, oneAtATime: true);
        double affordable = Math.Max(Math.Min(1, FirstBudget / seconds), Budget / seconds);
        // Few tracks get more twins, so that each group is made of whole ones.
        double useful = Math.Max(MostTwins, TrackSamples.MostGroups / itineraries.Count);
        double copies = Math.Min(Math.Min(useful, WantedPoints / points), affordable);

        // With too many tracks for one twin each, every so many get one.
        int stride = (int)Math.Min(itineraries.Count, Math.Ceiling(1 / copies));
        RunCost.RequireAffordable(
            seconds / stride,
            "The tracks span very many of the study's transitions",
            "shorter tracks"
        );
        itineraries = [.. itineraries.Where((_, i) => i % stride == 0)];
        frameTimes = [.. frameTimes.Where((_, i) => i % stride == 0)];
        int twins = Math.Max(1, (int)copies);
        Copies = twins * itineraries.Sum(itinerary => (double)itinerary.Times.Length) / points;

        var setup = new Setup(rules, new Launcher(study, anyState: true), settings, [], cancellation);
        var stage = ProgressRelay.Stage(progress, "Simulating the study's own tracks", seconds * Copies);
        tracks = TwinRuns.Tracks(new(setup, (long)twins * itineraries.Count, stage), itineraries);
    }

    /// <summary>The twins for each measured point, on average.</summary>
    public double Copies { get; }

    /// <summary>The twins, with a Gaussian error of this variance on every coordinate.</summary>
    public TrackSamples Samples(double noiseVariance)
    {
        Track Blurred(Track track, int index)
        {
            var random = new RandomStream(~seed, index);
            double[] Along(double[] exact) =>
                Array.ConvertAll(exact, at => at + Math.Sqrt(noiseVariance) * random.Normal());
            return new(track.Name, track.Moments, Array.ConvertAll(track.Axes, Along), trusted: true);
        }
        var recordings = (noiseVariance > 0 ? tracks.Select(Blurred) : tracks)
            .Index()
            .GroupBy(twin => frameTimes[twin.Index % frameTimes.Count], twin => twin.Item)
            .Select(alike => new Recording([.. alike], alike.Key));
        return new([.. recordings], measured.Dimension, measured.FrameTime);
    }

    /// <summary>
    /// The standard error of a measured value less its prediction. Were the study right, the tracks would scatter as
    /// √copies times the twins. Their own scatter may be larger.
    /// </summary>
    public double ErrorOfDifference(Estimate seen, Estimate predicted)
    {
        double ofTracks = Math.Max(seen.StandardError, Math.Sqrt(Copies) * predicted.StandardError);
        return double.Hypot(ofTracks, predicted.StandardError);
    }

    /// <summary>Whether the twins' density is the study's work, rather than that of where they were put.</summary>
    public bool ForgetStarts()
    {
        var arena = study.Arena;
        double points = 0;
        double squaresFromStart = 0;
        double squarePlaces = 0;
        var placeSums = new double[arena.Dimension];
        var place = new double[arena.Dimension];
        foreach (var track in Samples(0).Tracks)
        {
            for (int point = 0; point < track.Length; point++)
            {
                TrackSamples.TryPlace(arena, track, point, place);
                points++;
                double elapsed = track.Times[point] - track.Times[0];
                for (int axis = 0; axis < place.Length; axis++)
                {
                    double moved = track.Axes[axis][point] - track.Axes[axis][0] - arena.Velocity[axis] * elapsed;
                    squaresFromStart += moved * moved;
                    squarePlaces += place[axis] * place[axis];
                    placeSums[axis] += place[axis];
                }
            }
        }
        double squaresFromMean = squarePlaces - placeSums.Sum(sum => sum * sum) / points;
        return squaresFromStart > LeastMixing * 2 * squaresFromMean;
    }

    private List<Itinerary> Itineraries()
    {
        double first = measured.Tracks.Min(track => track.Times[0]),
            last = measured.Tracks.Max(track => track.Times[^1]);
        if (first < 0 && (study.Arena.Changes || study.Arena.Travels))
            throw new StudyException(
                "The tracks begin before t = 0, and the field depends on the time.",
                "Shift their times."
            );

        // In a field that stands still, the clock may start with the recording.
        double origin = study.Arena.Changes || study.Arena.Travels ? 0 : first;
        List<Itinerary> itineraries = [];
        foreach (var track in measured.Tracks)
        {
            var place = new double[study.Dimension];
            int start = 0;
            while (start < track.Length && !TrackSamples.TryPlace(study.Arena, track, start, place))
                start++;
            if (start == track.Length)
                continue;

            // A twin leaves in its own time, so that of a track that has left is followed to the end of the recording.
            double later = HasLeft(track) ? Math.Round((last - track.Times[^1]) / track.OwnFrameTime) : 0;
            var after = Enumerable
                .Range(1, (int)Math.Min(later, WantedPoints))
                .Select(frame => track.Times[^1] + frame * track.OwnFrameTime);
            double[] times =
                origin == 0 && start == 0 && later == 0
                    ? track.Times
                    : [.. track.Times.Skip(start).Concat(after).Select(time => time - origin)];
            itineraries.Add(new(place, times));
            frameTimes.Add(track.OwnFrameTime);
        }
        return itineraries;
    }

    private bool HasLeft(SampledTrack track)
    {
        var arena = study.Arena;
        if (!arena.Domain.Absorbs)
            return false;

        double longest =
            study.Coefficients.TopSpeed * track.OwnFrameTime
            + 3 * Math.Sqrt(2 * study.Coefficients.Diffusivity * track.OwnFrameTime);
        double Distance(int side) =>
            side % 2 == 0 ? track.Axes[side / 2][^1] : arena.Domain.Lengths[side / 2] - track.Axes[side / 2][^1];
        return arena.Sides.Where((wall, side) => wall == Wall.Absorbing && Distance(side) < ExitReach * longest).Any();
    }
}
