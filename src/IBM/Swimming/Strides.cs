namespace MarkovianRobots;

/// <summary>The limits on the steps of a robot whose speed varies, for a run of some precision.</summary>
/// <remarks>
/// Between two ticks a robot keeps its heading e, so the distance s that it swims obeys ds/dt = v(x + s·e − u·t, t).
/// This is solved in strides of Kutta's third-order method, which takes the speeds v1, v2 and v3 at a stride's start,
/// middle and end. A stride of duration δ may be off by the length δ·|v1 − 2·v2 + v3|. It is kept if the slowest of
/// the three speeds covers that in the time <see cref="Tolerance"/>, and is halved otherwise. So a jump is found by
/// bisection, whatever its shape. See docs/methods.md, "Varying speeds".
/// </remarks>
internal sealed class Strides
{
    /// <summary>A stride is at most so many times as long as the one before.</summary>
    public const double MostGrowth = 8;

    /// <summary>The next stride is this share of the one that would just meet the tolerance.</summary>
    public const double Caution = 0.8;

    /// <summary>
    /// A stride may also be off by this share of the distance swum. Beside a zero of the speed, a stride short enough
    /// for the tolerance alone would be lost in the rounding of that distance, and the swim would make no headway.
    /// </summary>
    public const double RoundingShare = 16 * Rounding.Epsilon;

    /// <summary>A round of strides for a few robots, or for one alone, costs as much as so many in a crowd.</summary>
    public const int LeastWorkOfRound = 12;

    // The range of the precision. The first limits the cost, and the second keeps single tracks accurate.
    private const double FinestPrecision = 1e-5;
    private const double CoarsestPrecision = 0.01;

    // The bins across the arena that strides are made for, whatever the run has.
    private const double FewestBins = 10;
    private const double MostBins = 1000;

    /// <summary>The same for the parts of the time up to the horizon.</summary>
    private const double PartsOfTime = 100;

    /// <summary>In a still pattern, the shortest stride over the tolerance. It serves contrasts up to 10,000.</summary>
    private const double ShortestIfStill = 1e-4;

    /// <summary>The same in a moving one, whose edge may carry a robot along in shortest strides for good.</summary>
    private const double ShortestIfMoving = 1;

    /// <summary>In a moving pattern, speeds below this share of the top one need no relative accuracy.</summary>
    private const double NegligibleShare = 1e-3;

    /// <summary>A stride below this share of a flight could be lost in the rounding of its time.</summary>
    private const double LeastShareOfFlight = 1e-13;

    /// <summary>Flights are cut after so many whole strides, so that even a robot without ticks is seen to.</summary>
    private const double StridesInFlight = 32;

    /// <param name="speeds">The speeds.</param>
    /// <param name="diffusivity">D0.</param>
    /// <param name="precision">The run's relative standard error.</param>
    /// <param name="resolution">The smallest length that the run reports on; zero or infinite if it has none.</param>
    /// <param name="binNoise">A bin's relative standard error, over the precision.</param>
    /// <param name="memory">The time in which a robot typically changes its state or its heading.</param>
    /// <param name="longestTime">A cap on the duration of a stride.</param>
    public Strides(
        VaryingSpeeds speeds,
        double diffusivity,
        double precision,
        double resolution,
        double binNoise,
        double memory,
        double longestTime
    )
    {
        LongestTime = longestTime;
        precision = Math.Clamp(precision, FinestPrecision, CoarsestPrecision);
        double BinsAcross(double span) =>
            resolution > 0 ? Math.Clamp(span / resolution, FewestBins, MostBins) : FewestBins;

        double finestBin = speeds.ArenaLength / BinsAcross(speeds.ArenaLength);
        foreach (var pattern in speeds.Patterns)
        {
            // What is missed in one bin is a smaller share of the whole. A stride holds two gaps between samples.
            if (pattern.InSpace is { } inSpace)
            {
                double bins = BinsAcross(inSpace.Span);
                finestBin = Math.Min(finestBin, inSpace.Span / bins);
                LongestLength = Math.Min(LongestLength, 2 * inSpace.LongestLagHiding(precision / bins));
            }
            if (pattern.InTime is { } inTime)
                LongestTime = Math.Min(LongestTime, 2 * inTime.LongestLagHiding(precision / PartsOfTime));
        }

        double fastest = speeds.Top + speeds.FrameSpeed;
        double wholeStride = Math.Min(LongestLength / fastest, LongestTime);
        LongestFlight = StridesInFlight * wholeStride;
        if (diffusivity > 0)
        {
            var splitting = new NoiseSplitting(diffusivity, memory, finestBin, binNoise, LongestLength);
            LongestFlight = speeds.Patterns.Min(pattern => splitting.LongestFlight(pattern, precision, LongestFlight));
        }

        Tolerance = precision * Math.Min(Math.Min(memory, wholeStride), finestBin / fastest);
        double shortest = Tolerance * (speeds.PatternMoves ? ShortestIfMoving : ShortestIfStill);
        Shortest = Math.Max(shortest, LeastShareOfFlight * LongestFlight);
        NegligibleSpeed = speeds.PatternMoves ? NegligibleShare * speeds.Top : 0;
    }

    /// <summary>No stride goes further through the pattern, so that none steps over a stripe or a spot.</summary>
    public double LongestLength { get; } = double.PositiveInfinity;

    /// <summary>No stride lasts longer, so that none steps over a pulse or a zero.</summary>
    public double LongestTime { get; }

    /// <summary>The time by which a stride may be early or late.</summary>
    public double Tolerance { get; }

    /// <summary>A stride of this duration is kept whatever its error, so that every flight ends.</summary>
    public double Shortest { get; }

    /// <summary>It is added to a stride's slowest speed when its error is judged.</summary>
    public double NegligibleSpeed { get; }

    /// <summary>The longest duration of a flight.</summary>
    public double LongestFlight { get; }
}
