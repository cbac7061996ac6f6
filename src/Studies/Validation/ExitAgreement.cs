using MathNet.Numerics.Distributions;

namespace MarkovianRobots;

/// <summary>
/// Tests the exits of robots: binomial tests of each side, each capture and each point of the survival curve, and
/// Student's t for the mean times, joined by Bonferroni's bound. See "Validation" in docs/methods.md.
/// </summary>
/// <param name="seen">The robots' exits.</param>
/// <param name="robots">Their number.</param>
internal sealed class ExitAgreement(Exits seen, double robots)
{
    /// <summary>The mean time of a rare outcome needs so many robots for Student's t.</summary>
    private const double FewestForMeanTime = 100;

    /// <summary>Fewer robots than this beyond the end of the survival curve are no sample of its tail.</summary>
    private const double FewestInTail = 100;

    /// <summary>A tail matters if it holds more than this share of the mean time.</summary>
    private const double TellingTailShare = 0.05;

    /// <summary>Keeps a mean time without any scatter from dividing by zero.</summary>
    private const double LeastRelativeError = 1e-12;

    public double PValue(Exits wanted)
    {
        double solverError = wanted.Run.ErrorEstimate!.Value;
        bool testsTimes = !MissesLongWaits(wanted);
        List<double> pValues = [];
        void TestMeanTime(Estimate seenTime, Estimate wantedTime, double share, double allowance)
        {
            if (testsTimes && OfMeanTime(seenTime, wantedTime, share, allowance) is { } pValue)
                pValues.Add(pValue);
        }

        TestMeanTime(seen.MeanTimeOfLeavers, wanted.MeanTimeOfLeavers, 1 - seen.NeverLeaving.Value, solverError);

        // Robots that the run gave up on may yet meet any fate.
        double fateAllowance = solverError + seen.Undecided;
        foreach (var (wall, share) in seen.WallProbabilities.Where(pair => pair.Value != default))
            pValues.Add(OfShare(share, wanted.WallProbabilities[wall], fateAllowance));
        foreach (var (state, capture) in seen.Captures)
        {
            var expected = wanted.Captures[state];
            pValues.Add(OfShare(capture.Probability, expected.Probability, fateAllowance));
            TestMeanTime(capture.MeanTime, expected.MeanTime, capture.Probability.Value, fateAllowance);
        }

        // The whole curve counts as one test.
        pValues.Add(Significance.Bonferroni([.. seen.Survival.Zip(wanted.Survival, OfSurvivors)]));
        return Significance.Bonferroni([.. pValues]);
    }

    /// <summary>
    /// Whether the mean times hang on waits that the robots were not followed through, or too seldom meet.
    /// </summary>
    public bool MissesLongWaits(Exits wanted)
    {
        if (seen is { Undecided: > 0 } or { HasLongTail: true })
            return true;
        if (wanted.Survival.Count == 0)
            return false;

        // The area under the solver's curve of the robots that are yet to leave, with each stretch taken at its start.
        double never = wanted.NeverLeaving.Value;
        double waiting = 1 - never;
        double area = 0;
        double time = 0;
        foreach (var point in wanted.Survival)
        {
            area += (point.Time - time) * waiting;
            time = point.Time;
            waiting = point.Survivors.Value - never;
        }

        // The whole area is the share that leaves, times its mean time.
        double meanTime = wanted.MeanTimeOfLeavers.Value;
        bool tailMatters = double.IsFinite(meanTime) && area < (1 - TellingTailShare) * (1 - never) * meanTime;
        return tailMatters && waiting * robots < FewestInTail;
    }

    private double OfShare(Estimate seenShare, Estimate wantedShare, double allowance) =>
        Significance.OfShare(seenShare.Value, wantedShare.Value, allowance, robots);

    private double OfSurvivors(SurvivalPoint seenPoint, SurvivalPoint wantedPoint) =>
        OfShare(seenPoint.Survivors, wantedPoint.Survivors, wantedPoint.ErrorEstimate);

    /// <summary>Null where the mean is infinite, or where a rare outcome has too few robots.</summary>
    /// <param name="seenTime">The robots' mean time of an outcome.</param>
    /// <param name="wantedTime">The solver's.</param>
    /// <param name="share">The share of the robots with that outcome.</param>
    /// <param name="allowance">The relative difference that is allowed for first.</param>
    private double? OfMeanTime(Estimate seenTime, Estimate wantedTime, double share, double allowance)
    {
        double count = Math.Round(share * robots);
        bool isFinite = double.IsFinite(seenTime.Value + seenTime.StandardError + wantedTime.Value);
        if (!isFinite || count < Math.Min(robots, FewestForMeanTime))
            return null;

        double excess = Math.Max(0, Math.Abs(seenTime.Value - wantedTime.Value) - allowance * wantedTime.Value);
        double scaledError = Significance.ErrorAtExpected(seenTime.StandardError, seenTime.Value, wantedTime.Value);
        double error = scaledError + LeastRelativeError * seenTime.Value;
        double freedom = Math.Min(Significance.MostDegreesOfFreedom, count - 1);
        return 2 * StudentT.CDF(0, 1, freedom, -excess / error);
    }
}
