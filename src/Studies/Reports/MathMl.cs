namespace MarkovianRobots;

/// <summary>Writes formulas as MathML, which browsers typeset themselves, with no script and no network.</summary>
internal sealed class MathMl : Typesetter
{
    /// <summary>About the characters of a formula's text that fit across the page once typeset.</summary>
    private const int Line = 110;

    /// <summary>"name = formula". A wide one breaks between its terms and factors; a formula too long to read is shown as text.</summary>
    public static string Equation(string? name, Formula formula)
    {
        if (formula.Size > 600)
            return $"<pre>{Drawing.Escaped(Drawing.Printable(name is null ? $"{formula}" : $"{name} = {formula}", 4000))}</pre>";
        var pieces = Pieces(formula)
            .Select((piece, i) => i == 0 && name is not null ? $"<mi>{name}</mi><mo>=</mo>{piece}" : piece);
        return $"""<div class="formula">{string.Concat(pieces.Select(piece => $"""<math displaystyle="true"><mrow>{piece}</mrow></math><wbr>"""))}</div>""";
    }

    /// <summary>A matrix, or nothing if it is too large to read.</summary>
    public static string Matrix(string name, Formula[,] entries)
    {
        var rows = entries
            .Cast<Formula>()
            .Chunk(entries.GetLength(1))
            .Select(row =>
                $"<mtr>{string.Concat(row.Select(entry => $"<mtd><mrow>{new MathMl().Write(entry)}</mrow></mtd>"))}</mtr>"
            );
        return
            entries.Length > 144
            || entries.Cast<Formula>().Chunk(entries.GetLength(1)).Max(row => row.Sum(entry => Width(entry) + 3)) > Line
            ? ""
            : $"""<div class="formula"><math displaystyle="true"><mi>{name}</mi><mo>=</mo><mtable class="matrix">{string.Concat(rows)}</mtable></math></div>""";
    }

    protected override string Number(string digits) => $"<mn>{Drawing.Brief(digits)}</mn>";

    protected override string Identifier(string stem, string subscript) =>
        subscript.Length == 0 ? Word(stem) : $"<msub>{Word(stem)}{Word(subscript)}</msub>";

    protected override string Function(string name) =>
        name switch
        {
            "atan" => "<mi>arctan</mi>",
            "log10" => "<msub><mi>log</mi><mn>10</mn></msub>",
            _ => $"<mi>{Drawing.Escaped(name)}</mi>",
        };

    protected override string Sign(char sign) =>
        sign switch
        {
            ' ' => """<mspace width="0.17em"></mspace>""",
            '\'' => "<mi>′</mi>",
            '-' => "<mo>−</mo>",
            '.' => "<mo>·</mo>",
            _ => $"<mo>{sign}</mo>",
        };

    protected override object[] Brackets(IEnumerable<object> content, bool bars = false) =>
        [$"<mrow><mo>{(bars ? '|' : '(')}</mo><mrow>", .. content, $"</mrow><mo>{(bars ? '|' : ')')}</mo></mrow>"];

    protected override object[] Fraction(object top, object bottom) =>
        ["<mfrac><mrow>", top, "</mrow><mrow>", bottom, "</mrow></mfrac>"];

    protected override object[] Raised(object[] foot, object[] exponent) =>
        ["<msup><mrow>", .. foot, "</mrow><mrow>", .. exponent, "</mrow></msup>"];

    protected override object[] Root(object content) => ["<msqrt>", content, "</msqrt>"];

    protected override object[] Floor(object content) =>
        ["<mrow><mo>⌊</mo><mrow>", content, "</mrow><mo>⌋</mo></mrow>"];

    private static int Width(Formula formula) =>
        formula.Size > 600 ? 10 * Line
        : formula.Operation == Operation.Divide ? formula.Arguments.Max(Width)
        : Drawing.Brief(formula.ToString()).Length;

    // Browsers do not break a line inside <math>, so a wide formula is a row of them.
    private static List<string> Pieces(Formula formula, string sign = "", bool bracketed = false)
    {
        static bool Loose(Formula part) =>
            FormulaPrinter.BindingOf(part) is Binding.Sum or Binding.Sign || part.ToString()[0] == '-';
        static string Infix(char symbol) => $"""<mo form="infix">{symbol}</mo>""";
        var a = formula.Arguments;
        List<string> pieces = (Width(formula) > Line ? formula.Operation : Operation.Constant) switch
        {
            Operation.Add => [.. Pieces(a[0]), .. Pieces(a[1], Infix('+'), Loose(a[1]))],
            Operation.Subtract => [.. Pieces(a[0]), .. Pieces(a[1], Infix('−'), Loose(a[1]))],
            Operation.Multiply => [.. Pieces(a[0], "", Loose(a[0])), .. Pieces(a[1], Infix('·'), Loose(a[1]))],
            Operation.Divide =>
            [
                .. Pieces(a[0], "", Loose(a[0])),
                .. Width(a[1]) > Line ? Pieces(a[1], Infix('/'), true) : Pieces(1 / a[1], Infix('·')),
            ],
            Operation.Negate => Pieces(a[0], "<mo>−</mo>", Loose(a[0])),
            _ => [$"<mrow>{new MathMl().Write(formula)}</mrow>"],
        };
        pieces[0] = sign + (bracketed ? """<mo stretchy="false">(</mo>""" : "") + pieces[0];
        pieces[^1] += bracketed ? """<mo stretchy="false">)</mo>""" : "";
        return pieces;
    }

    private static string Word(string text) =>
        text.All(char.IsAsciiDigit)
            ? $"<mn>{text}</mn>"
            : $"<mi>{Drawing.Escaped(Greek(text)?.Letter.ToString() ?? text)}</mi>";
}
