using System.Numerics;

namespace MarkovianRobots;

/// <summary>
/// The waves of an even mesh of N cells: complex ones on a ring; between walls, cosines for what is even at the low
/// wall and sines for what is odd there. Wave j between walls, at position i, is
/// <code>
/// cos or sin of π·(j + first)·(i + offset)/N
/// </code>
/// where the offset is ½ at centres and 0 on faces, and "first" is ½ for each wall on which the density vanishes. Each
/// transform is then one Fourier sum between two sets of phases.
/// </summary>
internal sealed class EvenWaves : IAxisWaves
{
    private readonly BoxGrid grid;
    private readonly int gridAxis;
    private readonly Mesh mesh;
    private readonly int cells;
    private readonly bool vanishesAtLowWall;
    private readonly double firstWave;

    public EvenWaves(BoxGrid grid, int gridAxis)
    {
        this.grid = grid;
        this.gridAxis = gridAxis;
        mesh = grid.Meshes[gridAxis];
        cells = mesh.Cells;

        var edges = grid.Edges[gridAxis];
        AreComplex = edges.IsRing;
        vanishesAtLowWall = DensityVanishesAt(edges.Low);
        firstWave = (vanishesAtLowWall ? 0.5 : 0) + (DensityVanishesAt(edges.High) ? 0.5 : 0);
        StaggeredNumbers = DifferenceNumbers(reachInCells: 0.5);
        CentralNumbers = DifferenceNumbers(reachInCells: 1);
    }

    public bool AreComplex { get; }

    /// <summary>κ = (2/h)·sin(kh/2), for cells of width h.</summary>
    public double[] StaggeredNumbers { get; }

    /// <summary>κ′ = sin(kh)/h.</summary>
    public double[] CentralNumbers { get; }

    public AxisTransform NewTransform(bool onFaces, TransformDirection direction)
    {
        var phases = new FourierTransform.Phases[cells];
        for (int j = 0; j < cells; j++)
            phases[j] = AreComplex ? OnRing(j, onFaces, direction) : BetweenWalls(j, onFaces, direction);
        return new FourierTransform(grid, gridAxis, phases, AreComplex, direction);
    }

    private static bool DensityVanishesAt(GridEdge edge) =>
        edge switch
        {
            GridEdge.Absorb => true,
            GridEdge.Mirror or GridEdge.Wrap => false,
        };

    /// <summary>exp(iπ·halfTurns).</summary>
    private static Complex Phase(double halfTurns) => new(double.CosPi(halfTurns), double.SinPi(halfTurns));

    /// <summary>Where in its cell a value lives, as a share of the width.</summary>
    private static double Offset(bool onFaces) => onFaces ? 0 : 0.5;

    /// <summary>k. On a ring, the upper half of the waves stands for the negative numbers.</summary>
    private double WaveNumber(int wave)
    {
        int signedWave = 2 * wave > cells ? wave - cells : wave;
        double halfPeriods = AreComplex ? 2 * signedWave : wave + firstWave;
        return Math.PI / mesh.Length * halfPeriods;
    }

    /// <summary>sin(k·r)/r for each wave, from a difference that reaches r to either side.</summary>
    private double[] DifferenceNumbers(double reachInCells)
    {
        double width = mesh.Widths[0];
        var numbers = new double[cells];
        for (int wave = 0; wave < cells; wave++)
            numbers[wave] = Math.Sin(WaveNumber(wave) * width * reachInCells) / (width * reachInCells);
        return numbers;
    }

    private FourierTransform.Phases OnRing(int wave, bool onFaces, TransformDirection direction)
    {
        // The factor i on faces makes the equations between the waves real, as they are for sines and cosines.
        double ofOffset = -WaveNumber(wave) * mesh.Widths[0] * Offset(onFaces) / Math.PI;
        var phase = Complex.Conjugate(Phase(ofOffset + (onFaces ? 0.5 : 0)));
        return direction switch
        {
            TransformDirection.ToWaves => new(Before: Complex.One, After: phase),
            TransformDirection.ToCells => new(Before: phase / cells, After: Complex.One),
        };
    }

    /// <summary>The phases of cell j and of wave j. The result is the real part of a sum over 2N terms.</summary>
    private FourierTransform.Phases BetweenWalls(int j, bool onFaces, TransformDirection direction)
    {
        // A sine is a cosine that lags by a quarter turn.
        bool isSine = onFaces || vanishesAtLowWall;
        Complex ofCell = Phase(firstWave * j / cells);
        double ofWave = (j + firstWave) * Offset(onFaces) / cells;

        // The constant wave and the alternating one have a mean square of one, and the others of a half.
        double overMeanSquare = (j + firstWave) % cells == 0 ? 1 : 2;
        return direction switch
        {
            TransformDirection.ToWaves => new(Before: ofCell, After: Phase(ofWave - (isSine ? 0.5 : 0))),
            TransformDirection.ToCells => new(
                Before: Phase(ofWave) * overMeanSquare / cells,
                After: ofCell * Phase(isSine ? -0.5 : 0)
            ),
        };
    }
}
