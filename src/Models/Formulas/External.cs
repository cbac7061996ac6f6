namespace MarkovianRobots;

/// <summary>A function inside a formula that is not written in the formula language.</summary>
internal abstract class External
{
    /// <summary>The most arguments of such a function: enough for x, y, z and t.</summary>
    public const int MostArguments = 4;

    /// <summary>What a printed formula calls it.</summary>
    public abstract string Name { get; }

    /// <summary>Whether <see cref="Bounds"/> is only a guess from samples.</summary>
    public abstract bool IsSampled { get; }

    public abstract double Evaluate(ReadOnlySpan<double> arguments);

    /// <summary>Encloses the values over a box of arguments.</summary>
    public abstract Interval Bounds(ReadOnlySpan<Interval> arguments);

    /// <summary>Evaluates a row of points, by default one by one.</summary>
    /// <param name="rows">The rows of a <see cref="Tape"/>, one for each of its slots.</param>
    /// <param name="slots">For each argument, the row that holds it.</param>
    /// <param name="target">The row that receives the values.</param>
    /// <param name="count">The number of points: a multiple of the lanes, and at most the length of a row.</param>
    public virtual void Evaluate<T>(RowBlock rows, int[] slots, Row target, int count)
        where T : struct, ILanes<T>
    {
        Kernel.AssertWithin(0, count, rows.Stride);
        Span<double> point = stackalloc double[slots.Length];
        for (int lane = 0; lane < count; lane++)
        {
            for (int i = 0; i < point.Length; i++)
                point[i] = rows[slots[i]][lane];
            target[lane] = Evaluate(point);
        }
    }
}
