namespace MarkovianRobots;

/// <summary>A place beside which the mean time that robots spend is infinite.</summary>
/// <param name="Cause">Words that say so, and can follow "because".</param>
/// <param name="DelaysLeavers">
/// Whether that is known to hold also for the robots that come back. If not, some never come back.
/// </param>
internal sealed record EndlessRest(string Cause, bool DelaysLeavers);
