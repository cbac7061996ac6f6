using System.Runtime.CompilerServices;

namespace MarkovianRobots;

/// <summary>The polynomials that are one at one of some nodes, and zero at the others.</summary>
internal class LagrangeBasis
{
    /// <summary>1/Π(x_j − x_k) over all k but j.</summary>
    private readonly double[] scales;

    public LagrangeBasis(double[] nodes)
    {
        Nodes = nodes;
        scales = new double[nodes.Length];
        for (int j = 0; j < nodes.Length; j++)
        {
            scales[j] = 1;
            for (int k = 0; k < nodes.Length; k++)
                scales[j] /= k == j ? 1 : nodes[j] - nodes[k];
        }
    }

    public double[] Nodes { get; }

    public int Count => Nodes.Length;

    [MethodImpl(Lanes.Hot)]
    public double[] ValuesAt(double x)
    {
        var values = new double[Count];
        double before = 1;
        for (int j = 0; j < values.Length; j++)
        {
            values[j] = scales[j] * before;
            before *= x - Nodes[j];
        }
        double after = 1;
        for (int j = values.Length - 1; j >= 0; j--)
        {
            values[j] *= after;
            after *= x - Nodes[j];
        }
        return values;
    }

    /// <summary>Each polynomial's integral over an interval.</summary>
    public double[] Integrals(double from, double to)
    {
        var rule = GaussBasis.Of((Count + 1) / 2);
        var integrals = new double[Count];
        for (int node = 0; node < rule.Count; node++)
        {
            double[] values = ValuesAt(from + (to - from) * rule.Nodes[node]);
            Vectors.AddScaled(integrals, (to - from) * rule.Weights[node], values);
        }
        return integrals;
    }

    public double[] SlopesAt(double x)
    {
        var slopes = new double[Count];
        for (int j = 0; j < Count; j++)
        {
            double product = scales[j];
            for (int k = 0; k < Count; k++)
            {
                if (k == j)
                    continue;
                slopes[j] = slopes[j] * (x - Nodes[k]) + product;
                product *= x - Nodes[k];
            }
        }
        return slopes;
    }
}
