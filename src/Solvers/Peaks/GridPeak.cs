namespace MarkovianRobots;

/// <summary>
/// The peak and the dip of a density on a grid. Each is the extreme cell's value, carried to the best point of that
/// cell along a <see cref="LogParabola"/> for each axis. See "What a tolerance means" in docs/methods.md.
/// </summary>
internal static class GridPeak
{
    /// <summary>The sign with which a search for the largest value finds the peak.</summary>
    public const int Highest = 1;

    /// <summary>The sign with which it finds the dip.</summary>
    public const int Lowest = -1;

    /// <summary>Cells this close to the top, as a share of the density's range, count as equally high.</summary>
    private const double EquallyHigh = 1e-3;

    /// <summary>Such a cell is another place if it is this share of the arena away.</summary>
    private const double Apart = 0.1;

    public static Peak Find(Problem problem, CellDensity density)
    {
        var (lowestCell, highestCell) = ExtremeCells(density.Values);
        return new(
            Interpolated(problem, density, highestCell, Highest),
            Interpolated(problem, density, lowestCell, Lowest),
            IsShared(problem, density, highestCell, lowestCell)
        );
    }

    public static (int Lowest, int Highest) ExtremeCells(double[] values)
    {
        int lowest = 0;
        int highest = 0;
        for (int cell = 1; cell < values.Length; cell++)
        {
            if (values[cell] < values[lowest])
                lowest = cell;
            if (values[cell] > values[highest])
                highest = cell;
        }
        return (lowest, highest);
    }

    /// <summary>Whether the density is as high in another place as in its highest cell.</summary>
    public static bool IsShared(Problem problem, CellDensity density, int highestCell, int lowestCell)
    {
        double[] values = density.Values;
        double threshold = values[highestCell] - EquallyHigh * (values[highestCell] - values[lowestCell]);
        double[] top = density.Centre(highestCell);
        for (int cell = 0; cell < values.Length; cell++)
        {
            if (values[cell] >= threshold && AreApart(problem.Arena.Domain, density.Centre(cell), top))
                return true;
        }
        return false;
    }

    /// <summary>Richardson's step from the peaks on two grids, whose difference also gives the error.</summary>
    /// <param name="coarse">The peak on the coarser grid.</param>
    /// <param name="fine">The peak on the finer grid, whose positions are kept.</param>
    /// <param name="cellRatio">The finer grid's cells along an axis, over the coarser one's.</param>
    public static Peak Extrapolated(Peak coarse, Peak fine, double cellRatio) =>
        new(
            Extrapolated(coarse.Highest, fine.Highest, cellRatio),
            Extrapolated(coarse.Lowest, fine.Lowest, cellRatio),
            fine.IsShared
        );

    // The value presumes the scheme's order, but the error only the first.
    private static Extremum Extrapolated(Extremum coarse, Extremum fine, double cellRatio)
    {
        double change = fine.Value - coarse.Value;
        double value = fine.Value + change / (Math.Pow(cellRatio, Discretisation.ConvergenceOrder) - 1);
        double relativeError = Math.Abs(change / fine.Value) / (cellRatio - 1);
        return new(fine.Position, value, relativeError);
    }

    private static bool AreApart(Domain domain, double[] point, double[] other)
    {
        for (int axis = 0; axis < point.Length; axis++)
        {
            double direct = Math.Abs(point[axis] - other[axis]) / domain.Lengths[axis];
            double shortest = domain.IsPeriodic(axis) ? Math.Min(direct, 1 - direct) : direct;
            if (shortest > Apart)
                return true;
        }
        return false;
    }

    private static Extremum Interpolated(Problem problem, CellDensity density, int cell, int sign)
    {
        double[] position = density.Centre(cell);
        double value = density.Values[cell];
        for (int axisIndex = 0; axisIndex < problem.Axes.Length; axisIndex++)
        {
            int axis = problem.Axes[axisIndex];
            bool wraps = problem.Arena.Domain.IsPeriodic(axis);
            if (LogParabola.Smoothest(density, cell, axisIndex, wraps) is not { } parabola)
                continue;

            double offset = parabola.ExtremeOffset(reach: density.Width(cell, axisIndex) / 2, sign);
            position[axis] += offset;
            value *= Math.Exp(parabola.RiseAt(offset));
        }
        return new(position, value, RelativeError: 0);
    }
}
