namespace MarkovianRobots;

/// <summary>The layout of a typeset formula: fractions, raised powers, and products without a sign. Subclasses supply the markup.</summary>
internal abstract class Typesetter
{
    private static readonly string[] GreekNames =
        "alpha beta gamma delta epsilon zeta eta theta iota kappa lambda mu nu xi rho sigma tau phi chi psi omega Gamma Delta Theta Lambda Xi Sigma Phi Psi Omega".Split(
            ' '
        );

    private const string GreekLetters = "αβγδεζηθικλμνξρστφχψωΓΔΘΛΞΣΦΨΩ";

    public string Write(Formula formula) => FormulaPrinter.Write(formula, Expand);

    /// <summary>The name and the letter, if the text is either for a Greek letter.</summary>
    protected static (string Name, char Letter)? Greek(string text)
    {
        int at =
            text.Length == 1
                ? GreekLetters.IndexOf(text[0], StringComparison.Ordinal)
                : Array.IndexOf(GreekNames, text);
        return at >= 0 ? (GreekNames[at], GreekLetters[at])
            : text is "pi" ? ("pi", 'π')
            : null;
    }

    protected abstract string Number(string digits);

    protected abstract string Identifier(string stem, string subscript);

    protected abstract string Function(string name);

    /// <summary>The markup of +, -, a dot (.), a product without a sign (a space), a comma or a prime.</summary>
    protected abstract string Sign(char sign);

    protected abstract object[] Brackets(IEnumerable<object> content, bool bars = false);

    protected abstract object[] Fraction(object top, object bottom);

    protected abstract object[] Raised(object[] foot, object[] exponent);

    protected abstract object[] Root(object content);

    protected abstract object[] Floor(object content);

    private object[] Expand(Formula node)
    {
        var a = node.Arguments;
        return node.Operation switch
        {
            Operation.Constant when node.Name is null => Constant(FormulaPrinter.Digits(node)),
            Operation.Constant or Operation.Variable => [Name(node.Name!)],
            Operation.Add => [a[0], Sign('+'), .. Inside(a[1], StartsNegative(a[1]))],
            Operation.Subtract => [a[0], Sign('-'), .. Inside(a[1], IsSum(a[1]) || StartsNegative(a[1]))],
            Operation.Multiply =>
            [
                .. Inside(a[0], IsSum(a[0])),
                Sign(StartsWithDigit(a[1]) ? '.' : ' '),
                .. Inside(a[1], IsSum(a[1]) || StartsNegative(a[1])),
            ],
            Operation.Divide => Fraction(a[0], a[1]),
            Operation.Power => Raised(
                Inside(a[0], FormulaPrinter.BindingOf(a[0]) < Binding.Atom || HasExponent(a[0])),
                [a[1]]
            ),
            Operation.Negate => [Sign('-'), .. Inside(a[0], IsSum(a[0]) || StartsNegative(a[0]))],
            Operation.Sqrt => Root(a[0]),
            Operation.Floor => Floor(a[0]),
            Operation.Abs => Brackets(a, bars: true),
            Operation.Abstract => [Name(node.Name!), .. Enumerable.Repeat(Sign('\''), (int)node.Value), .. Brackets(a)],
            _ =>
            [
                Function(node.Operation == Operation.Log ? "ln" : FormulaPrinter.FunctionName(node)),
                .. Brackets(FormulaPrinter.Separated(a, Sign(','))),
            ],
        };
    }

    private object[] Constant(string digits) =>
        digits.Split('e') is [var mantissa, var exponent]
            ? [.. Constant(mantissa), Sign('.'), .. Raised([Number("10")], Constant(exponent))]
        : digits[0] == '-' ? [Sign('-'), Number(digits[1..])]
        : [Number(digits)];

    // v0, D_r and Dr all get a subscript.
    private string Name(string name)
    {
        int bar = name.IndexOf('_', 1),
            digits = name.TrimEnd("0123456789".ToCharArray()).Length;
        return bar > 0 && bar < name.Length - 1 ? Identifier(name[..bar], name[(bar + 1)..])
            : name == "Dr" ? Identifier("D", "r")
            : Identifier(name[..digits], name[digits..]);
    }

    private object[] Inside(Formula node, bool bracketed) => bracketed ? Brackets([node]) : [node];

    private static bool IsSum(Formula node) => FormulaPrinter.BindingOf(node) == Binding.Sum;

    private static bool HasExponent(Formula node) =>
        node is { Operation: Operation.Constant, Name: null }
        && FormulaPrinter.Digits(node).Contains('e', StringComparison.Ordinal);

    private static bool StartsNegative(Formula node) => FormulaPrinter.BindingOf(First(node)) == Binding.Sign;

    private static bool StartsWithDigit(Formula node) =>
        First(node) switch
        {
            { Operation: Operation.Power } power => power.Arguments[0] is { Operation: Operation.Constant, Name: null },
            var first => first is { Operation: Operation.Constant, Name: null } or { Operation: Operation.Divide },
        };

    private static Formula First(Formula node)
    {
        while (node.Operation == Operation.Multiply && !IsSum(node.Arguments[0]))
            node = node.Arguments[0];
        return node;
    }
}
