using System.Runtime.CompilerServices;

namespace MarkovianRobots;

/// <summary>
/// An equation along one axis, B·du/dt = A·u, whose implicit steps (B − step·A)·u = B·right are solved as a band
/// matrix. Each row is the equation integrated over the length that its unknown stands for, and B holds those lengths.
/// </summary>
/// <remarks>
/// The last row of each cell's block is replaced by the balance of the cell's whole mass, so fast transitions cancel
/// in it exactly. <see cref="LineLayout"/> orders the unknowns. See "The master equation" in docs/methods.md.
/// </remarks>
internal abstract class LineSystem(Problem problem, LineLayout layout) : Discretisation(problem)
{
    /// <summary>From this many exchanges between cells in a step, rounding shows in their mass. Empirical.</summary>
    private const double FewestExchangesToRefine = 300;

    /// <summary>Beyond this many exchanges in a step, one refinement cannot restore the cells' own mass.</summary>
    private const double MostExchanges = 1e10;

    // The windows over which errors are summed; see VisibleNorm.
    private const int WindowsPerBin = 4;
    private const int FewestWindows = 64;
    private const int WindowsForExits = 4;

    /// <summary>A window that is too long only by rounding is not split.</summary>
    private const double WindowSlack = 1.001;

    // Empirical costs, in the units of Work: for each entry that is assembled, and otherwise for each unknown.
    private const double WorkPerEntry = 12;
    private const double WorkToFitFlux = 300;
    private const double WorkToFactor = 30;
    private const double WorkToEliminateEntry = 0.2;
    private const double WorkToSolve = 4;
    private const double WorkToRefine = 6;

    private BandMatrix? factors;
    private double[]? correction;
    private double assembledAt = double.NaN;
    private double factoredStep = double.NaN;

    /// <summary>The highest rate of exchange between cells, in the matrix that was factored last.</summary>
    private double stiffness;

    public override int Unknowns => layout.Unknowns;

    protected LineLayout Layout => layout;

    /// <summary>The matrix A.</summary>
    protected LineOperator Operator { get; } = new(layout);

    protected Mesh Mesh { get; } = layout.Mesh;

    /// <summary>The arena's axis along which the line runs.</summary>
    protected int Axis { get; } = problem.Axes[0];

    public override void Release() => Operator.Release();

    public override bool HoldsMass(int unknown) => layout.IsDensity(unknown);

    [MethodImpl(Lanes.Hot)]
    public override double Norm(double[] state)
    {
        double[] weights = layout.Weights;
        double sum = 0;
        for (int i = 0; i < weights.Length; i++)
            sum += weights[i] * Math.Abs(state[i]);
        return sum;
    }

    /// <summary>
    /// Errors are summed over windows of a quarter of a bin first: the ripples behind a front cancel in a bin, and
    /// following them would take most of the steps.
    /// </summary>
    [MethodImpl(Lanes.Hot)]
    public override double VisibleNorm(double[] error)
    {
        // Exit totals are integrals over all later times, which see only the broad shape of an error.
        int windows =
            Problem.Question == Question.Exit
                ? WindowsForExits
                : Math.Max(FewestWindows, WindowsPerBin * Problem.Bins.Total);
        double windowLength = Mesh.Length / windows;
        double[] weights = layout.Weights;
        Span<double> windowSums = new double[layout.BlockSize];
        double windowStart = 0;
        double norm = 0;
        for (int cell = 0; cell < layout.Cells; cell++)
        {
            int block = layout.BlockAt(cell);
            for (int i = 0; i < windowSums.Length; i++)
                windowSums[i] += weights[block + i] * error[block + i];

            bool nextCellFits =
                cell < layout.Cells - 1 && Mesh.Faces[cell + 2] - windowStart <= WindowSlack * windowLength;
            if (nextCellFits)
                continue;
            foreach (double sum in windowSums)
                norm += Math.Abs(sum);
            windowSums.Clear();
            windowStart = Mesh.Faces[cell + 1];
        }
        return norm;
    }

    public override double Mass(double[] state)
    {
        double[] widths = Mesh.Widths;
        double sum = 0;
        for (int cell = 0; cell < widths.Length; cell++)
            sum += widths[cell] * layout.Total(state, cell);
        return sum;
    }

    public override double[] Initial()
    {
        double[] state = NewState();
        LineStart.Fill(state, Problem, layout);
        return Normalised(state);
    }

    public override CellDensity InCells(double[] state, int? motifState = null)
    {
        var values = new double[layout.Cells];
        for (int cell = 0; cell < values.Length; cell++)
            values[cell] = motifState is { } one ? state[layout.DensityAt(cell) + one] : layout.Total(state, cell);
        return new(Problem, [Mesh], values);
    }

    /// <summary>Fills the <see cref="Operator"/>, which is empty.</summary>
    protected abstract void Assemble(double time);

    /// <summary>The flux of mass in each cell, as seen from the arena: the mean of that through its faces.</summary>
    protected double[] Current(double[] state, double time)
    {
        // Of the master equation's coefficients, only the speeds enter the flux.
        bool fluxChanges =
            Problem.Equation
            is { Changes: true }
                and not { Method: Method.Master, Study.Coefficients.SpeedsVary: false };
        if (fluxChanges && time != assembledAt)
        {
            Reassemble(time);
            factoredStep = double.NaN;
        }

        double[] through = MassFluxes(state);
        double fieldSpeed = Problem.Arena.Velocity[Axis];
        var current = new double[layout.Cells];
        for (int cell = 0; cell < current.Length; cell++)
            current[cell] = (through[cell] + through[cell + 1]) / 2 + fieldSpeed * layout.Total(state, cell);
        return current;
    }

    /// <summary>Integrals of several quantities over the bins: all bins of the first, then of the second...</summary>
    /// <param name="quantities">How many there are.</param>
    /// <param name="time">The time, by which a travelling field's frame has moved against the bins.</param>
    /// <param name="readCell">Writes the quantities' values in a cell.</param>
    protected double[] Binned(int quantities, double time, Action<int, double[]> readCell)
    {
        int bins = Problem.Bins.Total;
        double binWidth = Mesh.Length / bins;
        double frameShift = Mesh.Length - Problem.Arena.InFieldFrame(Axis, Mesh.Length, time);

        // A cell lies in one bin, unless the user fixed the grid and the field travels.
        bool cellsStraddle = Problem.Options.Cells is not null && frameShift != 0;
        var integrals = new double[quantities * bins];
        var values = new double[quantities];
        for (int cell = 0; cell < layout.Cells; cell++)
        {
            readCell(cell, values);
            double width = Mesh.Widths[cell];
            double centre = Mesh.Faces[cell] + width / 2 + frameShift;
            double pastNearestEdge = centre - Math.Round(centre / binWidth) * binWidth;
            double overhang = cellsStraddle ? Math.Max(0, width / 2 - Math.Abs(pastNearestEdge)) : 0;
            int bin = (int)(centre / binWidth) % bins;
            int neighbour = (bin + bins + (pastNearestEdge >= 0 ? -1 : 1)) % bins;
            for (int quantity = 0; quantity < quantities; quantity++)
            {
                integrals[quantity * bins + bin] += (width - overhang) * values[quantity];
                if (overhang > 0)
                    integrals[quantity * bins + neighbour] += overhang * values[quantity];
            }
        }
        return integrals;
    }

    [MethodImpl(Lanes.Hot)]
    protected override void SolveUnknowns(double time, double step, double[] right, double[] result)
    {
        BandMatrix matrix = Factored(Problem.Equation.Changes ? time : 0, step);
        MultiplyByLengths(right, result);
        matrix.Solve(result);
        Work += Unknowns * (WorkToSolve + matrix.Lower);
        if (step * stiffness < FewestExchangesToRefine || Problem.Question == Question.Stationary || NeedsSums(step))
            return;
        RestoreMass(matrix, step, right, result);
    }

    protected override void Outflow(double[] state, Span<double> throughSide)
    {
        double[] through = MassFluxes(state);
        throughSide[(int)NamedWall.SideAt(Axis, End.Low)] = -through[0];
        throughSide[(int)NamedWall.SideAt(Axis, End.High)] = through[^1];
    }

    /// <summary>The flux of mass through each face, in the field's frame.</summary>
    private double[] MassFluxes(double[] state)
    {
        if (double.IsNaN(assembledAt))
            Reassemble(0);
        return Operator.MassFluxes(state);
    }

    /// <summary>product = B·state.</summary>
    [MethodImpl(Lanes.Inline)]
    private void MultiplyByLengths(double[] state, double[] product)
    {
        double[] weights = layout.Weights;
        for (int i = 0; i < weights.Length; i++)
            product[i] = weights[i] * state[i];
        if (layout.Densities == 1)
            return;
        for (int cell = 0; cell < layout.Cells; cell++)
            product[layout.MassRow(cell)] = Mesh.Widths[cell] * layout.Total(state, cell);
    }

    /// <summary>
    /// A long step on fine cells rounds the cells' own mass away in the matrix. One step of iterative refinement, with
    /// the residual in flux form, restores it.
    /// </summary>
    [MethodImpl(Lanes.Inline)]
    private void RestoreMass(BandMatrix matrix, double step, double[] right, double[] result)
    {
        double[] through = MassFluxes(result);
        correction ??= new double[Unknowns];
        Array.Clear(correction);
        for (int cell = 0; cell < layout.Cells; cell++)
        {
            double lost = Mesh.Widths[cell] * (layout.Total(right, cell) - layout.Total(result, cell));
            double flowedIn = step * (through[cell] - through[cell + 1]);
            correction[layout.MassRow(cell)] = lost + flowedIn;
        }
        matrix.Solve(correction);
        Vectors.AddScaled(result, 1, correction);
        Work += Unknowns * (WorkToRefine + matrix.Lower);
    }

    /// <summary>Whether a step is so long that it is factored by column sums, which needs one unknown a cell.</summary>
    private bool NeedsSums(double step) =>
        layout.BlockSize == 1 && Problem.Times.Length > 0 && step * stiffness > MostExchanges;

    private void Reassemble(double time)
    {
        assembledAt = time;
        Operator.Clear();
        Assemble(time);
    }

    /// <summary>The factors of B − step·A(time). They are kept for the next solve with that time and step.</summary>
    [MethodImpl(Lanes.Hot)]
    private BandMatrix Factored(double time, double step)
    {
        if (time == assembledAt && step == factoredStep)
            return factors!;
        if (time != assembledAt)
        {
            Reassemble(time);
            double fitting = layout.BlockSize == 1 ? WorkToFitFlux * Unknowns : 0;
            Work += WorkPerEntry * Operator.EntryCount + fitting;
        }

        var band = Operator.FindBandwidths();
        factors = Operator.StepMatrix(step, band);
        stiffness = Operator.Stiffness();
        if (NeedsSums(step))
            factors.FactorBySums(Operator.ColumnSums(step));
        else
            factors.Factor();
        factoredStep = step;
        Work += Unknowns * (WorkToFactor + WorkToEliminateEntry * band.Lower * band.Upper);
        return factors;
    }
}
