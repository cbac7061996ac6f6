namespace MarkovianRobots;

/// <summary>A wave number at which the master equation must be solved for a set of probes.</summary>
/// <param name="Number">k, per length.</param>
/// <param name="TopOrder">The highest harmonic of the heading that is kept.</param>
/// <param name="TopScale">The longest step lasts 2^scale frames.</param>
internal sealed record Wave(double Number, int TopOrder, int TopScale);
