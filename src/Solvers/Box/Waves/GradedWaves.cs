using MathNet.Numerics.LinearAlgebra;

namespace MarkovianRobots;

/// <summary>
/// What takes the place of cosines and sines on a graded mesh: the eigenvectors φ of its second difference at centres,
/// −∂²φ = κ²·φ, and ψ = −∂φ/κ on faces. Both are orthonormal with the lengths that they stand for as weights.
/// An axis with a ghost has one more wave, on its faces alone.
/// </summary>
internal sealed class GradedWaves : IAxisWaves
{
    private readonly BoxGrid grid;
    private readonly int gridAxis;

    /// <summary>The real cells.</summary>
    private readonly Mesh mesh;

    /// <summary>The cells that are stored: those, and any ghost.</summary>
    private readonly Mesh stored;

    private readonly GridEdges edges;

    // φ and ψ, by [wave][position].
    private readonly double[][] wavesAtCentres;
    private readonly double[][] wavesOnFaces;

    public GradedWaves(BoxGrid grid, int gridAxis)
    {
        this.grid = grid;
        this.gridAxis = gridAxis;
        mesh = grid.Plain.Meshes[gridAxis];
        stored = grid.Meshes[gridAxis];
        edges = grid.Edges[gridAxis];

        // The second difference is symmetric for φ·√width.
        double[] rootWidths = Array.ConvertAll(mesh.Widths, Math.Sqrt);
        var decomposition = SymmetricSecondDifference(rootWidths).Evd(Symmetricity.Symmetric);
        double EigenValue(int j) => decomposition.EigenValues[j].Real;
        double[] WaveOf(int j) => [.. rootWidths.Select((root, cell) => decomposition.EigenVectors[cell, j] / root)];

        int[] ascending = [.. Enumerable.Range(0, mesh.Cells).OrderBy(EigenValue)];
        StaggeredNumbers = Array.ConvertAll(ascending, j => Math.Sqrt(Math.Abs(EigenValue(j))));
        wavesAtCentres = Array.ConvertAll(ascending, WaveOf);
        if (LossAt(End.Low) == 0 && LossAt(End.High) == 0)
            MakeFirstWaveConstant();
        if (grid.HasGhost(gridAxis))
        {
            wavesAtCentres = [.. wavesAtCentres.Select(wave => wave.Append(0).ToArray()), new double[stored.Cells]];
            StaggeredNumbers = [.. StaggeredNumbers, 0];
        }

        wavesOnFaces = [.. wavesAtCentres.Zip(StaggeredNumbers, OnFaces)];
        CentralNumbers = new double[stored.Cells];
    }

    public bool AreComplex => false;

    /// <summary>κ, in increasing order.</summary>
    public double[] StaggeredNumbers { get; }

    /// <summary>Zeros: a central difference serves the field's travel, and a graded axis does not travel.</summary>
    public double[] CentralNumbers { get; }

    public AxisTransform NewTransform(bool onFaces, TransformDirection direction)
    {
        double[][] waves = onFaces ? wavesOnFaces : wavesAtCentres;
        double Length(int position) => onFaces ? stored.Gap(position) : stored.Widths[position];
        Func<int, int, double> entry = direction switch
        {
            TransformDirection.ToWaves => (wave, position) => waves[wave][position] * Length(position),
            TransformDirection.ToCells => (position, wave) => waves[wave][position],
        };
        return new MatrixTransform(grid, gridAxis, entry);
    }

    private Matrix<double> SymmetricSecondDifference(double[] rootWidths)
    {
        int cells = mesh.Cells;
        var matrix = CreateMatrix.Dense<double>(cells, cells);
        for (int face = edges.IsRing ? 0 : 1; face < cells; face++)
        {
            int[] neighbours = [mesh.CellBefore(face), face];
            foreach (int i in neighbours)
            {
                foreach (int j in neighbours)
                    matrix[i, j] += (i == j ? 1 : -1) / (mesh.Gap(face) * rootWidths[i] * rootWidths[j]);
            }
        }
        matrix[0, 0] += LossAt(End.Low);
        matrix[cells - 1, cells - 1] += LossAt(End.High);
        return matrix;
    }

    /// <summary>What an end adds to the diagonal of −∂² in the cell beside it.</summary>
    private double LossAt(End end) =>
        edges.At(end) switch
        {
            // φ = 0 on the wall, which is half a cell away.
            GridEdge.Absorb => 2 / Math.Pow(mesh.Widths[mesh.CellAt(end)], 2),
            GridEdge.Mirror or GridEdge.Wrap => 0,
        };

    /// <summary>The constant is set exactly, and taken out of the others: conservation of mass rests on it.</summary>
    private void MakeFirstWaveConstant()
    {
        double height = 1 / Math.Sqrt(mesh.Length);
        double[] constant = wavesAtCentres[0];
        Array.Fill(constant, height);
        StaggeredNumbers[0] = 0;
        foreach (double[] wave in wavesAtCentres.Skip(1))
            Vectors.AddScaled(wave, -Vectors.Dot(wave, mesh.Widths) * height, constant);
    }

    /// <summary>
    /// ψ from φ. It is zero on a mirror. Without mirrors, the constant is the wave on faces with κ = 0.
    /// </summary>
    private double[] OnFaces(double[] atCentres, double kappa)
    {
        var wave = new double[stored.Cells];
        if (kappa == 0 && !edges.IsClosed(End.Low) && !edges.IsClosed(End.High))
            Array.Fill(wave, 1 / Math.Sqrt(mesh.Length));
        for (int face = 0; kappa > 0 && face < stored.Cells; face++)
        {
            if (!grid.IsMirror(gridAxis, face))
                wave[face] = (atCentres[stored.CellBefore(face)] - atCentres[face]) / (stored.Gap(face) * kappa);
        }
        return wave;
    }
}
