namespace MarkovianRobots;

/// <summary>The three ways to a density or an exit.</summary>
public enum Method
{
    /// <summary>The full master equation in position, heading and state.</summary>
    Master,

    /// <summary>The reduced equation, with drift f and diffusion D.</summary>
    FokkerPlanck,

    /// <summary>Individual robots.</summary>
    Simulation,
}
