namespace MarkovianRobots;

/// <summary>The reduced equation's stationary density in a static field, exp Φ(c), summed over a grid's centres. Nothing is stored but the bins.</summary>
internal sealed class Equilibrium(Problem problem, int[] cells) : Discretisation(problem)
{
    public override int Unknowns => Problem.Bins.Total;

    public override double[] Stationary()
    {
        var equation = (StudyEquation)Problem.Equation;
        var (potential, bins) = (equation.Diagnosis.Potential, Problem.Bins);
        double highest = potential.Samples.Max(potential.Level);
        double[] state = NewState(), along = [.. Enumerable.Range(0, cells[^1]).Select(i => (i + 0.5) * bins.Size[^1] / cells[^1])];
        int middle = cells.Length == 3 ? cells[1] : 1, rows = cells[0] / bins.Counts[0], slab = bins.Total / bins.Counts[0];
        Workers.For(bins.Counts[0], Problem.Threads, bin =>
        {
            double[][] points = Problem.Points(0);
            points[Problem.Axes[^1]] = along;
            for (int line = 0; line < rows * middle; line++)
            {
                Problem.Cancellation.ThrowIfCancellationRequested();
                points[Problem.Axes[0]][0] = (bin * rows + line / middle + 0.5) * bins.Size[0] / cells[0];
                if (cells.Length == 3) points[1][0] = (line % middle + 0.5) * bins.Size[1] / middle;
                int first = bin * slab + (cells.Length == 3 ? line % middle / (middle / bins.Counts[1]) * bins.Counts[2] : 0), each = cells[^1] / bins.Counts[^1];
                double[] field = equation.FieldAt(along.Length, points);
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
