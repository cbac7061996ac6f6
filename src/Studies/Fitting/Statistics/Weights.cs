using MathNet.Numerics.LinearAlgebra;

namespace MarkovianRobots;

/// <summary>
/// Turns residuals into independent ones of unit variance: z = L⁻¹·r, where L·Lᵀ is the covariance of a block's means.
/// That comes from the scatter among batches, and blocks are taken as independent. Imperfect weights cost some
/// precision, but neither bias an estimate nor shrink its error bar.
/// </summary>
internal sealed class Weights
{
    /// <summary>A probe with fewer terms in a block is far from Gaussian, and gets no weight.</summary>
    private const int FewestTerms = 30;

    /// <summary>More batches than this add nothing but work.</summary>
    private const int MostBatches = 3000;

    /// <summary>The covariance of all cells together counts as so many of a cell's batches for each probe.</summary>
    private const double PooledBatchesPerProbe = 1.5;

    /// <summary>
    /// Each variance is raised by this share at least. Otherwise a fit would lean on tiny differences between similar
    /// probes, which no real swimmer obeys.
    /// </summary>
    private const double LeastRidge = 0.003;

    /// <summary>And by this share of the probes per batch, since few batches underrate the small variances.</summary>
    private const double RidgePerShortage = 0.3;

    /// <summary>The variance of one term of a probe that hardly varies.</summary>
    private const double LeastVariance = 1e-5;

    private readonly ProbeLayout layout;

    /// <summary>L⁻¹ by block, with zeros for the probes that have no weight.</summary>
    private readonly double[][,] whitening;

    /// <param name="measured">The tracks whose residuals are to be weighted.</param>
    /// <param name="scatter">The tracks whose scatter counts: the same, or simulated ones.</param>
    /// <param name="workforce">The threads.</param>
    /// <param name="modelError">
    /// How far each mean may be off however many its terms. Without it the shortest steps, being the most numerous,
    /// would decide a fit that cannot match all scales.
    /// </param>
    public Weights(Evidence measured, Evidence scatter, Workforce workforce, double modelError = 0)
    {
        layout = measured.Layout;
        var spreads = workforce.Map(layout.Blocks.Count, block => Spread.Of(scatter, block));
        double[,] Whitening(int block)
        {
            var alike = spreads.Where((_, other) => layout.Blocks[other].Probes == layout.Blocks[block].Probes);
            var covariance = Covariance(spreads[block], alike.Aggregate(Spread.Sum));
            var terms = CreateVector.Dense(measured.Totals[block].Counts);
            covariance.SetDiagonal(covariance.Diagonal() + modelError * modelError * terms);
            return Invert(covariance, measured.Totals[block]);
        }
        whitening = workforce.Map(layout.Blocks.Count, Whitening);
        Count = measured.Totals.Sum(total => total.Counts.Count(terms => terms >= FewestTerms));
    }

    /// <summary>The statistics that have weight.</summary>
    public int Count { get; }

    public double[] Whiten(double[] residuals)
    {
        var white = new double[residuals.Length];
        for (int index = 0; index < whitening.Length; index++)
        {
            var block = layout.Blocks[index];
            double[,] matrix = whitening[index];
            for (int row = 0; row < block.Count; row++)
            {
                double sum = 0;
                for (int column = 0; column <= row; column++)
                    sum += matrix[row, column] * residuals[block.Start + column];
                white[block.Start + row] = sum;
            }
        }
        return white;
    }

    /// <summary>The covariance of single terms, with their correlation in time included.</summary>
    private static Matrix<double> Covariance(Spread own, Spread pooled)
    {
        int probes = own.Terms.Count;
        double borrowed = Math.Min(1, PooledBatchesPerProbe * probes / Math.Max(1, pooled.Batches));
        var products = own.Products + borrowed * pooled.Products;
        var terms = own.Terms + borrowed * pooled.Terms;
        double ridge = LeastRidge + RidgePerShortage * Math.Pow(probes / Math.Max(1.0, pooled.Batches), 2);

        var roots = terms.Map(count => Math.Sqrt(Math.Max(1, count)), Zeros.Include);
        var covariance = products.PointwiseDivide(roots.OuterProduct(roots));
        for (int probe = 0; probe < probes; probe++)
        {
            // A probe lies between −1 and 1, so one with too few terms to tell gets that variance.
            double floor = terms[probe] < FewestTerms ? 1 : LeastVariance;
            covariance[probe, probe] = (1 + ridge) * covariance[probe, probe] + floor;
        }
        return covariance;
    }

    private static double[,] Invert(Matrix<double> covariance, Tally total)
    {
        int probes = total.Counts.Length;
        var inverse = new double[probes, probes];
        int[] used = [.. Enumerable.Range(0, probes).Where(probe => total.Counts[probe] >= FewestTerms)];
        if (used.Length == 0)
            return inverse;

        var ofUsed = CreateMatrix.Dense(used.Length, used.Length, (row, column) => covariance[used[row], used[column]]);
        var inverseFactor = ofUsed.Cholesky().Factor.Inverse();
        for (int row = 0; row < used.Length; row++)
        {
            for (int column = 0; column <= row; column++)
                inverse[used[row], used[column]] = inverseFactor[row, column] * Math.Sqrt(total.Counts[used[column]]);
        }
        return inverse;
    }

    /// <summary>Over batches: the sums of the products of two probes' excesses, and of each probe's terms.</summary>
    private sealed record Spread(Matrix<double> Products, Vector<double> Terms, int Batches)
    {
        public static Spread Of(Evidence evidence, int block)
        {
            var total = evidence.Totals[block];
            int probes = total.Sums.Length;
            var products = new double[probes, probes];
            var terms = CreateVector.Dense<double>(probes);
            var excess = new double[probes];
            int batches = 0;
            foreach (var batch in evidence.Batches(block).Take(MostBatches))
            {
                batches++;
                for (int row = 0; row < probes; row++)
                {
                    excess[row] = batch.Excess(row, total.Mean(row));
                    terms[row] += batch.Counts[row];
                    for (int column = 0; column <= row; column++)
                        products[row, column] += excess[row] * excess[column];
                }
            }

            double Symmetric(int row, int column) => products[Math.Max(row, column), Math.Min(row, column)];
            return new(CreateMatrix.Dense(probes, probes, Symmetric), terms, batches);
        }

        public static Spread Sum(Spread a, Spread b) =>
            new(a.Products + b.Products, a.Terms + b.Terms, a.Batches + b.Batches);
    }
}
