namespace MarkovianRobots;

/// <summary>A place beside which the mean time that robots spend is infinite.</summary>
/// <param name="Cause">Words that say so, and can follow "because".</param>
/// <param name="DelaysLeavers">
/// Whether that is known to hold also for the robots that come back. If not, some never come back.
/// </param>
/// <param name="RoundingSpeed">See <see cref="Approach.RoundingSpeed"/>.</param>
internal sealed record EndlessRest(string Cause, bool DelaysLeavers, double RoundingSpeed = 0)
{
    /// <param name="cause">The words.</param>
    /// <param name="sides">The ways to the place.</param>
    /// <param name="canBePassed">Whether a robot that arrives in a finite time goes on, or is absorbed.</param>
    public static EndlessRest Along(string cause, Approach[] sides, bool canBePassed) =>
        new(cause, sides.Any(side => side.DelaysLeavers(canBePassed)), sides.Max(side => side.RoundingSpeed));
}
