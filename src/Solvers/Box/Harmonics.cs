using System.Collections.Concurrent;
using MathNet.Numerics.Integration;

namespace MarkovianRobots;

/// <summary>One real harmonic: order l, azimuthal number m, and whether it goes as sin(mφ). Bit s of the parity is set if it is odd along slot s.</summary>
internal readonly record struct Harmonic(int Order, int M, bool Sine)
{
    public int Parity => (Order + M) % 2 + 2 * ((M + (Sine ? 1 : 0)) % 2) + (Sine ? 4 : 0);
}

/// <summary>
/// Real Fourier or spherical harmonics up to an order, with mean square one. Slot 0 is the polar axis; the azimuth runs
/// from slot 1 towards slot 2. All couplings come from quadrature, so no sign convention can be wrong.
/// </summary>
internal sealed class Harmonics
{
    private static readonly ConcurrentDictionary<(int, int), Harmonics> Known = new();
    private readonly int dimension;
    private readonly (double[] Direction, double Weight)[] nodes;
    private readonly double[][] values;

    private Harmonics(int dimension, int top)
    {
        (this.dimension, Top) = (dimension, top);
        All =
        [
            .. from l in Enumerable.Range(0, top + 1)
            from m in dimension == 2 ? [l] : Enumerable.Range(0, l + 1)
            from sine in Enumerable.Range(0, m == 0 ? 1 : 2)
            select new Harmonic(l, m, sine == 1),
        ];
        var rule = new GaussLegendreRule(-1, 1, top + 2);
        int around = 2 * top + 3;
        nodes =
        [
            .. from ring in dimension == 2 ? [(0, 2)] : rule.Abscissas.Zip(rule.Weights)
            from j in Enumerable.Range(0, around)
            let radius = Math.Sqrt(1 - ring.First * ring.First)
            select (
                new[]
                {
                    ring.First,
                    radius * Math.Cos(Math.Tau * j / around),
                    radius * Math.Sin(Math.Tau * j / around),
                },
                ring.Second / 2 / around
            ),
        ];
        values = Table(direction => direction);
        Streaming =
        [
            .. Enumerable
                .Range(0, 3)
                .Select(slot =>
                    Products(
                        values,
                        direction => direction[slot],
                        (a, b) => Math.Abs(a.Order - b.Order) == 1 && (a.Parity ^ b.Parity) == 1 << slot
                    )
                ),
        ];
        Swaps =
            dimension == 2
                ? []
                :
                [
                    .. new Func<double[], double[]>[] { s => [s[2], s[1], s[0]], s => [s[1], s[0], s[2]] }.Select(
                        swap => Products(Table(swap), _ => 1, (a, b) => a.Order == b.Order)
                    ),
                ];
    }

    public int Top { get; }

    /// <summary>By order, then m; each sine follows its cosine.</summary>
    public Harmonic[] All { get; }

    /// <summary>For each slot, the mean of Y_row·s·Y_column over headings s, where it is not zero.</summary>
    public (int Row, int Column, double Value)[][] Streaming { get; }

    /// <summary>In 3D, the matrices that swap the polar axis with slot 2, and with slot 1. Each is its own inverse.</summary>
    public (int Row, int Column, double Value)[][] Swaps { get; }

    public static Harmonics Of(int dimension, int top) =>
        Known.GetOrAdd((dimension, top), key => new(key.Item1, key.Item2));

    /// <summary>a_l: the coupling of orders l and l + 1 by motion along the axis about which m is counted. In 2D, m = 1 stands for the sines.</summary>
    public static double Coupling(int dimension, int l, int m) =>
        dimension == 1 ? 1
        : dimension == 2 ? (l == 0 ? Math.Sqrt(0.5) : 0.5)
        : Math.Sqrt(((l + 1.0) * (l + 1) - m * m) / ((2.0 * l + 1) * (2 * l + 3)));

    private double[][] Table(Func<double[], double[]> map) =>
        Array.ConvertAll(All, harmonic => Array.ConvertAll(nodes, node => Value(harmonic, map(node.Direction))));

    private (int, int, double)[] Products(
        double[][] others,
        Func<double[], double> factor,
        Func<Harmonic, Harmonic, bool> mayCouple
    )
    {
        double[] weights = Array.ConvertAll(nodes, node => node.Weight * factor(node.Direction));
        return
        [
            .. from row in Enumerable.Range(0, All.Length)
            let weighted = values[row].Zip(weights, (value, weight) => value * weight).ToArray()
            from column in Enumerable.Range(0, All.Length)
            where mayCouple(All[row], All[column])
            let mean = Vectors.Dot(weighted, others[column])
            where Math.Abs(mean) > 1e-9
            select (row, column, mean),
        ];
    }

    private double Value(Harmonic harmonic, double[] s)
    {
        var (l, m, sine) = harmonic;
        double azimuth = m * Math.Atan2(s[2], s[1]),
            value = m == 0 ? 1 : Math.Sqrt(2) * (sine ? Math.Sin(azimuth) : Math.Cos(azimuth)),
            below = 0;
        if (dimension == 2)
            return value;
        for (int k = 1; k <= m; k++)
            value *= Math.Sqrt((2 * k + 1) / (2.0 * k) * (s[1] * s[1] + s[2] * s[2]));
        for (int k = m; k < l; k++)
            (below, value) = (value, (s[0] * value - (k > m ? Coupling(3, k - 1, m) * below : 0)) / Coupling(3, k, m));
        return value;
    }
}
