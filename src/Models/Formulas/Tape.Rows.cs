using System.Buffers;
using System.Runtime.CompilerServices;

namespace MarkovianRobots;

// Vector evaluation. Each slot of the tape is a row, with one value for each point. A step runs over its whole row,
// so its dispatch is paid once a row.
internal sealed unsafe partial class Tape
{
    // The points that are evaluated together. A long tape takes fewer, to keep its rows small. All three are empirical.
    private const int UsualBatch = 256;
    private const int LongTapeBatch = 16;
    private const int LongTapeSlots = 2000;

    private Pass[]? passes;

    /// <summary>Every formula at many points.</summary>
    /// <param name="count">The number of points.</param>
    /// <param name="coordinates">For each variable: its value at each point, or one value for all points.</param>
    /// <returns>For each formula, its value at each point.</returns>
    public double[][] Evaluate(int count, params double[][] coordinates)
    {
        var results = new double[Outputs.Length][];
        for (int output = 0; output < results.Length; output++)
            results[output] = new double[count];
        Evaluate(count, coordinates, results);
        return results;
    }

    /// <summary>The same, into the caller's arrays.</summary>
    public void Evaluate(int count, double[][] coordinates, double[][] results)
    {
        int batch = Slots > LongTapeSlots ? LongTapeBatch : UsualBatch;
        int stride = Math.Min(Lanes.Padded(count), batch);
        double[] memory = ArrayPool<double>.Shared.Rent(Slots * stride);
        fixed (double* start = memory)
        {
            var rows = new RowBlock(new Row(start, Slots * stride), stride);
            FillConstants(rows);
            for (int first = 0; first < count; first += stride)
            {
                int points = Math.Min(stride, count - first);
                for (int input = 0; input < Inputs; input++)
                    FillInput(memory.AsSpan(input * stride, stride), coordinates[input], first, points);

                if (Lanes.HasWide)
                    Run<WideLanes>(rows, Lanes.Padded(points));
                else
                    Run<PortableLanes>(rows, Lanes.Padded(points));

                for (int output = 0; output < Outputs.Length; output++)
                    memory.AsSpan(Outputs[output] * stride, points).CopyTo(results[output].AsSpan(first));
            }
        }
        ArrayPool<double>.Shared.Return(memory);
    }

    /// <summary>Prepares <see cref="Slots"/> rows for any number of runs.</summary>
    public void FillConstants(RowBlock rows)
    {
        for (int slot = Inputs; slot < steps.Length; slot++)
        {
            if (steps[slot].Operation == Operation.Constant)
                rows[slot].AsSpan(rows.Stride).Fill(steps[slot].Value);
        }
    }

    /// <summary>Computes every row from the first <see cref="Inputs"/> rows.</summary>
    /// <param name="rows">One row for each slot, with the constants filled in.</param>
    /// <param name="count">The number of points, a multiple of the lanes.</param>
    [MethodImpl(Lanes.Hot)]
    public void Run<T>(RowBlock rows, int count)
        where T : struct, ILanes<T>
    {
        Kernel.Assert(count % T.Count == 0 && count <= rows.Stride);
        passes ??= PlanPasses();
        foreach (ref readonly var pass in passes.AsSpan())
        {
            Row a = rows[pass.A];
            Row b = rows[pass.B];
            Row target = rows[pass.Slot];
            switch (pass.Operation)
            {
                case Operation.Multiply when pass.Addend != Pass.NoAddend:
                    Row addend = rows[pass.Addend];
                    for (nint i = 0; i < count; i += T.Count)
                        target.Store(i, T.MultiplyAdd(a.Load<T>(i), b.Load<T>(i), addend.Load<T>(i)));
                    break;
                case Operation.Add:
                    for (nint i = 0; i < count; i += T.Count)
                        target.Store(i, a.Load<T>(i) + b.Load<T>(i));
                    break;
                case Operation.Subtract:
                    for (nint i = 0; i < count; i += T.Count)
                        target.Store(i, a.Load<T>(i) - b.Load<T>(i));
                    break;
                case Operation.Multiply:
                    for (nint i = 0; i < count; i += T.Count)
                        target.Store(i, a.Load<T>(i) * b.Load<T>(i));
                    break;
                case Operation.Divide:
                    for (nint i = 0; i < count; i += T.Count)
                        target.Store(i, a.Load<T>(i) / b.Load<T>(i));
                    break;
                case Operation.External:
                    ref readonly var step = ref steps[pass.Slot];
                    step.External!.Evaluate<T>(rows, step.Arguments!, target, count);
                    break;
                default:
                    RowFunctions<T>.Apply(pass.Operation, a, b, target, count);
                    break;
            }
        }
    }

    private static void FillInput(Span<double> row, double[] values, int first, int points)
    {
        if (values.Length <= 1)
        {
            row.Fill(values[0]);
            return;
        }
        values.AsSpan(first, points).CopyTo(row);

        // Padding repeats a real point, so that a delegate is never called outside its domain.
        row[points..].Fill(row[0]);
    }

    /// <summary>The steps that need a pass over the rows. A product that only feeds a sum shares its pass.</summary>
    private Pass[] PlanPasses()
    {
        int[] uses = CountUses();
        bool IsLoneProduct(int slot) => steps[slot].Operation == Operation.Multiply && uses[slot] == 1;

        // Backwards, so that a sum claims its product before the product gets a pass of its own.
        List<Pass> planned = [];
        for (int slot = steps.Length - 1; slot >= Inputs; slot--)
        {
            var step = steps[slot];
            if (step.Operation == Operation.Constant || uses[slot] == 0)
                continue;

            bool fuses = step.Operation == Operation.Add && (IsLoneProduct(step.A) || IsLoneProduct(step.B));
            if (!fuses)
            {
                planned.Add(new(step.Operation, slot, step.A, step.B, Pass.NoAddend));
                continue;
            }
            var (product, addend) = IsLoneProduct(step.B) ? (step.B, step.A) : (step.A, step.B);
            planned.Add(new(Operation.Multiply, slot, steps[product].A, steps[product].B, addend));
            uses[product] = 0;
        }
        planned.Reverse();
        return [.. planned];
    }

    /// <summary>How often each slot is read, by a step or as an output.</summary>
    private int[] CountUses()
    {
        var uses = new int[steps.Length];
        foreach (int slot in Outputs)
            uses[slot]++;
        foreach (var step in steps)
        {
            foreach (int slot in step.Arguments ?? [])
                uses[slot]++;

            // Arithmetic and the built-in functions come after External in the enum.
            if (step.Operation > Operation.External)
            {
                uses[step.A]++;
                uses[step.B]++;
            }
        }
        return uses;
    }

    /// <summary>
    /// One loop over the points: row Slot = Operation(row A, row B), plus row Addend after a product.
    /// </summary>
    private readonly record struct Pass(Operation Operation, int Slot, int A, int B, int Addend)
    {
        public const int NoAddend = -1;
    }
}
