namespace MarkovianRobots;

/// <summary>A whole number, and its weight in Lagrange's interpolation at a position nearby.</summary>
internal readonly record struct LagrangeNode(int Index, double Weight)
{
    /// <summary>An even number of consecutive nodes, half of them on each side of a position.</summary>
    public static LagrangeNode[] Around(double position, int count)
    {
        int first = (int)Math.Floor(position) - count / 2 + 1;
        var nodes = new LagrangeNode[count];
        for (int node = first; node < first + count; node++)
        {
            double weight = 1;
            for (int other = first; other < first + count; other++)
            {
                if (other != node)
                    weight = weight * (position - other) / (node - other);
            }
            nodes[node - first] = new(node, weight);
        }
        return nodes;
    }
}
