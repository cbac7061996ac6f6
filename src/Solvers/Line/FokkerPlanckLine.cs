namespace MarkovianRobots;

/// <summary>
/// The Fokker–Planck equation along one axis, ∂P/∂t = −∂J/∂x, with one density in each cell and the J of
/// <see cref="FittedFlux"/> through each face. See "The Fokker–Planck equation" in docs/methods.md.
/// </summary>
internal sealed class FokkerPlanckLine(Problem problem, Mesh mesh)
    : LineSystem(problem, new LineLayout(problem, mesh, blockSize: 1, densities: 1))
{
    /// <summary>The empirical cost of a stationary state, in the units of Work.</summary>
    private const double StationaryWorkPerCell = 400;

    /// <summary>The grid's exact stationary state, as sums of positive terms: no barrier is too high for it.</summary>
    public override double[] Stationary()
    {
        Kernel.Assert(Layout.Edges.AllowEquilibrium);
        var flux = FluxAt(0);
        int cells = Mesh.Cells;

        // Φ_j, and ln R_j from cell j to the next, with Φ counted from cell 0. Φ_N is its rise once round a ring.
        var potential = new double[cells + 1];
        var logResistances = new double[cells];
        for (int cell = 0; cell < cells; cell++)
        {
            var link = flux.Between(cell, (cell + 1) % cells);
            potential[cell + 1] = potential[cell] + link.Rise;
            logResistances[cell] = link.LogResistance - potential[cell];
        }

        // Between walls there is no flux, and P ∝ e^Φ.
        double[] logDensity = Layout.IsRing ? LogDensityOnRing(potential, logResistances) : potential[..cells];
        double highest = logDensity.Max();
        double[] state = NewState();
        for (int cell = 0; cell < cells; cell++)
            state[Layout.DensityAt(cell)] = Math.Exp(logDensity[cell] - highest);
        Work += StationaryWorkPerCell * cells;
        return Normalised(state);
    }

    public override double[] Read(double[] state, double time)
    {
        if (!Problem.Equation.GivesCurrent)
            return Binned(quantities: 1, time, (cell, values) => values[0] = state[Layout.DensityAt(cell)]);

        double[] current = Current(state, time);
        var blocks = MasterBlocks.Of(Problem);
        void ReadCell(int cell, double[] values)
        {
            values[MasterBlocks.Total] = state[Layout.DensityAt(cell)];
            values[blocks.Current(axisIndex: 0)] = current[cell];
        }

        return Binned(blocks.Count, time, ReadCell);
    }

    protected override void Assemble(double time)
    {
        var flux = FluxAt(time);
        int cells = Mesh.Cells;
        for (int face = Layout.IsRing ? 0 : 1; face < cells; face++)
        {
            int before = Layout.CellBefore(face);
            var link = flux.Between(before, face);
            Operator.AddMassFlux(face, Layout.DensityAt(before), link.Forward);
            Operator.AddMassFlux(face, Layout.DensityAt(face), -link.Backward);
        }
        Operator.AddMassFlux(0, Layout.DensityAt(0), -flux.LossThrough(End.Low, Layout.Edges));
        Operator.AddMassFlux(cells, Layout.DensityAt(cells - 1), flux.LossThrough(End.High, Layout.Edges));
    }

    /// <summary>A constant flux round a ring gives P_j·e^−Φ_j ∝ Σ_{k ≥ j} R_k + e^−Φ_N·Σ_{k &lt; j} R_k.</summary>
    private static double[] LogDensityOnRing(double[] potential, double[] logResistances)
    {
        int cells = logResistances.Length;
        var logSumAhead = new double[cells];
        logSumAhead[^1] = logResistances[^1];
        for (int cell = cells - 2; cell >= 0; cell--)
            logSumAhead[cell] = FittedFlux.LogSum(logSumAhead[cell + 1], logResistances[cell]);

        var logDensity = new double[cells];
        double logSumBehind = double.NegativeInfinity;
        for (int cell = 0; cell < cells; cell++)
        {
            logDensity[cell] = potential[cell] + FittedFlux.LogSum(logSumAhead[cell], logSumBehind - potential[cells]);
            logSumBehind = FittedFlux.LogSum(logSumBehind, logResistances[cell]);
        }
        return logDensity;
    }

    private FittedFlux FluxAt(double time)
    {
        double[][] points = Problem.Points(time);
        points[Axis] = FittedFlux.SamplePoints(Mesh);
        Work += Problem.Equation.ExtraTransportWork * points[Axis].Length;
        return new(Mesh, Problem.Equation.Transport(Axis, points[Axis].Length, points));
    }
}
