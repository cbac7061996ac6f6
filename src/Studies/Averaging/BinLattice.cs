namespace MarkovianRobots;

/// <summary>A density P and a field c on the same bins, which give the mean of c over the robots.</summary>
/// <remarks>
/// Over a bin, the mean of P·c is the product of the two means plus their covariance. That is taken as β·var c, where
/// β = Σ ΔP·Δc / Σ Δc² over the steps to the neighbouring bins. The error is of fourth order in the bins' width if both
/// are smooth, and there is none at a jump between two levels.
/// </remarks>
internal sealed class BinLattice(int[] counts, BinLattice.Cell[] cells)
{
    /// <summary>For each bin, the sum of the squared steps to its neighbours.</summary>
    public static double[] SquaredSteps(int[] counts, double[] values) => StepProducts(counts, values, values);

    /// <summary>The mean of the field over the robots; NaN if there are none.</summary>
    public double Mean()
    {
        double[] fields = Array.ConvertAll(cells, cell => cell.Field);
        double[] products = StepProducts(counts, Array.ConvertAll(cells, cell => cell.Density), fields);
        double[] squares = SquaredSteps(counts, fields);

        double mass = 0;
        double sum = 0;
        foreach (var (bin, cell) in cells.Index())
        {
            // Steps that are smaller than the spread within the bin say little of β.
            double slope = cell.Variance > 0 ? products[bin] / Math.Max(squares[bin], cell.Variance) : 0;
            mass += cell.Volume * cell.Density;
            sum += cell.Volume * (cell.Density * cell.Field + slope * cell.Variance);
        }
        return sum / mass;
    }

    /// <summary>The same with bins joined in pairs along an axis. An odd last one stays as it is.</summary>
    public BinLattice Merged(int axis)
    {
        int count = counts[axis];
        int stride = Stride(counts, axis);
        List<Cell> merged = [];
        for (int bin = 0; bin < cells.Length; bin++)
        {
            int along = bin / stride % count;
            if (along % 2 == 0)
                merged.Add(along + 1 < count ? cells[bin].JoinedWith(cells[bin + stride]) : cells[bin]);
        }

        int[] fewer = [.. counts];
        fewer[axis] = (count + 1) / 2;
        return new(fewer, [.. merged]);
    }

    private static int Stride(int[] counts, int axis) => counts.Skip(axis + 1).Aggregate(1, (a, b) => a * b);

    private static double[] StepProducts(int[] counts, double[] one, double[] other)
    {
        var sums = new double[one.Length];
        foreach (var (axis, count) in counts.Index())
        {
            int stride = Stride(counts, axis);
            for (int bin = 0; bin < sums.Length; bin++)
            {
                if (bin / stride % count == count - 1)
                    continue;

                int next = bin + stride;
                double product = (one[next] - one[bin]) * (other[next] - other[bin]);
                sums[bin] += product;
                sums[next] += product;
            }
        }
        return sums;
    }

    /// <summary>One bin: its volume in any unit, the means of P and c, and the variance of c.</summary>
    public readonly record struct Cell(double Volume, double Density, double Field, double Variance)
    {
        public Cell JoinedWith(Cell other)
        {
            double volume = Volume + other.Volume;
            double share = other.Volume / volume;
            double Mixed(double own, double its) => own + share * (its - own);
            double between = share * (1 - share) * Math.Pow(other.Field - Field, 2);
            double variance = Mixed(Variance, other.Variance) + between;
            return new(volume, Mixed(Density, other.Density), Mixed(Field, other.Field), variance);
        }
    }
}
