namespace MarkovianRobots;

/// <summary>A <see cref="Landscape"/> at the nodes that integrate it over some bins, with x slowest.</summary>
internal sealed class Quadrature
{
    private readonly AxisNodes[] axes;
    private readonly double[] shares;
    private readonly int[] binOfNode;

    public Quadrature(Binning bins, AxisNodes[] axes, double[][] values)
    {
        this.axes = axes;
        Bins = bins;
        Values = values;
        shares = [1];
        foreach (var nodes in axes)
            shares = Outer(shares, nodes.Shares, (one, other) => one * other);
        binOfNode = Numbered(axis => axes[axis].Bins);
    }

    public Binning Bins { get; }

    /// <summary>For each formula, its value at each node.</summary>
    public double[][] Values { get; }

    /// <summary>Spreads values that depend on one axis alone over all nodes.</summary>
    public static double[] AtAllNodes(AxisNodes[] axes, int axis, double[] alongAxis)
    {
        double[] values = [0];
        foreach (var (other, nodes) in axes.Index())
        {
            values =
                other == axis
                    ? Outer(values, alongAxis, (_, own) => own)
                    : Outer(values, nodes.Places, (kept, _) => kept);
        }
        return values;
    }

    /// <summary>The mean over the arena of a function of the node.</summary>
    public double Mean(Func<int, double> valueAt)
    {
        double mean = 0;
        for (int node = 0; node < shares.Length; node++)
            mean += shares[node] * valueAt(node);
        return mean;
    }

    public int BinOf(int node) => binOfNode[node];

    public double[] BinMeans(double[] values) => GroupMeans(values, binOfNode);

    public double[] BinVariances(double[] values) => GroupMeans(SquaredDeviations(values, binOfNode), binOfNode);

    /// <summary>The part of the variance within bins that lies along one axis.</summary>
    public double VarianceWithinBinsAlong(int axis, double[] values)
    {
        // A group is a row of nodes along the axis, within one bin.
        int[] GroupsAlong(int other) => other == axis ? axes[axis].Bins : [.. Enumerable.Range(0, axes[other].Count)];
        double[] squares = SquaredDeviations(values, Numbered(GroupsAlong));
        return Mean(node => squares[node]);
    }

    private static T[] Outer<T>(T[] slow, T[] fast, Func<T, T, T> combine)
    {
        var all = new T[slow.Length * fast.Length];
        int index = 0;
        foreach (var one in slow)
        {
            foreach (var other in fast)
                all[index++] = combine(one, other);
        }
        return all;
    }

    /// <summary>Each node's group, from its group along each axis. The last node is in the last group.</summary>
    private int[] Numbered(Func<int, int[]> groupsAlong)
    {
        int[] groups = [0];
        for (int axis = 0; axis < axes.Length; axis++)
        {
            int[] along = groupsAlong(axis);
            int count = along[^1] + 1;
            groups = Outer(groups, along, (slow, fast) => slow * count + fast);
        }
        return groups;
    }

    private double[] GroupMeans(double[] values, int[] groups)
    {
        var means = new double[groups[^1] + 1];
        var weights = new double[means.Length];
        for (int node = 0; node < groups.Length; node++)
        {
            means[groups[node]] += shares[node] * values[node];
            weights[groups[node]] += shares[node];
        }
        for (int group = 0; group < means.Length; group++)
            means[group] /= weights[group];
        return means;
    }

    private double[] SquaredDeviations(double[] values, int[] groups)
    {
        double[] means = GroupMeans(values, groups);
        var squares = new double[values.Length];
        for (int node = 0; node < squares.Length; node++)
        {
            double deviation = values[node] - means[groups[node]];
            squares[node] = deviation * deviation;
        }
        return squares;
    }
}
