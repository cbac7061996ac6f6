namespace MarkovianRobots;

/// <summary>
/// The peak and the dip of exp Φ(c), the reduced equation's stationary density in a static field. It is known at every
/// point, so a compass search from the extreme cells of a grid finds them to rounding.
/// </summary>
internal static class EquilibriumPeak
{
    /// <summary>The search stops at this share of a cell.</summary>
    private const double FinestStep = 1e-7;

    /// <summary>A bound on the moves along a narrow, slanting ridge.</summary>
    private const int MostRounds = 2000;

    public static Peak Find(Problem problem, Mesh[] meshes)
    {
        var potential = ((StudyEquation)problem.Equation).Diagnosis.Potential;
        double LogDensity(double[] point) => potential.Level(problem.Arena.FieldAt(point));

        double top = potential.Samples.Max(potential.Level);
        var values = new double[meshes.Aggregate(1, (cells, mesh) => cells * mesh.Cells)];
        var density = new CellDensity(problem, meshes, values);
        for (int cell = 0; cell < values.Length; cell++)
            values[cell] = Math.Exp(LogDensity(density.Centre(cell)) - top);

        double mass = density.Mass();
        Extremum Search(int cell, int sign)
        {
            double[] point = Climb(problem, density, cell, at => sign * LogDensity(at));
            return new(point, Math.Exp(LogDensity(point) - top) / mass, potential.Error);
        }

        var (lowest, highest) = GridPeak.ExtremeCells(values);
        return new(Search(highest, 1), Search(lowest, -1), GridPeak.IsShared(problem, density, highest, lowest));
    }

    private static double[] Climb(Problem problem, CellDensity density, int cell, Func<double[], double> height)
    {
        double[] point = density.Centre(cell);
        double best = height(point);

        // A value that a jump takes only on a face, or only on a wall, holds no robots. So the search keeps off both.
        double share = 1 / Math.E;
        double margin = Array.Exists(problem.Equation.Shapes, shape => shape.MayJump) ? 1e-12 : 0;
        for (int round = 0; round < MostRounds && share > FinestStep; round++)
        {
            double before = best;
            foreach (var (index, axis) in problem.Axes.Index())
            {
                double length = problem.Arena.Domain.Lengths[axis];
                double step = share * density.Meshes[index].Widths[density.Along(cell, index)];
                foreach (double move in (ReadOnlySpan<double>)[step, -step])
                {
                    double[] tried = [.. point];
                    tried[axis] = Math.Clamp(point[axis] + move, margin * length, (1 - margin) * length);
                    if (height(tried) is var found && found > best)
                        (point, best) = (tried, found);
                }
            }
            if (best == before)
                share /= 4;
        }
        return point;
    }
}
