namespace MarkovianRobots;

/// <summary>
/// Simulated copies of the measured tracks under one trial: the same times, gaps and noise, and the same starts. The
/// theory of a fit takes the field as flat within a cell. What that misses, it also misses in the twins, where it can
/// be measured and then subtracted.
/// </summary>
internal sealed class FitTwins
{
    /// <summary>A twin's point may cost so many ticks before fewer twins are made.</summary>
    private const double UsualTicksPerPoint = 16;

    /// <summary>Above so many ticks for one twin of every track, about a minute's work, a fit gives up.</summary>
    private const double MostTicks = 5e8;

    private const int MostCopies = 400;

    /// <summary>By recording: a twin of each of its tracks, then another of each, and so on.</summary>
    private readonly List<FitTrack[]> byRecording;

    private FitTwins(Trial trial, int copies, List<FitTrack[]> byRecording, Move?[] kicks)
    {
        this.byRecording = byRecording;
        Rotation = Rotation.ByKicks(kicks, trial.Study.Dimension);
        Trial = trial;
        Copies = copies;
        Tracks = [.. byRecording.SelectMany(twins => twins)];
    }

    public Trial Trial { get; }

    /// <summary>The kicks that stand for rotational diffusion.</summary>
    public Rotation Rotation { get; }

    /// <summary>The twins of each measured track.</summary>
    public int Copies { get; }

    public IReadOnlyList<FitTrack> Tracks { get; }

    /// <summary>Simulates twins.</summary>
    /// <param name="data">The measured tracks.</param>
    /// <param name="trial">The study and the noise.</param>
    /// <param name="wantedPoints">About how many points the twins should have in all.</param>
    /// <param name="seed">The seed.</param>
    /// <param name="workforce">The threads.</param>
    /// <param name="progress">Receives the share done.</param>
    public static FitTwins Simulate(
        FitData data,
        Trial trial,
        double wantedPoints,
        long seed,
        Workforce workforce,
        IProgress<double>? progress = null
    )
    {
        double frameTime = data.Clocks.Min(clock => clock.FrameTime);
        var recordings = data
            .Tracks.GroupBy(
                track => track.View,
                (view, tracks) => new Recorded(trial.Study, view, [.. tracks], frameTime, data.PixelSpacing)
            )
            .ToList();
        double ticks = data.Points + recordings.Sum(recording => recording.Ticks);
        if (!(ticks <= MostTicks))
        {
            throw new StudyException(
                $"At the best values a robot makes about {(ticks / data.Points).Text(2)} moves in a frame, too "
                    + "many to simulate.",
                "Frames cannot show such rates. Lower the upper bounds of the rates and of the rotational diffusivity."
            );
        }

        double affordable = wantedPoints / Math.Max(data.Points, ticks / UsualTicksPerPoint);
        int copies = (int)Math.Clamp(Math.Round(affordable), 1, MostCopies);
        var seeds = new RandomStream(seed, robot: 0);
        List<FitTrack[]> twins = [];
        foreach (var (index, recording) in recordings.Index())
        {
            var part = ProgressRelay.Part(progress, (double)index / recordings.Count, (index + 1.0) / recordings.Count);
            twins.Add(recording.Simulate(copies, trial, (long)seeds.Next(), workforce, part));
        }

        // All recordings have the same robot and the same frame time, and so the same kicks.
        return new(trial, copies, twins, recordings[0].Kicks);
    }

    /// <summary>The first few twins of every track, with about so many points in all if one of each allows.</summary>
    public IEnumerable<FitTrack> First(int points)
    {
        double pointsInCopy = Tracks.Sum(twin => (double)twin.Length) / Copies;
        int copies = (int)Math.Clamp(points / pointsInCopy, 1, Copies);
        return byRecording.SelectMany(twins => twins.Take(twins.Length / Copies * copies));
    }

    /// <summary>The tracks of one field of view.</summary>
    private sealed class Recorded
    {
        private readonly List<FitTrack> tracks;
        private readonly TwinArena arena;
        private readonly Rules rules;
        private readonly double pixelSpacing;

        public Recorded(Study study, FieldOfView view, List<FitTrack> tracks, double frameTime, double pixelSpacing)
        {
            this.pixelSpacing = pixelSpacing;
            this.tracks = tracks;
            arena = new(study, view, tracks);
            double horizon = study.Arena.Changes ? tracks.Max(track => track.Times[^1]) : 0;
            rules = Rules.ForFrames(arena.Study, horizon, frameTime);
            Ticks = rules.TickRate * tracks.Sum(track => track.Times[^1] - track.Times[0]);
        }

        /// <summary>About the ticks that one twin of each track takes.</summary>
        public double Ticks { get; }

        public Move?[] Kicks => rules.Kicks;

        public FitTrack[] Simulate(int copies, Trial trial, long seed, Workforce workforce, IProgress<double>? progress)
        {
            var options = new SimulationOptions { Seed = seed };
            var setup = new Setup(
                rules,
                new Launcher(arena.Study, anyState: true),
                options,
                [],
                workforce.Cancellation
            );
            FitTrack Twin(int robot) => TwinOf(tracks[robot % tracks.Count], setup, robot, trial);
            return workforce.Map(copies * tracks.Count, Twin, progress);
        }

        private FitTrack TwinOf(FitTrack track, Setup setup, int robot, Trial trial)
        {
            // The seed's complement gives another stream than the one that moves the robot.
            var random = new RandomStream(~setup.Options.Seed, robot);

            // In a window most tracks begin at an edge, and twins must be spread as all points are.
            int start = arena.IsWindow ? (int)(random.Uniform() * track.Length) : 0;
            var walker = TwinRuns.Launch(setup, robot, arena.StartAt(track, start), track.Times[0]);
            walker.SpeedFactor = trial.SpeedFactor(random.Normal());
            double noise = Math.Sqrt(trial.NoiseVariance);

            double[][] axes = Array.ConvertAll(track.Axes, _ => new double[track.Length]);
            var states = new byte[track.Length];
            for (int point = 0; point < track.Length; point++)
            {
                walker.AdvanceTo(track.Times[point]);
                states[point] = (byte)walker.State;
                for (int axis = 0; axis < axes.Length; axis++)
                {
                    double seen = walker.Unwrapped(axis) + arena.Offset(axis) + noise * random.Normal();
                    axes[axis][point] = PixelLattice.Round(seen, pixelSpacing, onLattice: track.Axes[axis][0]);
                }
            }
            return track with { Axes = axes, States = states };
        }
    }
}
