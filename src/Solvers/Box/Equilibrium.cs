using System.Runtime.CompilerServices;

namespace MarkovianRobots;

/// <summary>
/// The reduced equation's stationary density in a static field, P ∝ exp Φ(c), summed over one point in each cell.
/// Nothing is stored but the bins' probabilities, which are the unknowns. See "The reduction" in docs/theory.md.
/// </summary>
/// <remarks>
/// It reads no edge: it is chosen only where <see cref="GridEdges.AllowEquilibrium"/> holds. The cells are taken line
/// by line. A line runs along the last of the two or three meshes.
/// </remarks>
/// <param name="problem">A problem for which <see cref="Problem.IsEquilibrium"/> holds.</param>
/// <param name="meshes">A mesh for each of its axes.</param>
/// <param name="scattersPoints">
/// Whether the points are scattered over their cells. Beside a jump all centres would err alike; points scattered by
/// irrational steps err by turns, which cancels.
/// </param>
internal sealed class Equilibrium(Problem problem, Mesh[] meshes, bool scattersPoints) : Discretisation(problem)
{
    /// <summary>The empirical cost of a cell, in the units of Work.</summary>
    private const double WorkPerCell = 100;

    // For each axis, how far a scattered point moves in its cell: from one cell of a line to the next, and from one
    // line to the next.
    private static readonly double[] StepsAlongLine = [Math.Sqrt(2), Math.Sqrt(3), Math.Sqrt(5)];
    private static readonly double[] StepsAcrossLines = [Math.Sqrt(7), Math.Sqrt(11), Math.Sqrt(13)];

    public override int Unknowns => Problem.Bins.Total;

    private StudyEquation Equation => (StudyEquation)Problem.Equation;

    private bool HasMiddleAxis => meshes.Length == 3;

    /// <summary>The number of lines in each cell of the first mesh.</summary>
    private int LinesPerLayer => HasMiddleAxis ? meshes[1].Cells : 1;

    public override double[] Stationary()
    {
        var potential = Equation.Diagnosis.Potential;
        double highest = potential.Samples.Max(potential.At);
        int[][] binOfCell = [.. meshes.Select(BinOfEachCell)];
        double[] masses = NewState();

        // Threads share no bin, so the sums do not depend on their number.
        Workers.For(Problem.Bins.Counts[0], Problem.Threads, outerBin => AddSlab(masses, outerBin, binOfCell, highest));
        Work = meshes.Aggregate(WorkPerCell, (work, mesh) => work * mesh.Cells);
        return Normalised(masses);
    }

    public override double[] Read(double[] state, double time) => state[..Unknowns];

    public override double Mass(double[] state) => state.Sum();

    public override bool HoldsMass(int unknown) => true;

    public override double Norm(double[] state) => state.Sum(Math.Abs);

    public override CellDensity InCells(double[] state, int? motifState = null) => throw new NotSupportedException();

    public override double[] Initial() => throw new NotSupportedException();

    protected override void SolveUnknowns(double time, double step, double[] right, double[] result) =>
        throw new NotSupportedException();

    protected override void Outflow(double[] state, Span<double> throughSide) => throw new NotSupportedException();

    private int[] BinOfEachCell(Mesh mesh, int index) =>
        Array.ConvertAll(mesh.Centres(), centre => (int)(centre / Problem.Bins.Width(index)));

    /// <summary>Adds the mass exp(Φ − highest) of all the cells in one bin of the first axis.</summary>
    private void AddSlab(double[] masses, int outerBin, int[][] binOfCell, double highest)
    {
        var potential = Equation.Diagnosis.Potential;
        var bins = Problem.Bins;
        double[] innerWidths = meshes[^1].Widths;
        int[] innerBins = binOfCell[^1];
        double[][] points = Problem.Points(0);
        foreach (int axis in Problem.Axes)
            points[axis] = new double[innerWidths.Length];

        int firstLine = Array.IndexOf(binOfCell[0], outerBin) * LinesPerLayer;
        int endLine = (Array.LastIndexOf(binOfCell[0], outerBin) + 1) * LinesPerLayer;
        for (int line = firstLine; line < endLine; line++)
        {
            Problem.Cancellation.ThrowIfCancellationRequested();
            for (int index = 0; index < meshes.Length; index++)
                PlacePoints(points[Problem.Axes[index]], index, line);
            double[] field = Equation.FieldsAt(innerWidths.Length, points)[0];

            int firstBin = outerBin * (bins.Total / bins.Counts[0]);
            double crossSection = meshes[0].Widths[CellOfLine(line, 0)];
            if (HasMiddleAxis)
            {
                firstBin += binOfCell[1][CellOfLine(line, 1)] * bins.Counts[2];
                crossSection *= meshes[1].Widths[CellOfLine(line, 1)];
            }
            for (int i = 0; i < innerWidths.Length; i++)
            {
                double density = Math.Exp(potential.At(field[i]) - highest);
                masses[firstBin + innerBins[i]] += crossSection * innerWidths[i] * density;
            }
        }
    }

    /// <summary>The cell of the first or the middle mesh in which a line lies.</summary>
    private int CellOfLine(int line, int index) => index == 0 ? line / LinesPerLayer : line % LinesPerLayer;

    /// <summary>Writes one coordinate of the point in each cell of a line.</summary>
    [MethodImpl(Lanes.Hot)]
    private void PlacePoints(double[] coordinates, int index, int line)
    {
        var mesh = meshes[index];
        bool isAlongLine = index == meshes.Length - 1;
        int cellAcross = CellOfLine(line, index);
        double firstShare = line * StepsAcrossLines[index] % 1;
        double step = StepsAlongLine[index];
        for (int i = 0; i < coordinates.Length; i++)
        {
            int cell = isAlongLine ? i : cellAcross;
            double share = scattersPoints ? Fraction(firstShare + i * step) : 0.5;
            coordinates[i] = mesh.Faces[cell] + share * mesh.Widths[cell];
        }

        static double Fraction(double value) => value - Math.Floor(value);
    }
}
