namespace MarkovianRobots;

/// <summary>What a grid does at the two ends of an axis. Grids read a wall's rule only here.</summary>
internal readonly record struct GridEdges(GridEdge Low, GridEdge High)
{
    /// <summary>Whether the two ends are one face. A domain wraps at both ends of an axis, or at neither.</summary>
    public bool IsRing =>
        Low switch
        {
            GridEdge.Wrap => true,
            GridEdge.Mirror or GridEdge.Absorb => false,
        };

    /// <summary>Whether P ∝ exp Φ, which has no flux anywhere, meets the conditions at both ends.</summary>
    public bool AllowEquilibrium => AllowsEquilibrium(Low) && AllowsEquilibrium(High);

    public static GridEdges Of(Domain domain, int axis) =>
        new(EdgeAt(domain.WallAt(axis, End.Low)), EdgeAt(domain.WallAt(axis, End.High)));

    public GridEdge At(End end) => end == End.Low ? Low : High;

    /// <summary>Whether nothing crosses an end.</summary>
    public bool IsClosed(End end) =>
        At(end) switch
        {
            GridEdge.Mirror => true,
            GridEdge.Wrap or GridEdge.Absorb => false,
        };

    private static bool AllowsEquilibrium(GridEdge edge) =>
        edge switch
        {
            GridEdge.Mirror or GridEdge.Wrap => true,
            GridEdge.Absorb => false,
        };

    private static GridEdge EdgeAt(NamedWall wall) =>
        wall.Rule switch
        {
            Wall.Reflecting => GridEdge.Mirror,
            Wall.Periodic => GridEdge.Wrap,
            Wall.Absorbing => GridEdge.Absorb,

            // For the reduced equation, every wall that does not absorb has no flux.
            Wall.Sliding or Wall.Scattering => GridEdge.Mirror,
        };
}
