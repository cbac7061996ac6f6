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
}
