namespace MarkovianRobots;

/// <summary>Writes formulas as LaTeX. Names hold only letters, digits and _, so _ is all that needs escaping.</summary>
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
            _ => "'",
        };

    protected override object[] Brackets(IEnumerable<object> content, bool bars = false) =>
        content.ToArray() switch
        {
            [Formula { Operation: Operation.Variable } only] when !bars => ["(", only, ")"],
            var all => [bars ? @"\left|" : @"\left(", .. all, bars ? @"\right|" : @"\right)"],
        };

    protected override object[] Fraction(object top, object bottom) => [@"\frac{", top, "}{", bottom, "}"];

    protected override object[] Raised(object[] foot, object[] exponent) => [.. foot, "^{", .. exponent, "}"];

    protected override object[] Root(object content) => [@"\sqrt{", content, "}"];

    protected override object[] Floor(object content) => [@"\left\lfloor ", content, @"\right\rfloor "];

    private static string Word(string text) =>
        Greek(text) is { } greek ? $@"\{greek.Name}"
        : text.All(char.IsAsciiDigit) || (text.Length == 1 && char.IsAsciiLetter(text[0])) ? text
        : $@"\{(text.All(char.IsAscii) ? "mathrm" : "text")}{{{text.Replace("_", @"\_", StringComparison.Ordinal)}}}";
}
