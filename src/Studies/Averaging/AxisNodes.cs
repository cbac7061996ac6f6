namespace MarkovianRobots;

/// <summary>Gauss's nodes along one axis: two in each piece that lies within one bin.</summary>
internal sealed class AxisNodes
{
    /// <summary>A node's distance from the middle of its piece, in widths.</summary>
    private static readonly double GaussOffset = 1 / Math.Sqrt(12);

    /// <param name="bins">The bins.</param>
    /// <param name="axis">The axis.</param>
    /// <param name="ends">The ends of the pieces. If there are none nothing varies, and a bin has one node.</param>
    public AxisNodes(Binning bins, int axis, double[] ends)
    {
        int count = bins.Counts[axis];
        double length = bins.Size[axis];
        var edges = Enumerable.Range(0, count + 1).Select(edge => length * edge / count);
        double[] allEnds = [.. edges.Concat(ends)];
        Array.Sort(allEnds);

        double[] offsets = ends.Length == 0 ? [0] : [-GaussOffset, GaussOffset];
        List<double> places = [];
        List<double> shares = [];
        List<int> binOfNode = [];
        for (int end = 1; end < allEnds.Length; end++)
        {
            var piece = new Interval(allEnds[end - 1], allEnds[end]);
            if (piece.Width == 0)
                continue;

            foreach (double offset in offsets)
            {
                places.Add(piece.Middle + offset * piece.Width);
                shares.Add(piece.Width / length / offsets.Length);
                binOfNode.Add(Math.Min(count - 1, (int)(piece.Middle / length * count)));
            }
        }
        Places = [.. places];
        Shares = [.. shares];
        Bins = [.. binOfNode];
    }

    public int Count => Places.Length;

    public double[] Places { get; }

    /// <summary>The share of the axis for which each node stands.</summary>
    public double[] Shares { get; }

    /// <summary>Each node's bin along the axis.</summary>
    public int[] Bins { get; }
}
