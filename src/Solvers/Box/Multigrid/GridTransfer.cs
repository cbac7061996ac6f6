using System.Runtime.CompilerServices;

namespace MarkovianRobots;

/// <summary>
/// Carries components between a grid and a coarser one whose faces are among its own, axis by axis. Coarse values are
/// interpolated linearly. Fine ones are averaged by volume: over the coarse cell, or under the coarse face's hat.
/// </summary>
internal sealed class GridTransfer
{
    private readonly BoxGrid fine;
    private readonly BoxGrid coarse;

    /// <summary>By [grid axis][0 at centres, or 1 on faces].</summary>
    private readonly Link[][][] links;

    public GridTransfer(BoxGrid fine, BoxGrid coarse)
    {
        this.fine = fine;
        this.coarse = coarse;
        links =
        [
            .. fine.Meshes.Select(
                (mesh, axis) =>
                    new[]
                    {
                        AtCentres(mesh, coarse.Meshes[axis], fine.Edges[axis].IsRing),
                        OnFaces(mesh, coarse.Meshes[axis]),
                    }
            ),
        ];
    }

    /// <summary>The means of fine values over the coarse grid's volumes.</summary>
    public void Restrict(ReadOnlySpan<double> values, Parity parity, Span<double> means) =>
        Carry(values, parity, toCoarse: true, means);

    /// <summary>Coarse values on the fine grid.</summary>
    public void Prolong(ReadOnlySpan<double> values, Parity parity, Span<double> spread) =>
        Carry(values, parity, toCoarse: false, spread);

    /// <summary>The coarse cell that holds each fine one. A ghost lies in the ghost.</summary>
    private static int[] Parents(Mesh fine, Mesh coarse)
    {
        var parents = new int[fine.Cells];
        int parent = 0;
        for (int cell = 0; cell < fine.Cells; cell++)
        {
            if (fine.Faces[cell] >= coarse.Faces[parent + 1] && parent + 1 < coarse.Cells)
                parent++;
            parents[cell] = parent;
        }
        return parents;
    }

    private static Link[] AtCentres(Mesh fine, Mesh coarse, bool isRing)
    {
        List<Link> found = [];
        foreach (var (cell, parent) in Parents(fine, coarse).Index().Where(pair => fine.Widths[pair.Index] > 0))
        {
            double offset =
                fine.Faces[cell] + fine.Widths[cell] / 2 - (coarse.Faces[parent] + coarse.Widths[parent] / 2);
            int neighbour = parent + Math.Sign(offset);
            bool hasNeighbour = isRing || (neighbour >= 0 && neighbour < coarse.Cells && coarse.Widths[neighbour] > 0);
            double share = hasNeighbour ? Math.Abs(offset) / coarse.Gap(offset < 0 ? parent : parent + 1) : 0;
            found.Add(new(cell, parent, 1 - share, fine.Widths[cell] / coarse.Widths[parent]));
            if (share > 0)
                found.Add(new(cell, (neighbour + coarse.Cells) % coarse.Cells, share, MeanWeight: 0));
        }
        return [.. found];
    }

    private static Link[] OnFaces(Mesh fine, Mesh coarse)
    {
        List<Link> found = [];
        void Add(int face, int coarseFace, double weight) =>
            found.Add(new(face, coarseFace, weight, weight * fine.Gap(face) / coarse.Gap(coarseFace)));

        foreach (var (face, parent) in Parents(fine, coarse).Index())
        {
            double beyond = fine.Faces[face] - coarse.Faces[parent];
            double share = beyond > 0 ? beyond / coarse.Widths[parent] : 0;
            Add(face, parent, 1 - share);
            if (share > 0)
                Add(face, (parent + 1) % coarse.Cells, share);
        }
        return [.. found];
    }

    /// <summary>Carries values along one axis, between arrays that differ only in their length along it.</summary>
    [MethodImpl(Lanes.Hot)]
    private static void Along(Link[] links, bool toCoarse, Pass pass, ReadOnlySpan<double> source, Span<double> target)
    {
        target.Clear();
        var from = new RawSpan<double>(source);
        var to = new RawSpan<double>(target);
        int stride = pass.Stride;
        for (int slab = 0; slab < pass.Slabs; slab++)
        {
            foreach (var link in links)
            {
                nint read = (slab * pass.SourcePositions + (toCoarse ? link.Fine : link.Coarse)) * stride;
                nint written = (slab * pass.TargetPositions + (toCoarse ? link.Coarse : link.Fine)) * stride;
                double weight = toCoarse ? link.MeanWeight : link.Weight;
                if (stride == 1)
                    to[written] += weight * from[read];
                else
                    Vectors.AddScaled(to.Slice(written, stride), weight, from.Slice(read, stride));
            }
        }
    }

    private unsafe void Carry(ReadOnlySpan<double> values, Parity parity, bool toCoarse, Span<double> result)
    {
        using var scratch = new Scratch(2 * fine.Cells);
        var spare = new Span<double>(scratch.Start, 2 * fine.Cells);
        int[] shape = [.. (toCoarse ? fine : coarse).Shape];
        int[] wanted = (toCoarse ? coarse : fine).Shape;

        // The inner axis has no vector loop, so it is done while the array is smallest.
        int[] gridAxes = toCoarse ? fine.UsedAxes : [.. fine.UsedAxes.Reverse()];
        foreach (var (step, gridAxis) in gridAxes.Index())
        {
            int slabs = shape[..gridAxis].Aggregate(1, (a, b) => a * b);
            int stride = shape[(gridAxis + 1)..].Aggregate(1, (a, b) => a * b);
            var pass = new Pass(slabs, shape[gridAxis], wanted[gridAxis], stride);
            var target =
                step == gridAxes.Length - 1
                    ? result
                    : spare.Slice(step * fine.Cells, slabs * wanted[gridAxis] * stride);
            Along(links[gridAxis][parity.IsOddAlong(gridAxis) ? 1 : 0], toCoarse, pass, values, target);
            values = target;
            shape[gridAxis] = wanted[gridAxis];
        }
    }

    /// <summary>A fine position and a coarse one, with the weight of each in the other.</summary>
    private readonly record struct Link(int Fine, int Coarse, double Weight, double MeanWeight);

    /// <summary>The shape of one pass: slabs of positions, each of which is a run of values.</summary>
    private readonly record struct Pass(int Slabs, int SourcePositions, int TargetPositions, int Stride);
}
