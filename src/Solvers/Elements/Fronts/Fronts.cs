namespace MarkovianRobots;

/// <summary>
/// At some successive times, the robots that have changed their velocity only a few times. They hold the points and the
/// jumps of a density, which no grid resolves, so they are followed along their rays instead. From a density the first
/// generation has all the jumps. From a point in 1D the first is points, and the second and the third end in jumps. In
/// a slab, generations count turns, and are a <see cref="PathQuadrature"/>. See "Along one axis" in docs/methods.md.
/// </summary>
/// <param name="Times">The times.</param>
/// <param name="Generations">How many generations of <see cref="Channel"/>s are followed; it may be none.</param>
/// <param name="Frames">What they add at each time, and its error; null if none are followed.</param>
/// <param name="Rest">How rough the density of the other robots is.</param>
internal sealed record Fronts(double[] Times, int Generations, RefinedFrame[]? Frames, Roughness Rest)
{
    /// <summary>Elements as fine as a start's first spread are too fine at so many times that time.</summary>
    private const double WidestSpan = 300;

    /// <summary>
    /// Whether a transition begins a generation, if it leaves a robot on its ordinate, or on another.
    /// </summary>
    public static bool BeginsGeneration(Study study, int transition, bool keepsOrdinate) =>
        study.Dimension == 1
            ? !Convoy.KeepsVelocity(study, transition, keepsOrdinate)
            : !study.Chain.Transitions[transition].Turn.IsNone;

    public static Fronts Unfollowed(double[] times, Roughness roughness) =>
        new(times, Generations: 0, Frames: null, roughness);

    /// <summary>The same in parts, each with times of a like size.</summary>
    public IEnumerable<Fronts> InSpans()
    {
        int first = 0;
        while (first < Times.Length)
        {
            int end = Generations == 0 ? Times.Length : Array.FindLastIndex(Times, IsNear) + 1;
            yield return this with
            {
                Times = Times[first..end],
                Frames = Frames?[first..end],
            };
            first = end;

            bool IsNear(double time) => time <= WidestSpan * Times[first];
        }
    }
}
