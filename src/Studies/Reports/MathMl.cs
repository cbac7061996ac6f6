namespace MarkovianRobots;

/// <summary>Writes formulas as MathML, which browsers typeset themselves, with no script and no network.</summary>
internal sealed class MathMl : Typesetter
{
    private const int LongestPlainText = 4000;
    private const int MostMatrixEntries = 12 * 12;

    /// <summary>About the characters that the gap between two columns of a matrix takes.</summary>
    private const int ColumnGap = 3;

    /// <summary>
    /// "name = formula". A wide one breaks between its terms and factors; a formula too long to read is shown as text.
    /// </summary>
    /// <param name="name">Our own symbol, which is not escaped; or null for the formula alone.</param>
    /// <param name="formula">The formula.</param>
    /// <param name="field">The name of a field, as the symbol's subscript; by default none.</param>
    public static string Equation(string? name, Formula formula, string? field = null)
    {
        if (FormulaBreaks.IsTooLongToRead(formula))
        {
            string subscript = field is null ? "" : $"_{field}";
            string text = name is null ? $"{formula}" : $"{name}{subscript} = {formula}";
            return Tag.Around("pre", PlainText.Escaped(PlainText.Printable(text, LongestPlainText)));
        }

        var pieces = FormulaBreaks.Pieces(formula);
        if (name is not null)
            pieces[0] = LeftSide(name, field) + pieces[0];

        // Browsers do not break a line inside <math>, so a wide formula is a row of them.
        return Block(string.Concat(pieces.Select(piece => Display(Tag.Around("mrow", piece)) + "<wbr>")));
    }

    /// <summary>"name = matrix", or nothing if it is too large to read.</summary>
    public static string Matrix(string name, Formula[,] entries)
    {
        static int Width(Formula[] row) => row.Sum(entry => FormulaBreaks.Width(entry) + ColumnGap);
        static string Cell(Formula entry) => Tag.Around("mtd", Row(entry));
        static string TableRow(Formula[] row) => Tag.Around("mtr", string.Concat(row.Select(Cell)));

        var rows = entries.Cast<Formula>().Chunk(entries.GetLength(1));
        if (entries.Length > MostMatrixEntries || rows.Max(Width) > FormulaBreaks.LineWidth)
            return "";

        string table = Tag.Around("mtable", string.Concat(rows.Select(TableRow)), ("class", "matrix"));
        return Block(Display(LeftSide(name) + table));
    }

    /// <summary>"f = χ_a ∇a + χ_b ∇b".</summary>
    public static string DriftOf(IEnumerable<string> fields)
    {
        static string Term(string field) => $"{Symbol("χ", field)}<mo>∇</mo>{Row(Formula.Variable(field))}";
        return Block(Display(LeftSide("f") + string.Join("<mo>+</mo>", fields.Select(Term))));
    }

    /// <summary>A whole formula as one element.</summary>
    public static string Row(Formula formula) => Tag.Around("mrow", new MathMl().Write(formula));

    protected override string Number(string digits) => $"<mn>{PlainText.Brief(digits)}</mn>";

    protected override string Identifier(string stem, string subscript) =>
        subscript.Length == 0 ? Word(stem) : $"<msub>{Word(stem)}{Word(subscript)}</msub>";

    protected override string Function(string name) =>
        name switch
        {
            "atan" => "<mi>arctan</mi>",
            "log10" => "<msub><mi>log</mi><mn>10</mn></msub>",
            _ => $"<mi>{PlainText.Escaped(name)}</mi>",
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
        bars ? Between('|', content, '|') : Between('(', content, ')');

    protected override object[] Fraction(object top, object bottom) =>
        ["<mfrac><mrow>", top, "</mrow><mrow>", bottom, "</mrow></mfrac>"];

    protected override object[] Raised(object[] foot, object[] exponent) =>
        ["<msup><mrow>", .. foot, "</mrow><mrow>", .. exponent, "</mrow></msup>"];

    protected override object[] Root(object content) => ["<msqrt>", content, "</msqrt>"];

    protected override object[] Floor(object content) => Between('⌊', [content], '⌋');

    private static object[] Between(char opening, IEnumerable<object> content, char closing) =>
        [$"<mrow><mo>{opening}</mo><mrow>", .. content, $"</mrow><mo>{closing}</mo></mrow>"];

    private static string LeftSide(string name, string? field = null) => $"{Symbol(name, field)}<mo>=</mo>";

    private static string Symbol(string name, string? field) =>
        field is null ? $"<mi>{name}</mi>" : $"<msub><mi>{name}</mi>{Row(Formula.Variable(field))}</msub>";

    private static string Display(string content) => Tag.Around("math", content, ("displaystyle", "true"));

    private static string Block(string content) => Tag.Around("div", content, ("class", "formula"));

    private static string Word(string text)
    {
        if (text.All(char.IsAsciiDigit))
            return $"<mn>{text}</mn>";

        string shown = Greek(text)?.Letter.ToString() ?? text;
        return $"<mi>{PlainText.Escaped(shown)}</mi>";
    }
}
