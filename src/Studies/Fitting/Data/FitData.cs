namespace MarkovianRobots;

/// <summary>Measured tracks made ready for a fit in an arena: their clocks, edges, axes and groups.</summary>
internal sealed class FitData
{
    /// <summary>An axis between two mirrors is left out if robots cross it in fewer long steps than this.</summary>
    private const double FewestStepsAcross = 6;

    private const int MostSampledPlaces = 50_000;

    private readonly List<string> warnings = [];

    /// <summary>The time of the tracks at which the study's clock reads zero.</summary>
    private readonly double timeOrigin;

    /// <summary>The recorded times, by the array of those on the study's clock.</summary>
    private readonly Dictionary<double[], double[]> givenTimes = [];

    /// <exception cref="StudyException">The tracks contradict the arena, or are too few.</exception>
    public FitData(IReadOnlyList<Track> tracks, TrackTable? reading, Arena arena)
    {
        Reading = reading;
        Domain = arena.Domain;
        Points = tracks.Sum(track => (long)track.Times.Count);
        FitInput.RequireSize(Points);
        RecordedAxes = FitInput.RecordedAxes(tracks, arena);
        var recordedTracks = tracks.Select(track => FitInput.WithAxes(track, RecordedAxes)).ToList();
        Measured = new(recordedTracks, reading, FitInput.Projected(Domain, RecordedAxes), lag: null);
        timeOrigin = Measured.Samples.TimeOriginIn(arena);
        FitInput.RequireInside(Measured, Domain);

        List<double> frameTimes = [];
        var recordings = Measured.Recordings.Select(recording => Numbered(recording, frameTimes)).ToList();
        recordings.RemoveAll(recording => recording.Count == 0);
        var numbered = recordings.SelectMany(recording => recording).ToList();
        StepSizes[] SizesAlong(int[] axes) =>
            [.. frameTimes.Select((time, clock) => Sizes(numbered.FindAll(track => track.Clock == clock), time, axes))];

        var sizes = SizesAlong([.. Enumerable.Range(0, RecordedAxes)]);
        var views = recordings.ConvertAll(one => FieldOfView.Of(one, arena, sizes[one[0].Clock].Reach(frames: 1)));
        SeenAxes = WideAxes(views, sizes.Max(clock => clock.Long(0)));
        Clocks = SeenAxes.Length == RecordedAxes ? sizes : SizesAlong(SeenAxes);

        IEnumerable<FitTrack> InView(List<FitTrack> recording, FieldOfView view) =>
            recording.Select(track => track with { View = view });
        var viewed = recordings.Zip(views.ConvertAll(view => view.Across(SeenAxes)), InView);
        Groups = new([.. viewed.SelectMany(recording => recording)]);
        HasOpenEdges = views.Exists(view => view.OpenEdges.Any());
        long[] stepsByClock = CountSteps(awayFromEdges: false);
        MainClock = Array.IndexOf(stepsByClock, stepsByClock.Max());
        Steps = stepsByClock.Sum();
        UsedSteps = CountSteps(awayFromEdges: true).Sum();
        SampledPlaces = SamplePlaces();
        PixelSpacing = PixelLattice.Spacing(Tracks, Clocks[MainClock].Typical(0));
        Warn();
    }

    public TrackTable? Reading { get; }

    public MeasuredTracks Measured { get; }

    public Domain Domain { get; }

    /// <summary>The dimension in which robots move.</summary>
    public int Dimension => Domain.Dimension;

    /// <summary>The axes that the tracks have: all, or two of three.</summary>
    public int RecordedAxes { get; }

    /// <summary>The axes along which steps are measured.</summary>
    public int[] SeenAxes { get; }

    public long Points { get; }

    /// <summary>The steps at each frame time that the tracks have.</summary>
    public StepSizes[] Clocks { get; }

    /// <summary>The clock that has the most steps.</summary>
    public int MainClock { get; }

    /// <summary>The steps of one frame.</summary>
    public long Steps { get; }

    /// <summary>Those that begin out of reach of every edge.</summary>
    public long UsedSteps { get; }

    /// <summary>The localisation noise that alone would give steps as long as the tracks have.</summary>
    public double MostNoise => Clocks.Min(clock => clock.Typical(0)) / Math.Sqrt(2 * SeenAxes.Length);

    /// <summary>The length to which positions are rounded; zero if they are not, or finely.</summary>
    public double PixelSpacing { get; }

    public TrackGroups Groups { get; }

    public IReadOnlyList<FitTrack> Tracks => Groups.Tracks;

    public bool HasOpenEdges { get; }

    public IReadOnlyList<string> Warnings => warnings;

    /// <summary>The places of an even sample of the points.</summary>
    public IReadOnlyList<Place> SampledPlaces { get; }

    /// <summary>A track's times as they were recorded.</summary>
    public double[] GivenTimes(FitTrack track) => givenTimes[track.Times];

    private static StepSizes Sizes(List<FitTrack> tracks, double frameTime, int[] axes)
    {
        var sizes = new StepSizes(tracks, frameTime, axes);
        FitInput.RequireSteps(sizes);
        return sizes;
    }

    /// <summary>A recording's tracks. Its frame time joins the list, unless one like it is there.</summary>
    private List<FitTrack> Numbered(Recording recording, List<double> frameTimes)
    {
        double frameTime = recording.FrameTime ?? Measured.Samples.FrameTime;
        int clock = frameTimes.FindIndex(known => CommonFrame.AreAlike(known, frameTime));
        if (clock < 0)
        {
            clock = frameTimes.Count;
            frameTimes.Add(frameTime);
        }

        FitTrack Of(Track track)
        {
            double[] times = [.. track.Times.Select(time => time - timeOrigin)];
            givenTimes[times] = track.TimeArray;
            long[] frames = FitTrack.NumberFrames(times, frameTimes[clock]);
            return new(track.Name, times, frames, track.Axes, clock, FieldOfView.Boundless);
        }
        return [.. recording.Tracks.Where(track => track.Times.Count > 0).Select(Of)];
    }

    /// <summary>
    /// Mirrors leave the motion along the other axes alone, so a narrow channel is seen along its length.
    /// </summary>
    private int[] WideAxes(List<FieldOfView> views, double longStep)
    {
        bool IsNarrow(int axis) =>
            !Domain.IsPeriodic(axis)
            && Domain.Lengths[axis] < FewestStepsAcross * longStep
            && !views.Exists(view => view.OpenEdges.Any(edge => edge.Axis == axis));

        int[] recorded = [.. Enumerable.Range(0, RecordedAxes)];
        int[] wide = Array.FindAll(recorded, axis => !IsNarrow(axis));
        return wide.Length > 0 ? wide : [recorded.MaxBy(axis => Domain.Lengths[axis])];
    }

    /// <summary>The steps of one frame, by clock.</summary>
    private long[] CountSteps(bool awayFromEdges)
    {
        var steps = new long[Clocks.Length];
        foreach (var track in Tracks)
        {
            double reach = awayFromEdges ? Clocks[track.Clock].Reach(frames: 1) : double.NegativeInfinity;
            for (int point = 0; point < track.Length; point++)
            {
                if (track.After(point, 1) != FitTrack.None && track.View.Depth(track, point) >= reach)
                    steps[track.Clock]++;
            }
        }
        return steps;
    }

    private List<Place> SamplePlaces()
    {
        long stride = 1 + Points / MostSampledPlaces;
        var points = Tracks.SelectMany(track => Enumerable.Range(0, track.Length), (track, point) => (track, point));
        return [.. points.Where((_, index) => index % stride == 0).Select(at => Place.Of(at.track, at.point, Domain))];
    }

    private void Warn()
    {
        var ofTracks = new TrackWarnings();
        ofTracks.OfRoundedTimes(Measured);
        ofTracks.OfJumps(TrackJumps.Find(Measured.Samples, twins: null), spoiled: "the fit");
        warnings.AddRange([.. Reading?.Warnings ?? [], .. ofTracks.All]);
        if (!Groups.AreWholeTracks)
        {
            warnings.Add(
                "Most points lie in fewer than about 20 tracks. That is too few to show how individuals differ, so the "
                    + "errors hold for these individuals only."
            );
        }
    }
}
