using System.Numerics;

namespace MarkovianRobots;

/// <summary>
/// Reads numbers such as -12.345, which fill large tables, faster than double.Parse and to the same bits.
/// The value is digits / 10^decimals, rounded once.
/// </summary>
internal static class PlainDecimal
{
    /// <summary>So many digits always fit in 64 bits.</summary>
    private const int MostDigits = 19;

    /// <summary>A double holds every whole number up to this one.</summary>
    private const ulong LargestExactInteger = 1UL << 53;

    /// <summary>A quotient of this many bits, or one more, fits a long and has bits to spare for rounding.</summary>
    private const int QuotientBits = 62;

    private static readonly ulong[] PowersOfTen =
    [
        .. Enumerable.Range(0, MostDigits + 1).Select(power => (ulong)BigInteger.Pow(10, power)),
    ];

    /// <summary>False for any other form, which may still be a number.</summary>
    public static bool TryParse(ReadOnlySpan<char> text, out double value)
    {
        value = 0;
        bool isNegative = text is ['-', ..];
        if (isNegative)
            text = text[1..];

        ulong digits = 0;
        int pointAt = -1;
        for (int i = 0; i < text.Length; i++)
        {
            // A character below '0' wraps round to a large number.
            uint digit = (uint)(text[i] - '0');
            if (digit <= 9)
                digits = 10 * digits + digit;
            else if (text[i] == '.' && pointAt < 0)
                pointAt = i;
            else
                return false;
        }

        bool hasPoint = pointAt >= 0;
        int digitCount = hasPoint ? text.Length - 1 : text.Length;
        if (digitCount is 0 or > MostDigits)
            return false;

        int decimals = hasPoint ? digitCount - pointAt : 0;
        double magnitude = Quotient(digits, PowersOfTen[decimals]);
        value = isNegative ? -magnitude : magnitude;
        return true;
    }

    private static double Quotient(ulong digits, ulong power)
    {
        // Both are exact as doubles here, so their quotient is rounded once.
        if (digits <= LargestExactInteger)
            return (double)digits / power;

        // Otherwise divide whole numbers, scaled by 2^shift. Only a number without decimals can be too large for that.
        int shift = QuotientBits + BitOperations.Log2(power) - BitOperations.Log2(digits);
        if (shift < 0)
            return digits;

        var (quotient, remainder) = UInt128.DivRem((UInt128)digits << shift, power);

        // A remainder sets the lowest bit, so that it breaks what would look like a tie.
        long stickyBit = remainder == 0 ? 0L : 1L;
        return Math.ScaleB((long)quotient | stickyBit, -shift);
    }
}
