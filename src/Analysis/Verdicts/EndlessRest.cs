namespace MarkovianRobots;

/// <summary>A place beside which the mean time that robots spend is infinite.</summary>
/// <param name="Cause">Words that say so, and can follow "because".</param>
/// <param name="DelaysLeavers">
/// Whether that is known to hold also for the robots that come back. If not, some never come back.
/// </param>
/// <param name="Barrier">What keeps simulated robots from passing it.</param>
internal sealed record EndlessRest(string Cause, bool DelaysLeavers, SpeedBarrier? Barrier = null)
{
    /// <summary>At a zero without volume, which is approached from some sides.</summary>
    public static EndlessRest AtZero(string cause, Approach[] sides) =>
        new(
            cause,
            sides.Any(side => side.DelaysLeavers(canBePassed: true)),
            SpeedBarrier.ForAll(sides.Select(side => side.Barrier))
        );

    /// <summary>At the edge of a region where robots stop.</summary>
    public static EndlessRest AtEdge(string cause, Approach side) => new(cause, side.DelaysLeavers(canBePassed: false));
}
