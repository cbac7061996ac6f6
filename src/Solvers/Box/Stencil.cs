using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace MarkovianRobots;

/// <summary>A linear operator between components on a <see cref="BoxGrid"/>, as a list of simple terms applied line by line.</summary>
internal sealed unsafe class Stencil(BoxGrid grid, int[] parities)
{
    private readonly List<Term>[] rows = [.. parities.Select(_ => new List<Term>())];

    /// <summary>row += factor·weights·column, at each point; null weights are one.</summary>
    public void AddLocal(int row, int column, double factor, double[]? weights = null) =>
        Add(row, new(column, factor, weights, -1, 0, 0));

    /// <summary>row += factor·scales·(column[ahead] − column[behind]), with offsets along a slot, and a scale for each place on it.</summary>
    public void AddDifference(int row, int column, double factor, double[] scales, int slot, int ahead, int behind) =>
        Add(row, new(column, factor, scales, slot, ahead, behind));

    /// <summary>result = shift·state + the terms.</summary>
    public void Apply(double shift, double[] state, double[] result, int threads)
    {
        int lines = grid.Cells / grid.Shape[2],
            parts = Math.Min(lines, 8 * threads);
        Workers.For(parts, threads, part =>
            Lines(shift, state, result, part * lines / parts, (part + 1) * lines / parts)
        );
        for (int row = 0; row < rows.Length; row++)
            result.AsSpan(row * grid.Stride + grid.Cells, grid.Stride - grid.Cells).Clear();
    }

    /// <summary>The same point by point: the plain twin of <see cref="Apply"/>.</summary>
    public double At(double shift, double[] state, int row, int cell)
    {
        if (Enumerable.Range(0, 3).Any(slot => IsWall(row, slot) && grid.Along(cell, slot) == 0))
            return 0;
        return shift * state[row * grid.Stride + cell]
            + rows[row]
                .Sum(term =>
                {
                    double Value(int offset) =>
                        state[term.Column * grid.Stride + cell + Step(term, grid.Along(cell, term.Slot), offset)];
                    return term.Factor
                        * (
                            term.Slot < 0
                                ? (term.Weights?[cell] ?? 1) * state[term.Column * grid.Stride + cell]
                                : term.Weights![grid.Along(cell, term.Slot)] * (Value(term.Ahead) - Value(term.Behind))
                        );
                });
    }

    private void Add(int row, Term term)
    {
        int same = rows[row].FindIndex(other => other with { Factor = term.Factor } == term);
        if (same >= 0)
            rows[row][same] = term with { Factor = rows[row][same].Factor + term.Factor };
        else if (term.Factor != 0)
            rows[row].Add(term);
    }

    private bool IsWall(int component, int slot) => (parities[component] >> slot & 1) == 1 && !grid.IsPeriodic(slot);

    // Past a wall, a value at centres repeats. A value on faces wraps round to face 0, which is zero like the wall's own.
    [MethodImpl(Lanes.Inline)]
    private int Step(in Term term, int position, int offset)
    {
        int cells = grid.Shape[term.Slot];
        return grid.Strides[term.Slot]
            * (
                (uint)(position + offset) < (uint)cells ? offset
                : grid.IsPeriodic(term.Slot) || (parities[term.Column] >> term.Slot & 1) == 1 ? offset - offset * cells
                : 0
            );
    }

    [MethodImpl(Lanes.Hot)]
    private void Lines(double shift, double[] state, double[] result, int from, int to)
    {
        int length = grid.Shape[2];
        long stride = grid.Stride;
        fixed (
            double* input = state,
                output = result
        )
        {
            for (int line = from; line < to; line++)
            {
                int first = line * length,
                    outer = line / grid.Shape[1],
                    middle = line % grid.Shape[1];
                for (int row = 0; row < rows.Length; row++)
                {
                    double* target = output + row * stride + first;
                    new Span<double>(target, length).Clear();
                    if ((outer == 0 && IsWall(row, 0)) || (middle == 0 && IsWall(row, 1)))
                        continue;
                    if (shift != 0)
                        Vectors.AddScaled(target, shift, input + row * stride + first, length);
                    foreach (ref readonly var term in CollectionsMarshal.AsSpan(rows[row]))
                    {
                        double* source = input + term.Column * stride + first;
                        fixed (double* weights = term.Weights)
                        {
                            if (weights == null)
                            {
                                Vectors.AddScaled(target, term.Factor, source, length);
                            }
                            else if (term.Slot < 0)
                            {
                                Vectors.AddProduct(target, term.Factor, weights + first, source, length);
                            }
                            else if (term.Slot < 2)
                            {
                                int position = term.Slot == 0 ? outer : middle;
                                Vectors.AddDifference(
                                    target,
                                    term.Factor * weights[position],
                                    source + Step(term, position, term.Ahead),
                                    source + Step(term, position, term.Behind),
                                    length
                                );
                            }
                            else
                            {
                                Vectors.AddDifference(
                                    target + 1,
                                    term.Factor,
                                    weights + 1,
                                    source + 1 + term.Ahead,
                                    source + 1 + term.Behind,
                                    length - 2
                                );
                                for (int end = 0; end < length; end += length - 1)
                                    target[end] +=
                                        term.Factor
                                        * weights[end]
                                        * (
                                            source[end + Step(term, end, term.Ahead)]
                                            - source[end + Step(term, end, term.Behind)]
                                        );
                            }
                        }
                    }
                    if (IsWall(row, 2))
                        target[0] = 0;
                }
            }
        }
    }

    private readonly record struct Term(int Column, double Factor, double[]? Weights, int Slot, int Ahead, int Behind);
}
