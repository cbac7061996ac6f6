namespace MarkovianRobots;

/// <summary>What one set of a fit's values stands for.</summary>
/// <param name="Study">The study.</param>
/// <param name="NoiseVariance">σ², the localisation noise of one coordinate.</param>
/// <param name="SpreadVariance">s², the variance among individuals of the logarithm of their speeds.</param>
internal sealed record Trial(Study Study, double NoiseVariance, double SpreadVariance)
{
    /// <summary>Gauss and Hermite's rule of five nodes, for the standard normal distribution.</summary>
    private static readonly (double Node, double Weight)[] NormalRule =
    [
        (-2.856970013872806, 0.01125741132772069),
        (-1.355626179974266, 0.2220759220056126),
        (0, 0.5333333333333333),
        (1.355626179974266, 0.2220759220056126),
        (2.856970013872806, 0.01125741132772069),
    ];

    /// <summary>A few individuals that stand for all: the factor of each one's speeds, and its weight.</summary>
    public IEnumerable<(double Factor, double Weight)> Individuals =>
        SpreadVariance > 0 ? NormalRule.Select(rule => (SpeedFactor(rule.Node), rule.Weight)) : [(1, 1)];

    /// <summary>exp(s·z − s²/2), whose mean over a standard normal z is one.</summary>
    public double SpeedFactor(double z) => Math.Exp(Math.Sqrt(SpreadVariance) * z - SpreadVariance / 2);
}
