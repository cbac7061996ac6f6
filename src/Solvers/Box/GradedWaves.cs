using MathNet.Numerics.LinearAlgebra;

namespace MarkovianRobots;

/// <summary>
/// What takes the place of cosines and sines on a graded mesh: the eigenvectors φ of its second difference at centres,
/// and ψ = −(the difference of φ)/κ on faces. Both are orthonormal with the widths as weights.
/// </summary>
internal sealed class GradedWaves
{
    private readonly Mesh mesh;
    private readonly double[][] atCentres,
        onFaces;

    public GradedWaves(BoxGrid grid, int slot)
    {
        mesh = grid.Meshes[slot];
        int n = mesh.Cells;
        bool ring = grid.IsPeriodic(slot),
            closed = !grid.Absorbs(slot, 0) && !grid.Absorbs(slot, 1);
        double[] roots = Array.ConvertAll(mesh.Widths, Math.Sqrt);
        var second = CreateMatrix.Dense<double>(n, n);
        for (int face = ring ? 0 : 1; face < n; face++)
        {
            int[] cells = [(face + n - 1) % n, face];
            foreach (int i in cells)
            foreach (int j in cells)
                second[i, j] += (i == j ? 1 : -1) / (mesh.Gap(face) * roots[i] * roots[j]);
        }
        for (int side = 0; side < 2; side++)
            second[side * (n - 1), side * (n - 1)] += grid.Absorbs(slot, side)
                ? 2 / Math.Pow(mesh.Widths[side * (n - 1)], 2)
                : 0;
        var decomposition = second.Evd(Symmetricity.Symmetric);
        int[] order = [.. Enumerable.Range(0, n).OrderBy(j => decomposition.EigenValues[j].Real)];
        Numbers =
        [
            .. order.Select(
                (j, rank) => closed && rank == 0 ? 0 : Math.Sqrt(Math.Abs(decomposition.EigenValues[j].Real))
            ),
        ];
        atCentres =
        [
            .. order.Select(j => roots.Select((root, i) => decomposition.EigenVectors[i, j] / root).ToArray()),
        ];

        // The constant is set exactly, and taken out of the others: conservation of mass rests on it.
        double[] constant = [.. roots.Select(_ => 1 / Math.Sqrt(mesh.Faces[^1]))];
        for (int j = 0; j < n && closed; j++)
        {
            if (j == 0)
                atCentres[0] = constant;
            else
                Vectors.AddScaled(atCentres[j], -Vectors.Dot(atCentres[j], mesh.Widths) * constant[0], constant);
        }
        onFaces =
        [
            .. atCentres.Select(
                (wave, j) =>
                    wave.Select(
                            (value, face) =>
                                face == 0 && !ring ? 0
                                : Numbers[j] == 0 ? (ring ? value : 0)
                                : (wave[(face + n - 1) % n] - value) / (mesh.Gap(face) * Numbers[j])
                        )
                        .ToArray()
            ),
        ];
    }

    /// <summary>κ for each wave, in increasing order.</summary>
    public double[] Numbers { get; }

    /// <summary>From values to amplitudes, or back, row by row and padded by three rows.</summary>
    public double[] Matrix(bool faces, bool inverse)
    {
        int n = mesh.Cells;
        var (waves, matrix) = (faces ? onFaces : atCentres, new double[(n + 3) * n]);
        for (int wave = 0; wave < n; wave++)
        {
            for (int i = 0; i < n; i++)
                matrix[inverse ? i * n + wave : wave * n + i] =
                    waves[wave][i]
                    * (
                        inverse ? 1
                        : faces ? mesh.Gap(i)
                        : mesh.Widths[i]
                    );
        }
        return matrix;
    }
}
