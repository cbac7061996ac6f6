namespace MarkovianRobots;

/// <summary>A place without volume at which a rate, a speed or a Dr vanishes.</summary>
/// <param name="Warning">What a user is told.</param>
/// <param name="Sink">Set if robots pile up there for ever.</param>
internal sealed record IsolatedZero(string Warning, Sink? Sink = null);
