using System.Numerics;

namespace MarkovianRobots;

/// <summary>
/// The cofactors C_ij of a square matrix A: (−1)^(i + j) times the determinant of A without row i and column j. Then
/// det A = Σ_j A_0j·C_0j, and A⁻¹ = Cᵀ/det A. They come from Laplace's expansion with remembered minors, which divides
/// nothing, and is cheap for sparse motifs, where most minors are never reached.
/// </summary>
/// <param name="matrix">A, with at most 15 rows: a set of rows and a set of columns share the bits of an int.</param>
internal sealed class Cofactors(Ratio[,] matrix)
{
    private readonly int size = matrix.GetLength(0);
    private readonly Dictionary<int, Ratio> minors = [];

    public Ratio Of(int row, int column)
    {
        int all = (1 << size) - 1;
        return AlternatingSign(row + column) * Minor(Without(all, row), Without(all, column));
    }

    private static Ratio AlternatingSign(int place) => Ratio.Of(place % 2 == 0 ? 1 : -1);

    private static int Without(int set, int member) => set - (1 << member);

    private static bool Holds(int set, int member) => (set & (1 << member)) != 0;

    // The determinant of some rows and as many columns, each a set of bits.
    private Ratio Minor(int rows, int columns)
    {
        if (rows == 0)
            return Ratio.Of(1);

        int key = (rows << size) + columns;
        if (!minors.TryGetValue(key, out var minor))
        {
            minor = ExpandAlongFirstRow(rows, columns);
            minors[key] = minor;
        }
        return minor;
    }

    private Ratio ExpandAlongFirstRow(int rows, int columns)
    {
        int row = BitOperations.TrailingZeroCount(rows);
        List<Ratio> terms = [];
        int place = 0;
        for (int column = 0; column < size; column++)
        {
            if (!Holds(columns, column))
                continue;
            var entry = matrix[row, column];
            if (!entry.IsZero)
                terms.Add(AlternatingSign(place) * entry * Minor(Without(rows, row), Without(columns, column)));
            place++;
        }
        return Ratio.Sum(terms);
    }
}
