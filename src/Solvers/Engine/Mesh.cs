namespace MarkovianRobots;

/// <summary>Cells along one axis. Cell i lies between the faces i and i + 1.</summary>
/// <param name="Faces">The faces' positions, from zero to the axis's length.</param>
/// <param name="Widths">The cells' widths.</param>
/// <param name="IsEven">Whether the mesh was made of equal cells. Any other is called graded.</param>
internal sealed record Mesh(double[] Faces, double[] Widths, bool IsEven)
{
    public int Cells => Widths.Length;

    public double Length => Faces[^1];

    public static Mesh Even(double length, int cells) => new Mesh([0, length], [length], IsEven: true).Split(cells);

    public static Mesh Graded(double[] faces)
    {
        var widths = new double[faces.Length - 1];
        for (int cell = 0; cell < widths.Length; cell++)
            widths[cell] = faces[cell + 1] - faces[cell];
        return new(faces, widths, IsEven: false);
    }

    /// <summary>
    /// Every cell in equal parts. Refining like this keeps the error's expansion in even powers, however uneven the
    /// cells.
    /// </summary>
    public Mesh Split(int parts)
    {
        var faces = new double[Cells * parts + 1];
        var widths = new double[Cells * parts];
        for (int cell = 0; cell < widths.Length; cell++)
        {
            int parent = cell / parts;
            widths[cell] = Widths[parent] / parts;
            faces[cell] = Faces[parent] + cell % parts * widths[cell];
        }
        faces[^1] = Length;
        return new(faces, widths, IsEven);
    }

    /// <summary>This mesh with a cell of no width after its last, whose lower face is the last face.</summary>
    public Mesh WithGhost() => new([.. Faces, Length], [.. Widths, 0], IsEven: false);

    /// <summary>The first or the last cell.</summary>
    public int CellAt(End end) => end == End.Low ? 0 : Cells - 1;

    /// <summary>The cell that holds a position; on a face, the upper one.</summary>
    public int CellHolding(double position)
    {
        int found = Array.BinarySearch(Faces, position);
        return Math.Clamp(found >= 0 ? found : ~found - 1, 0, Cells - 1);
    }

    /// <summary>The cell before a face; at face 0, the last cell, as on a ring.</summary>
    public int CellBefore(int face) => (face + Cells - 1) % Cells;

    /// <summary>The distance between the centres on either side of a face; at an end, round the ring.</summary>
    public double Gap(int face) => (Widths[CellBefore(face)] + Widths[face % Cells]) / 2;

    public double[] Centres() => Points(0.5);

    /// <summary>The points at given shares of each cell's width, cell by cell.</summary>
    public double[] Points(params ReadOnlySpan<double> shares)
    {
        var points = new double[Cells * shares.Length];
        for (int i = 0; i < points.Length; i++)
        {
            int cell = i / shares.Length;
            points[i] = Faces[cell] + shares[i % shares.Length] * Widths[cell];
        }
        return points;
    }
}
