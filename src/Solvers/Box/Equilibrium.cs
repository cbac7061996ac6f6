namespace MarkovianRobots;

/// <summary>The reduced equation's stationary density in a static field, exp Φ(c), summed over one point in each cell. Nothing is stored but the bins.</summary>
internal sealed class Equilibrium(Problem problem, int[] cells, bool smooth) : Discretisation(problem)
{
    private static readonly int[] Primes = [2, 3, 5, 7, 11, 13];

    public override int Unknowns => Problem.Bins.Total;

    public override double[] Stationary()
    {
        var equation = (StudyEquation)Problem.Equation;
        var (potential, bins) = (equation.Diagnosis.Potential, Problem.Bins);
        double highest = potential.Samples.Max(potential.Level);
        double[] state = NewState();
        int middle = cells.Length == 3 ? cells[1] : 1, rows = cells[0] / bins.Counts[0], slab = bins.Total / bins.Counts[0];
        Workers.For(bins.Counts[0], Problem.Threads, bin =>
        {
            double[][] points = Problem.Points(0);
            foreach (int axis in Problem.Axes) points[axis] = new double[cells[^1]];
            for (int line = 0; line < rows * middle; line++)
            {
                Problem.Cancellation.ThrowIfCancellationRequested();
                for (int slot = 0; slot < cells.Length; slot++)
                {
                    // Beside a jump all centres would err alike. Points scattered by irrational steps err by turns, which cancels.
                    double[] row = points[Problem.Axes[slot]];
                    double along = Math.Sqrt(Primes[slot]), across = (bin * rows * middle + line) * Math.Sqrt(Primes[slot + 3]) % 1, width = bins.Size[slot] / cells[slot];
                    int place = slot == 0 ? bin * rows + line / middle : line % middle;
                    for (int i = 0; i < row.Length; i++) row[i] = ((slot == cells.Length - 1 ? i : place) + (smooth ? 0.5 : across + i * along - Math.Floor(across + i * along))) * width;
                }
                int first = bin * slab + (cells.Length == 3 ? line % middle / (middle / bins.Counts[1]) * bins.Counts[2] : 0), each = cells[^1] / bins.Counts[^1];
                double[] field = equation.FieldAt(cells[^1], points);
                for (int i = 0; i < field.Length; i++) state[first + i / each] += Math.Exp(potential.Level(field[i]) - highest);
            }
        });
        Work = 200 * cells.Aggregate(1.0, (a, b) => a * b);
        return Normalised(state);
    }

    public override double[] Read(double[] state, double time) => state[..Unknowns];

    public override double Mass(double[] state) => state.Sum();

    public override bool HoldsMass(int unknown) => true;

    public override double Norm(double[] state) => state.Sum(Math.Abs);

    public override double[] Initial() => throw new NotSupportedException();

    protected override void SolveUnknowns(double time, double step, double[] right, double[] result) => throw new NotSupportedException();

    protected override void Outflow(double[] state, Span<double> rates) => throw new NotSupportedException();
}
