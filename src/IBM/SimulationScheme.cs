namespace MarkovianRobots;

/// <summary>How robots are advanced in time.</summary>
public enum SimulationScheme
{
    /// <summary>Exact in time: transitions are drawn from a Poisson clock by thinning.</summary>
    Thinning,

    /// <summary>The paper's Euler steps, for comparison. It is biased in proportion to the step, and slow.</summary>
    FixedStep,
}
