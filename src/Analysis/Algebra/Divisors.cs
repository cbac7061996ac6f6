namespace MarkovianRobots;

/// <summary>Common divisors of polynomials. Most pairs have none, which images modulo a prime prove cheaply.</summary>
internal static class Divisors
{
    private const long Prime = 2_147_483_647;

    /// <summary>The greatest common divisor, primitive and with a positive leading coefficient.</summary>
    public static Polynomial Greatest(Polynomial a, Polynomial b)
    {
        if (a.IsZero || b.IsZero || a.Equals(b))
            return (a.IsZero ? b : a).Primitive();
        int[] shared = [.. a.Variables.Where(variable => b.Degree(variable) > 0 && MayShare(a, b, variable))];
        if (shared.Length == 0)
            return Polynomial.Constant(1);
        (a, b) = (a.Primitive(), b.Primitive());
        if (a.Terms.Length < b.Terms.Length)
            (a, b) = (b, a);
        if (a.Over(b) is not null)
            return b;
        // A divisor free of some variable divides every coefficient of that variable.
        foreach (int variable in a.Variables.Union(b.Variables).Except(shared))
            return ContentIn(a, variable, ContentIn(b, variable));
        return Euclid(a, b, shared.MinBy(variable => Math.Max(a.Degree(variable), b.Degree(variable))));
    }

    /// <summary>A proper factor that is free of some variable, or repeated; null if there is none of these kinds.</summary>
    public static Polynomial? Factor(Polynomial polynomial) =>
        polynomial
            .Variables.SelectMany(variable =>
                new Func<Polynomial>[]
                {
                    () => ContentIn(polynomial, variable),
                    () =>
                        polynomial.Degree(variable) < 2
                            ? Polynomial.Constant(1)
                            : Greatest(polynomial, polynomial.Derivative(variable)),
                }
            )
            .Select(find => find())
            .FirstOrDefault(factor => !factor.IsConstant);

    private static Polynomial ContentIn(Polynomial polynomial, int variable, Polynomial? common = null)
    {
        common ??= Polynomial.Constant(0);
        for (int power = polynomial.Degree(variable); power >= 0 && (common.IsZero || !common.IsConstant); power--)
            common = Greatest(common, polynomial.Coefficient(variable, power));
        return common;
    }

    // Pseudo-remainders, each made primitive.
    private static Polynomial Euclid(Polynomial a, Polynomial b, int variable)
    {
        var content = ContentIn(a, variable, ContentIn(b, variable));
        while (!b.IsZero)
        {
            b = b.Over(ContentIn(b, variable))!.Primitive();
            int degree = b.Degree(variable);
            var leading = b.Coefficient(variable, degree);
            while (!a.IsZero && a.Degree(variable) >= degree)
                a =
                    a * leading
                    - b
                        * a.Coefficient(variable, a.Degree(variable))
                        * Polynomial.Variable(variable, a.Degree(variable) - degree);
            (a, b) = (b, a);
        }
        return (a * content).Primitive();
    }

    // False is a proof: a common factor that holds the variable would survive in the images, whose leading terms are kept.
    private static bool MayShare(Polynomial a, Polynomial b, int variable)
    {
        long[] upper = Image(a, variable),
            lower = Image(b, variable);
        if (upper[^1] == 0 || lower[^1] == 0)
            return true;
        while (lower.Length > 0)
        {
            while (upper.Length >= lower.Length)
            {
                int shift = upper.Length - lower.Length;
                long top = upper[^1];
                for (int i = 0; i < upper.Length; i++)
                    upper[i] =
                        (upper[i] * lower[^1] + (i < shift ? 0 : (Prime - top) * lower[i - shift] % Prime)) % Prime;
                upper = upper[..(Array.FindLastIndex(upper, coefficient => coefficient != 0) + 1)];
            }
            (upper, lower) = (lower, upper);
        }
        return upper.Length > 1;
    }

    private static long[] Image(Polynomial polynomial, int variable)
    {
        Work.Spend(1 + polynomial.Terms.Length / 4);
        var image = new long[polynomial.Degree(variable) + 1];
        foreach (var (monomial, coefficient) in polynomial.Terms)
        {
            long value = ((long)(coefficient % Prime) + Prime) % Prime;
            for (int other = 0; other < monomial.Length; other++)
            {
                ulong mixed = (ulong)(other + 1) * 0x9E3779B97F4A7C15;
                for (int power = other == variable ? 0 : monomial[other]; power > 0; power--)
                    value = value * (long)((mixed ^ mixed >> 29) * 0xBF58476D1CE4E5B9 >> 34) % Prime;
            }
            int at = Polynomial.Exponent(monomial, variable);
            image[at] = (image[at] + value) % Prime;
        }
        return image;
    }
}
