namespace MarkovianRobots;

/// <summary>A sparse matrix that acts along one axis of a block of values, whose last axis varies fastest.</summary>
internal sealed class SparseAxisMatrix(int rows, int columns)
{
    public List<Entry>[] Rows { get; } = [.. Enumerable.Range(0, rows).Select(_ => new List<Entry>())];

    public int Columns => columns;

    /// <summary>A block after one matrix along each of its axes.</summary>
    public static double[] ApplyAll(SparseAxisMatrix[] matrices, double[] block)
    {
        int outer = 1;
        foreach (var matrix in matrices)
        {
            block = matrix.Apply(block, outer);
            outer *= matrix.Rows.Length;
        }
        return block;
    }

    public void Add(int row, int column, double value)
    {
        int known = Rows[row].FindIndex(entry => entry.Column == column);
        if (known < 0)
            Rows[row].Add(new(column, value));
        else
            Rows[row][known] = new(column, Rows[row][known].Value + value);
    }

    public SparseAxisMatrix Times(SparseAxisMatrix right)
    {
        var product = new SparseAxisMatrix(rows, right.Columns);
        for (int row = 0; row < rows; row++)
        {
            foreach (var (middle, value) in Rows[row])
                right.Rows[middle].ForEach(entry => product.Add(row, entry.Column, value * entry.Value));
        }
        return product;
    }

    /// <summary>The transpose, with a factor for each of this matrix's rows and a divisor for each column.</summary>
    public SparseAxisMatrix Adjoint(double[] factors, double[] divisors)
    {
        var adjoint = new SparseAxisMatrix(columns, rows);
        for (int row = 0; row < rows; row++)
        {
            foreach (var (column, value) in Rows[row])
                adjoint.Rows[column].Add(new(row, factors[row] * value / divisors[column]));
        }
        return adjoint;
    }

    /// <param name="block">The values.</param>
    /// <param name="outer">The product of the block's lengths along the axes before this one.</param>
    public double[] Apply(double[] block, int outer = 1)
    {
        int inner = block.Length / (outer * columns);
        var result = new double[outer * rows * inner];
        for (int line = 0; line < outer * rows; line++)
        {
            int first = line / rows * columns;
            foreach (var (column, value) in Rows[line % rows])
            {
                if (inner == 1)
                    result[line] += value * block[first + column];
                else
                    Vectors.AddScaled(
                        result.AsSpan(line * inner, inner),
                        value,
                        block.AsSpan((first + column) * inner)
                    );
            }
        }
        return result;
    }

    public readonly record struct Entry(int Column, double Value);
}
