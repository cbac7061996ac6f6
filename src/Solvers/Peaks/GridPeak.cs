namespace MarkovianRobots;

/// <summary>
/// The peak and the dip of a density on a grid. Each is the extreme cell's value, carried to the best point of that
/// cell along a parabola in ln P for each axis. As in ENO schemes the parabola avoids a jump or a kink beside the cell.
/// </summary>
internal static class GridPeak
{
    /// <summary>The centred parabola is kept unless it curves this many times more than a one-sided one.</summary>
    private const double Roughness = 2;

    /// <summary>Cells this close to the top, as a share of the density's range, count as equally high.</summary>
    private const double Level = 1e-3;

    /// <summary>Such a cell is another place if it is this share of the arena away.</summary>
    private const double Apart = 0.1;

    public static Peak Find(Problem problem, CellDensity density)
    {
        var (lowest, highest) = ExtremeCells(density.Values);
        return new(
            Interpolated(problem, density, highest, sign: 1),
            Interpolated(problem, density, lowest, sign: -1),
            IsShared(problem, density, highest, lowest)
        );
    }

    public static (int Lowest, int Highest) ExtremeCells(double[] values)
    {
        int lowest = 0,
            highest = 0;
        for (int cell = 1; cell < values.Length; cell++)
        {
            if (values[cell] < values[lowest])
                lowest = cell;
            if (values[cell] > values[highest])
                highest = cell;
        }
        return (lowest, highest);
    }

    public static bool IsShared(Problem problem, CellDensity density, int highest, int lowest)
    {
        double[] values = density.Values;
        double threshold = values[highest] - Level * (values[highest] - values[lowest]);
        double[] top = density.Centre(highest);
        for (int cell = 0; cell < values.Length; cell++)
        {
            if (values[cell] >= threshold && AreApart(problem.Arena, density.Centre(cell), top))
                return true;
        }
        return false;
    }

    /// <summary>
    /// Richardson's step from the peaks on two grids, whose difference also gives the error.
    /// <paramref name="ratio"/> is the finer grid's cells over the coarser one's, along an axis.
    /// </summary>
    public static Peak Extrapolated(Peak coarse, Peak fine, double ratio)
    {
        Extremum Combine(Extremum before, Extremum now)
        {
            double change = now.Value - before.Value;
            double value = now.Value + change / (Math.Pow(ratio, Discretisation.Order) - 1);
            return new(now.Position, value, Math.Abs(change / now.Value) / (ratio - 1));
        }
        return new(Combine(coarse.Highest, fine.Highest), Combine(coarse.Lowest, fine.Lowest), fine.IsShared);
    }

    private static bool AreApart(Arena arena, double[] point, double[] other)
    {
        for (int axis = 0; axis < point.Length; axis++)
        {
            double share = Math.Abs(point[axis] - other[axis]) / arena.Domain.Lengths[axis];
            if ((arena.Domain.IsPeriodic(axis) ? Math.Min(share, 1 - share) : share) > Apart)
                return true;
        }
        return false;
    }

    private static Extremum Interpolated(Problem problem, CellDensity density, int cell, int sign)
    {
        double[] position = density.Centre(cell);
        double value = density.Values[cell];
        for (int index = 0; index < density.Meshes.Length; index++)
        {
            if (Smoothest(problem, density, cell, index) is not { } parabola)
                continue;

            double halfWidth = density.Meshes[index].Widths[density.Along(cell, index)] / 2;
            double offset = parabola.Best(halfWidth, sign);
            position[problem.Axes[index]] += offset;
            value *= Math.Exp(parabola.At(offset));
        }
        return new(position, value, 0);
    }

    private static Parabola? Smoothest(Problem problem, CellDensity density, int cell, int index)
    {
        Parabola? Through(int first, int second) =>
            Neighbour(problem, density, cell, index, first) is { } one
            && Neighbour(problem, density, cell, index, second) is { } other
                ? Parabola.Through(one, other)
                : null;

        static double Bend(Parabola? parabola) => Math.Abs(parabola?.Curvature ?? double.PositiveInfinity);

        Parabola? below = Through(-1, -2),
            centred = Through(-1, 1),
            above = Through(1, 2);
        var oneSided = Bend(below) < Bend(above) ? below : above;
        return Bend(centred) <= Roughness * Bend(oneSided) ? centred : oneSided;
    }

    // A cell some steps away, as its distance and the rise of ln P. Null beyond a wall, or without a logarithm.
    private static (double Offset, double Rise)? Neighbour(
        Problem problem,
        CellDensity density,
        int cell,
        int index,
        int steps
    )
    {
        var mesh = density.Meshes[index];
        int own = density.Along(cell, index);
        int other = own + steps;
        if (problem.Arena.Domain.IsPeriodic(problem.Axes[index]))
            other = (other + mesh.Cells) % mesh.Cells;
        if (other < 0 || other >= mesh.Cells)
            return null;

        double offset = 0;
        for (int step = 0; step < Math.Abs(steps); step++)
            offset += mesh.Gap(mesh.Cells + (steps > 0 ? own + 1 + step : own - step));

        double rise = Math.Log(density.Values[cell + (other - own) * density.Stride(index)] / density.Values[cell]);
        return double.IsFinite(rise) ? (Math.Sign(steps) * offset, rise) : null;
    }

    /// <summary>slope·s + curvature·s².</summary>
    private readonly record struct Parabola(double Slope, double Curvature)
    {
        public static Parabola Through((double Offset, double Rise) one, (double Offset, double Rise) other)
        {
            double curvature = (other.Rise / other.Offset - one.Rise / one.Offset) / (other.Offset - one.Offset);
            return new(one.Rise / one.Offset - curvature * one.Offset, curvature);
        }

        public double At(double offset) => (Slope + Curvature * offset) * offset;

        /// <summary>Where it is highest (sign 1) or lowest (sign −1) within a distance.</summary>
        public double Best(double reach, int sign) =>
            sign * Curvature < 0
                ? Math.Clamp(-Slope / (2 * Curvature), -reach, reach)
                : sign * Math.Sign(Slope) * reach;
    }
}
