using System.Collections.Concurrent;
using MathNet.Numerics.Integration;

namespace MarkovianRobots;

/// <summary>Lagrange's polynomials through the nodes of a quadrature on an element that runs from 0 to 1.</summary>
internal sealed record NodalBasis(double[] Nodes, double[] Weights)
{
    private const int Bisections = 60;

    private static readonly ConcurrentDictionary<int, NodalBasis> KnownGauss = new();
    private static readonly ConcurrentDictionary<int, NodalBasis> KnownLobatto = new();

    public int Count => Nodes.Length;

    public static NodalBasis Gauss(int count) => KnownGauss.GetOrAdd(count, NewGauss);

    /// <summary>The rule that has both ends among its nodes.</summary>
    public static NodalBasis Lobatto(int count) => KnownLobatto.GetOrAdd(count, NewLobatto);

    public double Value(int node, double place) => Product(node, place, without: node);

    public double Slope(int node, double place) =>
        Enumerable
            .Range(0, Count)
            .Where(other => other != node)
            .Sum(other => Product(node, place, without: other) / (Nodes[node] - Nodes[other]));

    public double Integral(int node, double from, double to)
    {
        var rule = Gauss(Count);
        return (to - from)
            * rule.Nodes.Zip(rule.Weights, (at, weight) => weight * Value(node, from + at * (to - from))).Sum();
    }

    private static NodalBasis NewGauss(int count)
    {
        var rule = new GaussLegendreRule(0, 1, count);
        double[] nodes = rule.Abscissas;
        double[] weights = rule.Weights;
        Array.Sort(nodes, weights);
        return new(nodes, weights);
    }

    // The inner nodes are the extremes of the polynomial that vanishes at Gauss's nodes, where Σ 1/(x − node) = 0.
    private static NodalBasis NewLobatto(int count)
    {
        double[] zeros = Gauss(count - 1).Nodes;
        double ExtremeBetween(double low, double high)
        {
            for (int i = 0; i < Bisections; i++)
            {
                double middle = (low + high) / 2;
                (low, high) = zeros.Sum(zero => 1 / (middle - zero)) > 0 ? (middle, high) : (low, middle);
            }
            return low;
        }

        var basis = new NodalBasis([0, .. zeros.Zip(zeros.Skip(1), ExtremeBetween), 1], Weights: []);
        return basis with { Weights = [.. basis.Nodes.Select((_, node) => basis.Integral(node, 0, 1))] };
    }

    private double Product(int node, double place, int without)
    {
        double product = 1;
        for (int other = 0; other < Count; other++)
        {
            if (other != node && other != without)
                product *= (place - Nodes[other]) / (Nodes[node] - Nodes[other]);
        }
        return product;
    }
}
