namespace MarkovianRobots;

/// <summary>
/// The layout of a typeset formula: fractions, raised powers, and products without a sign. Subclasses supply the
/// markup, as the pieces that <see cref="FormulaPrinter"/> describes.
/// </summary>
internal abstract class Typesetter
{
    // The letters that LaTeX has a command for, and their names in the same order.
    private const string GreekLetters = "αβγδεζηθικλμνξρστφχψωΓΔΘΛΞΣΦΨΩ";
    private const string GreekWords =
        "alpha beta gamma delta epsilon zeta eta theta iota kappa lambda mu nu xi rho sigma tau phi chi psi omega "
        + "Gamma Delta Theta Lambda Xi Sigma Phi Psi Omega";

    private static readonly string[] GreekNames = GreekWords.Split(' ');

    public string Write(Formula formula) => FormulaPrinter.Write(formula, Expand);

    /// <summary>The name and the letter, if the text is either for a Greek letter.</summary>
    protected static (string Name, char Letter)? Greek(string text)
    {
        if (text == "pi")
            return ("pi", 'π');

        bool isLetter = text.Length == 1;
        int at = isLetter ? GreekLetters.IndexOf(text[0], StringComparison.Ordinal) : Array.IndexOf(GreekNames, text);
        return at < 0 ? null : (GreekNames[at], GreekLetters[at]);
    }

    /// <summary>The markup of a number without a sign or an exponent.</summary>
    protected abstract string Number(string digits);

    /// <summary>The markup of a name. The subscript is empty if it has none.</summary>
    protected abstract string Identifier(string stem, string subscript);

    /// <summary>The markup of a function's name.</summary>
    protected abstract string Function(string name);

    /// <summary>The markup of +, -, a dot (.), a product without a sign (a space), a comma or a prime.</summary>
    protected abstract string Sign(char sign);

    /// <summary>The content in round brackets, or between the bars of an absolute value.</summary>
    protected abstract object[] Brackets(IEnumerable<object> content, bool bars = false);

    protected abstract object[] Fraction(object top, object bottom);

    protected abstract object[] Raised(object[] foot, object[] exponent);

    protected abstract object[] Root(object content);

    protected abstract object[] Floor(object content);

    private static bool IsSum(Formula node) => FormulaPrinter.BindingOf(node) == Binding.Sum;

    private static bool StartsNegative(Formula node) => FormulaPrinter.BindingOf(FirstFactor(node)) == Binding.Sign;

    // Whether it would run together with a number before it: 2·3, 2·3ˣ, or 2·½, which would be a mixed number.
    private static bool NeedsDotBefore(Formula node)
    {
        var first = FirstFactor(node);
        if (first.Operation == Operation.Power)
            return first.Arguments[0].IsNumeral;
        return first.IsNumeral || first.Operation == Operation.Divide;
    }

    // What a product begins with, unless that is in brackets.
    private static Formula FirstFactor(Formula node)
    {
        while (node.Operation == Operation.Multiply && !IsSum(node.Arguments[0]))
            node = node.Arguments[0];
        return node;
    }

    // Whatever has no layout of its own is written as a call.
    private object[] Expand(Formula node)
    {
        var arguments = node.Arguments;
        return node.Operation switch
        {
            Operation.Constant when node.IsNumeral => Numeral(FormulaPrinter.Digits(node)),
            Operation.Constant or Operation.Variable => [Name(node.Name!)],
            Operation.Add => [arguments[0], Sign('+'), .. BracketedIf(StartsNegative(arguments[1]), arguments[1])],
            Operation.Subtract => [arguments[0], Sign('-'), .. AfterSign(arguments[1])],
            Operation.Multiply => Product(arguments[0], arguments[1]),
            Operation.Divide => Fraction(arguments[0], arguments[1]),
            Operation.Power => Power(arguments[0], arguments[1]),
            Operation.Negate => [Sign('-'), .. AfterSign(arguments[0])],
            Operation.Sqrt => Root(arguments[0]),
            Operation.Floor => Floor(arguments[0]),
            Operation.Abs => Brackets(arguments, bars: true),
            Operation.Abstract => AbstractCall(node),
            Operation.Log => Call("ln", arguments),
            _ => Call(FormulaPrinter.FunctionName(node), arguments),
        };
    }

    private object[] Product(Formula left, Formula right)
    {
        string sign = Sign(NeedsDotBefore(right) ? '.' : ' ');
        return [.. BracketedIf(IsSum(left), left), sign, .. AfterSign(right)];
    }

    private object[] Power(Formula foot, Formula exponent)
    {
        bool isAtom = FormulaPrinter.BindingOf(foot) == Binding.Atom;
        bool hasPowerOfTen = foot.IsNumeral && FormulaPrinter.Digits(foot).Contains('e', StringComparison.Ordinal);
        return Raised(BracketedIf(!isAtom || hasPowerOfTen, foot), [exponent]);
    }

    private object[] Call(string name, Formula[] arguments) =>
        [Function(name), .. Brackets(FormulaPrinter.Separated(arguments, Sign(',')))];

    private object[] AbstractCall(Formula node)
    {
        var primes = Enumerable.Repeat(Sign('\''), node.DerivativeOrder);
        return [Name(node.Name!), .. primes, .. Brackets(node.Arguments)];
    }

    private object[] Numeral(string digits)
    {
        if (digits.Split('e') is [string mantissa, string exponent])
            return [.. Numeral(mantissa), Sign('.'), .. Raised([Number("10")], Numeral(exponent))];
        if (digits[0] == '-')
            return [Sign('-'), Number(digits[1..])];
        return [Number(digits)];
    }

    // v0, D_r and Dr all get a subscript.
    private string Name(string name)
    {
        int underscore = name.IndexOf('_', 1);
        if (underscore > 0 && underscore < name.Length - 1)
            return Identifier(name[..underscore], name[(underscore + 1)..]);
        if (name == "Dr")
            return Identifier("D", "r");

        int stemLength = name.AsSpan().TrimEnd("0123456789").Length;
        return Identifier(name[..stemLength], name[stemLength..]);
    }

    // The operand of a minus sign or of a product's sign.
    private object[] AfterSign(Formula node) => BracketedIf(IsSum(node) || StartsNegative(node), node);

    private object[] BracketedIf(bool needsBrackets, Formula node) => needsBrackets ? Brackets([node]) : [node];
}
