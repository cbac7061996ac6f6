namespace MarkovianRobots;

/// <summary>
/// A place in a formula's text, which moves forward as the parser takes signs, names and numbers. It understands the
/// typography that people paste from a paper, and words the errors that point at the place.
/// </summary>
internal sealed class FormulaScanner(string text)
{
    private const string RaisedDigits = "⁰¹²³⁴⁵⁶⁷⁸⁹";
    private const char ZeroWidthSpace = '\u200B';
    private const char ByteOrderMark = '\uFEFF';

    /// <summary>The index of the first character that is not yet taken.</summary>
    public int Position { get; private set; }

    /// <summary>What is not yet taken.</summary>
    public ReadOnlySpan<char> Rest => text.AsSpan(Position);

    public static bool IsRaisedDigit(char sign) => RaisedDigits.Contains(sign, StringComparison.Ordinal);

    /// <summary>Moves past blanks, and gives the next character in its plain form; '\0' at the end.</summary>
    public char Peek()
    {
        int at = Position;
        while (at < text.Length && IsBlank(text[at]))
            at++;
        Position = at;
        return at == text.Length ? '\0' : Plain(text[at]);
    }

    /// <summary>Moves past blanks, and past the sign if it comes next.</summary>
    public bool Take(char sign)
    {
        if (Peek() != sign)
            return false;
        Position++;
        return true;
    }

    /// <summary>Moves past blanks, and past exactly these signs if they come next.</summary>
    public bool Take(string signs)
    {
        if (Peek() != signs[0] || !Rest.StartsWith(signs, StringComparison.Ordinal))
            return false;
        Position += signs.Length;
        return true;
    }

    /// <summary>Moves past blanks, and says whether that ends the text.</summary>
    public bool TakeEnd() => Peek() == '\0' && Position == text.Length;

    /// <summary>Takes the letters and digits that stand here.</summary>
    public string TakeWord()
    {
        string word = WordAhead();
        Position += word.Length;
        return word;
    }

    /// <summary>Takes the raised digits that stand here, as a number.</summary>
    public double TakeRaisedNumber()
    {
        double number = 0;
        while (Position < text.Length && IsRaisedDigit(text[Position]))
        {
            number = 10 * number + RaisedDigits.IndexOf(text[Position], StringComparison.Ordinal);
            Position++;
        }
        return number;
    }

    /// <summary>Takes the digits and points that stand here, with their exponent, in plain characters.</summary>
    public string TakeNumeral()
    {
        int start = Position;
        while (IsDigitAt(Position) || (Position < text.Length && text[Position] == '.'))
            Position++;
        TakeExponent();
        return string.Concat(Since(start).Select(Plain));
    }

    /// <summary>The text that was taken from an earlier position on.</summary>
    public string Since(int start) => text[start..Position];

    /// <summary>The letters and digits that stand here.</summary>
    public string WordAhead()
    {
        int end = Position;
        while (end < text.Length && FormulaParser.ContinuesName(text[end]))
            end++;
        return text[Position..end];
    }

    /// <summary>What is not yet taken, after any raised digits and then any white space.</summary>
    public ReadOnlySpan<char> RestAfterRaisedDigits() => Rest.TrimStart(RaisedDigits).TrimStart();

    /// <summary>The error for what comes next, where something else is wanted.</summary>
    public StudyException Unexpected(string wanted)
    {
        if (TakeEnd())
            return Error("it ends too early", $"Add {wanted}.");

        char next = Peek();
        if (next == ',' && Position > 0 && IsDigitAt(Position - 1))
            return Error("a comma stands in a number", "Write decimals with a point, as in 0.5.");
        if (next == '%')
            return Error("% is not an operator", "Write mod(a, b) for a remainder, and 0.05 for 5 %.");
        if (next == '|')
            return Error("a bar is not an operator", "Write abs(...) for an absolute value.");

        bool isUnprintable = char.IsControl(next) || char.IsSurrogate(next);
        string found = isUnprintable ? $"the character U+{(int)next:X4}" : Words.Quoted(text[Position].ToString());
        return Error($"{found} cannot stand there", $"Put {wanted} there.");
    }

    public StudyException Error(string cause, string remedy) => ErrorAt(Position, cause, remedy);

    public StudyException ErrorAt(int position, string cause, string remedy) =>
        new($"In the formula {Words.Quoted(text)}, at character {position + 1}, {cause}.", remedy);

    private static bool IsBlank(char sign) => char.IsWhiteSpace(sign) || sign is ZeroWidthSpace or ByteOrderMark;

    // Typeset dashes, dots, slashes and primes mean what their ASCII look-alikes do.
    private static char Plain(char sign) =>
        sign switch
        {
            '−' or '–' or '‐' or '‑' => '-',
            '×' or '·' or '⋅' or '∗' or '∙' => '*',
            '÷' or '∕' or '⁄' => '/',
            '′' or '’' => '\'',
            _ => sign,
        };

    // An e without digits after it is no exponent, and is left.
    private void TakeExponent()
    {
        if (Position + 1 >= text.Length || text[Position] is not ('e' or 'E'))
            return;
        bool hasSign = Plain(text[Position + 1]) is '+' or '-';
        int firstDigit = Position + (hasSign ? 2 : 1);
        for (int at = firstDigit; IsDigitAt(at); at++)
            Position = at + 1;
    }

    private bool IsDigitAt(int at) => at < text.Length && char.IsAsciiDigit(text[at]);
}
