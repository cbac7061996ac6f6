namespace MarkovianRobots;

/// <summary>
/// A view of what <see cref="Discretisation.Read"/> gives: one block after another, each with an integral for every bin
/// of the problem. The total density comes first. The master equation adds the other <see cref="MasterBlocks"/>.
/// </summary>
/// <remarks>An axis is given here by its index in <see cref="Problem.Axes"/>.</remarks>
internal readonly struct BinIntegrals(Problem problem, double[] values)
{
    /// <summary>The probability of each bin.</summary>
    public Span<double> Total => Block(MasterBlocks.Total);

    private MasterBlocks Blocks => MasterBlocks.Of(problem);

    public Span<double> InState(int state) => Block(MasterBlocks.InState(state));

    public Span<double> Polarisation(int axisIndex, int state) => Block(Blocks.Polarisation(axisIndex, state));

    public Span<double> Current(int axisIndex) => Block(Blocks.Current(axisIndex));

    private Span<double> Block(int block) => values.AsSpan(block * problem.Bins.Total, problem.Bins.Total);
}
