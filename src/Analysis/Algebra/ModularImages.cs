namespace MarkovianRobots;

/// <summary>
/// A cheap proof that two polynomials have no common factor in a variable. A polynomial's image is what remains modulo
/// a prime when every other variable is given a number. A common factor would survive in the two images, as long as
/// they keep their leading terms.
/// </summary>
/// <remarks>An image is an array of coefficients, from the power zero upward.</remarks>
internal static class ModularImages
{
    /// <summary>2³¹ − 1, so that a product of two residues fits a long.</summary>
    private const long Prime = 2_147_483_647;

    /// <summary>So many terms of an image cost one operation of the <see cref="Work"/> allowed.</summary>
    private const int TermsPerOperation = 4;

    /// <summary>For a variable of a: false proves that no common factor holds it, and true proves nothing.</summary>
    public static bool MayShareFactor(Polynomial a, Polynomial b, int variable)
    {
        if (b.Degree(variable) == 0)
            return false;

        long[] dividend = Image(a, variable);
        long[] divisor = Image(b, variable);
        bool lostLeadingTerm = dividend[^1] == 0 || divisor[^1] == 0;
        if (lostLeadingTerm)
            return true;

        // Euclid's algorithm leaves the greatest common divisor in the dividend.
        while (divisor.Length > 0)
        {
            long[] remainder = Remainder(dividend, divisor);
            dividend = divisor;
            divisor = remainder;
        }
        return dividend.Length > 1;
    }

    private static long[] Image(Polynomial polynomial, int variable)
    {
        Work.Spend(1 + polynomial.Terms.Length / TermsPerOperation);
        var image = new long[polynomial.Degree(variable) + 1];
        foreach (var term in polynomial.Terms)
        {
            int power = term.Exponent(variable);
            image[power] = (image[power] + ValueWithout(variable, term)) % Prime;
        }
        return image;
    }

    // The term with each of the other variables at its number.
    private static long ValueWithout(int variable, Polynomial.Term term)
    {
        long value = ((long)(term.Coefficient % Prime) + Prime) % Prime;
        for (int other = 0; other < term.Monomial.Length; other++)
        {
            if (other == variable)
                continue;
            for (int power = term.Exponent(other); power > 0; power--)
                value = value * NumberFor(other) % Prime;
        }
        return value;
    }

    // A fixed number of 30 bits that looks random. Any would be correct; scattered ones seldom share a root by chance.
    private static long NumberFor(int variable)
    {
        // The two multipliers are those of SplitMix64.
        const ulong GoldenGamma = 0x9E3779B97F4A7C15;
        const ulong Mixer = 0xBF58476D1CE4E5B9;
        const int FoldedBits = 29;
        const int DroppedBits = 34;

        ulong spread = (ulong)(variable + 1) * GoldenGamma;
        ulong mixed = (spread ^ (spread >> FoldedBits)) * Mixer;
        return (long)(mixed >> DroppedBits);
    }

    // The remainder up to a constant factor, without leading zeros. It overwrites the dividend.
    private static long[] Remainder(long[] dividend, long[] divisor)
    {
        while (dividend.Length >= divisor.Length)
        {
            int shift = dividend.Length - divisor.Length;
            long minusLeading = Prime - dividend[^1];
            for (int i = 0; i < dividend.Length; i++)
            {
                long cancelling = i < shift ? 0 : minusLeading * divisor[i - shift] % Prime;
                dividend[i] = (dividend[i] * divisor[^1] + cancelling) % Prime;
            }
            int degree = Array.FindLastIndex(dividend, coefficient => coefficient != 0);
            dividend = dividend[..(degree + 1)];
        }
        return dividend;
    }
}
