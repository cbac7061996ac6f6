namespace MarkovianRobots;

/// <summary>
/// The order of the master equation's blocks in <see cref="BinIntegrals"/>: the total density; the density of each
/// state; then, axis by axis, the polarisation of each state; then the current along each axis.
/// </summary>
/// <remarks>
/// An axis is given here by its index in <see cref="Problem.Axes"/>. A reduced equation that gives its current has the
/// same order, without states.
/// </remarks>
internal readonly struct MasterBlocks(int states, int axes)
{
    public const int Total = 0;

    private const int FirstState = Total + 1;

    public int Count => FirstCurrent + axes;

    private int FirstPolarisation => FirstState + states;

    private int FirstCurrent => FirstPolarisation + axes * states;

    public static MasterBlocks Of(Problem problem) =>
        new(
            problem.Equation.Method == Method.Master ? problem.Equation.Study!.Coefficients.States : 0,
            problem.Axes.Length
        );

    public static int InState(int state) => FirstState + state;

    public int Polarisation(int axisIndex, int state) => FirstPolarisation + axisIndex * states + state;

    public int Current(int axisIndex) => FirstCurrent + axisIndex;
}
