using System.Numerics;
using System.Runtime.CompilerServices;

namespace MarkovianRobots;

/// <summary>
/// Sobol's sequence, which fills a unit cube far more evenly than random points, above all in its first coordinates.
/// Each replicate has a digital shift of its own, so the scatter between replicates measures a quadrature's error.
/// </summary>
internal sealed class SobolPoints
{
    /// <summary>Later coordinates matter little, and are merely hashed.</summary>
    private const int EvenCoordinates = 64;

    private const int Bits = 32;

    /// <summary>By [bit][coordinate].</summary>
    private static readonly uint[][] Directions = NewDirections();

    private readonly uint[] point = new uint[EvenCoordinates];
    private readonly ulong shiftKey;
    private uint index;

    public SobolPoints(int replicate)
    {
        shiftKey = Hash((ulong)replicate + 1);
        for (int coordinate = 0; coordinate < point.Length; coordinate++)
            point[coordinate] = (uint)Hash(shiftKey + (ulong)coordinate);
    }

    /// <summary>A coordinate of the present point, strictly between 0 and 1.</summary>
    public double this[int coordinate]
    {
        [MethodImpl(Lanes.Inline)]
        get
        {
            uint digits = coordinate < EvenCoordinates ? point[coordinate] : Hashed(coordinate);
            return (digits + 0.5) / (1L << Bits);
        }
    }

    /// <summary>Goes to the next point, in the order of Gray's code.</summary>
    [MethodImpl(Lanes.Hot)]
    public void Advance()
    {
        uint[] direction = Directions[BitOperations.TrailingZeroCount(++index)];
        for (int i = 0; i < EvenCoordinates; i += Vector<uint>.Count)
            (new Vector<uint>(point, i) ^ new Vector<uint>(direction, i)).CopyTo(point, i);
    }

    private uint Hashed(int coordinate) => (uint)Hash(shiftKey + ((ulong)coordinate << Bits) + index);

    // Odd multipliers carry bits upwards, and shifts carry them down again.
    private static ulong Hash(ulong key)
    {
        const ulong GoldenSection = 0x9E3779B97F4A7C15;
        const int Rounds = 3;
        for (int round = 0; round < Rounds; round++)
        {
            key *= GoldenSection;
            key ^= key >> Bits;
        }
        return key;
    }

    private static uint[][] NewDirections()
    {
        uint[] first = [.. Enumerable.Range(0, Bits).Select(bit => 1u << (Bits - 1 - bit))];
        var polynomials = Enumerable.Range(1, int.MaxValue - 1).Select(half => 2 * half + 1).Where(IsPrimitive);
        uint[][] byCoordinate = [first, .. polynomials.Take(EvenCoordinates - 1).Select(DirectionsOf)];
        return [.. Enumerable.Range(0, Bits).Select(bit => Array.ConvertAll(byCoordinate, numbers => numbers[bit]))];
    }

    /// <summary>The first numbers are free but for their last bit. The rest follow by Sobol's recurrence.</summary>
    private static uint[] DirectionsOf(int polynomial)
    {
        int degree = BitOperations.Log2((uint)polynomial);
        var numbers = new uint[Bits];
        for (int bit = 0; bit < degree; bit++)
            numbers[bit] = ((uint)Hash((ulong)(polynomial * Bits + bit)) | 1) << (Bits - 1 - bit);
        for (int bit = degree; bit < Bits; bit++)
        {
            numbers[bit] = numbers[bit - degree] >> degree;
            for (int back = 1; back <= degree; back++)
            {
                if ((polynomial >> (degree - back) & 1) == 1)
                    numbers[bit] ^= numbers[bit - back];
            }
        }
        return numbers;
    }

    /// <summary>Whether the powers of x, modulo a polynomial over two elements, take every value but zero.</summary>
    private static bool IsPrimitive(int polynomial)
    {
        int top = 1 << BitOperations.Log2((uint)polynomial);
        int power = 1;
        int period = 0;
        do
        {
            power <<= 1;
            if (power >= top)
                power ^= polynomial;
            period++;
        } while (power != 1);
        return period == top - 1;
    }
}
