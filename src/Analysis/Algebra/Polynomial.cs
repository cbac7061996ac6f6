using System.Numerics;
using System.Runtime.InteropServices;

namespace MarkovianRobots;

/// <summary>
/// An immutable polynomial in several variables with whole coefficients, as a sorted list of its terms. Variables are
/// numbered from zero, and <see cref="Monomials"/> tells how their products are stored.
/// </summary>
internal sealed class Polynomial : IEquatable<Polynomial>
{
    // What a polynomial spends of the Work allowed, beyond an operation for each term.
    private const int OperationsToCreate = 10;
    private const int CoefficientBitsPerOperation = 128;
    private const int OperationsToDivideByTerm = 3;

    /// <summary>While terms are collected there may be this many times the limit, since some may yet cancel.</summary>
    private const int RoomForCancelling = 4;

    private readonly int hash;
    private int[]? degrees;

    /// <summary>The sum of any terms. They are counted as they come, so a lazy sequence stops at the limit.</summary>
    public Polynomial(IEnumerable<Term> terms)
    {
        Dictionary<string, BigInteger> sums = [];
        foreach (var (monomial, coefficient) in terms)
        {
            long operations = 1 + coefficient.GetBitLength() / CoefficientBitsPerOperation;
            Work.Spend(operations, sums.Count / RoomForCancelling);
            ref var sum = ref CollectionsMarshal.GetValueRefOrAddDefault(sums, monomial, out _);
            sum += coefficient;
        }

        Terms = [.. sums.Where(sum => !sum.Value.IsZero).Select(sum => new Term(sum.Key, sum.Value))];
        Work.Spend(OperationsToCreate + Terms.Length, Terms.Length);
        Array.Sort(Terms, (a, b) => Monomials.LeadingFirst(a.Monomial, b.Monomial));
        foreach (var term in Terms)
            hash = HashCode.Combine(hash, term);
    }

    /// <summary>The terms, the leading one first. None is zero.</summary>
    public Term[] Terms { get; }

    public Term Leading => Terms[0];

    public bool IsZero => Terms.Length == 0;

    public bool IsConstant => IsZero || Leading.Monomial == Monomials.One;

    public bool IsOneTerm => Terms.Length == 1;

    /// <summary>The variables that appear, in order.</summary>
    public IEnumerable<int> Variables => Enumerable.Range(0, Degrees.Length).Where(variable => Degrees[variable] > 0);

    /// <summary>The degree in each variable, up to the last that appears.</summary>
    private int[] Degrees => degrees ??= FindDegrees();

    public static Polynomial Constant(BigInteger value) => new([new Term(Monomials.One, value)]);

    /// <summary>A power of one variable.</summary>
    public static Polynomial Variable(int variable, int power = 1) => new([new Term(Monomials.Of(variable, power), 1)]);

    public static Polynomial operator -(Polynomial a, Polynomial b)
    {
        var negated = b.Terms.Select(term => term with { Coefficient = -term.Coefficient });
        return new(a.Terms.Concat(negated));
    }

    public static Polynomial operator *(Polynomial a, Polynomial b) =>
        new(a.Terms.SelectMany(_ => b.Terms, (left, right) => left.Times(right)));

    public int Degree(int variable) => variable < Degrees.Length ? Degrees[variable] : 0;

    /// <summary>The largest whole number that divides every coefficient, with the sign of the leading one.</summary>
    public BigInteger Content()
    {
        var common = BigInteger.Zero;
        for (int i = 0; i < Terms.Length && !common.IsOne; i++)
            common = BigInteger.GreatestCommonDivisor(common, Terms[i].Coefficient);
        return common * Leading.Coefficient.Sign;
    }

    /// <summary>The largest monomial that divides every term.</summary>
    public string CommonMonomial()
    {
        var exponents = Leading.Monomial.ToCharArray();
        foreach (var term in Terms)
        {
            for (int variable = 0; variable < exponents.Length; variable++)
                exponents[variable] = (char)Math.Min(exponents[variable], term.Exponent(variable));
        }
        return new string(exponents).TrimEnd('\0');
    }

    /// <summary>The polynomial in the other variables that multiplies a power of one.</summary>
    public Polynomial Coefficient(int variable, int power)
    {
        string monomial = Monomials.Of(variable, power);
        var matching = Terms.Where(term => term.Exponent(variable) == power);
        return new(matching.Select(term => term with { Monomial = Monomials.Quotient(term.Monomial, monomial)! }));
    }

    public Polynomial Derivative(int variable)
    {
        var varying = Terms.Where(term => term.Exponent(variable) > 0);
        return new(varying.Select(term => term.Derivative(variable)));
    }

    /// <summary>The polynomial over its content.</summary>
    public Polynomial Primitive()
    {
        if (IsZero)
            return this;
        var content = Content();
        return content.IsOne ? this : Over(new Term(Monomials.One, content));
    }

    /// <summary>The polynomial over a term that divides each of its own.</summary>
    public Polynomial Over(Term divisor) => new(Terms.Select(term => term.Over(divisor)!.Value));

    /// <summary>The quotient by long division, or null if that leaves a remainder.</summary>
    public Polynomial? Over(Polynomial divisor)
    {
        if (divisor.Variables.Any(variable => divisor.Degree(variable) > Degree(variable)))
            return IsZero ? this : null;

        var remainder = new SortedDictionary<string, BigInteger>(Comparer<string>.Create(Monomials.LeadingFirst));
        foreach (var (monomial, coefficient) in Terms)
            remainder.Add(monomial, coefficient);

        List<Term> quotient = [];
        while (remainder.Count > 0)
        {
            var (monomial, coefficient) = remainder.First();
            if (new Term(monomial, coefficient).Over(divisor.Leading) is not { } next)
                return null;
            quotient.Add(next);
            Work.Spend(OperationsToDivideByTerm * divisor.Terms.Length);
            foreach (var term in divisor.Terms)
                Subtract(remainder, term.Times(next));
        }
        return new(quotient);
    }

    public bool Equals(Polynomial? other) =>
        ReferenceEquals(this, other) || (hash == other?.hash && Terms.SequenceEqual(other.Terms));

    public override bool Equals(object? obj) => Equals(obj as Polynomial);

    public override int GetHashCode() => hash;

    private static void Subtract(SortedDictionary<string, BigInteger> sum, Term term)
    {
        var difference = sum.GetValueOrDefault(term.Monomial) - term.Coefficient;
        if (difference.IsZero)
            sum.Remove(term.Monomial);
        else
            sum[term.Monomial] = difference;
    }

    private int[] FindDegrees()
    {
        int variables = IsZero ? 0 : Terms.Max(term => term.Monomial.Length);
        var highest = new int[variables];
        foreach (var term in Terms)
        {
            for (int variable = 0; variable < variables; variable++)
                highest[variable] = Math.Max(highest[variable], term.Exponent(variable));
        }
        return highest;
    }

    /// <summary>A whole number times a monomial.</summary>
    public readonly record struct Term(string Monomial, BigInteger Coefficient)
    {
        public int Exponent(int variable) => Monomials.Exponent(Monomial, variable);

        public Term Times(Term other) =>
            new(Monomials.Product(Monomial, other.Monomial), Coefficient * other.Coefficient);

        /// <summary>The quotient, or null if it is no term.</summary>
        public Term? Over(Term divisor)
        {
            var (coefficient, remainder) = BigInteger.DivRem(Coefficient, divisor.Coefficient);
            if (!remainder.IsZero)
                return null;
            string? monomial = Monomials.Quotient(Monomial, divisor.Monomial);
            return monomial is null ? null : new Term(monomial, coefficient);
        }

        /// <summary>The derivative by a variable that the term holds.</summary>
        public Term Derivative(int variable)
        {
            string lowered = Monomials.Quotient(Monomial, Monomials.Of(variable, 1))!;
            return new(lowered, Coefficient * Exponent(variable));
        }
    }
}
