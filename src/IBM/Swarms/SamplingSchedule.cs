using System.Runtime.CompilerServices;

namespace MarkovianRobots;

/// <summary>The ticks at which each group of a swarm is sampled for a time average.</summary>
/// <remarks>
/// Each tick is sampled with the chance p, so the number of ticks skipped before a sample is geometric: the whole part
/// of an exponential deviate over −ln(1 − p). Each group draws its own ticks: robots of a periodic chain stay in step,
/// so shared ticks would make their errors alike.
/// </remarks>
internal sealed class SamplingSchedule
{
    // The range of p, which is empirical. A swarm heeds a cancellation and reports its progress only at samples.
    private const double LowestChance = 1.0 / 512;
    private const double HighestChance = 0.5;

    /// <summary>Each group's next sampled tick.</summary>
    private readonly long[] dueTicks;

    /// <summary>−ln(1 − p).</summary>
    private readonly double hazard;

    private RandomStream random;

    /// <param name="sampling">The window of time, the samples wanted and the groups.</param>
    /// <param name="tickRate">About how many ticks a robot has in unit time.</param>
    /// <param name="random">A stream for the schedule alone.</param>
    public SamplingSchedule(Sampling sampling, double tickRate, RandomStream random)
    {
        this.random = random;
        double ticks = tickRate * (sampling.To - sampling.From);
        double chance = Math.Clamp(sampling.Samples / ticks, LowestChance, HighestChance);
        hazard = -Math.Log(1 - chance);

        dueTicks = new long[sampling.Groups];
        for (int group = 0; group < dueTicks.Length; group++)
            dueTicks[group] = DrawSkippedTicks();
    }

    /// <summary>The next tick that any group samples.</summary>
    [MethodImpl(Lanes.Inline)]
    public long NextSampledTick() => dueTicks.Min();

    [MethodImpl(Lanes.Inline)]
    public bool IsDue(int group, long tick) => dueTicks[group] == tick;

    /// <summary>Draws the next tick of each group that has sampled this one.</summary>
    [MethodImpl(Lanes.Hot)]
    public void MovePast(long tick)
    {
        for (int group = 0; group < dueTicks.Length; group++)
        {
            if (IsDue(group, tick))
                dueTicks[group] += 1 + DrawSkippedTicks();
        }
    }

    [MethodImpl(Lanes.Inline)]
    private long DrawSkippedTicks() => (long)(random.Exponential() / hazard);
}
