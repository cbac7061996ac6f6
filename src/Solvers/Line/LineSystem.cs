using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace MarkovianRobots;

/// <summary>
/// B·du/dt = A·u on a mesh, solved as a band matrix. Each cell has a block of unknowns that ends with its densities.
/// The last row of a block is the balance of the cell's whole mass, so fast transitions cancel in it exactly.
/// </summary>
internal abstract class LineSystem : Discretisation
{
    /// <summary>Beyond this many exchanges in a step, one refinement cannot restore the cells' own mass.</summary>
    private const double MostExchanges = 1e10;

    // A small solve would spend most of its time on fresh memory, so each thread hands its last grid's storage to its next.
    [ThreadStatic]
    private static (List<(int, int, double)> Entries, List<(int, int, double)> Fluxes, double[]? Band)? spare;

    private readonly int block,
        densities;
    private readonly double[]? storage;
    private readonly List<(int Row, int Column, double Value)> entries;
    private readonly List<(int Face, int Column, double Value)> fluxes;
    private BandMatrix? matrix;
    private double[]? correction;
    private double assembledAt = double.NaN,
        factoredFor = double.NaN,
        stiffness;

    protected LineSystem(Problem problem, Mesh mesh, int block, int densities)
        : base(problem)
    {
        (Mesh, this.block, this.densities, Axis) = (mesh, block, densities, problem.Axes[0]);
        ((entries, fluxes, storage), spare) = (spare ?? ([], [], null), null);
        Ring = problem.Arena.Domain.IsPeriodic(Axis);
        Unknowns = (mesh.Cells + 1) * block - (Ring ? block : densities);
        Weights = new double[Unknowns];
        // A ring is folded in two, so that its seam stays inside the band.
        Offsets = new int[mesh.Cells + 1];
        for (int j = 0; j <= mesh.Cells; j++)
            Offsets[j] =
                block
                * (
                    !Ring ? j
                    : j == mesh.Cells ? 0
                    : 2 * j < mesh.Cells ? 2 * j
                    : 2 * (mesh.Cells - j) - 1
                );
        for (int j = 0; j < mesh.Cells; j++)
            Weights.AsSpan(DensityAt(j), densities).Fill(mesh.Widths[j]);
    }

    public override int Unknowns { get; }

    protected Mesh Mesh { get; }

    protected int Axis { get; }

    protected bool Ring { get; }

    /// <summary>Where each cell's block begins. One more block holds what lives on the last face.</summary>
    protected int[] Offsets { get; }

    /// <summary>The length that each unknown stands for; zero for one that is held at zero.</summary>
    protected double[] Weights { get; }

    public override void Release()
    {
        entries.Clear();
        fluxes.Clear();
        if (entries.Capacity <= 1 << 17 && matrix?.Storage.Length <= 1 << 19)
            spare = (entries, fluxes, matrix.Storage);
    }

    public override bool HoldsMass(int unknown) => unknown % block >= block - densities;

    [MethodImpl(Lanes.Hot)]
    public override double Norm(double[] state)
    {
        double sum = 0;
        for (int i = 0; i < Weights.Length; i++)
            sum += Weights[i] * Math.Abs(state[i]);
        return sum;
    }

    /// <summary>Errors are summed over a quarter of a bin first: the ripples behind a front cancel in a bin, and following them would take most of the steps.</summary>
    [MethodImpl(Lanes.Hot)]
    public override double VisibleNorm(double[] error)
    {
        Span<double> sums = new double[block];
        // Exit totals are integrals over all later times, which see only the broad shape of an error.
        int windows = Problem.Question == Question.Exit ? 4 : Math.Max(64, 4 * Problem.Bins.Total);
        double norm = 0,
            from = 0,
            window = Mesh.Faces[^1] / windows;
        for (int j = 0; j < Mesh.Cells; j++)
        {
            for (int i = 0, at = Offsets[j]; i < block; i++, at++)
                sums[i] += Weights[at] * error[at];
            if (j < Mesh.Cells - 1 && Mesh.Faces[j + 2] - from <= 1.001 * window)
                continue;
            foreach (double sum in sums)
                norm += Math.Abs(sum);
            sums.Clear();
            from = Mesh.Faces[j + 1];
        }
        return norm;
    }

    public override double Mass(double[] state)
    {
        double sum = 0;
        for (int j = 0; j < Mesh.Cells; j++)
            sum += Mesh.Widths[j] * Total(state, j);
        return sum;
    }

    public override double[] Initial()
    {
        double[][] points = Problem.Points(0);
        double[] centres = points[Axis] = Mesh.Points([0.5]),
            state = NewState();
        double[] density = Problem.Start.Point is { } point
            ? AtPoint(centres, point[Axis])
            : Problem.StartingDensity(Mesh.Cells, points);
        double[]? field =
            densities > 1 && Problem.Start.Point is null
                ? Problem.Arena.Fields.Only.Tape.Evaluate(Mesh.Cells, points)[0]
                : null;
        for (int j = 0; j < Mesh.Cells; j++)
        {
            if (density[j] == 0)
                continue;
            double[] shares =
                densities == 1
                    ? [1]
                    : Problem.Equation.Study!.StartingStates(field?[j] ?? Problem.Arena.FieldAt(Problem.Start.Point!));
            Vectors.AddScaled(state.AsSpan(DensityAt(j), densities), density[j], shares);
        }
        return Normalised(state);
    }

    public override CellDensity InCells(double[] state, int? motifState = null)
    {
        var values = new double[Mesh.Cells];
        for (int j = 0; j < values.Length; j++)
            values[j] = motifState is { } i ? state[DensityAt(j) + i] : Total(state, j);
        return new(Problem, [Mesh], values);
    }

    protected int DensityAt(int cell) => Offsets[cell] + block - densities;

    protected bool Absorbs(int side) => Problem.Arena.Sides[2 * Axis + side] == Wall.Absorbing;

    /// <summary>Fills A through <see cref="Add"/> and <see cref="AddMassFlux"/>.</summary>
    protected abstract void Assemble(double time);

    [MethodImpl(Lanes.Inline)]
    protected void Add(int row, int column, double value)
    {
        if (value != 0)
            entries.Add((row, column, value));
    }

    /// <summary>Adds value·u[column] to the flux of mass through a face, towards larger x.</summary>
    protected void AddMassFlux(int face, int column, double value)
    {
        if (value == 0)
            return;
        fluxes.Add((face, column, value));
        if (face < Mesh.Cells)
            Add(MassRow(face), column, value);
        if (face > 0 || Ring)
            Add(MassRow((face > 0 ? face : Mesh.Cells) - 1), column, -value);
    }

    /// <summary>The flux of mass through each face, in the field's frame.</summary>
    protected double[] Fluxes(double[] state)
    {
        if (double.IsNaN(assembledAt))
            Assemble(assembledAt = 0);
        var through = new double[Mesh.Cells + 1];
        foreach (var (face, column, value) in fluxes)
            through[face] += value * state[column];
        if (Ring)
            through[^1] = through[0];
        return through;
    }

    protected double Total(double[] state, int cell)
    {
        double sum = 0;
        for (int i = DensityAt(cell), end = i + densities; i < end; i++)
            sum += state[i];
        return sum;
    }

    /// <summary>Integrates several quantities over the bins; <paramref name="inCell"/> gives their values in a cell.</summary>
    protected double[] Binned(int quantities, double time, Action<int, double[]> inCell)
    {
        int bins = Problem.Bins.Total;
        double length = Mesh.Faces[^1],
            each = length / bins,
            shift = length - Problem.Arena.InFieldFrame(Axis, length, time);
        double[] result = new double[quantities * bins],
            values = new double[quantities];
        for (int j = 0; j < Mesh.Cells; j++)
        {
            inCell(j, values);
            // A cell lies in one bin, unless the user fixed the grid and the field travels.
            double centre = Mesh.Faces[j] + Mesh.Widths[j] / 2 + shift,
                offset = centre - Math.Round(centre / each) * each;
            double beyond =
                Problem.Options.Cells is null || shift == 0 ? 0 : Math.Max(0, Mesh.Widths[j] / 2 - Math.Abs(offset));
            int bin = (int)(centre / each),
                neighbour = (bin + bins + (offset >= 0 ? -1 : 1)) % bins;
            for (int q = 0; q < quantities; q++)
            {
                result[q * bins + bin % bins] += (Mesh.Widths[j] - beyond) * values[q];
                if (beyond > 0)
                    result[q * bins + neighbour] += beyond * values[q];
            }
        }
        return result;
    }

    [MethodImpl(Lanes.Hot)]
    protected override void SolveUnknowns(double time, double step, double[] right, double[] result)
    {
        Factor(Problem.Equation.Changes ? time : 0, step);
        for (int i = 0; i < Weights.Length; i++)
            result[i] = Weights[i] * right[i];
        for (int j = 0; j < Mesh.Cells && densities > 1; j++)
            result[MassRow(j)] = Mesh.Widths[j] * Total(right, j);
        matrix!.Solve(result);
        Work += Unknowns * (4.0 + matrix.Lower);
        if (step * stiffness < 300 || Problem.Question == Question.Stationary || NeedsSums(step))
            return;

        // A long step on fine cells rounds the cells' own mass away in the matrix. One refinement in flux form restores it.
        double[] through = Fluxes(result);
        Array.Clear(correction ??= new double[Unknowns]);
        for (int j = 0; j < Mesh.Cells; j++)
            correction[MassRow(j)] =
                Mesh.Widths[j] * (Total(right, j) - Total(result, j)) + step * (through[j] - through[j + 1]);
        matrix.Solve(correction);
        Vectors.AddScaled(result, 1, correction);
        Work += Unknowns * (6.0 + matrix.Lower);
    }

    protected override void Outflow(double[] state, Span<double> rates)
    {
        double[] through = Fluxes(state);
        (rates[2 * Axis], rates[2 * Axis + 1], rates[^1]) = (-through[0], through[^1], Mass(state));
    }

    // With one unknown in a cell, all that leaves it enters another or a wall.
    private bool NeedsSums(double step) => block == 1 && Problem.Times.Length > 0 && step * stiffness > MostExchanges;

    private double[] ColumnSums(double step)
    {
        double[] sums = [.. Weights];
        foreach (var (face, column, value) in fluxes)
        {
            if (!Ring && (face == 0 || face == Mesh.Cells))
                sums[column] += step * Math.Abs(value);
        }
        return sums;
    }

    private int MassRow(int cell) => Offsets[cell] + block - 1;

    // Linear weights on the two nearest centres keep the start's mean position.
    private double[] AtPoint(double[] centres, double position)
    {
        var density = new double[Mesh.Cells];
        int found = Array.BinarySearch(centres, position),
            above = found >= 0 ? found : ~found;
        bool inside = above > 0 && above < Mesh.Cells;
        int left = above > 0 ? above - 1
            : Ring ? Mesh.Cells - 1
            : 0,
            right = above < Mesh.Cells ? above
            : Ring ? 0
            : Mesh.Cells - 1;
        double gap = (Mesh.Widths[left] + Mesh.Widths[right]) / 2;
        double share = (inside || above > 0 ? position - centres[left] : position + Mesh.Widths[left] / 2) / gap;
        density[left] += (1 - share) / Mesh.Widths[left];
        density[right] += share / Mesh.Widths[right];
        return density;
    }

    [MethodImpl(Lanes.Hot)]
    private void Factor(double time, double step)
    {
        if (time == assembledAt && step == factoredFor)
            return;
        if (time != assembledAt)
        {
            entries.Clear();
            fluxes.Clear();
            Assemble(assembledAt = time);
            Work += 12.0 * entries.Count + (block == 1 ? 300.0 * Unknowns : 0);
        }
        int lower = densities - 1,
            upper = 0;
        foreach (var (row, column, _) in CollectionsMarshal.AsSpan(entries))
            (lower, upper) = (Math.Max(lower, row - column), Math.Max(upper, column - row));
        if (matrix is null || lower > matrix.Lower || upper > matrix.Upper)
            matrix = new(Unknowns, lower, upper, storage);
        else
            matrix.Clear();
        foreach (var (row, column, value) in CollectionsMarshal.AsSpan(entries))
            matrix[row, column] -= step * value;
        stiffness = 0;
        foreach (var (_, column, value) in fluxes)
            stiffness = Math.Max(stiffness, Math.Abs(value) / Weights[column]);
        for (int i = 0; i < Unknowns; i++)
            matrix[i, i] += Weights[i] > 0 ? Weights[i] : 1;
        for (int j = 0; j < Mesh.Cells; j++)
        {
            for (int i = DensityAt(j); i < MassRow(j); i++)
                matrix[MassRow(j), i] += Mesh.Widths[j];
        }
        if (NeedsSums(step))
            matrix.FactorBySums(ColumnSums(step));
        else
            matrix.Factor();
        factoredFor = step;
        Work += Unknowns * (30 + 0.2 * lower * upper);
    }
}
