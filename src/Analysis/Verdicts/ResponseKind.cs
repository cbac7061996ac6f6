namespace MarkovianRobots;

/// <summary>How a robot comes to gather.</summary>
public enum ResponseKind
{
    /// <summary>It does not gather: f = ∇D.</summary>
    None,

    /// <summary>By a drift alone; D is constant.</summary>
    Chemotactic,

    /// <summary>By a varying D alone; there is no drift.</summary>
    Chemokinetic,

    /// <summary>By a drift and a varying D together.</summary>
    Both,

    /// <summary>
    /// By its speed alone, as a light-driven robot does: the shares of its states stay the same. In general it has both
    /// an Itô drift and a varying D, but it does not steer.
    /// </summary>
    Orthokinetic,
}
