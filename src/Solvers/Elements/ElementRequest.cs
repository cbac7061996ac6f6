namespace MarkovianRobots;

/// <summary>What a question asks of an <see cref="ElementSolve"/>.</summary>
/// <param name="Tolerance">The error allowed at each time, as <paramref name="Distance"/> measures it.</param>
/// <param name="Answer">Answers the question on one grid.</param>
/// <param name="Distance">Measures the difference between two answers at one time.</param>
/// <param name="ValuesOf">
/// What a <see cref="Snapshot"/> of fronts adds to a frame's values, which may end before it does. Null for exit
/// totals, which are integrals over all times and show no fronts.
/// </param>
internal sealed record ElementRequest(
    double Tolerance,
    GridAnswer Answer,
    FrameDistance Distance,
    Func<double[], double[]>? ValuesOf = null
);
