namespace MarkovianRobots;

/// <summary>The reduced equation's stationary density in a static field, exp Φ(c), summed over one point in each cell. Nothing is stored but the bins.</summary>
internal sealed class Equilibrium(Problem problem, Mesh[] meshes, bool scatters) : Discretisation(problem)
{
    private static readonly int[] Primes = [2, 3, 5, 7, 11, 13];

    public override int Unknowns => Problem.Bins.Total;

    public override double[] Stationary()
    {
        var equation = (StudyEquation)Problem.Equation;
        var (potential, bins) = (equation.Diagnosis.Potential, Problem.Bins);
        double highest = potential.Samples.Max(potential.Level);
        double[] state = NewState();
        int[][] binOf =
        [
            .. meshes.Select((mesh, i) => Array.ConvertAll(mesh.Points(0.5), at => (int)(at / bins.Width(i)))),
        ];
        int middle = meshes.Length == 3 ? meshes[1].Cells : 1,
            count = meshes[^1].Cells,
            slab = bins.Total / bins.Counts[0];
        Workers.For(bins.Counts[0], Problem.Threads, bin =>
        {
            double[][] points = Problem.Points(0);
            foreach (int axis in Problem.Axes)
                points[axis] = new double[count];
            for (
                int line = Array.IndexOf(binOf[0], bin) * middle;
                line < (Array.LastIndexOf(binOf[0], bin) + 1) * middle;
                line++
            )
            {
                Problem.Cancellation.ThrowIfCancellationRequested();
                for (int slot = 0; slot < meshes.Length; slot++)
                {
                    // Beside a jump all centres would err alike. Points scattered by irrational steps err by turns, which cancels.
                    var (row, mesh, along, across) = (
                        points[Problem.Axes[slot]],
                        meshes[slot],
                        Math.Sqrt(Primes[slot]),
                        line * Math.Sqrt(Primes[slot + 3]) % 1
                    );
                    for (int i = 0; i < count; i++)
                    {
                        int cell =
                            slot == meshes.Length - 1 ? i
                            : slot == 0 ? line / middle
                            : line % middle;
                        row[i] =
                            mesh.Faces[cell]
                            + (scatters ? across + i * along - Math.Floor(across + i * along) : 0.5)
                                * mesh.Widths[cell];
                    }
                }
                int first = bin * slab + (meshes.Length == 3 ? binOf[1][line % middle] * bins.Counts[2] : 0);
                double area =
                    meshes[0].Widths[line / middle] * (meshes.Length == 3 ? meshes[1].Widths[line % middle] : 1);
                double[] field = equation.FieldAt(count, points);
                for (int i = 0; i < count; i++)
                    state[first + binOf[^1][i]] +=
                        area * meshes[^1].Widths[i] * Math.Exp(potential.Level(field[i]) - highest);
            }
        });
        Work = meshes.Aggregate(100.0, (work, mesh) => work * mesh.Cells);
        return Normalised(state);
    }

    public override double[] Read(double[] state, double time) => state[..Unknowns];

    public override double Mass(double[] state) => state.Sum();

    public override bool HoldsMass(int unknown) => true;

    public override double Norm(double[] state) => state.Sum(Math.Abs);

    public override CellDensity InCells(double[] state, int? motifState = null) => throw new NotSupportedException();

    public override double[] Initial() => throw new NotSupportedException();

    protected override void SolveUnknowns(double time, double step, double[] right, double[] result) =>
        throw new NotSupportedException();

    protected override void Outflow(double[] state, Span<double> rates) => throw new NotSupportedException();
}
