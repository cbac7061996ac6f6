namespace MarkovianRobots;

/// <summary>
/// The rise of ln P from a cell's centre along one axis, as Slope·s + Curvature·s² at the distance s. As in ENO
/// schemes, it is fitted to the neighbours on the smoothest side, and so avoids a jump or a kink beside the cell.
/// </summary>
internal readonly record struct LogParabola(double Slope, double Curvature)
{
    /// <summary>The centred parabola is kept unless it curves this many times more than a one-sided one.</summary>
    private const double Roughness = 2;

    /// <summary>The parabola at a cell; null if it lacks two neighbours that have a logarithm.</summary>
    /// <param name="density">The density.</param>
    /// <param name="cell">The cell.</param>
    /// <param name="axisIndex">The axis, by its index in <see cref="Problem.Axes"/>.</param>
    /// <param name="wraps">Whether the axis is periodic.</param>
    public static LogParabola? Smoothest(CellDensity density, int cell, int axisIndex, bool wraps)
    {
        Neighbour? At(int steps) => NeighbourAt(density, cell, axisIndex, wraps, steps);

        var below = Through(At(-1), At(-2));
        var centred = Through(At(-1), At(1));
        var above = Through(At(1), At(2));
        var oneSided = Bend(below) < Bend(above) ? below : above;
        return Bend(centred) <= Roughness * Bend(oneSided) ? centred : oneSided;
    }

    public double RiseAt(double offset) => (Slope + Curvature * offset) * offset;

    /// <summary>Where it is highest (sign 1) or lowest (sign −1) within a distance of the centre.</summary>
    public double ExtremeOffset(double reach, int sign)
    {
        bool hasVertex = sign * Curvature < 0;
        return hasVertex ? Math.Clamp(-Slope / (2 * Curvature), -reach, reach) : sign * Math.Sign(Slope) * reach;
    }

    private static double Bend(LogParabola? parabola) => Math.Abs(parabola?.Curvature ?? double.PositiveInfinity);

    private static LogParabola? Through(Neighbour? first, Neighbour? second)
    {
        if (first is not { } one || second is not { } other)
            return null;

        double curvature = (other.ChordSlope - one.ChordSlope) / (other.Offset - one.Offset);
        return new(one.ChordSlope - curvature * one.Offset, curvature);
    }

    // The cell so many steps away. Null beyond a wall, or without a logarithm.
    private static Neighbour? NeighbourAt(CellDensity density, int cell, int axisIndex, bool wraps, int steps)
    {
        var mesh = density.Meshes[axisIndex];
        int own = density.Along(cell, axisIndex);
        int other = wraps ? (own + steps + mesh.Cells) % mesh.Cells : own + steps;
        if (other < 0 || other >= mesh.Cells)
            return null;

        double distance = 0;
        for (int step = 0; step < Math.Abs(steps); step++)
        {
            // A whole turn is added, so that a face beyond the seam has no negative number.
            int crossedFace = steps > 0 ? own + 1 + step : own - step;
            distance += mesh.Gap(mesh.Cells + crossedFace);
        }

        int otherCell = cell + (other - own) * density.Stride(axisIndex);
        double rise = Math.Log(density.Values[otherCell] / density.Values[cell]);
        return double.IsFinite(rise) ? new(Math.Sign(steps) * distance, rise) : null;
    }

    /// <summary>Another cell: its signed distance, and the rise of ln P to it.</summary>
    private readonly record struct Neighbour(double Offset, double Rise)
    {
        public double ChordSlope => Rise / Offset;
    }
}
