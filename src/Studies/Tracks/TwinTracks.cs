namespace MarkovianRobots;

/// <summary>
/// A study's own tracks for an experiment. Each measured track gets twins: robots that begin where it began, and are
/// seen when it was seen. So they have its lags, its length and its gaps, and meet the same walls. See "The prediction"
/// in docs/tracks.md.
/// </summary>
internal sealed class TwinTracks
{
    /// <summary>Twins are added up to so many points in all.</summary>
    public const int WantedPoints = 1_500_000;

    /// <summary>With so many for each track, the prediction's error is small beside the tracks' own.</summary>
    private const int MostTwins = 16;

    /// <summary>The seconds on two cores that one twin for each track may take.</summary>
    private const double BudgetForOneEach = 8;

    /// <summary>The seconds on two cores that all twins may take, if there are several for each track.</summary>
    private const double BudgetForSeveral = 1.5;

    /// <summary>
    /// Rotational kicks may distort the heading's second harmonic by this share; f and D have no bias.
    /// </summary>
    private const double Precision = 0.01;

    /// <summary>
    /// Twins have forgotten their starts if their mean-square distance from there is this share of that between any two
    /// of their points. Empirical: in an evenly filled box, it is a distance of a fifth of its length.
    /// </summary>
    private const double LeastMixing = 0.25;

    private readonly Arena arena;
    private readonly TrackSamples measured;
    private readonly long seed;

    /// <summary>Twin i follows route i, round the list.</summary>
    private readonly List<TwinItineraries.Route> routes;

    private readonly List<Track> tracks;

    /// <summary>The twins for each measured point, on average.</summary>
    private readonly double copies;

    /// <exception cref="StudyException">The study has no twins for these tracks; the cause says why.</exception>
    public TwinTracks(
        Study study,
        TrackSamples measured,
        TrackOptions options,
        IProgress<double>? progress,
        CancellationToken cancellation
    )
    {
        arena = study.Arena;
        this.measured = measured;
        seed = options.Seed;

        Capabilities.Require(study, Technique.Robots, Question.Tracks);
        var allRoutes = TwinItineraries.Of(study, measured);
        double horizon = arena.Changes ? allRoutes.Max(route => route.EndTime) : 0;
        var rules = new Rules(study, horizon, PrecisionFor(study, measured.FrameTime), resolution: 0);
        var settings = new SimulationOptions { Seed = options.Seed, Threads = options.Threads };
        settings.Check();

        double points = allRoutes.Sum(route => route.Points);
        double robotTime = allRoutes.Sum(route => route.Duration);
        double secondsForOneEach = robotTime * RunCost.PerRobotTime(rules, settings, oneAtATime: true);
        double wantedCopies = WantedCopies(allRoutes.Count, points, secondsForOneEach);

        // With too many tracks for one twin each, every so many get one.
        int stride = (int)Math.Min(allRoutes.Count, Math.Ceiling(1 / wantedCopies));
        RunCost.RequireAffordable(
            secondsForOneEach / stride,
            "The tracks span very many of the study's transitions",
            "shorter tracks"
        );
        routes = [.. allRoutes.Where((_, index) => index % stride == 0)];
        int twinsEach = Math.Max(1, (int)wantedCopies);
        copies = twinsEach * routes.Sum(route => route.Points) / points;

        var setup = new Setup(rules, new Launcher(study, anyState: true), settings, [], cancellation);
        var stage = ProgressRelay.Stage(progress, "Simulating the study's own tracks", secondsForOneEach * copies);
        var ensemble = new Ensemble(setup, (long)twinsEach * routes.Count, stage);
        tracks = TwinRuns.Tracks(ensemble, routes.ConvertAll(route => route.Itinerary));
    }

    /// <summary>The precision of robots whose turning angles between frames are looked at.</summary>
    public static double PrecisionFor(Study study, double frameTime) =>
        Math.Min(Precision, Rules.PrecisionForFrames(study, frameTime));

    /// <summary>The twins, with a Gaussian error of this variance on every coordinate.</summary>
    public TrackSamples Samples(double noiseVariance)
    {
        var seen = noiseVariance > 0 ? tracks.Select((track, index) => WithNoise(track, index, noiseVariance)) : tracks;
        var recordings = seen.Index()
            .GroupBy(twin => routes[twin.Index % routes.Count].FrameTime, twin => twin.Item)
            .Select(alike => new Recording([.. alike], alike.Key));
        return new([.. recordings], measured.Dimension, measured.FrameTime);
    }

    /// <summary>
    /// The standard error of a measured value less its prediction. Were the study right, the tracks would scatter as
    /// √copies times the twins. Their own scatter may be larger.
    /// </summary>
    public double ErrorOfDifference(Estimate seen, Estimate predicted)
    {
        double ofTracks = Math.Max(seen.StandardError, Math.Sqrt(copies) * predicted.StandardError);
        return double.Hypot(ofTracks, predicted.StandardError);
    }

    /// <summary>Whether the twins' density is the study's work, rather than that of where they were put.</summary>
    public bool HaveForgottenStarts()
    {
        var places = new ArenaPlaces(arena);
        var samples = Samples(0);
        double squaresFromStart = 0;
        double squarePlaces = 0;
        var placeSums = new double[arena.Dimension];
        var place = new double[arena.Dimension];
        foreach (var track in samples.Tracks)
        {
            for (int point = 0; point < track.Length; point++)
            {
                places.TryPlace(track, point, place);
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

        // Two points are twice as far from each other as from the mean, in the mean square.
        double squaresFromMean = squarePlaces - placeSums.Sum(sum => sum * sum) / samples.Points;
        return squaresFromStart > LeastMixing * 2 * squaresFromMean;
    }

    /// <summary>The twins for each track that are useful and affordable. It may be below one.</summary>
    private static double WantedCopies(int tracks, double points, double secondsForOneEach)
    {
        double upToOne = Math.Min(1, BudgetForOneEach / secondsForOneEach);
        double affordable = Math.Max(upToOne, BudgetForSeveral / secondsForOneEach);

        // Few tracks get more twins, so that each group is made of whole ones.
        double useful = Math.Max(MostTwins, TrackSamples.MostGroups / tracks);
        return Math.Min(Math.Min(useful, WantedPoints / points), affordable);
    }

    // The seed's complement gives other streams than those that moved the robots.
    private Track WithNoise(Track track, int index, double variance)
    {
        var random = new RandomStream(~seed, index);
        double deviation = Math.Sqrt(variance);
        double[] Along(double[] exact) => Array.ConvertAll(exact, at => at + deviation * random.Normal());
        return new(track.Name, track.TimeArray, Array.ConvertAll(track.Axes, Along), trusted: true);
    }
}
