namespace MarkovianRobots;

/// <summary>
/// A robot's way along a line to a place where it stops. See "Speeds that reach zero" in docs/theory.md.
/// </summary>
/// <param name="Chain">The transitions.</param>
/// <param name="MeanSpeed">The power with which Σ v·V vanishes.</param>
/// <param name="Distance">A very small distance from the place.</param>
/// <param name="TopSpeed">The largest speed anywhere.</param>
/// <param name="Nearer">The coefficients at that distance.</param>
/// <param name="Further">Those at twice that distance.</param>
internal sealed record Approach(
    Chain Chain,
    VanishingPower MeanSpeed,
    double Distance,
    double TopSpeed,
    LocalCoefficients Nearer,
    LocalCoefficients Further
)
{
    /// <summary>The resting speed stays below this share of the top speed, far below any run's precision.</summary>
    private const double MostRestingShare = 1e-6;

    /// <summary>What keeps simulated robots from the place, in the states that never arrive.</summary>
    public SpeedBarrier Barrier =>
        SpeedBarrier.ForAll(Enumerable.Range(0, Chain.States).Where(NeverArrives).Select(BarrierOf));

    /// <summary>Whether the time spent there has no finite mean even among the robots that come back.</summary>
    /// <remarks>
    /// A robot at the distance y turns back with a chance of about min(1, y/ℓ), where ℓ is the length of a run in the
    /// states that stall. So those that come back spend the time ∫ min(1, y/ℓ)/(Σ v·V) dy.
    /// </remarks>
    /// <param name="canBePassed">Whether a robot that arrives in a finite time goes on, or is absorbed.</param>
    public bool DelaysLeavers(bool canBePassed)
    {
        int[] stalling = [.. Enumerable.Range(0, Chain.States).Where(Stalls)];
        var swimming = stalling.Where(state => Nearer.Speeds[state] > 0).ToList();
        if (swimming.Count == 0 || (canBePassed && !swimming.Exists(NeverArrives)))
            return MeanSpeed.Reaches(1);

        double powerOfChance = Math.Max(0, 1 - PowerOf(local => RunLength(local, stalling)));
        return MeanSpeed.Value - powerOfChance >= 1 - VanishingPower.Margin;
    }

    /// <summary>The power law is steepest where it reaches the top speed, at the end of its foot.</summary>
    private SpeedBarrier BarrierOf(int state)
    {
        double speed = Nearer.Speeds[state];
        double power = PowerOfSpeed(state);
        double foot = Distance * Math.Pow(TopSpeed / speed, 1 / power);
        return new(Math.Min(speed, MostRestingShare * TopSpeed), foot / (power * TopSpeed));
    }

    private bool Stalls(int state) => Nearer.Speeds[state] == 0 || PowerOfSpeed(state) > VanishingPower.Margin;

    private bool NeverArrives(int state) =>
        Nearer.Speeds[state] > 0 && PowerOfSpeed(state) >= 1 - VanishingPower.Margin;

    private double PowerOfSpeed(int state) => PowerOf(local => local.Speeds[state]);

    private double PowerOf(Func<LocalCoefficients, double> quantity) => Math.Log2(quantity(Further) / quantity(Nearer));

    /// <summary>The mean distance swum in some states, before the heading changes or the robot leaves them.</summary>
    private double RunLength(LocalCoefficients local, int[] states)
    {
        if (local.Occupancy() is not { } shares)
            return double.NaN;

        bool EndsRun(int k) =>
            states.Contains(Chain.From[k]) && !(Chain.Transitions[k].Turn.IsNone && states.Contains(Chain.To[k]));
        double byTransitions = Enumerable
            .Range(0, Chain.Count)
            .Where(EndsRun)
            .Sum(k => shares[Chain.From[k]] * local.Rates[k]);
        double byRotation = states.Sum(state => shares[state] * local.RotationalDiffusivities[state]);
        return states.Sum(state => shares[state] * local.Speeds[state]) / (byTransitions + byRotation);
    }
}
