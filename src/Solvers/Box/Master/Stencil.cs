using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace MarkovianRobots;

/// <summary>
/// A linear operator between components on a <see cref="BoxGrid"/>. Each row, a component of the result, is a short
/// list of terms, and each term reads one column, a component of the input: at the same place, or as the difference of
/// two places nearby.
/// </summary>
/// <remarks>
/// The terms are applied to one line along the inner axis at a time, which is contiguous: each term is then one vector
/// operation, and the line stays in the cache for all of them.
/// </remarks>
/// <param name="grid">The grid.</param>
/// <param name="parities">The parity of each component.</param>
/// <param name="workspace">Room for one vector, which is needed only if a speed varies.</param>
internal sealed class Stencil(BoxGrid grid, Parity[] parities, Lazy<double[]> workspace)
{
    /// <summary>The lines are dealt in more parts than threads, so that none waits long for another.</summary>
    private const int PartsPerThread = 8;

    private readonly Row[] rows = Array.ConvertAll(parities, parity => new Row(grid, parity));

    /// <summary>For each component, the speed in every cell by which it is carried; null unless that varies.</summary>
    private readonly double[]?[] speeds = new double[parities.Length][];

    private enum TermKind
    {
        /// <summary>factor·column.</summary>
        Constant,

        /// <summary>factor·column, times a weight for each cell.</summary>
        Weighted,

        /// <summary>A <see cref="Difference"/> along an outer axis, and so between two whole lines.</summary>
        BetweenLines,

        /// <summary>A <see cref="Difference"/> along the inner axis.</summary>
        WithinLine,
    }

    /// <summary>row += factor·weights·column, in each cell; null weights are one.</summary>
    public void AddLocal(int row, int column, double factor, double[]? weights = null) =>
        Add(row, new(weights is null ? TermKind.Constant : TermKind.Weighted, column, factor, weights));

    /// <summary>row += factor·(a difference of the column, times its speed in each cell if that is given).</summary>
    public void AddDifference(int row, int column, double factor, Difference difference, double[]? speed = null)
    {
        Kernel.Assert(speed is null || speeds[column] is null || speeds[column] == speed);
        speeds[column] ??= speed;
        int gridAxis = difference.GridAxis;
        var kind = gridAxis == BoxGrid.InnerAxis ? TermKind.WithinLine : TermKind.BetweenLines;
        var plus = NeighbourOf(column, gridAxis, difference.Plus);
        var minus = NeighbourOf(column, gridAxis, difference.Minus);
        Add(row, new(kind, column, factor, difference.Scales, gridAxis, plus, minus, IsCarried: speed is not null));
    }

    /// <summary>In some components, result = shift·state + the terms; zero where they vanish, and in padding.</summary>
    public void Apply(double shift, double[] state, double[] result, int[] components, int threads)
    {
        double[] carried = Carried(state, threads);
        int lines = grid.LinesAlong(BoxGrid.InnerAxis);
        int parts = Math.Min(lines, PartsPerThread * threads);
        Workers.For(parts, threads, part =>
            ApplyToLines(shift, state, carried, result, components, part * lines / parts, (part + 1) * lines / parts)
        );

        int padding = grid.ComponentLength - grid.Cells;
        foreach (int row in components)
            result.AsSpan(row * grid.ComponentLength + grid.Cells, padding).Clear();
    }

    /// <summary>One entry of the result: the plain twin of <see cref="Apply"/>.</summary>
    public double At(double shift, double[] state, int row, int cell)
    {
        if (grid.Mask(parities[row])[cell] == 0)
            return 0;

        double ValueOf(Term term)
        {
            int here = term.Column * grid.ComponentLength + cell;
            int position = grid.PositionOf(cell, term.GridAxis);
            double ValueAt(Neighbour neighbour)
            {
                int step = neighbour.StepFrom(position);
                return state[here + step] * (term.IsCarried ? speeds[term.Column]![cell + step] : 1);
            }

            double Scaled(double difference) => term.Weights![position] * difference;
            return term.Kind switch
            {
                TermKind.Constant => state[here],
                TermKind.Weighted => term.Weights![cell] * state[here],
                TermKind.BetweenLines or TermKind.WithinLine => Scaled(ValueAt(term.Plus) - ValueAt(term.Minus)),
            };
        }
        double terms = rows[row].Terms.Sum(term => term.Factor * ValueOf(term));
        return shift * state[row * grid.ComponentLength + cell] + terms;
    }

    /// <summary>Adds a difference along the line. Only the two end cells can reach past an edge.</summary>
    [MethodImpl(Lanes.Inline)]
    private static void AddWithinLine(in Term term, RawSpan<double> target, RawSpan<double> source)
    {
        var scales = new RawSpan<double>(term.Weights);
        int inside = target.Length - 2;
        var plus = source.Slice(1 + term.Plus.Step, inside);
        var minus = source.Slice(1 + term.Minus.Step, inside);
        Vectors.AddDifference(target.Slice(1, inside), term.Factor, scales.Slice(1, inside), plus, minus);

        int last = target.Length - 1;
        for (int end = 0; end <= last; end += last)
        {
            double difference = source[end + term.Plus.StepFrom(end)] - source[end + term.Minus.StepFrom(end)];
            target[end] += term.Factor * scales[end] * difference;
        }
    }

    /// <summary>Adds a term's values on a line to that line of its row.</summary>
    [MethodImpl(Lanes.Inline)]
    private static void AddTerm(in Term term, in Line line, RawSpan<double> target, RawSpan<double> input, nint start)
    {
        int length = target.Length;
        if (term.Kind == TermKind.Constant)
        {
            Vectors.AddScaled(target, term.Factor, input.Slice(start, length));
        }
        else if (term.Kind == TermKind.Weighted)
        {
            var weights = new RawSpan<double>(term.Weights).Slice(line.FirstCell, length);
            Vectors.AddProduct(target, term.Factor, weights, input.Slice(start, length));
        }
        else if (term.Kind == TermKind.BetweenLines)
        {
            int position = term.GridAxis == 0 ? line.OuterPosition : line.MiddlePosition;
            var plus = input.Slice(start + term.Plus.StepFrom(position), length);
            var minus = input.Slice(start + term.Minus.StepFrom(position), length);
            Vectors.AddDifference(target, term.Factor * term.Weights![position], plus, minus);
        }
        else
        {
            Kernel.Assert(term.Kind == TermKind.WithinLine);
            AddWithinLine(term, target, input.Slice(start, length));
        }
    }

    /// <summary>Each component whose speed varies, times that speed. It is valid until the next call.</summary>
    private double[] Carried(double[] state, int threads)
    {
        if (Array.TrueForAll(speeds, speed => speed is null))
            return [];

        double[] products = workspace.Value;
        Workers.For(speeds.Length, threads, component =>
        {
            if (speeds[component] is not { } speed)
                return;

            var product = grid.Component(products, component);
            grid.Component(state, component).CopyTo(product);
            Vectors.Multiply(product, speed);
        });
        return products;
    }

    [MethodImpl(Lanes.Hot)]
    private void ApplyToLines(
        double shift,
        double[] state,
        double[] carried,
        double[] result,
        int[] components,
        int fromLine,
        int toLine
    )
    {
        var input = new RawSpan<double>(state);
        var carriedInput = new RawSpan<double>(carried);
        var output = new RawSpan<double>(result);
        int length = grid.Shape[BoxGrid.InnerAxis];
        nint componentLength = grid.ComponentLength;
        for (int index = fromLine; index < toLine; index++)
        {
            var line = new Line(index * length, index / grid.Shape[1], index % grid.Shape[1]);
            foreach (int component in components)
            {
                var row = rows[component];
                nint start = component * componentLength + line.FirstCell;
                var target = output.Slice(start, length);
                target.Clear();
                if (row.VanishesOn(line))
                    continue;
                if (shift != 0)
                    Vectors.AddScaled(target, shift, input.Slice(start, length));
                foreach (ref readonly var term in CollectionsMarshal.AsSpan(row.Terms))
                {
                    var source = term.IsCarried ? carriedInput : input;
                    AddTerm(term, line, target, source, term.Column * componentLength + line.FirstCell);
                }
                if (row.ZeroAtFirst[BoxGrid.InnerAxis] == 0)
                    target[0] = 0;
                if (row.ZeroAtLast[BoxGrid.InnerAxis] != Row.Nowhere)
                    target[length - 1] = 0;
            }
        }
    }

    /// <summary>Terms that differ only in their factors become one.</summary>
    private void Add(int row, Term term)
    {
        List<Term> terms = rows[row].Terms;
        int alike = terms.FindIndex(other => other with { Factor = term.Factor } == term);
        if (alike >= 0)
            terms[alike] = term with { Factor = terms[alike].Factor + term.Factor };
        else if (term.Factor != 0)
            terms.Add(term);
    }

    /// <summary>How to find a column's value one cell down or up an axis, or in the cell itself.</summary>
    private Neighbour NeighbourOf(int column, int gridAxis, int offset)
    {
        Kernel.Assert(offset is >= -1 and <= 1);
        var end = offset < 0 ? End.Low : End.High;
        int step = offset * grid.Strides[gridAxis];
        int toOtherEnd = step - step * grid.Shape[gridAxis];

        // Past a mirror lies a centre's own value, or the last face, which is not stored but is zero like the first.
        // A ghost stands for what lies past both ends.
        bool isOwnImage =
            !grid.Edges[gridAxis].IsRing && !grid.HasGhost(gridAxis) && !parities[column].IsOddAlong(gridAxis);
        int pastEnd = isOwnImage ? 0 : toOtherEnd;
        return new(step, grid.Meshes[gridAxis].CellAt(end), pastEnd);
    }

    /// <summary>scale·(u[i + Plus] − u[i + Minus]) at each position i along a grid axis.</summary>
    /// <param name="GridAxis">The axis.</param>
    /// <param name="Scales">The scale at each position.</param>
    /// <param name="Plus">−1, 0 or 1.</param>
    /// <param name="Minus">−1, 0 or 1.</param>
    public readonly record struct Difference(int GridAxis, double[] Scales, int Plus, int Minus);

    /// <summary>The way in memory to a neighbour: one step, but another from the end where that would leave.</summary>
    private readonly record struct Neighbour(int Step, int EndPosition, int StepFromEnd)
    {
        [MethodImpl(Lanes.Inline)]
        public int StepFrom(int position) => position == EndPosition ? StepFromEnd : Step;
    }

    /// <summary>A term. Its weights are by cell if it is local, and its difference's scales otherwise.</summary>
    private readonly record struct Term(
        TermKind Kind,
        int Column,
        double Factor,
        double[]? Weights,
        int GridAxis = 0,
        Neighbour Plus = default,
        Neighbour Minus = default,
        bool IsCarried = false
    );

    /// <summary>A line along the inner axis, and its positions along grid axes 0 and 1.</summary>
    private readonly record struct Line(int FirstCell, int OuterPosition, int MiddlePosition);

    private sealed class Row(BoxGrid grid, Parity parity)
    {
        public const int Nowhere = -1;

        public List<Term> Terms { get; } = [];

        // For each grid axis, the first and the last position if the component is held at zero there.
        public int[] ZeroAtFirst { get; } = HeldAt(grid, parity, End.Low);
        public int[] ZeroAtLast { get; } = HeldAt(grid, parity, End.High);

        [MethodImpl(Lanes.Inline)]
        public bool VanishesOn(in Line line) =>
            line.OuterPosition == ZeroAtFirst[0]
            || line.OuterPosition == ZeroAtLast[0]
            || line.MiddlePosition == ZeroAtFirst[1]
            || line.MiddlePosition == ZeroAtLast[1];

        private static int[] HeldAt(BoxGrid grid, Parity parity, End end) =>
            [
                .. grid.Meshes.Select(
                    (mesh, gridAxis) => grid.Vanishes(parity, gridAxis, end) ? mesh.CellAt(end) : Nowhere
                ),
            ];
    }
}
