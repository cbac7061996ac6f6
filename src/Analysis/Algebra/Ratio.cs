using System.Numerics;

namespace MarkovianRobots;

/// <summary>
/// A rational function in lowest terms: (Numerator/Denominator)·Π pᵢ^kᵢ, where each pᵢ is a primitive polynomial and
/// each kᵢ a whole number of either sign. Products stay factored; only sums expand, and then only what their terms do
/// not share. See docs/methods.md, "Closed forms".
/// </summary>
internal sealed class Ratio
{
    // What a ratio spends of the Work allowed.
    private const int OperationsToCreate = 5;
    private const int BitsPerOperation = 16;

    /// <summary>A factor with more terms is printed as it stands, without a search for its own factors.</summary>
    private const int MostTermsToSplit = 300;

    private Ratio(BigInteger numerator, BigInteger denominator, Dictionary<Polynomial, int> factors)
    {
        var common = BigInteger.GreatestCommonDivisor(numerator, denominator) * denominator.Sign;
        Numerator = numerator / common;
        Denominator = denominator / common;
        Factors = numerator.IsZero ? [] : factors;

        long bits = Numerator.GetBitLength() + Denominator.GetBitLength();
        Work.Spend(OperationsToCreate + bits / BitsPerOperation);
    }

    /// <summary>The whole number above the fraction bar, which carries the sign.</summary>
    public BigInteger Numerator { get; }

    /// <summary>The whole number below the fraction bar.</summary>
    public BigInteger Denominator { get; }

    /// <summary>Each pᵢ with its kᵢ. A factor is one variable, or a sum whose terms share no variable.</summary>
    public Dictionary<Polynomial, int> Factors { get; }

    public bool IsZero => Numerator.IsZero;

    public static Ratio Of(BigInteger number) => new(number, 1, []);

    /// <summary>The polynomial, with its content and its common monomial taken out.</summary>
    public static Ratio Of(Polynomial polynomial)
    {
        if (polynomial.IsZero)
            return Of(0);

        var common = new Polynomial.Term(polynomial.CommonMonomial(), polynomial.Content());
        Dictionary<Polynomial, int> factors = [];
        for (int variable = 0; variable < common.Monomial.Length; variable++)
        {
            int power = common.Exponent(variable);
            if (power > 0)
                factors[Polynomial.Variable(variable)] = power;
        }
        if (!polynomial.IsOneTerm)
        {
            bool hasNothingInCommon = factors.Count == 0 && common.Coefficient.IsOne;
            var sum = hasNothingInCommon ? polynomial : polynomial.Over(common);
            factors[sum] = 1;
        }
        return new(common.Coefficient, 1, factors);
    }

    public static Ratio operator +(Ratio a, Ratio b) => Sum([a, b]);

    public static Ratio operator -(Ratio a, Ratio b) => Sum([a, new(-b.Numerator, b.Denominator, b.Factors)]);

    public static Ratio operator /(Ratio a, Ratio b) => a * b.Power(-1);

    public static Ratio operator *(Ratio a, Ratio b)
    {
        if (a.IsZero)
            return a;
        if (b.IsZero)
            return b;

        var factors = new Dictionary<Polynomial, int>(a.Factors);
        foreach (var (factor, power) in b.Factors)
            MultiplyInto(factors, factor, power);
        return new(a.Numerator * b.Numerator, a.Denominator * b.Denominator, factors);
    }

    /// <summary>Takes out what all the terms share, a common denominator included, and expands the rest.</summary>
    public static Ratio Sum(IEnumerable<Ratio> summands)
    {
        var terms = summands.Where(term => !term.IsZero).ToList();
        if (terms.Count == 0)
            return Of(0);
        if (terms.Count == 1)
            return terms[0];

        var lowestPowers = LowestPowers(terms);
        var denominator = CommonDenominator(terms);
        var expanded = new Polynomial(terms.SelectMany(term => term.ExpandedOver(lowestPowers, denominator).Terms));
        var sharedFactors = lowestPowers.Where(factor => factor.Value != 0).ToDictionary();
        return new Ratio(1, denominator, sharedFactors) * Of(expanded);
    }

    public Ratio Power(int exponent)
    {
        if (exponent == 0)
            return Of(1);
        if (exponent < 0 && IsZero)
            throw new StudyException("A formula divides by zero.", "Check its denominators.");
        if (Factors.Values.Any(power => Math.Abs(power * exponent) > Work.HighestPower))
            throw Work.PowerTooHigh();

        var numerator = BigInteger.Pow(Numerator, Math.Abs(exponent));
        var denominator = BigInteger.Pow(Denominator, Math.Abs(exponent));
        var factors = Factors.ToDictionary(factor => factor.Key, factor => factor.Value * exponent);
        return exponent > 0 ? new(numerator, denominator, factors) : new(denominator, numerator, factors);
    }

    /// <summary>The same function with its factors split as far as <see cref="Divisors.Factor"/> can.</summary>
    public Ratio Split()
    {
        Dictionary<Polynomial, int> done = [];
        var pending = new Stack<KeyValuePair<Polynomial, int>>(Factors);
        while (pending.Count > 0)
        {
            var (polynomial, power) = pending.Pop();
            bool isWorthTrying = !polynomial.IsOneTerm && polynomial.Terms.Length <= MostTermsToSplit;
            var factor = isWorthTrying ? Divisors.Factor(polynomial) : null;
            if (factor is null)
            {
                done[polynomial] = done.GetValueOrDefault(polynomial) + power;
                continue;
            }
            pending.Push(new(factor, power));
            pending.Push(new(polynomial.Over(factor)!, power));
        }
        return new(Numerator, Denominator, done);
    }

    // Every factor of any term, with its lowest power in all of them. Where it is missing, its power is zero.
    private static Dictionary<Polynomial, int> LowestPowers(List<Ratio> terms)
    {
        var factors = terms.SelectMany(term => term.Factors.Keys).Distinct();
        return factors.ToDictionary(factor => factor, LowestPowerOf);

        int LowestPowerOf(Polynomial factor) => terms.Min(term => term.Factors.GetValueOrDefault(factor));
    }

    private static BigInteger CommonDenominator(List<Ratio> terms)
    {
        var multiple = BigInteger.One;
        foreach (var term in terms)
            multiple = multiple / BigInteger.GreatestCommonDivisor(multiple, term.Denominator) * term.Denominator;
        return multiple;
    }

    // Multiplies by a power, splitting off whatever it shares with a factor on the other side of the fraction bar.
    private static void MultiplyInto(Dictionary<Polynomial, int> factors, Polynomial factor, int power)
    {
        if (factor.IsConstant)
            return;
        if (factors.Remove(factor, out int presentPower))
            power += presentPower;
        if (power == 0)
            return;

        if (FindCancellation(factors, factor, power) is not { } cancellation)
        {
            factors[factor] = power;
            return;
        }
        var (other, otherPower, common) = cancellation;
        factors.Remove(other);
        MultiplyInto(factors, other.Over(common)!, otherPower);
        MultiplyInto(factors, factor.Over(common)!, power);
        MultiplyInto(factors, common, power + otherPower);
    }

    private static Cancellation? FindCancellation(Dictionary<Polynomial, int> factors, Polynomial factor, int power)
    {
        // A variable alone shares nothing with a sum: monomials are taken out of every sum.
        if (factor.IsOneTerm)
            return null;
        foreach (var (other, otherPower) in factors)
        {
            bool isOnSameSide = (otherPower > 0) == (power > 0);
            if (isOnSameSide || other.IsOneTerm)
                continue;
            var common = Divisors.Greatest(factor, other);
            if (!common.IsConstant)
                return new(other, otherPower, common);
        }
        return null;
    }

    // This term of a sum as a polynomial, once the sum's shared powers and its denominator are taken out.
    private Polynomial ExpandedOver(Dictionary<Polynomial, int> lowestPowers, BigInteger commonDenominator)
    {
        List<Polynomial> remaining = [];
        foreach (var (factor, lowestPower) in lowestPowers)
            remaining.AddRange(Enumerable.Repeat(factor, Factors.GetValueOrDefault(factor) - lowestPower));

        var product = Polynomial.Constant(Numerator * (commonDenominator / Denominator));
        foreach (var factor in remaining.OrderBy(factor => factor.Terms.Length))
            product *= factor;
        return product;
    }

    /// <summary>A factor on the other side of the fraction bar, its power, and the divisor that it shares.</summary>
    private sealed record Cancellation(Polynomial Other, int OtherPower, Polynomial Common);
}
