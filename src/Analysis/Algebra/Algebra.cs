using System.Globalization;
using System.Numerics;

namespace MarkovianRobots;

/// <summary>
/// Converts formulas to exact rational functions and back (docs/methods.md, "Closed forms"). Whatever is not rational,
/// such as c, tanh(c) or α(c), is an atom, and becomes a variable of the polynomials. Atoms are numbered as they are
/// met, so a <see cref="Ratio"/> has a meaning only for the instance that read it.
/// </summary>
internal sealed class Algebra
{
    private const int MostAtoms = 500;

    /// <summary>A whole power above this, of either sign, stays an atom.</summary>
    private const int HighestExpandedPower = 64;

    /// <summary>A decimal with more significant digits counts as a rounded real number. Empirical.</summary>
    private const int MostExactDigits = 12;

    private readonly List<Formula> atoms = [];
    private readonly Dictionary<string, Ratio> atomsByText = [];

    /// <summary>The order of the factors in a printed product, as in π·v0²·α·α′.</summary>
    private enum Rank
    {
        Number,
        Symbol,
        FunctionOfField,
        Slope,
    }

    public Ratio Read(Formula formula)
    {
        var outside = NodesOutsideAtoms(formula);
        return formula.Fold<Ratio?>((node, arguments) => outside.Contains(node) ? ReadNode(node, arguments!) : null)!;
    }

    /// <summary>The function as one fraction, factored as far as is cheap.</summary>
    public Formula Write(Ratio ratio)
    {
        var split = ratio.Split();
        var above = WriteProduct(BigInteger.Abs(split.Numerator), split, side: 1);
        var below = WriteProduct(split.Denominator, split, side: -1);
        var magnitude = above / below;
        return split.Numerator.Sign < 0 ? -magnitude : magnitude;
    }

    // The atoms themselves are among them. The inside of an atom is never expanded.
    private static HashSet<Formula> NodesOutsideAtoms(Formula formula)
    {
        HashSet<Formula> outside = [formula];
        foreach (var node in Enumerable.Reverse(formula.Nodes))
        {
            if (outside.Contains(node) && IsRational(node))
                outside.UnionWith(node.Arguments);
        }
        return outside;
    }

    // Whether the node is a rational function of its arguments.
    private static bool IsRational(Formula node) =>
        node.Operation switch
        {
            Operation.Add or Operation.Subtract or Operation.Multiply or Operation.Divide or Operation.Negate => true,
            Operation.Power => node.Arguments[1].Number is { } exponent && IsExpandedPower(exponent),
            _ => false,
        };

    private static bool IsExpandedPower(double exponent) =>
        double.IsInteger(exponent) && Math.Abs(exponent) <= HighestExpandedPower;

    // A short decimal is the fraction that the user meant. A long one is a rounded real number, and gives null.
    private static Ratio? ExactFraction(Formula numeral)
    {
        if (numeral.Digits is { } whole)
            return Ratio.Of(whole);

        string[] parts = numeral.Value.Exact().Split('e');
        string mantissa = parts[0];
        string digits = mantissa.Replace(".", "", StringComparison.Ordinal);
        int significantDigits = digits.Trim('-', '0').Length;
        if (significantDigits > MostExactDigits && !double.IsInteger(numeral.Value))
            return null;

        int exponent = parts.Length > 1 ? int.Parse(parts[1], CultureInfo.InvariantCulture) : 0;
        int point = mantissa.IndexOf('.', StringComparison.Ordinal);
        int decimals = point < 0 ? 0 : mantissa.Length - point - 1;
        var significand = BigInteger.Parse(digits, CultureInfo.InvariantCulture);
        return Ratio.Of(significand) * Ratio.Of(10).Power(exponent - decimals);
    }

    private Ratio ReadNode(Formula node, Ratio[] arguments)
    {
        if (node.IsNumeral)
            return ExactFraction(node) ?? Atom(node);
        return node.Operation switch
        {
            Operation.Add => arguments[0] + arguments[1],
            Operation.Subtract => arguments[0] - arguments[1],
            Operation.Multiply => arguments[0] * arguments[1],
            Operation.Divide => arguments[0] / arguments[1],
            Operation.Negate => Ratio.Of(-1) * arguments[0],
            Operation.Power when IsRational(node) => arguments[0].Power((int)node.Arguments[1].Number!.Value),
            _ => Atom(node),
        };
    }

    // Atoms that print alike are one variable.
    private Ratio Atom(Formula node)
    {
        if (node is { Operation: Operation.Constant, Value: < 0 })
            return Ratio.Of(-1) * Atom(-node);

        string text = node.ToString();
        if (atomsByText.TryGetValue(text, out var known))
            return known;
        if (atoms.Count == MostAtoms)
            throw Work.TooLarge($"it has more than {MostAtoms} different symbols");

        var variable = Ratio.Of(Polynomial.Variable(atoms.Count));
        atoms.Add(node);
        atomsByText[text] = variable;
        return variable;
    }

    private Rank RankOf(int variable)
    {
        var atom = atoms[variable];
        if (atom.DerivativeOrder > 0)
            return Rank.Slope;
        if (atom.DependsOn(FieldSet.UsualName))
            return Rank.FunctionOfField;
        return atom.Names.Length > 0 ? Rank.Symbol : Rank.Number;
    }

    // A number times the factors above the fraction bar (side 1) or below it (side −1), the shortest first.
    private Formula WriteProduct(BigInteger number, Ratio ratio, int side)
    {
        var onThisSide = ratio.Factors.Keys.Where(factor => ratio.Factors[factor] * side > 0);
        var inOrder = onThisSide
            .OrderBy(factor => factor.Terms.Length)
            .ThenBy(factor => RankOf(factor.Variables.First()))
            .ThenByDescending(factor => factor.Leading.Monomial, StringComparer.Ordinal);

        var product = Formula.Integer(number);
        foreach (var factor in inOrder)
            product *= Symbols.Pow(WriteSum(factor), ratio.Factors[factor] * side);
        return product;
    }

    private Formula WriteSum(Polynomial polynomial)
    {
        Formula sum = 0;
        foreach (var term in polynomial.Terms)
        {
            var magnitude = WriteMagnitude(term);
            sum = term.Coefficient.Sign < 0 ? sum - magnitude : sum + magnitude;
        }
        return sum;
    }

    private Formula WriteMagnitude(Polynomial.Term term)
    {
        var variables = Enumerable.Range(0, term.Monomial.Length).Where(variable => term.Exponent(variable) > 0);
        var product = Formula.Integer(BigInteger.Abs(term.Coefficient));
        foreach (int variable in variables.OrderBy(RankOf))
            product *= Symbols.Pow(atoms[variable], term.Exponent(variable));
        return product;
    }
}
