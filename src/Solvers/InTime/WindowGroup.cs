namespace MarkovianRobots;

/// <summary>Some times that are solved together, and the ways that are open for them. At least one is.</summary>
/// <param name="Times">In increasing order.</param>
/// <param name="Plan">The plan for elements; null if their steps are not affordable.</param>
/// <param name="AllPaths">Follows every robot along paths; null if that does not serve.</param>
internal sealed record WindowGroup(double[] Times, WindowPlan? Plan, PathQuadrature? AllPaths);
