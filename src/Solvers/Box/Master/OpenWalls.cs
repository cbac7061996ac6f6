using System.Runtime.CompilerServices;

namespace MarkovianRobots;

/// <summary>
/// The terms of −A on the faces of absorbing walls through which robots swim out. Nothing comes in, so there the part
/// of the density that is even in the heading's normal component e equals ±sign(e) times the odd part. The flux of
/// that even part then damps the odd harmonics, which live on the wall, by v·⟨Y·|e|·Y′⟩ over half a cell's width.
/// These are Marshak's conditions. See "The master equation" in docs/methods.md.
/// </summary>
internal sealed class OpenWalls(BoxGrid grid, MasterBoxLayout layout)
{
    private readonly WallFaces[] walls = [.. FacesOf(grid)];

    /// <summary>Adds the terms of some components to a result.</summary>
    [MethodImpl(Lanes.Hot)]
    public void Add(StaggeredCoefficients means, double[] state, double[] result, int[] components)
    {
        foreach (var wall in walls)
        {
            foreach (int row in components)
            {
                int motifState = layout.StateOf(row);
                var speed = means.Speed(motifState, layout.Parities[row]);
                foreach (var entry in layout.Harmonics.Outflow(wall.GridAxis, layout.HarmonicOf(row)))
                {
                    var source = grid.Component(state, layout.ComponentOf(entry.Column, motifState));
                    AddOnWall(wall, entry.Value * speed.Factor, speed.Weights, source, grid.Component(result, row));
                }
            }
        }
    }

    /// <summary>Adds to each wall's cells a bound on the damping of a component there, over its speed.</summary>
    public void AddBound(Parity parity, double[] damping)
    {
        foreach (var wall in walls.Where(wall => parity.IsOddAlong(wall.GridAxis)))
        {
            foreach (int cell in wall.Cells)
                damping[cell] += wall.OverLength;
        }
    }

    [MethodImpl(Lanes.Inline)]
    private static void AddOnWall(
        WallFaces wall,
        double factor,
        double[]? weights,
        ReadOnlySpan<double> source,
        Span<double> target
    )
    {
        double scale = factor * wall.OverLength;
        foreach (int cell in wall.Cells)
            target[cell] += scale * (weights?[cell] ?? 1) * source[cell];
    }

    private static IEnumerable<WallFaces> FacesOf(BoxGrid grid)
    {
        foreach (int gridAxis in grid.UsedAxes.Where(grid.HasGhost))
        {
            foreach (var end in Enum.GetValues<End>().Where(end => grid.IsOpen(gridAxis, end)))
            {
                int face = grid.Meshes[gridAxis].CellAt(end);
                yield return new(gridAxis, grid.CellsAt(gridAxis, face), 1 / grid.Meshes[gridAxis].Gap(face));
            }
        }
    }

    /// <summary>The cells that store one wall's faces, and one over the half width that those stand for.</summary>
    private sealed record WallFaces(int GridAxis, int[] Cells, double OverLength);
}
