namespace MarkovianRobots;

/// <summary>
/// The piecewise polynomials along one axis in which a harmonic lives, given by their values at nodes. Nodes beyond
/// those of the elements are padding: they have no weight, and their values stay zero.
/// </summary>
internal sealed class AxisSpace
{
    /// <summary>Samples keep this share of an element from its faces, where a formula may jump.</summary>
    private const double Clearance = 1e-8;

    /// <summary>Places closer than this share of the arena differ by rounding.</summary>
    private const double SamePlace = 1e-13;

    private readonly WindowAxis window;
    private readonly Mesh mesh;
    private readonly NodalBasis basis;
    private readonly int degree;

    /// <param name="window">The part of the axis that is solved.</param>
    /// <param name="mesh">Its elements.</param>
    /// <param name="basis">The nodes in an element. If they include its faces, neighbours share those.</param>
    /// <param name="degree">The nodes that each element adds.</param>
    /// <param name="length">The number of nodes, with padding.</param>
    public AxisSpace(WindowAxis window, Mesh mesh, NodalBasis basis, int degree, int length)
    {
        this.window = window;
        this.mesh = mesh;
        this.basis = basis;
        this.degree = degree;
        Weights = new double[length];
        for (int element = 0; element < mesh.Cells; element++)
        {
            for (int local = 0; local < basis.Count; local++)
                Weights[NodeOf(element, local)] += basis.Weights[local] * mesh.Widths[element];
        }
    }

    /// <summary>The length that each node stands for.</summary>
    public double[] Weights { get; }

    public int Length => Weights.Length;

    public int NodeOf(int element, int local)
    {
        int node = element * degree + local;
        return window.Edges.IsRing ? node % (mesh.Cells * degree) : node;
    }

    /// <summary>Gives the values at some places of the window. On a face, that is the mean of both sides.</summary>
    public SparseAxisMatrix ValuesAt(double[] places)
    {
        var matrix = new SparseAxisMatrix(places.Length, Length);
        double slack = SamePlace * window.ArenaLength;
        foreach (var (row, place) in places.Index())
        {
            bool Holds(int element) => place >= mesh.Faces[element] - slack && place <= mesh.Faces[element + 1] + slack;
            int[] holders = [.. Enumerable.Range(0, mesh.Cells).Where(Holds)];
            foreach (int element in holders)
            {
                double share = (place - mesh.Faces[element]) / mesh.Widths[element];
                for (int local = 0; local < basis.Count; local++)
                    matrix.Add(row, NodeOf(element, local), basis.ValuesAt(share)[local] / holders.Length);
            }
        }
        return matrix;
    }

    /// <summary>Gives the polynomials that have the moments of given masses at some places.</summary>
    public SparseAxisMatrix Projection(double[] places, double[] weights) => ValuesAt(places).Adjoint(weights, Weights);

    /// <summary>Gives the integrals over equal bins of the arena.</summary>
    public SparseAxisMatrix Bins(int count)
    {
        var matrix = new SparseAxisMatrix(count, Length);
        double width = window.ArenaLength / count;
        for (int element = 0; element < mesh.Cells; element++)
        {
            for (int bin = (int)Math.Floor(mesh.Faces[element] / width); bin * width < mesh.Faces[element + 1]; bin++)
                AddIntegral(matrix, (bin % count + count) % count, element, bin * width, (bin + 1) * width);
        }
        return matrix;
    }

    /// <summary>Gives the integral over a stretch of the window.</summary>
    public SparseAxisMatrix Integral(Interval stretch)
    {
        var matrix = new SparseAxisMatrix(1, Length);
        for (int element = 0; element < mesh.Cells; element++)
            AddIntegral(matrix, row: 0, element, stretch.Low, stretch.High);
        return matrix;
    }

    /// <summary>
    /// Where to sample a coefficient, and the matrix that gives its mean at each node; null if the samples are those.
    /// </summary>
    /// <param name="perNode">One samples the node itself. More are spread over the length that it stands for.</param>
    /// <param name="bothSides">Whether a node on a face is sampled on both of its sides.</param>
    public (double[] Places, SparseAxisMatrix? Means) Samples(int perNode, bool bothSides)
    {
        List<(int Node, double Place, double Weight)> samples = [];
        for (int element = 0; element < mesh.Cells; element++)
        {
            double before = 0;
            foreach (var (local, weight) in basis.Weights.Index())
            {
                for (int i = 0; i < perNode; i++)
                {
                    double share = perNode == 1 ? basis.Nodes[local] : before + weight * (i + 0.5) / perNode;
                    double place =
                        mesh.Faces[element] + Math.Clamp(share, Clearance, 1 - Clearance) * mesh.Widths[element];
                    samples.Add((NodeOf(element, local), place, weight * mesh.Widths[element] / perNode));
                }
                before += weight;
            }
        }
        if (perNode == 1 && !bothSides)
        {
            double[] places = [.. Enumerable.Repeat(samples[0].Place, Length)];
            samples.ForEach(sample => places[sample.Node] = sample.Place);
            return (places, null);
        }

        var means = new SparseAxisMatrix(Length, samples.Count);
        foreach (var (column, sample) in samples.Index())
            means.Add(sample.Node, column, sample.Weight / Weights[sample.Node]);
        return ([.. samples.Select(sample => sample.Place)], means);
    }

    private void AddIntegral(SparseAxisMatrix matrix, int row, int element, double from, double to)
    {
        double width = mesh.Widths[element];
        double low = Math.Max(0, (from - mesh.Faces[element]) / width);
        double high = Math.Min(1, (to - mesh.Faces[element]) / width);
        for (int local = 0; high > low && local < basis.Count; local++)
            matrix.Add(row, NodeOf(element, local), width * basis.Integrals(low, high)[local]);
    }
}
