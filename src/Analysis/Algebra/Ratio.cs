using System.Numerics;

namespace MarkovianRobots;

/// <summary>
/// A rational function in lowest terms, kept as a fraction times whole powers of primitive polynomials.
/// Products stay factored; only sums expand, and then only what their terms do not share.
/// </summary>
internal sealed class Ratio
{
    private Ratio(BigInteger top, BigInteger bottom, Dictionary<Polynomial, int> factors)
    {
        var common = BigInteger.GreatestCommonDivisor(top, bottom) * bottom.Sign;
        (Top, Bottom, Factors) = (top / common, bottom / common, top.IsZero ? [] : factors);
        Work.Spend(5 + (Top.GetBitLength() + Bottom.GetBitLength()) / 16);
    }

    public BigInteger Top { get; }

    public BigInteger Bottom { get; }

    public Dictionary<Polynomial, int> Factors { get; }

    public bool IsZero => Top.IsZero;

    public static Ratio Of(BigInteger top, BigInteger? bottom = null) => new(top, bottom ?? 1, []);

    public static Ratio Of(Polynomial polynomial)
    {
        if (polynomial.IsZero)
            return Of(0);
        string shared = string.Concat(
            Enumerable
                .Range(0, polynomial.Terms.Min(term => term.Monomial.Length))
                .Select(variable => polynomial.Terms.Min(term => term.Monomial[variable]))
        );
        var factors = shared
            .Index()
            .Where(power => power.Item > 0)
            .ToDictionary(power => Polynomial.Variable(power.Index), power => (int)power.Item);
        var content = polynomial.Content;
        if (polynomial.Terms.Length > 1)
            factors[factors.Count == 0 && content.IsOne ? polynomial : polynomial.Over(shared, content)] = 1;
        return new(content, 1, factors);
    }

    public static Ratio operator +(Ratio a, Ratio b) => Sum([a, b]);

    public static Ratio operator -(Ratio a, Ratio b) => Sum([a, new(-b.Top, b.Bottom, b.Factors)]);

    public static Ratio operator /(Ratio a, Ratio b) => a * b.Power(-1);

    public static Ratio operator *(Ratio a, Ratio b)
    {
        if (a.IsZero || b.IsZero)
            return a.IsZero ? a : b;
        var factors = new Dictionary<Polynomial, int>(a.Factors);
        foreach (var (factor, power) in b.Factors)
            Include(factors, factor, power);
        return new(a.Top * b.Top, a.Bottom * b.Bottom, factors);
    }

    public static Ratio Sum(IEnumerable<Ratio> all)
    {
        var terms = all.Where(term => !term.IsZero).ToList();
        if (terms.Count < 2)
            return terms.Count == 0 ? Of(0) : terms[0];
        var shared = terms
            .SelectMany(term => term.Factors.Keys)
            .Distinct()
            .ToDictionary(factor => factor, factor => terms.Min(term => term.Factors.GetValueOrDefault(factor)));
        var bottom = terms.Aggregate(BigInteger.One, (multiple, term) =>
            multiple / BigInteger.GreatestCommonDivisor(multiple, term.Bottom) * term.Bottom
        );
        var rest = new Polynomial(
            terms.SelectMany(term =>
                shared
                    .SelectMany(pair =>
                        Enumerable.Repeat(pair.Key, term.Factors.GetValueOrDefault(pair.Key) - pair.Value)
                    )
                    .OrderBy(factor => factor.Terms.Length)
                    .Aggregate(Polynomial.Constant(term.Top * (bottom / term.Bottom)), (product, factor) =>
                        product * factor
                    )
                    .Terms
            )
        );
        return new Ratio(1, bottom, shared.Where(pair => pair.Value != 0).ToDictionary()) * Of(rest);
    }

    public Ratio Power(int exponent) =>
        exponent == 0 ? Of(1)
        : exponent < 0 && IsZero ? throw new StudyException("A formula divides by zero.", "Check its denominators.")
        : Factors.Values.Any(power => Math.Abs(power * exponent) > 1000)
            ? throw Work.TooLarge("it has powers above 1,000")
        : new(
            BigInteger.Pow(exponent > 0 ? Top : Bottom, Math.Abs(exponent)),
            BigInteger.Pow(exponent > 0 ? Bottom : Top, Math.Abs(exponent)),
            Factors.ToDictionary(pair => pair.Key, pair => pair.Value * exponent)
        );

    /// <summary>The same function with its factors split as far as <see cref="Divisors.Factor"/> can, for printing.</summary>
    public Ratio Split()
    {
        Dictionary<Polynomial, int> done = [];
        var pending = new Stack<KeyValuePair<Polynomial, int>>(Factors);
        while (pending.TryPop(out var next))
        {
            if (next.Key.Terms.Length is 1 or > 300 || Divisors.Factor(next.Key) is not { } factor)
            {
                done[next.Key] = done.GetValueOrDefault(next.Key) + next.Value;
                continue;
            }
            pending.Push(new(factor, next.Value));
            pending.Push(new(next.Key.Over(factor)!, next.Value));
        }
        return new(Top, Bottom, done);
    }

    // Multiplies by a power, splitting off whatever it shares with a factor on the other side of the fraction bar.
    private static void Include(Dictionary<Polynomial, int> factors, Polynomial factor, int power)
    {
        if (factor.IsConstant)
            return;
        if (factors.Remove(factor, out int present))
            power += present;
        if (power == 0)
            return;
        foreach (var (other, otherPower) in factors)
        {
            // A variable alone shares nothing with a sum: monomials are taken out of every sum.
            if (
                otherPower > 0 == power > 0
                || other.Terms.Length == 1
                || factor.Terms.Length == 1
                || Divisors.Greatest(factor, other) is not { IsConstant: false } common
            )
                continue;
            factors.Remove(other);
            Include(factors, other.Over(common)!, otherPower);
            Include(factors, factor.Over(common)!, power);
            Include(factors, common, power + otherPower);
            return;
        }
        factors[factor] = power;
    }
}
