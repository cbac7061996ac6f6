namespace MarkovianRobots;

/// <summary>Fills in the parts of a stationary run's size that the user left open, within the budget.</summary>
/// <param name="options">What the user gave.</param>
/// <param name="relaxation">τ, the slowest relaxation time.</param>
/// <param name="cost">The seconds for one robot in unit time.</param>
internal sealed class StationarySizing(SimulationOptions options, double relaxation, double cost)
{
    /// <summary>More robots would only spend more on their burn-in.</summary>
    private const long UsualRobots = 2048;

    /// <summary>The most robots that are chosen to make up for a short duration that the user gave.</summary>
    private const double MostRobots = 1e6;

    // Whole multiples of these fill the vectors: the first in a run of usual size, the second in a small one.
    private const long FullBatch = 512;
    private const long SmallBatch = 32;

    /// <summary>After so many τ, what is left of the start is below 1e-4 of it.</summary>
    private const double UsualBurnIn = 10;

    // The shortest time of counting, in τ: in a run of usual size, and in the smallest.
    private const double UsualDuration = 10;
    private const double ShortestDuration = 1;

    /// <summary>The user's duration, or else the least that a run of usual size counts for.</summary>
    private double BaseDuration => options.Duration ?? UsualDuration * relaxation;

    /// <summary>The factor by which few robots cost more, because vectors wait for the one that ticks most.</summary>
    public static double Idling(long robots) => 1 + (double)SmallBatch / robots;

    /// <summary>Spreads a total of counted time over the robots.</summary>
    public StationarySize For(double robotTime)
    {
        double burnIn = options.BurnIn ?? UsualBurnIn * relaxation;
        double affordable = RunCost.Budget / cost / (burnIn + BaseDuration);
        if (options.Robots is null && affordable < FullBatch)
            return Small();

        double useful = options.Duration is null ? UsualRobots : robotTime / BaseDuration;
        long robots = options.Robots ?? InWholeBatches(Math.Min(useful, affordable), FullBatch);
        if (options.Duration is { } given)
            return new(robots, burnIn, given);

        double duration = Math.Max(BaseDuration, robotTime / robots);
        if (options.Robots is null)
        {
            double longestAffordable = RunCost.Most / cost / robots - burnIn;
            duration = Math.Min(duration, Math.Max(BaseDuration, longestAffordable));
        }
        return new(robots, burnIn, duration);
    }

    /// <summary>Rounds down, but to at least one batch.</summary>
    private static long InWholeBatches(double robots, long batch)
    {
        long batches = (long)Math.Min(robots, MostRobots) / batch;
        return Math.Max(1, batches) * batch;
    }

    /// <summary>Where a full batch is too dear: few robots on long runs waste the least on their burn-in.</summary>
    private StationarySize Small()
    {
        double robotTime = RunCost.Most / cost;
        double affordable = robotTime / (SmallBurnIn(FullBatch) + BaseDuration);

        // Idling costs as much as one small batch more.
        long robots = Math.Min(FullBatch, InWholeBatches(affordable - SmallBatch, SmallBatch));
        double burnIn = SmallBurnIn(robots);
        double timeLeft = robotTime / (robots * Idling(robots)) - burnIn;
        double duration = options.Duration ?? Math.Clamp(timeLeft, ShortestDuration * relaxation, 2 * BaseDuration);
        return new(robots, burnIn, duration);
    }

    /// <summary>What is left of the start, e^(−t/τ), is then a third of the robots' noise 1/√N.</summary>
    private double SmallBurnIn(long robots)
    {
        const double NoiseOverRemainder = 3;
        return options.BurnIn ?? relaxation * Math.Log(NoiseOverRemainder * Math.Sqrt(robots));
    }
}
