using System.Runtime.CompilerServices;
using MathNet.Numerics.LinearAlgebra;

namespace MarkovianRobots;

/// <summary>
/// Applies exp(A) to the weights of rays, where A is a square matrix of rates times a duration, by rows.
/// </summary>
internal static class RayExponential
{
    /// <summary>With a larger shift, the first weight of the series would underflow.</summary>
    private const double MostShift = 500;

    private const double LeastShift = 0.05;
    private const double LeastWeight = 1e-17;

    /// <summary>The series has about so many terms more than twice its shift.</summary>
    private const double ExtraTerms = 12;

    // Empirical costs, in the units of Discretisation.Work.
    private const double WorkPerEntry = 2;
    private const double WorkPerSquaring = 10_000;
    private const double WorkPerCube = 30;

    /// <summary>vector = matrix·vector.</summary>
    [MethodImpl(Lanes.Hot)]
    public static void Multiply(ReadOnlySpan<double> matrix, Span<double> vector)
    {
        Span<double> product = stackalloc double[vector.Length];
        for (int row = 0; row < vector.Length; row++)
        {
            for (int column = 0; column < vector.Length; column++)
                product[row] += matrix[row * vector.Length + column] * vector[column];
        }
        product.CopyTo(vector);
    }

    /// <summary>Takes a series or squares the matrix, whichever is cheaper, and returns the work.</summary>
    [MethodImpl(Lanes.Hot)]
    public static double Apply(double[] exponent, ReadOnlySpan<double[]> vectors)
    {
        int size = vectors[0].Length;
        if (size == 1)
        {
            vectors[0][0] *= Math.Exp(exponent[0]);
            return 0;
        }

        double shift = LeastShift;
        for (int i = 0; i < size; i++)
            shift = Math.Max(shift, Math.Abs(exponent[i * size + i]));
        int entries = exponent.Length - exponent.AsSpan().Count(0.0);
        double bySeries = WorkPerEntry * vectors.Length * (2 * shift + ExtraTerms) * (entries + 2 * size);
        double bySquaring = WorkPerSquaring + WorkPerCube * size * exponent.Length;
        if (shift < MostShift && bySeries < bySquaring)
        {
            var sparse = Sparse(exponent, size, entries, shift);
            foreach (double[] vector in vectors)
                ApplySeries(sparse, shift, vector);
            return bySeries + WorkPerEntry * exponent.Length;
        }

        var generator = Matrix<double>.Build.DenseOfRowMajor(size, size, exponent);
        double[] exponential = MatrixExponential.Of(generator, time: 1).ToRowMajorArray();
        foreach (double[] vector in vectors)
            Multiply(exponential, vector);
        return bySquaring;
    }

    [MethodImpl(Lanes.Hot)]
    private static Entry[] Sparse(double[] matrix, int size, int count, double divisor)
    {
        var entries = new Entry[count];
        for (int index = 0; index < matrix.Length; index++)
        {
            if (matrix[index] != 0)
                entries[--count] = new(index / size, index % size, matrix[index] / divisor);
        }
        return entries;
    }

    /// <summary>exp(r·B) = Σ p_n·(1 + B)ⁿ, where p_n is Poisson's distribution with the mean r, the shift.</summary>
    [MethodImpl(Lanes.Hot)]
    private static void ApplySeries(Entry[] entries, double shift, double[] vector)
    {
        Span<double> term = stackalloc double[vector.Length];
        Span<double> before = stackalloc double[vector.Length];
        vector.CopyTo(term);
        Array.Clear(vector);
        double weight = Math.Exp(-shift);
        for (int order = 1; order <= shift + 1 || weight > LeastWeight; order++)
        {
            for (int i = 0; i < vector.Length; i++)
            {
                vector[i] += weight * term[i];
                before[i] = term[i];
            }
            foreach (var (row, column, value) in entries)
                term[row] += value * before[column];
            weight *= shift / order;
        }
    }

    private readonly record struct Entry(int Row, int Column, double Value);
}
