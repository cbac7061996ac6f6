namespace MarkovianRobots;

/// <summary>
/// The peak and the dip of exp Φ(c), the reduced equation's stationary density in a static field (see "The reduction"
/// in docs/theory.md). It is known at every point, so a compass search from the extreme cells of a grid finds them to
/// rounding: it tries a step each way along each axis, and shortens the step when none of these gains.
/// </summary>
internal static class EquilibriumPeak
{
    /// <summary>The first step, as a share of a cell. It is irrational, so that the search lands on no face.</summary>
    private const double FirstStep = 1 / Math.E;

    /// <summary>A round without a gain divides the step by this.</summary>
    private const double StepReduction = 4;

    /// <summary>The search stops at this share of a cell.</summary>
    private const double FinestStep = 1e-7;

    /// <summary>A bound on the moves along a narrow, slanting ridge.</summary>
    private const int MostRounds = 2000;

    /// <summary>If a formula may jump, the search keeps this share of the arena away from the walls.</summary>
    private const double WallMargin = 1e-12;

    /// <summary>Where D falls below this share of its largest value, robots stop, and the density has no top.</summary>
    private const double VanishedDiffusion = 1e-16;

    public static Peak Find(Problem problem, Mesh[] meshes)
    {
        var potential = ((StudyEquation)problem.Equation).Diagnosis.Potential;
        double LogDensity(double[] point) => potential.At(problem.Arena.FieldAt(point));

        // Φ is counted from its top, so that no exponential overflows.
        double top = potential.Samples.Max(potential.At);
        double Unnormalised(double[] point) => Math.Exp(LogDensity(point) - top);

        var density = AtCentres(problem, meshes, Unnormalised);
        double mass = density.Mass();
        double poleBelow = potential.Samples.Max(potential.LogDiffusion) + Math.Log(VanishedDiffusion);
        Extremum SearchFrom(int cell, int sign)
        {
            double[] point = Climb(problem, density, cell, height: at => sign * LogDensity(at));
            bool isPole = potential.LogDiffusion(problem.Arena.FieldAt(point)) < poleBelow;
            return new(point, Unnormalised(point) / mass, isPole ? double.PositiveInfinity : potential.Error);
        }

        var (lowestCell, highestCell) = GridPeak.ExtremeCells(density.Values);
        return new(
            SearchFrom(highestCell, GridPeak.Highest),
            SearchFrom(lowestCell, GridPeak.Lowest),
            GridPeak.IsShared(problem, density, highestCell, lowestCell)
        );
    }

    private static CellDensity AtCentres(Problem problem, Mesh[] meshes, Func<double[], double> valueAt)
    {
        int cells = meshes.Aggregate(1, (count, mesh) => count * mesh.Cells);
        var density = new CellDensity(problem, meshes, new double[cells]);
        for (int cell = 0; cell < cells; cell++)
            density.Values[cell] = valueAt(density.Centre(cell));
        return density;
    }

    private static double[] Climb(Problem problem, CellDensity density, int cell, Func<double[], double> height)
    {
        // A value that a jump takes only on a face, or only on a wall, holds no robots. So the search keeps off both.
        double margin = Array.Exists(problem.Equation.Shapes, shape => shape.MayJump) ? WallMargin : 0;
        double[] best = density.Centre(cell);
        double bestHeight = height(best);
        void TryMove(int axis, double move)
        {
            double length = problem.Arena.Domain.Lengths[axis];
            double[] tried = [.. best];
            tried[axis] = Math.Clamp(best[axis] + move, margin * length, (1 - margin) * length);
            double triedHeight = height(tried);
            if (triedHeight > bestHeight)
            {
                best = tried;
                bestHeight = triedHeight;
            }
        }

        double stepInCells = FirstStep;
        for (int round = 0; round < MostRounds && stepInCells > FinestStep; round++)
        {
            double heightBefore = bestHeight;
            foreach (var (axisIndex, axis) in problem.Axes.Index())
            {
                double step = stepInCells * density.Width(cell, axisIndex);
                TryMove(axis, step);
                TryMove(axis, -step);
            }
            if (bestHeight == heightBefore)
                stepInCells /= StepReduction;
        }
        return best;
    }
}
