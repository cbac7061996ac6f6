namespace MarkovianRobots;

/// <summary>How headings wander between turns: by true diffusion, or by the kicks that stand for it in twins.</summary>
/// <param name="Rates">By state, Dr or the rate of the kicks, as a formula in the fields.</param>
/// <param name="Decay">The rate at which a harmonic is damped, from the state, the order and that rate.</param>
internal sealed record Rotation(Formula[] Rates, Func<int, int, double, double> Decay)
{
    /// <summary>Dr·l(l + d − 2).</summary>
    public static Rotation ByDiffusion(Coefficients coefficients) =>
        new(coefficients.RotationalDiffusivities, (_, order, rate) =>
            rate * order * (order + coefficients.Dimension - 2)
        );

    /// <summary>k·(1 − g_l), for the kicks in each state that has any.</summary>
    public static Rotation ByKicks(Move?[] kicks, int dimension)
    {
        double Decay(int state, int order, double rate) =>
            kicks[state] is { } kick ? rate * (1 - kick.Turn.Moment(order, dimension).Number!.Value) : 0;

        return new(Array.ConvertAll(kicks, kick => kick?.Rate ?? 0), Decay);
    }
}
