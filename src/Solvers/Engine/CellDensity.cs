namespace MarkovianRobots;

/// <summary>A density at the centres of a grid's cells, in the field's frame. The last axis varies fastest.</summary>
/// <remarks>An axis is given here by its index in <see cref="Problem.Axes"/>.</remarks>
internal sealed class CellDensity(Problem problem, Mesh[] meshes, double[] values)
{
    /// <summary>One mesh for each of the problem's axes.</summary>
    public Mesh[] Meshes => meshes;

    public double[] Values => values;

    /// <summary>The distance in <see cref="Values"/> between neighbours along an axis.</summary>
    public int Stride(int axisIndex)
    {
        int stride = 1;
        for (int later = axisIndex + 1; later < meshes.Length; later++)
            stride *= meshes[later].Cells;
        return stride;
    }

    /// <summary>A cell's number along an axis.</summary>
    public int Along(int cell, int axisIndex) => cell / Stride(axisIndex) % meshes[axisIndex].Cells;

    public double Width(int cell, int axisIndex) => meshes[axisIndex].Widths[Along(cell, axisIndex)];

    public double Volume(int cell)
    {
        double volume = 1;
        for (int axisIndex = 0; axisIndex < meshes.Length; axisIndex++)
            volume *= Width(cell, axisIndex);
        return volume;
    }

    /// <summary>A cell's centre, with a coordinate for each axis of the arena: the middle of a dropped one.</summary>
    public double[] Centre(int cell)
    {
        double[] point = Array.ConvertAll(problem.Arena.Domain.Lengths, length => length / 2);
        for (int axisIndex = 0; axisIndex < meshes.Length; axisIndex++)
        {
            var mesh = meshes[axisIndex];
            int along = Along(cell, axisIndex);
            point[problem.Axes[axisIndex]] = mesh.Faces[along] + mesh.Widths[along] / 2;
        }
        return point;
    }

    public double MassIn(int cell) => Volume(cell) * values[cell];

    public double Mass()
    {
        double mass = 0;
        for (int cell = 0; cell < values.Length; cell++)
            mass += MassIn(cell);
        return mass;
    }
}
