using System.Collections.Concurrent;
using MathNet.Numerics.Integration;

namespace MarkovianRobots;

/// <summary>Polynomials on [0, 1], given by their values at the nodes of Gauss's rule.</summary>
internal sealed class GaussBasis : NodalBasis
{
    private static readonly ConcurrentDictionary<int, GaussBasis> Known = new();

    private GaussBasis(double[] nodes, double[] weights)
        : base(nodes, weights) { }

    public static GaussBasis Of(int count) => Known.GetOrAdd(count, Build);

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
