using System.Collections.Concurrent;

namespace MarkovianRobots;

/// <summary>Polynomials on [0, 1], given by their values at the nodes of Lobatto's rule, which has both ends.</summary>
internal sealed class LobattoBasis : NodalBasis
{
    private const int Bisections = 60;

    private static readonly ConcurrentDictionary<int, LobattoBasis> Known = new();

    private LobattoBasis(double[] nodes)
        : base(nodes, new LagrangeBasis(nodes).Integrals(0, 1)) { }

    public static LobattoBasis Of(int count) => Known.GetOrAdd(count, Build);

    // The inner nodes are the extremes of the polynomial that vanishes at Gauss's nodes, where Σ 1/(x − node) = 0.
    private static LobattoBasis Build(int count)
    {
        double[] zeros = GaussBasis.Of(count - 1).Nodes;
        double ExtremeBetween(double low, double high)
        {
            for (int i = 0; i < Bisections; i++)
            {
                double middle = (low + high) / 2;
                (low, high) = zeros.Sum(zero => 1 / (middle - zero)) > 0 ? (middle, high) : (low, middle);
            }
            return low;
        }

        return new([0, .. zeros.Zip(zeros.Skip(1), ExtremeBetween), 1]);
    }
}
