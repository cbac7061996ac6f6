namespace MarkovianRobots;

/// <summary>Cells along one axis.</summary>
internal sealed record Mesh(double[] Faces, double[] Widths, bool IsEven)
{
    public int Cells => Widths.Length;

    public static Mesh Even(double length, int cells) => new Mesh([0, length], [length], true).Split(cells);

    /// <summary>Every cell in equal parts. Refining like this keeps the error's expansion in even powers, however uneven the cells.</summary>
    public Mesh Split(int parts)
    {
        var mesh = new Mesh(new double[Cells * parts + 1], new double[Cells * parts], IsEven);
        for (int cell = 0; cell < mesh.Cells; cell++)
            mesh.Faces[cell] = Faces[cell / parts] + cell % parts * (mesh.Widths[cell] = Widths[cell / parts] / parts);
        mesh.Faces[^1] = Faces[^1];
        return mesh;
    }

    /// <summary>The distance between the centres on either side of a face; at face 0, round the ends.</summary>
    public double Gap(int face) => (Widths[(face + Cells - 1) % Cells] + Widths[face % Cells]) / 2;

    /// <summary>The points at given shares of each cell's width, cell by cell.</summary>
    public double[] Points(params ReadOnlySpan<double> shares)
    {
        var points = new double[Cells * shares.Length];
        for (int i = 0; i < points.Length; i++)
            points[i] = Faces[i / shares.Length] + shares[i % shares.Length] * Widths[i / shares.Length];
        return points;
    }
}
