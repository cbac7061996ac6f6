namespace MarkovianRobots;

/// <summary>
/// Splits a formula that is wider than the page into pieces of MathML, between which a line may break. It splits at the
/// outermost sum, product or quotient, and again in each part that is still too wide.
/// </summary>
internal static class FormulaBreaks
{
    /// <summary>About the characters of a formula's text that fit across the page once typeset.</summary>
    public const int LineWidth = 110;

    private const int MostOperations = 600;

    /// <summary>Stands for the width of a formula that is too long to be worth measuring.</summary>
    private const int ManyLines = 10 * LineWidth;

    private const string Minus = "<mo>−</mo>";
    private const string OpeningBracket = """<mo stretchy="false">(</mo>""";
    private const string ClosingBracket = """<mo stretchy="false">)</mo>""";

    public static bool IsTooLongToRead(Formula formula) => formula.Size > MostOperations;

    /// <summary>About the typeset width in characters. A fraction is as wide as the wider of its parts.</summary>
    public static int Width(Formula formula)
    {
        if (IsTooLongToRead(formula))
            return ManyLines;
        if (formula.Operation == Operation.Divide)
            return formula.Arguments.Max(Width);
        return PlainText.Brief(formula.ToString()).Length;
    }

    /// <summary>The pieces in reading order: one, if the formula fits on a line or cannot be split.</summary>
    public static List<string> Pieces(Formula formula)
    {
        if (Width(formula) <= LineWidth)
            return [MathMl.Row(formula)];

        var operands = formula.Arguments;
        return formula.Operation switch
        {
            Operation.Add => [.. Pieces(operands[0]), .. After(Infix('+'), Operand(operands[1]))],
            Operation.Subtract => [.. Pieces(operands[0]), .. After(Infix('−'), Operand(operands[1]))],
            Operation.Multiply => [.. Operand(operands[0]), .. After(Infix('·'), Operand(operands[1]))],
            Operation.Divide => [.. Operand(operands[0]), .. DivisionBy(operands[1])],
            Operation.Negate => After(Minus, Operand(operands[0])),
            _ => [MathMl.Row(formula)],
        };
    }

    /// <summary>
    /// "· 1/b" as a fraction if b fits on a line, and otherwise "/ (b)", inside which a line may break.
    /// </summary>
    private static List<string> DivisionBy(Formula divisor) =>
        Width(divisor) > LineWidth
            ? After(Infix('/'), Bracketed(Pieces(divisor)))
            : After(Infix('·'), Pieces(1 / divisor));

    /// <summary>
    /// The pieces of what stands beside an operator: in brackets, if it is a sum or starts with a minus.
    /// </summary>
    private static List<string> Operand(Formula formula)
    {
        bool bindsLoosely = FormulaPrinter.BindingOf(formula) is Binding.Sum or Binding.Sign;
        bool needsBrackets = bindsLoosely || formula.ToString()[0] == '-';
        return needsBrackets ? Bracketed(Pieces(formula)) : Pieces(formula);
    }

    private static List<string> Bracketed(List<string> pieces)
    {
        var opened = After(OpeningBracket, pieces);
        opened[^1] += ClosingBracket;
        return opened;
    }

    private static List<string> After(string sign, List<string> pieces) => [sign + pieces[0], .. pieces.Skip(1)];

    private static string Infix(char symbol) => $"""<mo form="infix">{symbol}</mo>""";
}
