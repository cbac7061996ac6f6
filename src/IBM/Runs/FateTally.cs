namespace MarkovianRobots;

/// <summary>The fates of a run's robots: how many met each, and when.</summary>
internal sealed class FateTally
{
    private readonly Study study;
    private readonly double[] times;

    /// <summary>
    /// By the first of the times at which the robot had met it, then by fate. The last row is "later".
    /// </summary>
    private readonly double[][] counts;

    private readonly RunningMean[] captureTimes;
    private readonly RunningMean leavingTimes = new();

    public FateTally(Study study, double[] times, double horizon)
    {
        this.study = study;
        this.times = times;
        Horizon = horizon;
        captureTimes = [.. study.Traps.CaptureStates.Select(_ => new RunningMean())];
        counts =
        [
            .. Enumerable.Range(0, times.Length + 1).Select(_ => new double[Fate.FirstCapture + captureTimes.Length]),
        ];
    }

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
        if (fate >= Fate.FirstCapture)
            captureTimes[fate - Fate.FirstCapture].Add(time);
        if (Leaves(fate))
            leavingTimes.Add(time);
    }

    /// <param name="finiteTimes">False if the mean times are known to be infinite, whatever the sample's are.</param>
    /// <param name="run">The record of the run.</param>
    public Exits ToExits(bool finiteTimes, RunRecord run)
    {
        var arena = study.Arena;
        Estimate Share(int fate) => Estimate.ShareOf(Count(fate), Robots);
        Estimate MeanOf(RunningMean sample) =>
            finiteTimes || sample.Count == 0 ? sample.Mean : new(double.PositiveInfinity);

        Estimate[] walls = [.. arena.Sides.Select((wall, side) => wall == Wall.Absorbing ? Share(side) : default)];
        var captures = captureTimes.Select((sample, i) => new Capture(Share(Fate.FirstCapture + i), MeanOf(sample)));
        double staying = Robots - leavingTimes.Count;
        bool allLeave = staying == 0 && !(arena.Domain.Absorbs && study.Traps.CanBeCaptured);
        var ofLeavers = MeanOf(leavingTimes);

        var errors = walls.Concat(captures.Select(capture => capture.Probability)).Select(share => share.StandardError);
        double precision = errors.Append(ofLeavers.StandardError / ofLeavers.Value).Where(double.IsFinite).Max();
        bool isOpen = finiteTimes && staying == Unfinished && !(arena.Domain.Absorbs && study.Traps.CanBeCaptured);
        var meanTime = allLeave ? ofLeavers : new(isOpen ? double.NaN : double.PositiveInfinity);
        return new(study, walls, meanTime, Survival(), run with { Precision = precision })
        {
            Undecided = Unfinished / Robots,
            HasLongTail = finiteTimes && (leavingTimes.HasLongTail || captureTimes.Any(sample => sample.HasLongTail)),
            MeanTimeOfLeavers = ofLeavers,
            NeverLeaving = allLeave ? default : Estimate.ShareOf(staying, Robots),
            Captures = study.Traps.CaptureNames.Zip(captures).ToDictionary(),
        };
    }

    private bool Leaves(int fate) => study.Domain.Absorbs ? fate < Fate.Stuck : fate >= Fate.FirstCapture;

    private double Count(int fate) => counts.Sum(row => row[fate]);

    private SurvivalPoint[] Survival()
    {
        var sofar = new double[counts[0].Length];
        var points = new SurvivalPoint[times.Length];
        for (int i = 0; i < times.Length; i++)
        {
            for (int fate = 0; fate < sofar.Length; fate++)
                sofar[fate] += counts[i][fate];

            double gone = sofar.Where((_, fate) => Leaves(fate)).Sum();
            double[] shares = Array.ConvertAll(sofar, hits => hits / Robots);
            points[i] = new(times[i], Estimate.ShareOf(Robots - gone, Robots), shares[..(2 * study.Dimension)])
            {
                Captured = study.Traps.CaptureNames.Zip(shares[Fate.FirstCapture..]).ToDictionary(),
            };
        }
        return points;
    }

    /// <summary>Welford's running mean and variance.</summary>
    private sealed class RunningMean
    {
        /// <summary>
        /// Among so many exponential times, the longest holds a tenth of the squares; among more, less.
        /// </summary>
        private const double EnoughToTell = 500,
            LongestShare = 0.3;

        private double mean,
            squares,
            longest;

        public bool HasLongTail =>
            Count >= EnoughToTell && Math.Pow(longest - mean, 2) > LongestShare * squares && longest > 10 * mean;

        public double Count { get; private set; }

        public Estimate Mean => new(Count > 0 ? mean : double.NaN, Math.Sqrt(squares / (Count - 1) / Count));

        public void Add(double value)
        {
            longest = Math.Max(longest, value);
            double step = value - mean;
            mean += step / ++Count;
            squares += step * (value - mean);
        }
    }
}
