namespace MarkovianRobots;

/// <summary>
/// Common divisors of polynomials, by Euclid's algorithm on primitive pseudo-remainders (Knuth, The Art of Computer
/// Programming, volume 2, section 4.6.1). Most pairs have none, which <see cref="ModularImages"/> proves cheaply.
/// </summary>
internal static class Divisors
{
    /// <summary>The greatest common divisor, primitive and with a positive leading coefficient.</summary>
    public static Polynomial Greatest(Polynomial a, Polynomial b)
    {
        if (a.IsZero)
            return b.Primitive();
        if (b.IsZero || a.Equals(b))
            return a.Primitive();

        // Only these variables can appear in a common divisor.
        int[] candidates = [.. a.Variables.Where(variable => ModularImages.MayShareFactor(a, b, variable))];
        if (candidates.Length == 0)
            return Polynomial.Constant(1);

        var longer = a.Primitive();
        var shorter = b.Primitive();
        if (longer.Terms.Length < shorter.Terms.Length)
            (longer, shorter) = (shorter, longer);
        if (longer.Over(shorter) is not null)
            return shorter;

        // A divisor free of some variable divides every coefficient of that variable.
        int[] absent = [.. longer.Variables.Union(shorter.Variables).Except(candidates)];
        if (absent.Length > 0)
            return CommonContent(longer, shorter, absent[0]);

        int ofLowestDegree = candidates.MinBy(variable => Math.Max(longer.Degree(variable), shorter.Degree(variable)));
        return Euclid(longer, shorter, ofLowestDegree);
    }

    /// <summary>A proper factor that is free of some variable, or repeated; null if there is none such.</summary>
    public static Polynomial? Factor(Polynomial polynomial)
    {
        foreach (int variable in polynomial.Variables)
        {
            var content = ContentIn(polynomial, variable);
            if (!content.IsConstant)
                return content;
            var repeated = RepeatedPart(polynomial, variable);
            if (!repeated.IsConstant)
                return repeated;
        }
        return null;
    }

    // A repeated factor divides the derivative too.
    private static Polynomial RepeatedPart(Polynomial polynomial, int variable)
    {
        if (polynomial.Degree(variable) < 2)
            return Polynomial.Constant(1);
        return Greatest(polynomial, polynomial.Derivative(variable));
    }

    // The greatest common divisor of the coefficients of a variable's powers, and of one more polynomial if given.
    private static Polynomial ContentIn(Polynomial polynomial, int variable, Polynomial? andOf = null)
    {
        var common = andOf ?? Polynomial.Constant(0);
        for (int power = polynomial.Degree(variable); power >= 0; power--)
        {
            bool isOne = common.IsConstant && !common.IsZero;
            if (isOne)
                break;
            common = Greatest(common, polynomial.Coefficient(variable, power));
        }
        return common;
    }

    private static Polynomial CommonContent(Polynomial a, Polynomial b, int variable) =>
        ContentIn(a, variable, andOf: ContentIn(b, variable));

    private static Polynomial Euclid(Polynomial dividend, Polynomial divisor, int variable)
    {
        var content = CommonContent(dividend, divisor, variable);
        while (!divisor.IsZero)
        {
            var primitive = divisor.Over(ContentIn(divisor, variable))!.Primitive();
            divisor = PseudoRemainder(dividend, primitive, variable);
            dividend = primitive;
        }
        return (dividend * content).Primitive();
    }

    // Long division in one variable. Each step multiplies by the divisor's leading coefficient, to avoid fractions.
    private static Polynomial PseudoRemainder(Polynomial dividend, Polynomial divisor, int variable)
    {
        int divisorDegree = divisor.Degree(variable);
        var divisorLeading = divisor.Coefficient(variable, divisorDegree);
        var remainder = dividend;
        while (!remainder.IsZero && remainder.Degree(variable) >= divisorDegree)
        {
            int degree = remainder.Degree(variable);
            var scaled = remainder * divisorLeading;
            var multiple = divisor * remainder.Coefficient(variable, degree);
            remainder = scaled - multiple * Polynomial.Variable(variable, degree - divisorDegree);
        }
        return remainder;
    }
}
