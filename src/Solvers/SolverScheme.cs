namespace MarkovianRobots;

/// <summary>How the master equation is stepped in time.</summary>
public enum SolverScheme
{
    /// <summary>Staggered differences, implicit steps and extrapolation, all chosen from the tolerance.</summary>
    Adaptive,

    /// <summary>
    /// The paper's central differences and forward Euler, for comparison. It serves only
    /// <see cref="MasterEquation.Evolve"/>, in 1D and without absorbing walls.
    /// </summary>
    CentralEuler,
}
