namespace MarkovianRobots;

/// <summary>Writes formulas as MathML, which browsers typeset themselves, with no script and no network.</summary>
internal sealed class MathMl : Typesetter
{
    /// <summary>"name = formula". A long sum breaks between its terms; a formula too long to read is shown as text.</summary>
    public static string Equation(string? name, Formula formula)
    {
        if (formula.Size > 600) return $"<pre>{Drawing.Escaped(Drawing.Printable(name is null ? $"{formula}" : $"{name} = {formula}", 4000))}</pre>";
        var printer = new MathMl();
        List<string> terms = [];
        for (; formula.Size > 30 && formula.Operation is Operation.Add or Operation.Subtract; formula = formula.Arguments[0])
        {
            var term = formula.Arguments[1];
            terms.Add($"""<mo form="infix">{(formula.Operation == Operation.Add ? '+' : '−')}</mo>"""
                + (FormulaPrinter.BindingOf(term) == Binding.Sum ? string.Concat(printer.Brackets([printer.Write(term)])) : printer.Write(term)));
        }
        terms.Add((name is null ? "" : $"<mi>{name}</mi><mo>=</mo>") + $"<mrow>{printer.Write(formula)}</mrow>");
        return $"""<div class="formula">{string.Concat(Enumerable.Reverse(terms).Select(term => $"""<math displaystyle="true"><mrow>{term}</mrow></math> """))}</div>""";
    }

    /// <summary>A matrix, or nothing if it is too large to read.</summary>
    public static string Matrix(string name, Formula[,] entries)
    {
        var rows = entries.Cast<Formula>().Chunk(entries.GetLength(1)).Select(row => $"<mtr>{string.Concat(row.Select(entry => $"<mtd><mrow>{new MathMl().Write(entry)}</mrow></mtd>"))}</mtr>");
        return entries.Cast<Formula>().Sum(entry => entry.Size) > 120 ? ""
            : $"""<div class="formula"><math displaystyle="true"><mi>{name}</mi><mo>=</mo><mtable class="matrix">{string.Concat(rows)}</mtable></math></div>""";
    }

    protected override string Number(string digits) => $"<mn>{digits}</mn>";

    protected override string Identifier(string stem, string subscript) => subscript.Length == 0 ? Word(stem) : $"<msub>{Word(stem)}{Word(subscript)}</msub>";

    protected override string Function(string name) => $"<mi>{Drawing.Escaped(name)}</mi>";

    protected override string Sign(char sign) =>
        sign switch { ' ' => """<mspace width="0.17em"></mspace>""", '\'' => "<mi>′</mi>", '-' => "<mo>−</mo>", '.' => "<mo>·</mo>", _ => $"<mo>{sign}</mo>" };

    protected override object[] Brackets(IEnumerable<object> content, bool bars = false) =>
        [$"<mrow><mo>{(bars ? '|' : '(')}</mo><mrow>", .. content, $"</mrow><mo>{(bars ? '|' : ')')}</mo></mrow>"];

    protected override object[] Fraction(object top, object bottom) => ["<mfrac><mrow>", top, "</mrow><mrow>", bottom, "</mrow></mfrac>"];

    protected override object[] Raised(object[] foot, object[] exponent) => ["<msup><mrow>", .. foot, "</mrow><mrow>", .. exponent, "</mrow></msup>"];

    protected override object[] Root(object content) => ["<msqrt>", content, "</msqrt>"];

    private static string Word(string text) => text.All(char.IsAsciiDigit) ? $"<mn>{text}</mn>" : $"<mi>{Drawing.Escaped(Greek(text)?.Letter.ToString() ?? text)}</mi>";
}
