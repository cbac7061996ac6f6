namespace MarkovianRobots;

/// <summary>The values of --scheme: two of <see cref="SolverScheme"/>, two of <see cref="SimulationScheme"/>.</summary>
internal static class Schemes
{
    public const string Adaptive = "adaptive";
    public const string CentralEuler = "central-euler";
    public const string Thinning = "thinning";
    public const string FixedStep = "fixed-step";
}
