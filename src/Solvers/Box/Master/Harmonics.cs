using System.Collections.Concurrent;

namespace MarkovianRobots;

/// <summary>
/// The real Fourier (2D) or spherical (3D) harmonics Y of the heading e, up to an order, and the matrices between them.
/// Those are means over all headings, found by a quadrature that is exact for them, so no sign convention can be
/// wrong. See "The model" in docs/theory.md.
/// </summary>
internal sealed class Harmonics
{
    /// <summary>A smaller mean is zero but for rounding.</summary>
    private const double Negligible = 1e-9;

    private static readonly ConcurrentDictionary<(int Dimension, int TopOrder), Harmonics> Known = new();

    private readonly Node[] nodes;

    /// <summary>By [harmonic][node].</summary>
    private readonly double[][] values;

    // By [grid axis][row].
    private readonly Entry[][][] streaming;
    private readonly Lazy<Entry[][][]> outflow;

    private Harmonics(int dimension, int topOrder)
    {
        Dimension = dimension;
        TopOrder = topOrder;
        All = List(dimension, topOrder);
        nodes = Quadrature(dimension, topOrder);
        values = ValuesAt(nodes, heading => heading);
        streaming = [.. GridAxes.Select(StreamingMatrix).Select(ByRow)];
        outflow = new(() => [.. GridAxes.Select(OutflowMatrix).Select(ByRow)]);
        PoleSwapWithAxis1 = dimension == 3 ? SwapMatrix(heading => [heading[1], heading[0], heading[2]]) : [];
        PoleSwapWithAxis2 = dimension == 3 ? SwapMatrix(heading => [heading[2], heading[1], heading[0]]) : [];
    }

    public int Dimension { get; }

    public int TopOrder { get; }

    /// <summary>By order, then m; each sine follows its cosine. The first is the constant.</summary>
    public Harmonic[] All { get; }

    /// <summary>In 3D, the matrix that swaps the polar axis with grid axis 1. It is its own inverse.</summary>
    public Entry[] PoleSwapWithAxis1 { get; }

    /// <summary>In 3D, the matrix that swaps the polar axis with grid axis 2. It is its own inverse.</summary>
    public Entry[] PoleSwapWithAxis2 { get; }

    private static IEnumerable<int> GridAxes => Enumerable.Range(0, BoxGrid.AxisCount);

    public static Harmonics Of(int dimension, int topOrder) =>
        Known.GetOrAdd((dimension, topOrder), key => new(key.Dimension, key.TopOrder));

    /// <summary>
    /// a_l: the coupling of the orders l and l + 1 by motion along the axis about which m is counted. In 2D it is
    /// motion along φ = 0, and m = 1 stands for the sines.
    /// </summary>
    public static double Coupling(int dimension, int l, int m) =>
        dimension switch
        {
            1 => 1,
            2 => l == 0 ? Math.Sqrt(0.5) : 0.5,
            _ => Math.Sqrt(((l + 1.0) * (l + 1) - m * m) / ((2.0 * l + 1) * (2 * l + 3))),
        };

    /// <summary>
    /// The means of Y_l·|e|·Y_l′ for odd l and l′, between the harmonics that depend only on the heading's component e
    /// along one axis.
    /// </summary>
    public static double[,] ZonalOutflow(int dimension, int topOrder)
    {
        var means = new double[topOrder + 1, topOrder + 1];
        foreach (var (angle, weight) in dimension == 1 ? [(0, 1)] : QuarterTurn(topOrder))
        {
            // e·Y_l = a_{l−1}·Y_{l−1} + a_l·Y_{l+1}
            double e = Math.Cos(angle);
            var values = new double[topOrder + 1];
            values[0] = 1;
            for (int l = 0; l < topOrder; l++)
            {
                double below = l > 0 ? Coupling(dimension, l - 1, 0) * values[l - 1] : 0;
                values[l + 1] = (e * values[l] - below) / Coupling(dimension, l, 0);
            }

            double share = dimension == 3 ? weight * Math.Sin(angle) * Math.PI / 2 : weight;
            for (int row = 1; row <= topOrder; row += 2)
            {
                for (int column = 1; column <= topOrder; column += 2)
                    means[row, column] += share * e * values[row] * values[column];
            }
        }
        return means;
    }

    /// <summary>
    /// The means of Y_row·e·Y_column for one row, where e is the heading's component along a grid axis. Only columns
    /// of the orders l ± 1, and of the other parity along that axis, have any.
    /// </summary>
    public Entry[] Streaming(int gridAxis, int row) => streaming[gridAxis][row];

    /// <summary>The means of Y_row·|e|·Y_column for one row; none unless that is odd along the axis.</summary>
    public Entry[] Outflow(int gridAxis, int row) => outflow.Value[gridAxis][row];

    private static Harmonic[] List(int dimension, int topOrder)
    {
        List<Harmonic> all = [];
        for (int order = 0; order <= topOrder; order++)
        {
            for (int m = dimension == 2 ? order : 0; m <= order; m++)
            {
                all.Add(new(order, m, IsSine: false));
                if (m > 0)
                    all.Add(new(order, m, IsSine: true));
            }
        }
        return [.. all];
    }

    /// <summary>Even steps round circles of latitude: the equator in 2D, and those of Gauss's rule in 3D.</summary>
    private static Node[] Quadrature(int dimension, int topOrder)
    {
        int azimuths = 2 * topOrder + 3;
        List<Node> nodes = [];
        void AddCircle(double height, double share)
        {
            double radius = Math.Sqrt(1 - height * height);
            for (int step = 0; step < azimuths; step++)
            {
                double azimuth = Math.Tau * step / azimuths;
                nodes.Add(new([height, radius * Math.Cos(azimuth), radius * Math.Sin(azimuth)], share / azimuths));
            }
        }

        if (dimension == 2)
        {
            AddCircle(height: 0, share: 1);
            return [.. nodes];
        }
        var rule = GaussBasis.Of(topOrder + 2);
        foreach (var (node, weight) in rule.Nodes.Zip(rule.Weights))
            AddCircle(height: 2 * node - 1, weight);
        return [.. nodes];
    }

    /// <summary>Gauss's rule for a mean over angles from 0 to π/2, with enough nodes to reach rounding.</summary>
    private static List<(double Angle, double Weight)> QuarterTurn(int topOrder)
    {
        const int SpareNodes = 12;
        var rule = GaussBasis.Of(topOrder + SpareNodes);
        return [.. rule.Nodes.Zip(rule.Weights, (share, weight) => (share * Math.PI / 2, weight))];
    }

    /// <summary>That rule in each angle of the first octant.</summary>
    private static Node[] OctantQuadrature(int dimension, int topOrder)
    {
        var angles = QuarterTurn(topOrder);
        IEnumerable<Node> Arc(double height, double share)
        {
            double radius = Math.Sqrt(1 - height * height);
            foreach (var (azimuth, weight) in angles)
                yield return new([height, radius * Math.Cos(azimuth), radius * Math.Sin(azimuth)], share * weight);
        }

        if (dimension == 2)
            return [.. Arc(height: 0, share: 1)];
        return
        [
            .. angles.SelectMany(polar =>
                Arc(Math.Cos(polar.Angle), polar.Weight * Math.Sin(polar.Angle) * Math.PI / 2)
            ),
        ];
    }

    /// <summary>Each harmonic at the image of each node's heading.</summary>
    private double[][] ValuesAt(Node[] places, Func<double[], double[]> imageOf)
    {
        double[][] headings = Array.ConvertAll(places, node => imageOf(node.Heading));
        var rows = new double[All.Length][];
        foreach (var (index, harmonic) in All.Index())
        {
            rows[index] =
                harmonic.Order == harmonic.M
                    ? Array.ConvertAll(headings, heading => harmonic.SectoralAt(heading, Dimension))
                    : ByRecurrence(index, rows, headings);
        }
        return rows;
    }

    /// <summary>In 3D, a harmonic's values from those of the two orders below, by Legendre's recurrence.</summary>
    private double[] ByRecurrence(int index, double[][] rows, double[][] headings)
    {
        // The order l has 2l + 1 harmonics, and each keeps its place within the order.
        var (order, m, _) = All[index];
        int below = index - (2 * order - 1);
        bool hasTwoBelow = order - 1 > m;
        double[] last = rows[below];
        double[] beforeLast = hasTwoBelow ? rows[below - (2 * order - 3)] : last;
        double down = hasTwoBelow ? Coupling(Dimension, order - 2, m) : 0;
        double up = Coupling(Dimension, order - 1, m);

        var row = new double[headings.Length];
        for (int node = 0; node < row.Length; node++)
            row[node] = (headings[node][0] * last[node] - down * beforeLast[node]) / up;
        return row;
    }

    private Entry[] StreamingMatrix(int gridAxis)
    {
        bool MayCouple(Harmonic row, Harmonic column) =>
            Math.Abs(row.Order - column.Order) == 1 && row.Parity.FlippedAlong(gridAxis) == column.Parity;
        double[] weights = Array.ConvertAll(nodes, node => node.Weight * node.Heading[gridAxis]);
        return Means(weights, values, values, MayCouple);
    }

    // |e| has a kink, but none within an octant, over which two harmonics of one parity have their whole mean.
    private Entry[] OutflowMatrix(int gridAxis)
    {
        bool MayCouple(Harmonic row, Harmonic column) => row.Parity.IsOddAlong(gridAxis) && row.Parity == column.Parity;

        Node[] octant = OctantQuadrature(Dimension, TopOrder);
        double[][] onOctant = ValuesAt(octant, heading => heading);
        return Means(
            Array.ConvertAll(octant, node => node.Weight * node.Heading[gridAxis]),
            onOctant,
            onOctant,
            MayCouple
        );
    }

    private Entry[][] ByRow(Entry[] matrix)
    {
        var rows = matrix.ToLookup(entry => entry.Row);
        return [.. All.Select((_, row) => rows[row].ToArray())];
    }

    private Entry[] SwapMatrix(Func<double[], double[]> swap)
    {
        double[] weights = Array.ConvertAll(nodes, node => node.Weight);
        return Means(weights, values, ValuesAt(nodes, swap), (row, column) => row.Order == column.Order);
    }

    /// <summary>The entries Σ weight·rowValue·columnValue over some nodes, where they are not zero.</summary>
    private Entry[] Means(
        double[] weights,
        double[][] rowValues,
        double[][] columnValues,
        Func<Harmonic, Harmonic, bool> mayCouple
    )
    {
        List<Entry> entries = [];
        var weightedRow = new double[weights.Length];
        for (int row = 0; row < All.Length; row++)
        {
            for (int node = 0; node < weights.Length; node++)
                weightedRow[node] = rowValues[row][node] * weights[node];
            for (int column = 0; column < All.Length; column++)
            {
                if (!mayCouple(All[row], All[column]))
                    continue;
                double mean = Vectors.Dot(weightedRow, columnValues[column]);
                if (Math.Abs(mean) > Negligible)
                    entries.Add(new(row, column, mean));
            }
        }
        return [.. entries];
    }

    /// <summary>An entry of a sparse matrix, whose rows and columns are places in <see cref="All"/>.</summary>
    public readonly record struct Entry(int Row, int Column, double Value);

    private sealed record Node(double[] Heading, double Weight);
}
