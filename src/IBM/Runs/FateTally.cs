namespace MarkovianRobots;

/// <summary>The fates of a run's robots: how many met each, and when.</summary>
/// <remarks>A robot "leaves" when a wall absorbs it; or, in an arena where none does, when it is captured.</remarks>
internal sealed class FateTally
{
    private readonly Study study;

    /// <summary>The times of the survival curve.</summary>
    private readonly double[] times;

    /// <summary>
    /// By the first of the times at which the robot had met it, then by fate. The last row is "later".
    /// </summary>
    private readonly double[][] counts;

    /// <summary>One for each capturing state.</summary>
    private readonly WaitingTimes[] captureTimes;

    private readonly WaitingTimes leavingTimes = new();

    public FateTally(Study study, double[] times, double horizon)
    {
        this.study = study;
        this.times = times;
        Horizon = horizon;
        captureTimes = Array.ConvertAll(study.Traps.CaptureStates, _ => new WaitingTimes());
        counts = new double[times.Length + 1][];
        for (int row = 0; row < counts.Length; row++)
            counts[row] = new double[FateCount];
    }

    /// <summary>The time at which the run ends.</summary>
    public double Horizon { get; }

    public double Robots { get; private set; }

    /// <summary>The robots that were still free at the horizon.</summary>
    public double Unfinished => Count(Fate.Unfinished);

    /// <summary>The robots that left or were captured in the second half of the run.</summary>
    public double Late { get; private set; }

    /// <summary>The time at which the last robot left or was captured.</summary>
    public double LatestFate { get; private set; }

    /// <summary>The time for which all robots together were followed.</summary>
    public double RobotTime { get; private set; }

    private int FateCount => Fate.FirstCapture + captureTimes.Length;

    public void Add(int fate, double time)
    {
        int found = Array.BinarySearch(times, time);
        counts[found < 0 ? ~found : found][fate]++;
        Robots++;
        RobotTime += time;
        if (fate is Fate.Stuck or Fate.Unfinished)
            return;

        LatestFate = Math.Max(LatestFate, time);
        if (time > Horizon / 2)
            Late++;
        if (Fate.IsCapture(fate))
            captureTimes[fate - Fate.FirstCapture].Add(time);
        if (Leaves(fate))
            leavingTimes.Add(time);
    }

    /// <param name="finiteTimes">False if the mean times are known to be infinite, whatever the sample's are.</param>
    /// <param name="someStay">Whether some robots are known never to leave, whatever those of the sample did.</param>
    /// <param name="run">The record of the run.</param>
    public Exits ToExits(bool finiteTimes, bool someStay, RunRecord run)
    {
        Estimate MeanOf(WaitingTimes sample) =>
            finiteTimes || sample.Count == 0 ? sample.Mean : new(double.PositiveInfinity);
        Capture ToCapture(WaitingTimes sample, int index) => new(Share(Fate.FirstCapture + index), MeanOf(sample));

        Estimate[] walls = [.. study.Domain.Walls.Select(ShareThrough)];
        Capture[] captures = [.. captureTimes.Select(ToCapture)];
        var timeOfLeavers = MeanOf(leavingTimes);
        double precision = Precision([.. walls, .. captures.Select(capture => capture.Probability)], timeOfLeavers);

        // Where a capture is possible, some robots never reach a wall, even if the sample has none of them.
        bool someAreKept = someStay || (study.Domain.Absorbs && study.Traps.CanBeCaptured);
        double staying = Robots - leavingTimes.Count;
        bool allLeave = staying == 0 && !someAreKept;

        // If only the end of the run kept robots from leaving, the mean time is unknown rather than infinite.
        bool mayAllLeave = finiteTimes && staying == Unfinished && !someAreKept;
        var timeIfSomeStay = new Estimate(mayAllLeave ? double.NaN : double.PositiveInfinity);
        var meanTime = allLeave ? timeOfLeavers : timeIfSomeStay;
        return new(
            study,
            study.Domain.AllWallNames.Zip(walls),
            meanTime,
            Survival(),
            run with
            {
                Precision = precision,
            }
        )
        {
            Undecided = Unfinished / Robots,
            HasLongTail = finiteTimes && (leavingTimes.HasLongTail || captureTimes.Any(sample => sample.HasLongTail)),
            MeanTimeOfLeavers = timeOfLeavers,
            NeverLeaving = allLeave ? default : Estimate.ShareOf(staying, Robots),
            Captures = study.Traps.CaptureNames.Zip(captures).ToDictionary(),
        };
    }

    /// <summary>The largest standard error: of a probability, or relative to the mean time.</summary>
    private static double Precision(Estimate[] probabilities, Estimate meanTime)
    {
        var errors = probabilities.Select(probability => probability.StandardError);
        return errors.Append(meanTime.StandardError / meanTime.Value).Where(double.IsFinite).Max();
    }

    private bool Leaves(int fate) => study.Domain.Absorbs ? Fate.IsWall(fate) : Fate.IsCapture(fate);

    private double Count(int fate) => counts.Sum(row => row[fate]);

    private Estimate Share(int fate) => Estimate.ShareOf(Count(fate), Robots);

    /// <summary>A wall that absorbs nothing has a share of exactly zero, with no error bar.</summary>
    private Estimate ShareThrough(NamedWall wall) =>
        WallTreatment.Of(wall).Absorbs ? Share(Fate.Through(wall.Side)) : default;

    private SurvivalPoint[] Survival()
    {
        var soFar = new double[FateCount];
        var points = new SurvivalPoint[times.Length];
        for (int i = 0; i < times.Length; i++)
        {
            for (int fate = 0; fate < soFar.Length; fate++)
                soFar[fate] += counts[i][fate];

            double gone = soFar.Where((_, fate) => Leaves(fate)).Sum();
            double[] shares = Array.ConvertAll(soFar, hits => hits / Robots);
            points[i] = new(times[i], Estimate.ShareOf(Robots - gone, Robots), study.Domain.AllWallNames.Zip(shares))
            {
                Captured = study.Traps.CaptureNames.Zip(shares[Fate.FirstCapture..]).ToDictionary(),
            };
        }
        return points;
    }
}
