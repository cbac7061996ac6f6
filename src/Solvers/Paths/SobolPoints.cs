using System.Numerics;
using System.Runtime.CompilerServices;

namespace MarkovianRobots;

/// <summary>
/// Sobol's sequence, which fills a unit cube far more evenly than random points, above all in its first coordinates.
/// Each replicate has a digital shift of its own, so the scatter between replicates measures a quadrature's error.
/// </summary>
/// <remarks>
/// The digits of a point are the exclusive or of a direction number for each bit of its index. So every batch of points
/// is the first batch with a further shift.
/// </remarks>
internal sealed class SobolPoints(int replicate)
{
    /// <summary>The points that are taken together: a power of two, and empirical.</summary>
    public const int Batch = 128;

    /// <summary>Later coordinates matter little, and are merely hashed.</summary>
    private const int EvenCoordinates = 64;

    private const int Bits = 32;

    /// <summary>A hashed coordinate reads its table from one of so many places, so that two are seldom alike.</summary>
    private const int HashedOffsets = 1024;

    /// <summary>By [coordinate][bit].</summary>
    private static readonly uint[][] Directions = NewDirections();

    private static readonly RowBlock FirstBatch = new(
        NewTable(EvenCoordinates * Batch, i => Digits(coordinate: i / Batch, index: (uint)i % Batch)),
        Batch
    );

    private static readonly Row HashedDigits = NewTable(HashedOffsets + Batch, i => (uint)Hash((ulong)i + 1));

    private readonly ulong shiftKey = Hash((ulong)replicate + 1);
    private uint firstIndex;
    private uint hashedSoFar;

    /// <summary>One coordinate of the present batch.</summary>
    public Coordinate this[int coordinate] =>
        coordinate < EvenCoordinates ? new(FirstBatch[coordinate], Shifted(coordinate, firstIndex)) : Fresh();

    /// <summary>A coordinate of any point, strictly between 0 and 1.</summary>
    public double At(int coordinate, uint index) => (Shifted(coordinate, index) + 0.5) / (1L << Bits);

    /// <summary>A coordinate that a run of points in the present batch has in common, given by one of them.</summary>
    public double Shared(int coordinate, int point, int run) => At(coordinate, (firstIndex + (uint)point) / (uint)run);

    /// <summary>Goes to the batch that begins with a point, whose index is a multiple of <see cref="Batch"/>.</summary>
    public void MoveTo(uint index)
    {
        firstIndex = index;
        hashedSoFar = 0;
    }

    /// <summary>A further coordinate of the present batch, which is independent of all others.</summary>
    [MethodImpl(Lanes.Hot)]
    public Coordinate Fresh()
    {
        ulong hash = Hash(Hash(shiftKey + ((ulong)++hashedSoFar << Bits) + firstIndex));
        return new(HashedDigits.Slice((nint)((hash >> Bits) % HashedOffsets), Batch), (uint)hash);
    }

    [MethodImpl(Lanes.Hot)]
    private static uint Digits(int coordinate, uint index)
    {
        uint[] directions = Directions[coordinate];
        uint digits = 0;
        for (uint rest = index; rest != 0; rest &= rest - 1)
            digits ^= directions[BitOperations.TrailingZeroCount(rest)];
        return digits;
    }

    /// <summary>The table lasts as long as the process.</summary>
    private static Row NewTable(int count, Func<int, uint> digits)
    {
        var table = new Scratch(count).AsRow();
        for (int i = 0; i < count; i++)
            table[i] = BitConverter.UInt64BitsToDouble(Coordinate.AsFraction(digits(i)));
        return table;
    }

    // Odd multipliers carry bits upwards, and shifts carry them down again.
    [MethodImpl(Lanes.Inline)]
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
        return [first, .. polynomials.Take(EvenCoordinates - 1).Select(DirectionsOf)];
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

    [MethodImpl(Lanes.Inline)]
    private uint Shifted(int coordinate, uint index) =>
        Digits(coordinate, index) ^ (uint)Hash(shiftKey + (ulong)coordinate);

    /// <summary>One coordinate of each point in a batch.</summary>
    /// <param name="digits">Those of each point, as by <see cref="AsFraction"/>.</param>
    /// <param name="shift">The digital shift of them all.</param>
    public readonly struct Coordinate(Row digits, uint shift)
    {
        private const int FractionBits = 52;

        /// <summary>Half of the last digit is added, which keeps a value from 0, 1/2 and 1.</summary>
        private const double OneLessHalfADigit = 1 - 0.5 / (1L << Bits);

        /// <summary>The bits of a double from 1 to 2.</summary>
        private readonly ulong shiftAboveOne = BitConverter.DoubleToUInt64Bits(1) | AsFraction(shift);

        /// <summary>The value for one point. Those for different points are not independent.</summary>
        [MethodImpl(Lanes.Inline)]
        public double At(int point)
        {
            ulong bits = BitConverter.DoubleToUInt64Bits(digits[point]) ^ shiftAboveOne;
            return BitConverter.UInt64BitsToDouble(bits) - OneLessHalfADigit;
        }

        /// <summary>Digits as the leading bits of a double's fraction.</summary>
        public static ulong AsFraction(uint digits) => (ulong)digits << (FractionBits - Bits);

        /// <summary>The values for one bundle of the batch, strictly between 0 and 1.</summary>
        [MethodImpl(Lanes.Inline)]
        public T Of<T>(int bundle)
            where T : struct, ILanes<T> =>
            (digits.Load<T>(bundle * T.Count) ^ T.Bits(shiftAboveOne)) - OneLessHalfADigit;
    }
}
