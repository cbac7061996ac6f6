namespace MarkovianRobots;

/// <summary>What the master equation gives beside the density, as means over the same bins.</summary>
/// <param name="Motif">The motif, which names the states.</param>
/// <param name="States">P_i, by [state][bin].</param>
/// <param name="Polarisations">m_i, by [axis][state][bin].</param>
/// <param name="Currents">The flux, by [axis][bin].</param>
internal sealed record Components(Motif Motif, double[][] States, double[][][] Polarisations, double[][] Currents)
{
    public int IndexOf(string state) => Motif.IndexOf(Motif.StateName(state));

    /// <summary>The share of robots in each state.</summary>
    public IReadOnlyDictionary<string, Estimate> Shares(double binVolume)
    {
        Estimate Share(double[] means) => new(Math.Clamp(means.Sum() * binVolume, 0, 1));
        return Motif.States.Zip(States.Select(Share)).ToDictionary();
    }
}
