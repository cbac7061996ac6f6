using System.Runtime.CompilerServices;

namespace MarkovianRobots;

/// <summary>Values on a grid, x slowest, interpolated linearly along each axis: no value lies outside those of its cell's corners.</summary>
internal sealed unsafe class FieldTable : External
{
    private readonly int[] strides;
    private readonly bool[] even;

    public FieldTable(double[][] axes, double[] values, string? source = null)
    {
        (Axes, Values, Source) = (axes, [.. values, .. new double[Lanes.Widest]], source);
        strides = new int[axes.Length];
        for (int axis = axes.Length - 1, stride = 1; axis >= 0; stride *= axes[axis--].Length) strides[axis] = stride;
        even = Array.ConvertAll(axes, knots => knots.Index().All(knot => Math.Abs(knot.Item - new Interval(knots[0], knots[^1]).At(knot.Index / (knots.Length - 1.0))) <= 1e-14 * (knots[^1] - knots[0])));
    }

    public double[][] Axes { get; }

    /// <summary>The values, padded for vector loads.</summary>
    public double[] Values { get; }

    /// <summary>The file that the table came from, if any.</summary>
    public string? Source { get; }

    /// <summary>The rows of that file with the first and last point on each axis.</summary>
    public (int First, int Last)[]? EdgeRows { get; init; }

    public override string Name => "table";

    public override bool IsSampled => false;

    public Formula AsFormula() => Formula.Call(this, [.. Arena.AxisNames.Take(Axes.Length).Select(Formula.Variable)]);

    public override double Evaluate(ReadOnlySpan<double> arguments) => Interpolate(arguments, 0, 0);

    // Multilinear pieces have their extremes at the knots inside the box, or where the box's faces cut the grid lines.
    public override Interval Bounds(ReadOnlySpan<Interval> arguments)
    {
        var lines = new double[Axes.Length][];
        for (int axis = 0; axis < lines.Length; axis++)
        {
            var (low, high) = arguments[axis];
            lines[axis] = [low, .. Axes[axis].AsSpan((int)Index(axis, low) + 1, (int)Index(axis, high) - (int)Index(axis, low)), high];
        }
        Span<double> point = stackalloc double[Axes.Length];
        double least = double.PositiveInfinity, most = double.NegativeInfinity;
        for (int index = 0, count = lines.Aggregate(1, (product, line) => product * line.Length); index < count; index++)
        {
            for (int axis = 0, rest = index; axis < lines.Length; rest /= lines[axis++].Length) point[axis] = lines[axis][rest % lines[axis].Length];
            double value = Evaluate(point);
            (least, most) = (Math.Min(least, value), Math.Max(most, value));
        }
        return new(least, most);
    }

    [MethodImpl(Lanes.Hot)]
    public override void Evaluate<T>(double* rows, int stride, int[] slots, double* target, int count)
    {
        double* indices = stackalloc double[Lanes.Widest];
        double* shares = stackalloc double[3 * Lanes.Widest];
        double* corners = stackalloc double[8 * Lanes.Widest];
        int dimension = Axes.Length;
        fixed (double* values = Values)
        {
            for (int lane = 0; lane < count; lane += T.Count)
            {
                T first = Lanes.IndexZero;
                for (int axis = 0; axis < dimension; axis++)
                {
                    double* row = rows + slots[axis] * stride + lane;
                    double[] knots = Axes[axis];
                    for (int i = 0; !even[axis] && i < T.Count; i++) indices[i] = Index(axis, row[i]);
                    T index = even[axis] ? (T.Load(row) - knots[0]) * ((knots.Length - 1) / (knots[^1] - knots[0])) : T.Load(indices);
                    index = T.IfLess(0, index, T.Min(index, knots.Length - 1), 0);
                    T cell = T.Min(T.Floor(index), knots.Length - 2);
                    T.Store(shares + axis * T.Count, index - cell);
                    first = T.MultiplyAdd(cell, strides[axis], first);
                }
                for (int corner = 0; corner < 1 << dimension; corner++)
                {
                    int offset = 0;
                    for (int axis = 0; axis < dimension; axis++) offset += (corner >> axis & 1) * strides[axis];
                    T.Store(corners + corner * T.Count, T.Lookup(values + offset, int.MaxValue, first));
                }
                for (int axis = dimension - 1; axis >= 0; axis--)
                {
                    for (int corner = 0; corner < 1 << axis; corner++)
                    {
                        T lower = T.Load(corners + corner * T.Count), upper = T.Load(corners + (corner + (1 << axis)) * T.Count);
                        T.Store(corners + corner * T.Count, T.MultiplyAdd(T.Load(shares + axis * T.Count), upper - lower, lower));
                    }
                }
                T.Store(target + lane, T.Load(corners));
            }
        }
    }

    private double Interpolate(ReadOnlySpan<double> point, int axis, int offset)
    {
        if (axis == Axes.Length) return Values[offset];
        double index = Index(axis, point[axis]);
        int cell = Math.Min((int)index, Axes[axis].Length - 2);
        double lower = Interpolate(point, axis + 1, offset + cell * strides[axis]), upper = Interpolate(point, axis + 1, offset + (cell + 1) * strides[axis]);
        return index == cell + 1 ? upper : lower + (index - cell) * (upper - lower);
    }

    // The position in units of knots, held to the table's ends.
    private double Index(int axis, double at)
    {
        double[] knots = Axes[axis];
        if (!(at > knots[0])) return 0;
        if (at >= knots[^1]) return knots.Length - 1;
        int found = Array.BinarySearch(knots, at), cell = found >= 0 ? found : ~found - 1;
        return cell + (at - knots[cell]) / (knots[cell + 1] - knots[cell]);
    }
}
