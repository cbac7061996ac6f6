namespace MarkovianRobots;

// What a question gives to a Refinement: how to answer it on one grid, and how to compare two answers.

/// <summary>Answers a question on one grid: a frame for each time, or a single one.</summary>
internal delegate GridFrame[] GridAnswer(Discretisation grid, StepControl control);

/// <summary>The distance between two frames' values, in the tolerance's measure. The second is the better.</summary>
internal delegate double FrameDistance(double[] values, double[] better);

/// <summary>What a grid gives at one time.</summary>
/// <param name="Values">
/// The numbers that are extrapolated. Their layout is the question's: <see cref="BinIntegrals"/>,
/// <see cref="ExitTotals"/> or <see cref="SurvivalShares"/>.
/// </param>
/// <param name="Peak">The density's peak and dip on the grid's cells, if they are wanted.</param>
internal sealed record GridFrame(double[] Values, Peak? Peak = null);
