using System.Numerics;
using System.Runtime.InteropServices;

namespace MarkovianRobots;

/// <summary>
/// An immutable polynomial in several variables with whole coefficients. A monomial is a string whose i-th character is
/// the exponent of variable i, without trailing zeros; ordinal order on these is the lexicographic term order.
/// </summary>
internal sealed class Polynomial : IEquatable<Polynomial>
{
    private readonly int hash;
    private int[]? degrees;

    public Polynomial(IEnumerable<(string Monomial, BigInteger Coefficient)> terms)
    {
        Dictionary<string, BigInteger> sums = [];
        foreach (var (monomial, coefficient) in terms)
        {
            Work.Spend(1 + coefficient.GetBitLength() / 128, sums.Count / 4);
            CollectionsMarshal.GetValueRefOrAddDefault(sums, monomial, out _) += coefficient;
        }
        Terms = [.. sums.Where(term => !term.Value.IsZero).Select(term => (term.Key, term.Value))];
        Work.Spend(10 + Terms.Length, Terms.Length);
        Array.Sort(Terms, (a, b) => string.CompareOrdinal(b.Monomial, a.Monomial));
        foreach (var term in Terms)
            hash = HashCode.Combine(hash, term);
    }

    /// <summary>The terms, the leading one first.</summary>
    public (string Monomial, BigInteger Coefficient)[] Terms { get; }

    public bool IsZero => Terms.Length == 0;

    public bool IsConstant => IsZero || Terms[0].Monomial.Length == 0;

    /// <summary>The variables that appear.</summary>
    public IEnumerable<int> Variables => Enumerable.Range(0, Degrees.Length).Where(variable => Degrees[variable] > 0);

    /// <summary>The whole number that divides every coefficient, with the sign of the leading one.</summary>
    public BigInteger Content =>
        Terms.Aggregate(BigInteger.Zero, (common, term) =>
            common.IsOne ? common : BigInteger.GreatestCommonDivisor(common, term.Coefficient)
        ) * Terms[0].Coefficient.Sign;

    private int[] Degrees =>
        degrees ??= [
            .. Enumerable
                .Range(0, IsZero ? 0 : Terms.Max(term => term.Monomial.Length))
                .Select(variable => Terms.Max(term => Exponent(term.Monomial, variable))),
        ];

    public static Polynomial Constant(BigInteger value) => new([("", value)]);

    public static Polynomial Variable(int variable, int power = 1) => new([(Monomial(variable, power), 1)]);

    public static int Exponent(string monomial, int variable) => variable < monomial.Length ? monomial[variable] : 0;

    public static Polynomial operator -(Polynomial a, Polynomial b) =>
        new(a.Terms.Concat(b.Terms.Select(term => (term.Monomial, -term.Coefficient))));

    public static Polynomial operator *(Polynomial a, Polynomial b) =>
        new(
            from left in a.Terms
            from right in b.Terms
            select (Combine(left.Monomial, right.Monomial, 1)!, left.Coefficient * right.Coefficient)
        );

    public int Degree(int variable) => variable < Degrees.Length ? Degrees[variable] : 0;

    /// <summary>The polynomial in the other variables that multiplies a power of one.</summary>
    public Polynomial Coefficient(int variable, int power) =>
        new(
            Terms
                .Where(term => Exponent(term.Monomial, variable) == power)
                .Select(term => (Combine(term.Monomial, Monomial(variable, power), -1)!, term.Coefficient))
        );

    public Polynomial Derivative(int variable) =>
        new(
            Terms
                .Where(term => Exponent(term.Monomial, variable) > 0)
                .Select(term =>
                    (
                        Combine(term.Monomial, Monomial(variable, 1), -1)!,
                        term.Coefficient * Exponent(term.Monomial, variable)
                    )
                )
        );

    /// <summary>The polynomial over its content.</summary>
    public Polynomial Primitive() => !IsZero && Content is { IsOne: false } content ? Over("", content) : this;

    /// <summary>The polynomial over a term that divides each of its own.</summary>
    public Polynomial Over(string monomial, BigInteger coefficient) =>
        new(Terms.Select(term => (Combine(term.Monomial, monomial, -1)!, term.Coefficient / coefficient)));

    /// <summary>The quotient, or null if the division leaves a remainder.</summary>
    public Polynomial? Over(Polynomial divisor)
    {
        if (divisor.Variables.Any(variable => divisor.Degree(variable) > Degree(variable)))
            return IsZero ? this : null;
        var rest = new SortedDictionary<string, BigInteger>(
            Terms.ToDictionary(),
            Comparer<string>.Create((a, b) => string.CompareOrdinal(b, a))
        );
        List<(string, BigInteger)> quotient = [];
        while (rest.Count > 0)
        {
            var (leading, value) = rest.First();
            var (factor, remainder) = BigInteger.DivRem(value, divisor.Terms[0].Coefficient);
            if (!remainder.IsZero || Combine(leading, divisor.Terms[0].Monomial, -1) is not { } shift)
                return null;
            quotient.Add((shift, factor));
            Work.Spend(3 * divisor.Terms.Length);
            foreach (var (monomial, coefficient) in divisor.Terms)
            {
                string at = Combine(monomial, shift, 1)!;
                if ((rest[at] = rest.GetValueOrDefault(at) - factor * coefficient).IsZero)
                    rest.Remove(at);
            }
        }
        return new(quotient);
    }

    public bool Equals(Polynomial? other) =>
        ReferenceEquals(this, other) || (hash == other?.hash && Terms.SequenceEqual(other.Terms));

    public override bool Equals(object? obj) => Equals(obj as Polynomial);

    public override int GetHashCode() => hash;

    private static string Monomial(int variable, int power) =>
        power == 0 ? "" : new string('\0', variable) + (char)power;

    // Multiplies (sign 1) or divides (sign −1) monomials; null if an exponent would be negative.
    private static string? Combine(string a, string b, int sign)
    {
        if (b.Length == 0)
            return a;
        Span<char> exponents = stackalloc char[Math.Max(a.Length, b.Length)];
        for (int i = 0; i < exponents.Length; i++)
        {
            int exponent = Exponent(a, i) + sign * Exponent(b, i);
            if (exponent < 0)
                return null;
            if (exponent > 1000)
                throw Work.TooLarge("it has powers above 1,000");
            exponents[i] = (char)exponent;
        }
        return new string(exponents.TrimEnd('\0'));
    }
}
