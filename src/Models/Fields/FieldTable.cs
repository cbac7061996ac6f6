using System.Diagnostics;
using System.Runtime.CompilerServices;

namespace MarkovianRobots;

/// <summary>
/// Values on a grid, x slowest, interpolated linearly along each axis in turn: between knots i and i + 1,
/// f = fᵢ + s·(fᵢ₊₁ − fᵢ), where s is the share of the cell that lies below the point. So no value lies outside those
/// of its cell's corners. Beyond the outermost knots their values hold. See "Measured fields" in docs/study-file.md.
/// </summary>
/// <remarks>A point's "index" along an axis is i + s: its place in units of knots.</remarks>
internal sealed unsafe class FieldTable : External
{
    /// <summary>Knots within this share of the axis's length from even places are even, but for rounding.</summary>
    private const double EvenTolerance = 1e-14;

    private const int MostCorners = 1 << SpaceTime.MostAxes;

    /// <summary>By axis, the distance in <see cref="Values"/> between neighbours.</summary>
    private readonly int[] strides;

    /// <summary>By axis, whether a point's index follows from a product, without a search.</summary>
    private readonly bool[] isEven;

    public FieldTable(SampleGrid grid, Measurement measurement, FieldReading? reading)
    {
        Axes = grid.Knots;
        Values = [.. grid.Values, .. new double[Lanes.Widest]];
        Measurement = measurement;
        Reading = reading;
        strides = [.. Enumerable.Range(0, Axes.Length).Select(grid.Stride)];
        isEven = Array.ConvertAll(Axes, AreEven);
        Kernel.Assert(Axes.Length <= SpaceTime.MostAxes);
        Kernel.Assert(grid.Values.Length == Axes[0].Length * strides[0]);
    }

    /// <summary>The knots along each axis: two or more, increasing.</summary>
    public double[][] Axes { get; }

    /// <summary>The values, padded for vector loads.</summary>
    public double[] Values { get; }

    /// <summary>The samples that the table was made from.</summary>
    public Measurement Measurement { get; }

    /// <summary>What was read and done; null for an array that is taken as it stands.</summary>
    public FieldReading? Reading { get; }

    public override string Name => "table";

    public override bool IsSampled => false;

    /// <summary>The tables in a formula.</summary>
    public static IEnumerable<FieldTable> In(Formula formula) =>
        formula.Nodes.Select(node => node.External).OfType<FieldTable>();

    /// <summary>The table as a function of x, and of y and z if it has those axes.</summary>
    public Formula AsFormula()
    {
        var coordinates = SpaceTime.AxisNames.Take(Axes.Length).Select(Formula.Variable);
        return Formula.Call(this, [.. coordinates]);
    }

    public override double Evaluate(ReadOnlySpan<double> arguments) => Interpolate(arguments, axis: 0, offset: 0);

    /// <summary>
    /// Multilinear pieces have their extremes at the knots inside the box, or where its faces cut the grid lines.
    /// </summary>
    public override Interval Bounds(ReadOnlySpan<Interval> arguments)
    {
        var bounds = new Interval(double.PositiveInfinity, double.NegativeInfinity);
        Widen(ref bounds, arguments, stackalloc double[Axes.Length], axis: 0, offset: 0);
        return bounds;
    }

    /// <summary>For a vector of points at a time: finds their cells, gathers the corners, and blends those.</summary>
    [MethodImpl(Lanes.Hot)]
    public override void Evaluate<T>(RowBlock rows, int[] slots, Row target, int count)
    {
        Kernel.AssertWithin(0, count, rows.Stride);
        Kernel.Assert(count % T.Count == 0 && T.Count <= Lanes.Widest);

        // Scratch: one vector of indices, a vector of shares s for each axis, and one of values for each corner.
        double* searchedIndices = stackalloc double[Lanes.Widest];
        double* shares = stackalloc double[SpaceTime.MostAxes * Lanes.Widest];
        double* corners = stackalloc double[MostCorners * Lanes.Widest];
        int dimension = Axes.Length;
        fixed (double* values = Values)
        {
            for (int point = 0; point < count; point += T.Count)
            {
                T lowestCorner = Lanes.IndexZero;
                for (int axis = 0; axis < dimension; axis++)
                {
                    Row coordinates = rows[slots[axis]].Slice(point, T.Count);
                    double[] knots = Axes[axis];
                    T index = Indices<T>(axis, knots, coordinates, searchedIndices);
                    T cell = T.Min(T.Floor(index), knots.Length - 2);
                    T.Store(shares + axis * T.Count, index - cell);
                    lowestCorner = T.MultiplyAdd(cell, strides[axis], lowestCorner);
                }
                AssertCellsAreInTable(lowestCorner);
                GatherCorners(values, lowestCorner, corners, dimension);
                target.Store(point, Blend<T>(corners, shares, dimension));
            }
        }
    }

    private static bool AreEven(double[] knots)
    {
        var extent = new Interval(knots[0], knots[^1]);
        double tolerance = EvenTolerance * (knots[^1] - knots[0]);
        return knots.Index().All(knot => Math.Abs(knot.Item - extent.GridPoint(knot.Index, knots.Length)) <= tolerance);
    }

    /// <summary>The vector twin of <see cref="Index"/>. NaN becomes 0, so every index lies in the table.</summary>
    [MethodImpl(Lanes.Inline)]
    private T Indices<T>(int axis, double[] knots, Row coordinates, double* searchedIndices)
        where T : struct, ILanes<T>
    {
        T index;
        if (isEven[axis])
        {
            double cellsPerLength = (knots.Length - 1) / (knots[^1] - knots[0]);
            index = (coordinates.Load<T>(0) - knots[0]) * cellsPerLength;
        }
        else
        {
            for (int lane = 0; lane < T.Count; lane++)
                searchedIndices[lane] = Index(axis, coordinates[lane]);
            index = T.Load(searchedIndices);
        }
        return T.IfLess(0, index, T.Min(index, knots.Length - 1), 0);
    }

    /// <summary>Bit k of a corner's number says whether it is the upper one along axis k.</summary>
    [MethodImpl(Lanes.Inline)]
    private void GatherCorners<T>(double* values, T lowestCorner, double* corners, int dimension)
        where T : struct, ILanes<T>
    {
        for (int corner = 0; corner < 1 << dimension; corner++)
        {
            int offset = 0;
            for (int axis = 0; axis < dimension; axis++)
                offset += ((corner >> axis) & 1) * strides[axis];

            // The largest length keeps the lookup from its shortcuts for short tables.
            T value = T.Lookup(values + offset, int.MaxValue, lowestCorner);
            T.Store(corners + corner * T.Count, value);
        }
    }

    /// <summary>Interpolates along the last axis first. Each axis halves the corners, in place.</summary>
    [MethodImpl(Lanes.Inline)]
    private static T Blend<T>(double* corners, double* shares, int dimension)
        where T : struct, ILanes<T>
    {
        for (int axis = dimension - 1; axis >= 0; axis--)
        {
            int half = 1 << axis;
            T share = T.Load(shares + axis * T.Count);
            for (int corner = 0; corner < half; corner++)
            {
                T lower = T.Load(corners + corner * T.Count);
                T upper = T.Load(corners + (corner + half) * T.Count);
                T.Store(corners + corner * T.Count, T.MultiplyAdd(share, upper - lower, lower));
            }
        }
        return T.Load(corners);
    }

    [Conditional("CHECKED")]
    private void AssertCellsAreInTable<T>(T lowestCorner)
        where T : struct, ILanes<T>
    {
        double* offsets = stackalloc double[Lanes.Widest];
        T.Store(offsets, lowestCorner - Lanes.IndexZero);
        int toHighestCorner = strides.Sum();
        for (int lane = 0; lane < T.Count; lane++)
        {
            Kernel.Assert(double.IsInteger(offsets[lane]));
            Kernel.AssertWithin((long)offsets[lane], toHighestCorner + 1, Values.Length - Lanes.Widest);
        }
    }

    /// <summary>Widens the bounds by each candidate for an extreme that shares the point's earlier axes.</summary>
    /// <param name="bounds">The range of the values so far.</param>
    /// <param name="box">The range of each coordinate.</param>
    /// <param name="point">The candidate, whose coordinates are set up to this axis.</param>
    /// <param name="axis">The axis along which to choose next.</param>
    /// <param name="offset">That of the knots chosen so far; null if the point lies between knots.</param>
    private void Widen(ref Interval bounds, ReadOnlySpan<Interval> box, Span<double> point, int axis, int? offset)
    {
        if (axis == Axes.Length)
        {
            double value = Evaluate(point);
            bounds = new(Math.Min(bounds.Low, value), Math.Max(bounds.High, value));
            return;
        }

        double lowIndex = Index(axis, box[axis].Low);
        double highIndex = Index(axis, box[axis].High);
        int firstKnot = (int)Math.Ceiling(lowIndex);
        int lastKnot = (int)highIndex;

        // The faces of the box, where they lie between knots.
        point[axis] = box[axis].Low;
        if (lowIndex < firstKnot)
            Widen(ref bounds, box, point, axis + 1, offset: null);
        point[axis] = box[axis].High;
        if (highIndex > lastKnot && highIndex != lowIndex)
            Widen(ref bounds, box, point, axis + 1, offset: null);

        // The knots inside it. On a grid line along the last axis, their values lie side by side.
        if (axis == Axes.Length - 1 && offset is { } lineStart)
        {
            int knotCount = Math.Max(0, lastKnot - firstKnot + 1);
            bounds = Including(bounds, Values.AsSpan(lineStart + firstKnot, knotCount));
            return;
        }
        for (int knot = firstKnot; knot <= lastKnot; knot++)
        {
            point[axis] = Axes[axis][knot];
            Widen(ref bounds, box, point, axis + 1, offset + knot * strides[axis]);
        }
    }

    [MethodImpl(Lanes.Inline)]
    private static Interval Including(Interval bounds, ReadOnlySpan<double> values)
    {
        var (least, most) = bounds;
        foreach (double value in values)
        {
            if (value < least)
                least = value;
            if (value > most)
                most = value;
        }
        return new(least, most);
    }

    /// <summary>Interpolates along this axis and the later ones, in the slice that begins at an offset.</summary>
    private double Interpolate(ReadOnlySpan<double> point, int axis, int offset)
    {
        if (axis == Axes.Length)
            return Values[offset];

        double index = Index(axis, point[axis]);
        int cell = Math.Min((int)index, Axes[axis].Length - 2);
        double lower = Interpolate(point, axis + 1, offset + cell * strides[axis]);
        double upper = Interpolate(point, axis + 1, offset + (cell + 1) * strides[axis]);
        return index == cell + 1 ? upper : lower + (index - cell) * (upper - lower);
    }

    /// <summary>A coordinate in units of knots, held to the table's ends.</summary>
    private double Index(int axis, double coordinate)
    {
        double[] knots = Axes[axis];
        if (!(coordinate > knots[0]))
            return 0;
        if (coordinate >= knots[^1])
            return knots.Length - 1;

        int cell = SampleAxis.LastKnotUpTo(knots, coordinate);
        return cell + (coordinate - knots[cell]) / (knots[cell + 1] - knots[cell]);
    }
}
