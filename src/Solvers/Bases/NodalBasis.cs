namespace MarkovianRobots;

/// <summary>Lagrange's polynomials through the nodes of a quadrature rule on [0, 1].</summary>
internal abstract class NodalBasis(double[] nodes, double[] weights) : LagrangeBasis(nodes)
{
    /// <summary>The weights of the rule, which sum to one.</summary>
    public double[] Weights { get; } = weights;
}
