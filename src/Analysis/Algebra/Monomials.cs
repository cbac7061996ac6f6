namespace MarkovianRobots;

/// <summary>
/// Products of powers of variables. A monomial is a string whose i-th character is the exponent of variable i, without
/// trailing zeros. So equal monomials are equal strings, and ordinal order is the lexicographic order of terms.
/// </summary>
internal static class Monomials
{
    /// <summary>The monomial without variables.</summary>
    public const string One = "";

    /// <summary>A power of one variable.</summary>
    public static string Of(int variable, int power) => power == 0 ? One : new string('\0', variable) + (char)power;

    public static int Exponent(string monomial, int variable) => variable < monomial.Length ? monomial[variable] : 0;

    /// <summary>The order in which a polynomial keeps its terms.</summary>
    public static int LeadingFirst(string a, string b) => string.CompareOrdinal(b, a);

    public static string Product(string a, string b) => Combine(a, b, sign: 1)!;

    /// <summary>a/b; null if an exponent would be negative.</summary>
    public static string? Quotient(string a, string b) => Combine(a, b, sign: -1);

    // Adds b's exponents, times a sign, to a's.
    private static string? Combine(string a, string b, int sign)
    {
        if (b.Length == 0)
            return a;
        Span<char> exponents = stackalloc char[Math.Max(a.Length, b.Length)];
        for (int variable = 0; variable < exponents.Length; variable++)
        {
            int exponent = Exponent(a, variable) + sign * Exponent(b, variable);
            if (exponent < 0)
                return null;
            if (exponent > Work.HighestPower)
                throw Work.PowerTooHigh();
            exponents[variable] = (char)exponent;
        }
        return new string(exponents.TrimEnd('\0'));
    }
}
