using System.Numerics;
using System.Runtime.CompilerServices;

namespace MarkovianRobots;

/// <summary>Square matrices between a motif's states, stored row by row, with one matrix in each lane.</summary>
internal static class SmallMatrix
{
    /// <summary>Inverts a square matrix in place, by Gauss–Jordan elimination without pivoting.</summary>
    [MethodImpl(Lanes.Inline)]
    public static void Invert<T>(RawSpan<T> matrix, int size)
        where T : unmanaged, IAmplitudes<T>
    {
        for (int k = 0; k < size; k++)
        {
            var pivotRow = matrix.Slice(k * size, size);
            T reciprocal = T.Reciprocal(pivotRow[k]);
            pivotRow[k] = T.Of(Vector<double>.One);
            for (int j = 0; j < size; j++)
                pivotRow[j] *= reciprocal;
            for (int i = 0; i < size; i++)
            {
                if (i == k)
                    continue;
                var row = matrix.Slice(i * size, size);
                T multiplier = row[k];
                row[k] = default;
                for (int j = 0; j < size; j++)
                    row[j] -= multiplier * pivotRow[j];
            }
        }
    }

    /// <summary>result = matrix·vector, for a square matrix.</summary>
    [MethodImpl(Lanes.Inline)]
    public static void Multiply<T>(RawSpan<T> matrix, RawSpan<T> vector, RawSpan<T> result)
        where T : unmanaged, IAmplitudes<T>
    {
        int size = vector.Length;
        for (int i = 0; i < size; i++)
        {
            var row = matrix.Slice(i * size, size);
            T sum = row[0] * vector[0];
            for (int j = 1; j < size; j++)
                sum += row[j] * vector[j];
            result[i] = sum;
        }
    }
}
