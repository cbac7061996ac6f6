using System.Globalization;
using System.Numerics;

namespace MarkovianRobots;

/// <summary>Converts formulas to exact rational functions and back. Whatever is not rational, such as tanh(c) or α(c), becomes a variable.</summary>
internal sealed class Algebra
{
    private readonly List<Formula> atoms = [];
    private readonly Dictionary<string, Ratio> known = [];

    // Lazily, so that the inside of an atom is never expanded.
    public Ratio Read(Formula formula)
    {
        HashSet<Formula> needed = [formula];
        foreach (var node in Enumerable.Reverse(formula.Nodes).Where(node => needed.Contains(node) && IsRational(node)))
            needed.UnionWith(node.Arguments);
        return formula.Fold<Ratio?>(
            (node, a) =>
                !needed.Contains(node) ? null
                : !IsRational(node) ? Exact(node) ?? Atom(node)
                : node.Operation switch
                {
                    Operation.Add => a[0]! + a[1]!,
                    Operation.Subtract => a[0]! - a[1]!,
                    Operation.Multiply => a[0]! * a[1]!,
                    Operation.Divide => a[0]! / a[1]!,
                    Operation.Negate => Ratio.Of(-1) * a[0]!,
                    _ => a[0]!.Power((int)node.Arguments[1].Number!.Value),
                }
        )!;
    }

    public Formula Write(Ratio ratio)
    {
        ratio = ratio.Split();
        Formula Side(BigInteger number, int sign) =>
            ratio
                .Factors.Where(pair => pair.Value * sign > 0)
                .Select(pair => (Factor: pair.Key, Power: pair.Value * sign))
                .OrderBy(pair => pair.Factor.Terms.Length)
                .ThenBy(pair => Rank(pair.Factor.Variables.First()))
                .ThenByDescending(pair => pair.Factor.Terms[0].Monomial, StringComparer.Ordinal)
                .Aggregate(Formula.Integer(number), (product, pair) =>
                    product * Symbols.Pow(Write(pair.Factor), pair.Power)
                );
        var magnitude = Side(BigInteger.Abs(ratio.Top), 1) / Side(ratio.Bottom, -1);
        return ratio.Top.Sign < 0 ? -magnitude : magnitude;
    }

    private static bool IsRational(Formula node) =>
        node.Operation
            is Operation.Add
                or Operation.Subtract
                or Operation.Multiply
                or Operation.Divide
                or Operation.Negate
        || (
            node.Operation == Operation.Power
            && node.Arguments[1].Number is >= -64 and <= 64 and double power
            && double.IsInteger(power)
        );

    // A short decimal is the fraction that the user meant. A long one is a rounded real number, and is carried as an atom.
    private static Ratio? Exact(Formula node)
    {
        if (node is not { Operation: Operation.Constant, Name: null })
            return null;
        if (node.Digits is { } whole)
            return Ratio.Of(whole);
        string[] parts = node.Value.Exact().Split('e');
        string digits = parts[0].Replace(".", "", StringComparison.Ordinal);
        if (digits.Trim('-', '0').Length > 12 && !double.IsInteger(node.Value))
            return null;
        int exponent =
            (parts.Length > 1 ? int.Parse(parts[1], CultureInfo.InvariantCulture) : 0)
            - (parts[0].Split('.') is [_, var decimals] ? decimals.Length : 0);
        return Ratio.Of(BigInteger.Parse(digits, CultureInfo.InvariantCulture)) * Ratio.Of(10).Power(exponent);
    }

    private Ratio Atom(Formula node)
    {
        if (node is { Operation: Operation.Constant, Value: < 0 })
            return Ratio.Of(-1) * Atom(-node);
        string key = node.ToString();
        if (known.TryGetValue(key, out var variable))
            return variable;
        if (atoms.Count == 500)
            throw Work.TooLarge("it has more than 500 different symbols");
        atoms.Add(node);
        return known[key] = Ratio.Of(Polynomial.Variable(atoms.Count - 1));
    }

    // Numbers, then symbols, then functions of c, then their slopes: v0²·α·α′.
    private int Rank(int variable) =>
        atoms[variable] switch
        {
            { Operation: Operation.Abstract, Value: > 0 } => 3,
            var atom => atom.DependsOn("c") ? 2
            : atom.Names.Length > 0 ? 1
            : 0,
        };

    private Formula Write(Polynomial polynomial)
    {
        Formula sum = 0;
        foreach (var (monomial, coefficient) in polynomial.Terms)
        {
            var term = monomial
                .Index()
                .Where(power => power.Item > 0)
                .OrderBy(power => Rank(power.Index))
                .Aggregate(Formula.Integer(BigInteger.Abs(coefficient)), (product, power) =>
                    product * Symbols.Pow(atoms[power.Index], (int)power.Item)
                );
            sum = coefficient.Sign < 0 ? sum - term : sum + term;
        }
        return sum;
    }
}
