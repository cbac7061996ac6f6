namespace MarkovianRobots;

/// <summary>Where the twins of measured tracks begin, and when they are seen.</summary>
internal sealed class TwinItineraries
{
    /// <summary>
    /// A track that ends within so many of its longest steps of an absorbing wall is taken to have left.
    /// </summary>
    private const double ExitReach = 1.5;

    /// <summary>The longest step has so many standard deviations of diffusion, beside the fastest swimming.</summary>
    private const double DeviationsInLongestStep = 3;

    private readonly Study study;
    private readonly ArenaPlaces places;

    /// <summary>The time of the tracks at which the study's clock reads zero.</summary>
    private readonly double origin;

    private readonly double lastTime;
    private readonly Lazy<double> topSpeed;

    private TwinItineraries(Study study, TrackSamples measured)
    {
        this.study = study;
        places = new(study.Arena);
        lastTime = measured.Tracks.Max(track => track.Times[^1]);
        origin = measured.TimeOriginIn(study.Arena);
        topSpeed = new(() => study.Until(study.Arena.Changes ? lastTime - origin : 0).TopSpeed);
    }

    /// <summary>A route for each track that has a point inside the arena.</summary>
    /// <exception cref="StudyException">The tracks begin before the field does.</exception>
    public static List<Route> Of(Study study, TrackSamples measured)
    {
        var itineraries = new TwinItineraries(study, measured);
        return [.. measured.Tracks.Select(itineraries.RouteOf).OfType<Route>()];
    }

    private Route? RouteOf(SampledTrack track)
    {
        var place = new double[study.Dimension];
        for (int start = 0; start < track.Length; start++)
        {
            if (places.TryPlace(track, start, place))
                return new(new Itinerary(place, Times(track, start)), track.OwnFrameTime);
        }
        return null;
    }

    // A twin leaves in its own time, so that of a track that has left is followed to the end of the recording.
    private double[] Times(SampledTrack track, int start)
    {
        double end = track.Times[^1];
        double laterFrames = HasLeft(track) ? Math.Round((lastTime - end) / track.OwnFrameTime) : 0;
        if (origin == 0 && start == 0 && laterFrames == 0)
            return track.Times;

        var laterTimes = Enumerable
            .Range(1, (int)Math.Min(laterFrames, TwinTracks.WantedPoints))
            .Select(frame => end + frame * track.OwnFrameTime);
        return [.. track.Times.Skip(start).Concat(laterTimes).Select(time => time - origin)];
    }

    private bool HasLeft(SampledTrack track)
    {
        if (!study.Arena.Domain.Absorbs)
            return false;

        double swum = topSpeed.Value * track.OwnFrameTime;
        double diffused = DeviationsInLongestStep * Math.Sqrt(2 * study.Coefficients.Diffusivity * track.OwnFrameTime);
        return places.EndsNearExit(track, ExitReach * (swum + diffused));
    }

    /// <summary>An itinerary, and the time between the frames of the track that it is taken from.</summary>
    internal sealed record Route(Itinerary Itinerary, double FrameTime)
    {
        public double Points => Itinerary.Times.Length;

        public double EndTime => Itinerary.Times[^1];

        public double Duration => EndTime - Itinerary.Times[0];
    }
}
