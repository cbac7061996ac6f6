namespace MarkovianRobots;

/// <summary>
/// Whether a swarm's waits for a tick may be cut short. As a type argument it gives two compiled versions of one
/// kernel.
/// </summary>
internal interface IWaits
{
    static abstract bool AreLimited { get; }

    /// <summary>A wait stops at the time that was asked for, or after <see cref="Rules.LongestFlight"/>.</summary>
    public struct Limited : IWaits
    {
        public static bool AreLimited => true;
    }

    /// <summary>Every wait ends in a tick.</summary>
    public struct Unlimited : IWaits
    {
        public static bool AreLimited => false;
    }
}
