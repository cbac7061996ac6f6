namespace MarkovianRobots;

/// <summary>A density at the centres of a grid's cells, in the field's frame. The last axis varies fastest.</summary>
internal sealed class CellDensity(Problem problem, Mesh[] meshes, double[] values)
{
    /// <summary>One mesh for each of the problem's axes.</summary>
    public Mesh[] Meshes => meshes;

    public double[] Values => values;

    /// <summary>The distance in <see cref="Values"/> between neighbours along one of the problem's axes.</summary>
    public int Stride(int index)
    {
        int stride = 1;
        for (int later = index + 1; later < meshes.Length; later++)
            stride *= meshes[later].Cells;
        return stride;
    }

    /// <summary>A cell's number along one of the problem's axes.</summary>
    public int Along(int cell, int index) => cell / Stride(index) % meshes[index].Cells;

    public double Volume(int cell)
    {
        double volume = 1;
        for (int index = 0; index < meshes.Length; index++)
            volume *= meshes[index].Widths[Along(cell, index)];
        return volume;
    }

    /// <summary>
    /// A cell's centre, with a coordinate for each axis of the arena; the middle along the other axes.
    /// </summary>
    public double[] Centre(int cell)
    {
        double[] point = Array.ConvertAll(problem.Arena.Domain.Lengths, length => length / 2);
        for (int index = 0; index < meshes.Length; index++)
        {
            int along = Along(cell, index);
            point[problem.Axes[index]] = meshes[index].Faces[along] + meshes[index].Widths[along] / 2;
        }
        return point;
    }

    public double Mass()
    {
        double mass = 0;
        for (int cell = 0; cell < values.Length; cell++)
            mass += Volume(cell) * values[cell];
        return mass;
    }
}
