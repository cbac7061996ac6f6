using System.Collections.Concurrent;

namespace MarkovianRobots;

/// <summary>The kinds of modes along an axis.</summary>
internal enum ModeKind
{
    /// <summary>Sines and cosines round a ring.</summary>
    Fourier,

    /// <summary>Cosines between mirrors, which serve if the coefficients' mirror images join them smoothly.</summary>
    Cosine,

    /// <summary>
    /// Polynomials between mirrors, which serve for any smooth coefficients, and resolve wall layers.
    /// </summary>
    Legendre,
}

/// <summary>
/// Modes on an axis of unit length, in pairs with ∂φ = −κ·ψ and ∂ψ = κ·φ. The φ serve what is even along the axis, and
/// the ψ, which vanish on mirrors, what is odd. Both are orthonormal in a quadrature with as many nodes as there are
/// modes. A mode that has no partner is paired with zero.
/// </summary>
internal abstract class AxisModes
{
    /// <summary>The nodes of Gauss's rule in a bin, beyond one for each mode's share of the bin. Empirical.</summary>
    private const int SpareNodesInBin = 7;

    private static readonly ConcurrentDictionary<(ModeKind, int), AxisModes> Known = new();

    // By parity: even, and then odd.
    private readonly Lazy<AxisMatrix[]> toNodes;
    private readonly Lazy<AxisMatrix[]> toModes;

    private readonly Lazy<AxisMatrix> slopes;
    private readonly ConcurrentDictionary<int, AxisMatrix> toCentres = new();

    protected AxisModes(double[] nodes, double[] weights)
    {
        Nodes = nodes;
        Weights = weights;
        toNodes = new(() => [ValuesAt(nodes, odd: false), ValuesAt(nodes, odd: true)]);
        toModes = new(() => [Projection(odd: false), Projection(odd: true)]);
        slopes = new(Differentiation);
    }

    public int Count => Nodes.Length;

    public double[] Nodes { get; }

    /// <summary>The quadrature's weights, which sum to one.</summary>
    public double[] Weights { get; }

    /// <summary>κ for each mode. The first is zero, and its φ is one.</summary>
    public abstract double[] WaveNumbers { get; }

    /// <summary>From the values of something even to its slopes, both at the nodes.</summary>
    public AxisMatrix Slopes => slopes.Value;

    public static AxisModes Of(ModeKind kind, int count) => Known.GetOrAdd((kind, count), _ => kind switch
            {
                ModeKind.Fourier => new TrigonometricModes(count, isRing: true),
                ModeKind.Cosine => new TrigonometricModes(count, isRing: false),
                ModeKind.Legendre => new LegendreModes(GaussBasis.Of(count)),
            });

    /// <summary>From amplitudes to values at the nodes.</summary>
    public AxisMatrix ToNodes(bool odd) => toNodes.Value[odd ? 1 : 0];

    /// <summary>The reverse.</summary>
    public AxisMatrix ToModes(bool odd) => toModes.Value[odd ? 1 : 0];

    /// <summary>From amplitudes to values at the centres of even cells.</summary>
    public AxisMatrix ToCentres(int cells) =>
        toCentres.GetOrAdd(cells, _ => ValuesAt(Mesh.Even(1, cells).Centres(), odd: false));

    /// <summary>From amplitudes to integrals over equal bins, which on a ring may begin at an offset.</summary>
    public AxisMatrix Integrals(int bins, bool odd, double offset = 0)
    {
        var rule = GaussBasis.Of(2 * Count / bins + SpareNodesInBin);
        var integrals = new double[bins][];
        for (int bin = 0; bin < bins; bin++)
        {
            integrals[bin] = new double[Count];
            foreach (var (node, weight) in rule.Nodes.Zip(rule.Weights))
                Vectors.AddScaled(integrals[bin], weight / bins, At(offset + (bin + node) / bins, odd));
        }
        return new(bins, Count, (bin, mode) => integrals[bin][mode]);
    }

    /// <summary>From the amplitudes of other modes to those of these.</summary>
    public AxisMatrix From(AxisModes other, bool odd)
    {
        double[][] own = WeightedColumns(this, odd, Weights);
        double[][] theirs = WeightedColumns(other, odd, weights: null);
        return new(Count, other.Count, (mode, source) => Vectors.Dot(own[mode], theirs[source]));
    }

    /// <summary>Every φ, or every ψ, at a point from 0 to 1.</summary>
    protected abstract double[] At(double point, bool odd);

    private AxisMatrix ValuesAt(double[] points, bool odd)
    {
        double[][] values = Array.ConvertAll(points, point => At(point, odd));
        return new(points.Length, Count, (point, mode) => values[point][mode]);
    }

    // ∂φ = −κ·ψ
    private AxisMatrix Differentiation()
    {
        double[][] values = Array.ConvertAll(Nodes, node => At(node, odd: false));
        double[][] partners = Array.ConvertAll(Nodes, node => At(node, odd: true));
        foreach (double[] row in partners)
            Vectors.Multiply(row, WaveNumbers);
        return new(Count, Count, (to, from) => -Weights[from] * Vectors.Dot(partners[to], values[from]));
    }

    private AxisMatrix Projection(bool odd)
    {
        double[][] weighted = WeightedColumns(this, odd, Weights);
        return new(Count, Count, (mode, node) => weighted[mode][node]);
    }

    /// <summary>Some modes at the nodes of these, by [mode][node], times any weights.</summary>
    private double[][] WeightedColumns(AxisModes modes, bool odd, double[]? weights)
    {
        var columns = new double[modes.Count][];
        for (int mode = 0; mode < columns.Length; mode++)
            columns[mode] = new double[Count];
        for (int node = 0; node < Count; node++)
        {
            double[] values = modes.At(Nodes[node], odd);
            for (int mode = 0; mode < columns.Length; mode++)
                columns[mode][node] = values[mode] * (weights?[node] ?? 1);
        }
        return columns;
    }
}
