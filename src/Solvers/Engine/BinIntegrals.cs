namespace MarkovianRobots;

/// <summary>
/// A view of what <see cref="Discretisation.Read"/> gives: one block after another, each with an integral for every bin
/// of the problem. The total density comes first. The master equation adds the density of each state; then, axis by
/// axis, the polarisation of each state; then the current along each axis.
/// </summary>
/// <remarks>An axis is given here by its index in <see cref="Problem.Axes"/>.</remarks>
internal readonly struct BinIntegrals(Problem problem, double[] values)
{
    private const int TotalBlock = 0;
    private const int FirstStateBlock = TotalBlock + 1;

    /// <summary>The probability of each bin.</summary>
    public ReadOnlySpan<double> Total => Block(TotalBlock);

    private int States => problem.Equation.Study!.Coefficients.States;

    private int FirstPolarisationBlock => FirstStateBlock + States;

    private int FirstCurrentBlock => FirstPolarisationBlock + problem.Axes.Length * States;

    /// <summary>The blocks of the master equation.</summary>
    public static double MasterBlocks(int states, int axes) => (1.0 + states) * (1 + axes);

    public ReadOnlySpan<double> InState(int state) => Block(FirstStateBlock + state);

    public ReadOnlySpan<double> Polarisation(int axisIndex, int state) =>
        Block(FirstPolarisationBlock + axisIndex * States + state);

    public ReadOnlySpan<double> Current(int axisIndex) => Block(FirstCurrentBlock + axisIndex);

    private ReadOnlySpan<double> Block(int block) => values.AsSpan(block * problem.Bins.Total, problem.Bins.Total);
}
