namespace MarkovianRobots;

/// <summary>How a time average is sampled.</summary>
/// <param name="From">The end of the burn-in.</param>
/// <param name="To">The end of the run.</param>
/// <param name="Samples">About how many samples each robot gives.</param>
/// <param name="Groups">The groups of consecutive robots in the crowd, which must stay independent.</param>
internal sealed record Sampling(double From, double To, double Samples, int Groups);
