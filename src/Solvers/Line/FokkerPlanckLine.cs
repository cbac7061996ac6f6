namespace MarkovianRobots;

/// <summary>The Fokker–Planck equation along one axis, with <see cref="FittedFlux"/>.</summary>
internal sealed class FokkerPlanckLine(Problem problem, Mesh mesh) : LineSystem(problem, mesh, 1, 1)
{
    /// <summary>The grid's exact stationary state, as sums of positive terms: no barrier is too high for it.</summary>
    public override double[] Stationary()
    {
        var samples = Sample(0);
        int cells = Mesh.Cells;
        double[] levels = new double[cells + 1],
            resistances = new double[cells],
            state = NewState();
        for (int j = 0; j < cells; j++)
        {
            var (rise, resistance) = Between(samples, j, (j + 1) % cells);
            (levels[j + 1], resistances[j]) = (levels[j] + rise, resistance - levels[j]);
        }
        if (Ring)
        {
            // A constant flux round the ring gives P_j·e^−Φ_j ∝ Σ_{k ≥ j} R_k + e^−Φ_N·Σ_{k < j} R_k.
            var ahead = new double[cells];
            for (int j = cells - 1; j >= 0; j--)
                ahead[j] = j == cells - 1 ? resistances[j] : FittedFlux.LogSum(ahead[j + 1], resistances[j]);
            double behind = double.NegativeInfinity;
            for (int j = 0; j < cells; j++)
            {
                levels[j] += FittedFlux.LogSum(ahead[j], behind - levels[cells]);
                behind = FittedFlux.LogSum(behind, resistances[j]);
            }
        }
        double highest = levels.Take(cells).Max();
        for (int j = 0; j < cells; j++)
            state[DensityAt(j)] = Math.Exp(levels[j] - highest);
        Work += 400.0 * cells;
        return Normalised(state);
    }

    public override double[] Read(double[] state, double time) =>
        Binned(1, time, (j, values) => values[0] = state[DensityAt(j)]);

    protected override void Assemble(double time)
    {
        var samples = Sample(time);
        int last = Mesh.Cells - 1;
        for (int face = Ring ? 0 : 1; face <= last; face++)
        {
            int left = face > 0 ? face - 1 : last;
            var (rise, resistance) = Between(samples, left, face);
            AddMassFlux(face, DensityAt(left), Math.Exp(-resistance));
            AddMassFlux(face, DensityAt(face), -Math.Exp(-rise - resistance));
        }
        if (Absorbs(0))
            AddMassFlux(0, DensityAt(0), -Math.Exp(-FittedFlux.Half(samples, 0, Mesh.Widths[0], -1)));
        if (Absorbs(1))
            AddMassFlux(last + 1, DensityAt(last), Math.Exp(-FittedFlux.Half(samples, 3 * last, Mesh.Widths[last], 1)));
    }

    private (double Rise, double LogResistance) Between(in TransportSamples samples, int left, int right) =>
        FittedFlux.Between(samples, 3 * left, Mesh.Widths[left], 3 * right, Mesh.Widths[right]);

    private TransportSamples Sample(double time)
    {
        double[][] points = Problem.Points(time);
        points[Axis] = Mesh.Points(FittedFlux.Shares);
        return Problem.Equation.Transport(Axis, 3 * Mesh.Cells, points);
    }
}
