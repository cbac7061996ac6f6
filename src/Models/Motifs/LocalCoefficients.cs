namespace MarkovianRobots;

/// <summary>A robot's coefficients at one value of each field.</summary>
internal readonly struct LocalCoefficients(Chain chain, double[] rates, double[] motion)
{
    /// <summary>The rate k of each transition.</summary>
    public double[] Rates => rates;

    /// <summary>The speed v in each state.</summary>
    public double[] Speeds => motion[..chain.States];

    /// <summary>Dr in each state; zero in 1D.</summary>
    public double[] RotationalDiffusivities => motion[chain.States..];

    /// <summary>V, the share of time in each state; null if the chain has several closed classes here.</summary>
    public double[]? Occupancy() => chain.Occupancy(rates);

    /// <summary>Σ V_i·v_i; NaN if there is no one V.</summary>
    public double MeanSpeed() => Occupancy()?.Zip(Speeds, (share, speed) => share * speed).Sum() ?? double.NaN;
}
