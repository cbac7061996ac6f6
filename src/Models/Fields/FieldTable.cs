using System.Runtime.CompilerServices;

namespace MarkovianRobots;

/// <summary>Values on a grid, x slowest, interpolated linearly along each axis: no value lies outside those of its cell's corners.</summary>
internal sealed unsafe class FieldTable : External
{
    private readonly int[] strides;
    private readonly bool[] even;

    public FieldTable(double[][] axes, double[] values, Measurement measurement, FieldReading? reading)
    {
        Axes = axes;
        Values = [.. values, .. new double[Lanes.Widest]];
        Measurement = measurement;
        Reading = reading;
        strides = new int[axes.Length];
        for (int axis = axes.Length - 1, stride = 1; axis >= 0; stride *= axes[axis--].Length)
            strides[axis] = stride;
        even = Array.ConvertAll(axes, knots =>
            knots
                .Index()
                .All(knot =>
                    Math.Abs(knot.Item - new Interval(knots[0], knots[^1]).At(knot.Index / (knots.Length - 1.0)))
                    <= 1e-14 * (knots[^1] - knots[0])
                )
        );
    }

    public double[][] Axes { get; }

    /// <summary>The values, padded for vector loads.</summary>
    public double[] Values { get; }

    /// <summary>The samples that the table was made from.</summary>
    public Measurement Measurement { get; }

    /// <summary>What was read and done; null for an array that is taken as it stands.</summary>
    public FieldReading? Reading { get; }

    public override string Name => "table";

    public override bool IsSampled => false;

    public Formula AsFormula() =>
        Formula.Call(this, [.. SpaceTime.AxisNames.Take(Axes.Length).Select(Formula.Variable)]);

    public override double Evaluate(ReadOnlySpan<double> arguments) => Interpolate(arguments, 0, 0);

    // Multilinear pieces have their extremes at the knots inside the box, or where the box's faces cut the grid lines.
    public override Interval Bounds(ReadOnlySpan<Interval> arguments)
    {
        var bounds = new Interval(double.PositiveInfinity, double.NegativeInfinity);
        Widen(ref bounds, arguments, stackalloc double[Axes.Length], axis: 0, offset: 0);
        return bounds;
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
                    for (int i = 0; !even[axis] && i < T.Count; i++)
                        indices[i] = Index(axis, row[i]);
                    T index = even[axis]
                        ? (T.Load(row) - knots[0]) * ((knots.Length - 1) / (knots[^1] - knots[0]))
                        : T.Load(indices);
                    index = T.IfLess(0, index, T.Min(index, knots.Length - 1), 0);
                    T cell = T.Min(T.Floor(index), knots.Length - 2);
                    T.Store(shares + axis * T.Count, index - cell);
                    first = T.MultiplyAdd(cell, strides[axis], first);
                }
                for (int corner = 0; corner < 1 << dimension; corner++)
                {
                    int offset = 0;
                    for (int axis = 0; axis < dimension; axis++)
                        offset += (corner >> axis & 1) * strides[axis];
                    T.Store(corners + corner * T.Count, T.Lookup(values + offset, int.MaxValue, first));
                }
                for (int axis = dimension - 1; axis >= 0; axis--)
                {
                    for (int corner = 0; corner < 1 << axis; corner++)
                    {
                        T lower = T.Load(corners + corner * T.Count),
                            upper = T.Load(corners + (corner + (1 << axis)) * T.Count);
                        T.Store(
                            corners + corner * T.Count,
                            T.MultiplyAdd(T.Load(shares + axis * T.Count), upper - lower, lower)
                        );
                    }
                }
                T.Store(target + lane, T.Load(corners));
            }
        }
    }

    // The offset is that of the knots chosen along the earlier axes, or null if the point lies between knots.
    private void Widen(ref Interval bounds, ReadOnlySpan<Interval> box, Span<double> point, int axis, int? offset)
    {
        if (axis == Axes.Length)
        {
            double value = Evaluate(point);
            bounds = new(Math.Min(bounds.Low, value), Math.Max(bounds.High, value));
            return;
        }

        double low = Index(axis, box[axis].Low);
        double high = Index(axis, box[axis].High);
        int first = (int)Math.Ceiling(low);
        int last = (int)high;
        point[axis] = box[axis].Low;
        if (low < first)
            Widen(ref bounds, box, point, axis + 1, null);
        point[axis] = box[axis].High;
        if (high > last && high != low)
            Widen(ref bounds, box, point, axis + 1, null);

        if (axis == Axes.Length - 1 && offset is { } row)
        {
            var (least, most) = bounds;
            foreach (double value in Values.AsSpan(row + first, Math.Max(0, last - first + 1)))
            {
                if (value < least)
                    least = value;
                if (value > most)
                    most = value;
            }
            bounds = new(least, most);
            return;
        }
        for (int knot = first; knot <= last; knot++)
        {
            point[axis] = Axes[axis][knot];
            Widen(ref bounds, box, point, axis + 1, offset + knot * strides[axis]);
        }
    }

    private double Interpolate(ReadOnlySpan<double> point, int axis, int offset)
    {
        if (axis == Axes.Length)
            return Values[offset];
        double index = Index(axis, point[axis]);
        int cell = Math.Min((int)index, Axes[axis].Length - 2);
        double lower = Interpolate(point, axis + 1, offset + cell * strides[axis]),
            upper = Interpolate(point, axis + 1, offset + (cell + 1) * strides[axis]);
        return index == cell + 1 ? upper : lower + (index - cell) * (upper - lower);
    }

    // The position in units of knots, held to the table's ends.
    private double Index(int axis, double at)
    {
        double[] knots = Axes[axis];
        if (!(at > knots[0]))
            return 0;
        if (at >= knots[^1])
            return knots.Length - 1;
        int found = Array.BinarySearch(knots, at),
            cell = found >= 0 ? found : ~found - 1;
        return cell + (at - knots[cell]) / (knots[cell + 1] - knots[cell]);
    }
}
