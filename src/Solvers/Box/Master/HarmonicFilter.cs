namespace MarkovianRobots;

/// <summary>
/// A damping of the highest angular orders in a box, as in McClarren and Hauck's filtered harmonics. It spares the
/// orders 0 and 1, and at any other it fades as the top order rises, so the angular error's estimate covers it.
/// </summary>
/// <remarks>The strengths are the damping of the top order over a flight across the arena, and are empirical.</remarks>
internal static class HarmonicFilter
{
    /// <summary>
    /// The corners of absorbing walls cast shadows, at which a series that is cut off sharply would ring.
    /// </summary>
    private const double AtCorners = 30;

    /// <summary>A channel has no corners, and its robots that fly along it need the highest orders.</summary>
    private const double InChannel = 3;

    /// <summary>
    /// One sum of harmonics runs along a jump without crossing it. Unless that is damped, the cells that the jump cuts
    /// conduct it wrongly, which is an error of first order.
    /// </summary>
    private const double AtLooseJumps = 150;

    /// <summary>
    /// The filter's error falls with this power of the top order, and so faster than that of the walls.
    /// </summary>
    private const int Power = 4;

    /// <summary>The damping of an order for each length that is swum.</summary>
    public static double PerLength(Problem problem, int order, int topOrder)
    {
        double share = Math.Max(0, order - 1.0) / topOrder;
        return Strength(problem) * Math.Pow(share, Power) / problem.Bins.Size.Min();
    }

    private static double Strength(Problem problem)
    {
        // In a closed box even the least damping would mix, in the end, headings that never mix.
        int openAxes = problem.Axes.Count(problem.Arena.Domain.AbsorbsAlong);
        if (openAxes == 0 && problem.Equation is StudyEquation { Diagnosis.ConservesHeadings: true })
            return 0;

        // A strong filter needs a higher order, which is cheap only on a staircase.
        if (StaircaseSearch.Serves(problem) && problem.Features.HasLooseJumps)
            return AtLooseJumps;
        return openAxes switch
        {
            0 => 0,
            1 => InChannel,
            _ => AtCorners,
        };
    }
}
