namespace MarkovianRobots;

/// <summary>
/// The mass that hops from each cell in unit time, for unit density, to its two neighbours along one grid axis. A hop
/// through an absorbing wall leaves the box, and there is none through a mirror.
/// </summary>
internal sealed class HopRates(int cells)
{
    public double[] Up { get; } = new double[cells];

    public double[] Down { get; } = new double[cells];
}
