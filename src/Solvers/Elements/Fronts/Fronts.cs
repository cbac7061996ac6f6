namespace MarkovianRobots;

/// <summary>
/// At some successive times, the robots that have changed their velocity only a few times. They hold the points and the
/// jumps of a density, which no grid resolves, so they are followed along their rays instead. From a density the first
/// generation has all the jumps. From a point in 1D the first is points, and the second and the <see cref="Wake"/> end
/// in jumps. In a slab, the first holds the sharpest front. See "Along one axis" in docs/methods.md.
/// </summary>
/// <param name="Times">The times.</param>
/// <param name="Generations">Which robots are followed.</param>
/// <param name="Frames">What they add at each time, and its error; null if none are followed.</param>
/// <param name="Rest">How rough the density of the other robots is.</param>
internal sealed record Fronts(double[] Times, Generations Generations, RefinedFrame[]? Frames, Roughness Rest)
{
    public static Fronts Unfollowed(double[] times, Roughness roughness) =>
        new(times, Generations.None, Frames: null, roughness);
}
