using System.Collections.Concurrent;
using MathNet.Numerics.Integration;

namespace MarkovianRobots;

/// <summary>Polynomials on [0, 1], given by their values at the nodes of Gauss's rule.</summary>
internal sealed class GaussBasis : LagrangeBasis
{
    private static readonly ConcurrentDictionary<int, GaussBasis> Known = new();

    private GaussBasis(double[] nodes, double[] weights)
        : base(nodes) => Weights = weights;

    /// <summary>The weights of the rule, which sum to one.</summary>
    public double[] Weights { get; }

    public static GaussBasis Of(int count) => Known.GetOrAdd(count, Build);

    /// <summary>The integral of each of a basis's polynomials over an interval, by this rule.</summary>
    public double[] Integrals(LagrangeBasis basis, double from, double to)
    {
        var integrals = new double[basis.Count];
        for (int node = 0; node < Count; node++)
            Vectors.AddScaled(integrals, (to - from) * Weights[node], basis.ValuesAt(from + (to - from) * Nodes[node]));
        return integrals;
    }

    // The library's nodes are good to 1e-10 only. Newton's method takes them to the zeros of P_n.
    private static GaussBasis Build(int count)
    {
        const int NewtonSteps = 2;
        double[] zeros = [.. new GaussLegendreRule(-1, 1, count).Abscissas.Order()];
        double Slope(double x) =>
            count * (TurnMoments.Legendre(count - 1, x) - x * TurnMoments.Legendre(count, x)) / (1 - x * x);

        for (int step = 0; step < NewtonSteps; step++)
            zeros = Array.ConvertAll(zeros, x => x - TurnMoments.Legendre(count, x) / Slope(x));
        return new(
            Array.ConvertAll(zeros, x => (1 + x) / 2),
            Array.ConvertAll(zeros, x => 1 / ((1 - x * x) * Slope(x) * Slope(x)))
        );
    }
}
