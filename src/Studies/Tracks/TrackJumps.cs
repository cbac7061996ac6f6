namespace MarkovianRobots;

/// <summary>
/// The steps that are many times the usual one, as those of lost detections and wrong links are. A robot that mostly
/// rests has such steps too, but it goes on in the frame before or after, or the study's own robots take them as well.
/// A step's length is taken for each frame that it spans. See "Jumps" in docs/tracks.md. The constants are empirical.
/// </summary>
/// <param name="Steps">The jumps, from the longest.</param>
/// <param name="UsualLength">The length that most steps in motion do not exceed.</param>
/// <param name="Share">The jumps' share of the squares of all steps, and so of D at a lag of one frame.</param>
internal sealed record TrackJumps(IReadOnlyList<TrackJumps.Step> Steps, double UsualLength, double Share)
{
    /// <summary>A jump is over so many usual steps long. For Gaussian steps, that is over nine deviations.</summary>
    public const double UsualStepsInJump = 8;

    private const double UsualQuantile = 0.75;

    private const int SampledSteps = 200_000;

    /// <summary>A neighbour carries a step on if it, and the two together, are this part of its length.</summary>
    private const double CarriedPart = 0.25;

    /// <summary>If this share of the long steps are carried on, they are the robots' own motion.</summary>
    private const double LeastCarriedShare = 0.1;

    /// <summary>A study explains steps of up to so many times the longest of its own.</summary>
    private const double TwinMargin = 1.5;

    /// <summary>Jumps with a smaller <see cref="Share"/> do no harm.</summary>
    private const double LeastShare = 0.01;

    /// <summary>The jumps; null if there are none that matter.</summary>
    /// <param name="samples">The tracks.</param>
    /// <param name="twins">The study's own tracks, if there are any.</param>
    public static TrackJumps? Find(TrackSamples samples, TrackSamples? twins)
    {
        long stride = 1 + samples.Points / SampledSteps;
        double usual = Usual(All(samples).Where((_, index) => index % stride == 0));
        var far = All(samples).Where(step => step.Length > UsualStepsInJump * usual).ToList();
        if (far.Count == 0)
            return null;

        var carried = far.FindAll(IsCarriedOn);
        if (carried.Count >= LeastCarriedShare * far.Count)
            usual = Usual(carried);

        double ofTwins = twins is null ? 0 : All(twins).Select(step => step.Length).DefaultIfEmpty().Max();
        double longestMotion = Math.Max(UsualStepsInJump * usual, TwinMargin * ofTwins);
        var jumps = far.Where(step => step.Length > longestMotion).OrderByDescending(step => step.Length).ToList();
        double share = SumOfSquares(jumps) / SumOfSquares(All(samples));
        return share >= LeastShare ? new(jumps, usual, share) : null;
    }

    private static IEnumerable<Step> All(TrackSamples samples)
    {
        foreach (var track in samples.Tracks)
        {
            for (int to = 1; to < track.Length; to++)
                yield return new(track, to);
        }
    }

    private static double SumOfSquares(IEnumerable<Step> steps) => steps.Sum(step => step.Length * step.Length);

    private static double Usual(IEnumerable<Step> steps)
    {
        double[] lengths = [.. steps.Select(step => step.Length).Where(length => length > 0)];
        Array.Sort(lengths);
        return lengths.Length == 0 ? double.PositiveInfinity : lengths[(int)(UsualQuantile * lengths.Length)];
    }

    // The way back from a lost detection is as long as the way there, but undoes it.
    private static bool IsCarriedOn(Step step)
    {
        var (track, to) = step;
        int from = to - 1;
        double least = CarriedPart * CarriedPart * track.SquareDistance(from, to);
        bool IsLong(int start, int end) => start >= 0 && end < track.Length && track.SquareDistance(start, end) > least;
        bool byEarlier = IsLong(from - 1, from) && IsLong(from - 1, to);
        bool byLater = IsLong(to, to + 1) && IsLong(from, to + 1);
        return byEarlier || byLater;
    }

    /// <summary>The step to a track's point from the one before.</summary>
    internal readonly record struct Step(SampledTrack Track, int To)
    {
        public double Time => Track.Times[To];

        public double Distance => Math.Sqrt(Track.SquareDistance(To - 1, To));

        /// <summary>The distance for each frame.</summary>
        public double Length => Distance / Math.Max(1, (Time - Track.Times[To - 1]) / Track.OwnFrameTime);
    }
}
