namespace MarkovianRobots;

/// <summary>
/// Writes formulas as LaTeX. Names hold only letters, digits and _, so _ is all that needs escaping.
/// </summary>
internal sealed class LatexPrinter : Typesetter
{
    public static string Text(Formula formula) => new LatexPrinter().Write(formula);

    protected override string Number(string digits) => digits;

    protected override string Identifier(string stem, string subscript) =>
        subscript.Length == 0 ? Word(stem) : $"{Word(stem)}_{{{Word(subscript)}}}";

    protected override string Function(string name) =>
        name switch
        {
            "sin" or "cos" or "tan" or "sinh" or "cosh" or "tanh" or "exp" or "ln" or "min" or "max" => $@"\{name}",
            "atan" => @"\arctan",
            "log10" => @"\log_{10}",
            _ => $@"\operatorname{{{name}}}",
        };

    protected override string Sign(char sign) =>
        sign switch
        {
            '+' => " + ",
            '-' => " - ",
            '.' => @" \cdot ",
            ' ' => @"\,",
            ',' => ", ",
            '\'' => "'",
            _ => throw new ArgumentOutOfRangeException(nameof(sign)),
        };

    protected override object[] Brackets(IEnumerable<object> content, bool bars = false)
    {
        object[] pieces = [.. content];
        if (bars)
            return [@"\left|", .. pieces, @"\right|"];

        // A single name needs no brackets that grow.
        bool isOneName = pieces is [Formula { Operation: Operation.Variable }];
        return isOneName ? ["(", .. pieces, ")"] : [@"\left(", .. pieces, @"\right)"];
    }

    protected override object[] Fraction(object top, object bottom) => [@"\frac{", top, "}{", bottom, "}"];

    protected override object[] Raised(object[] foot, object[] exponent) => [.. foot, "^{", .. exponent, "}"];

    protected override object[] Root(object content) => [@"\sqrt{", content, "}"];

    protected override object[] Floor(object content) => [@"\left\lfloor ", content, @"\right\rfloor "];

    // Single letters are set in italics, and longer names upright.
    private static string Word(string text)
    {
        if (Greek(text) is { } greek)
            return $@"\{greek.Name}";

        bool isLatinLetter = text.Length == 1 && char.IsAsciiLetter(text[0]);
        if (isLatinLetter || text.All(char.IsAsciiDigit))
            return text;

        string command = text.All(char.IsAscii) ? "mathrm" : "text";
        string escaped = text.Replace("_", @"\_", StringComparison.Ordinal);
        return $@"\{command}{{{escaped}}}";
    }
}
