namespace MarkovianRobots;

/// <summary>What an inverse design is asked for. Either gives it a shape S(c), which −ln β is to follow.</summary>
internal enum DesignWish
{
    /// <summary>A stationary density P(c), with S = ln P.</summary>
    Density,

    /// <summary>A response function μ(c), with S = ∫μ dc.</summary>
    Response,
}
