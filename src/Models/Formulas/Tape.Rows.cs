using System.Buffers;
using System.Runtime.CompilerServices;

namespace MarkovianRobots;

// Vector evaluation. Each step runs over a whole row of points, so its dispatch is paid once a row.
internal sealed unsafe partial class Tape
{
    private Pass[]? passes;

    /// <summary>Every formula at <paramref name="count"/> points; one array of coordinates for each variable, or one value for all points.</summary>
    public double[][] Evaluate(int count, params double[][] coordinates)
    {
        var results = new double[Outputs.Length][];
        for (int i = 0; i < results.Length; i++)
            results[i] = new double[count];
        Evaluate(count, coordinates, results);
        return results;
    }

    public void Evaluate(int count, double[][] coordinates, double[][] results)
    {
        int stride = Math.Min(Lanes.Padded(count), Slots > 2000 ? 16 : 256);
        double[] memory = ArrayPool<double>.Shared.Rent(Slots * stride);
        fixed (double* rows = memory)
        {
            FillConstants(rows, stride);
            for (int first = 0; first < count; first += stride)
            {
                int length = Math.Min(stride, count - first);
                for (int input = 0; input < Inputs; input++)
                {
                    // Padding repeats a real point, so that a delegate is never called outside its domain.
                    var row = memory.AsSpan(input * stride, stride);
                    if (coordinates[input].Length > 1)
                        coordinates[input].AsSpan(first, length).CopyTo(row);
                    if (coordinates[input].Length > 1)
                        row[length..].Fill(row[0]);
                    else
                        row.Fill(coordinates[input][0]);
                }
                if (Lanes.HasWide)
                    Run<WideLanes>(rows, stride, Lanes.Padded(length));
                else
                    Run<PortableLanes>(rows, stride, Lanes.Padded(length));
                for (int i = 0; i < Outputs.Length; i++)
                    memory.AsSpan(Outputs[i] * stride, length).CopyTo(results[i].AsSpan(first));
            }
        }
        ArrayPool<double>.Shared.Return(memory);
    }

    /// <summary>Prepares <see cref="Slots"/> rows for any number of calls to <see cref="Run"/>.</summary>
    public void FillConstants(double* rows, int stride)
    {
        for (int i = Inputs; i < steps.Length; i++)
        {
            if (steps[i].Operation == Operation.Constant)
                new Span<double>(rows + i * stride, stride).Fill(steps[i].Value);
        }
    }

    /// <summary>Computes every row from the first <see cref="Inputs"/>. The count is a multiple of the lanes.</summary>
    [MethodImpl(Lanes.Hot)]
    public void Run<T>(double* rows, int stride, int count)
        where T : struct, ILanes<T>
    {
        foreach (ref readonly var pass in (passes ??= Passes()).AsSpan())
        {
            double* a = rows + pass.A * stride,
                b = rows + pass.B * stride,
                target = rows + pass.Slot * stride;
            switch (pass.Operation)
            {
                case Operation.Multiply when pass.Addend >= 0:
                    double* addend = rows + pass.Addend * stride;
                    for (nint i = 0; i < count; i += T.Count)
                        T.Store(target + i, T.MultiplyAdd(T.Load(a + i), T.Load(b + i), T.Load(addend + i)));
                    break;
                case Operation.Add:
                    for (nint i = 0; i < count; i += T.Count)
                        T.Store(target + i, T.Load(a + i) + T.Load(b + i));
                    break;
                case Operation.Subtract:
                    for (nint i = 0; i < count; i += T.Count)
                        T.Store(target + i, T.Load(a + i) - T.Load(b + i));
                    break;
                case Operation.Multiply:
                    for (nint i = 0; i < count; i += T.Count)
                        T.Store(target + i, T.Load(a + i) * T.Load(b + i));
                    break;
                case Operation.Divide:
                    for (nint i = 0; i < count; i += T.Count)
                        T.Store(target + i, T.Load(a + i) / T.Load(b + i));
                    break;
                case Operation.External:
                    steps[pass.Slot].External!.Evaluate<T>(rows, stride, steps[pass.Slot].Arguments!, target, count);
                    break;
                default:
                    RowFunctions<T>.Apply(pass.Operation, a, b, target, count);
                    break;
            }
        }
    }

    // The steps that need a pass over the rows. A product that only feeds a sum shares that sum's pass.
    private Pass[] Passes()
    {
        var uses = new int[steps.Length];
        foreach (int slot in Outputs)
            uses[slot]++;
        foreach (var step in steps)
        {
            foreach (int slot in step.Arguments ?? (step.Operation > Operation.External ? [step.A, step.B] : []))
                uses[slot]++;
        }
        List<Pass> found = [];
        for (int slot = steps.Length - 1; slot >= Inputs; slot--)
        {
            var (operation, a, b, _, _, _) = steps[slot];
            if (operation == Operation.Constant || uses[slot] == 0)
                continue;
            if (operation == Operation.Add && steps[b].Operation == Operation.Multiply && uses[b] == 1)
                (a, b) = (b, a);
            bool fuses = operation == Operation.Add && steps[a].Operation == Operation.Multiply && uses[a] == 1;
            if (fuses)
                uses[a] = 0;
            found.Add(
                fuses ? new(Operation.Multiply, slot, steps[a].A, steps[a].B, b) : new(operation, slot, a, b, -1)
            );
        }
        found.Reverse();
        return [.. found];
    }

    private readonly record struct Pass(Operation Operation, int Slot, int A, int B, int Addend);
}
