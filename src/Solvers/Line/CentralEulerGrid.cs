using System.Diagnostics;
using System.Runtime.CompilerServices;

namespace MarkovianRobots;

/// <summary>
/// The paper's scheme in 1D. The densities P = P⁺ + P⁻ and the polarisations m = P⁺ − P⁻ of all states live at the
/// same centres, and follow
/// <code>
/// ∂P/∂t = −∂(v·m) + D0·∂²P − Q·P        ∂m/∂t = −∂(v·P) + D0·∂²m − M·m
/// </code>
/// by central differences and forward Euler steps: second order in space, first in time. Q and M are those of "The
/// model" in docs/theory.md.
/// </summary>
internal sealed class CentralEulerGrid
{
    private readonly Study study;
    private readonly Coefficients coefficients;
    private readonly LocalTheory theory;
    private readonly int states;
    private readonly double width;

    /// <summary>A cell's values are P for each state, and then m for each.</summary>
    private readonly int valuesPerCell;

    private readonly Ghost beforeFirst;
    private readonly Ghost afterLast;

    private readonly LocalWeights[] weightsByCell;

    private double[] values;
    private double[] nextValues;

    /// <summary>A grid that holds the problem's start.</summary>
    public CentralEulerGrid(Problem problem, int cells)
    {
        study = problem.Equation.Study!;
        coefficients = study.Coefficients;
        states = coefficients.States;
        Cells = cells;
        width = study.Domain.Lengths[0] / cells;
        valuesPerCell = 2 * states;

        var edges = GridEdges.Of(study.Domain, 0);
        beforeFirst = GhostAt(edges.Low, nearCell: 0, farCell: cells - 1);
        afterLast = GhostAt(edges.High, nearCell: cells - 1, farCell: 0);

        values = StartOf(problem);
        nextValues = new double[values.Length];
        theory = new(coefficients);
        weightsByCell = new LocalWeights[cells];
    }

    public int Cells { get; }

    public long Steps { get; private set; }

    public void Step(double time, double step)
    {
        if (Steps == 0 || study.Arena.Changes || study.Arena.Travels)
            UpdateRates(time);
        for (int cell = 0; cell < Cells; cell++)
        {
            var next = nextValues.AsSpan(valuesPerCell * cell, valuesPerCell);
            Move(cell, step, next);
            AddTransitions(cell, step, next);
        }
        (values, nextValues) = (nextValues, values);
        Steps++;
    }

    /// <summary>The mean of the total density in each of some equal bins.</summary>
    public double[] BinMeans(int bins)
    {
        var totals = values.Chunk(valuesPerCell).Select(cell => cell.Take(states).Sum());
        return [.. totals.Chunk(Cells / bins).Select(bin => bin.Average())];
    }

    private static Ghost GhostAt(GridEdge edge, int nearCell, int farCell) =>
        edge switch
        {
            GridEdge.Wrap => new(farCell, PolarisationSign: 1),
            GridEdge.Mirror => new(nearCell, PolarisationSign: -1),
            GridEdge.Absorb => throw new UnreachableException("Capabilities refuses absorbing walls for this scheme."),
        };

    /// <summary>The densities that the staggered grid starts from, on the same cells, and no polarisation.</summary>
    private double[] StartOf(Problem problem)
    {
        var staggered = new LineGrids(problem).Build(level: 0, order: 1);
        double[] staggeredStart = staggered.Initial();
        var start = new double[valuesPerCell * Cells];
        for (int motifState = 0; motifState < states; motifState++)
        {
            double[] density = staggered.InCells(staggeredStart, motifState).Values;
            for (int cell = 0; cell < Cells; cell++)
                start[valuesPerCell * cell + motifState] = density[cell];
        }
        return start;
    }

    private void UpdateRates(double time)
    {
        for (int cell = 0; cell < Cells; cell++)
            weightsByCell[cell] = theory.WeightsAt(study.Arena.FieldsAt([(cell + 0.5) * width], time));
    }

    /// <summary>Writes a cell's values after a step of swimming and diffusion alone.</summary>
    [MethodImpl(Lanes.Inline)]
    private void Move(int cell, double step, Span<double> next)
    {
        for (int i = 0; i < next.Length; i++)
        {
            // P is carried by m, and m by P.
            int partner = (i + states) % valuesPerCell;
            double own = Value(cell, i);
            double secondDifference = Value(cell + 1, i) - 2 * own + Value(cell - 1, i);
            double diffusion = coefficients.Diffusivity * secondDifference / width;
            double swimming = (Carried(cell + 1, partner) - Carried(cell - 1, partner)) / 2;
            next[i] = own + step / width * (diffusion - swimming);
        }
    }

    [MethodImpl(Lanes.Inline)]
    private void AddTransitions(int cell, double step, Span<double> next)
    {
        var chain = coefficients.Chain;
        var weights = weightsByCell[cell];
        for (int transition = 0; transition < chain.Count; transition++)
        {
            int from = chain.From[transition];
            int to = chain.To[transition];
            double rate = weights.Rate(transition);

            double density = Value(cell, from);
            next[from] -= step * rate * density;
            next[to] += step * rate * density;

            // A turn lets only its mean cosine of the polarisation arrive.
            double polarisation = Value(cell, PolarisationOf(from));
            next[PolarisationOf(from)] -= step * rate * polarisation;
            next[PolarisationOf(to)] += step * weights.Moment(transition) * polarisation;
        }
    }

    /// <summary>Where a state's m lies among a cell's values.</summary>
    [MethodImpl(Lanes.Inline)]
    private int PolarisationOf(int motifState) => states + motifState;

    /// <summary>A <see cref="Value"/> times the speed of its state there.</summary>
    [MethodImpl(Lanes.Inline)]
    private double Carried(int cell, int i)
    {
        int inside = cell >= 0 && cell < Cells ? cell : GhostFor(cell).Cell;
        return weightsByCell[inside].Speed(i % states) * Value(cell, i);
    }

    private Ghost GhostFor(int cell) => cell < 0 ? beforeFirst : afterLast;

    /// <summary>One of a cell's values. The cell may be one beyond either end.</summary>
    [MethodImpl(Lanes.Inline)]
    private double Value(int cell, int i)
    {
        if (cell >= 0 && cell < Cells)
            return values[valuesPerCell * cell + i];

        var ghost = GhostFor(cell);
        double image = values[valuesPerCell * ghost.Cell + i];
        return i < states ? image : ghost.PolarisationSign * image;
    }

    /// <summary>What lies beyond an end: a copy of a cell, whose m is multiplied by a sign.</summary>
    private readonly record struct Ghost(int Cell, int PolarisationSign);
}
