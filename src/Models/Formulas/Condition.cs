using System.Text.RegularExpressions;

namespace MarkovianRobots;

/// <summary>A comparison or a choice in text that is no formula, and how to write it with steps.</summary>
/// <remarks>
/// The text is cut at its marks: the punctuation and the words that end an operand. The methods name a place by the
/// index of a mark. An index beyond either end stands for that end of the text.
/// </remarks>
internal sealed partial class Condition
{
    /// <summary>An operand of more characters is not repeated in a remedy.</summary>
    private const int LongestOperand = 200;

    private const string GeneralRemedy =
        "Write step(a - b) for a >= b, and p*s + q*(1 - s) for p where a step s is 1, else q.";

    private const int Leftward = -1;
    private const int Rightward = 1;

    private readonly string text;
    private readonly Match[] marks;

    /// <summary>The mark at which the condition was found.</summary>
    private readonly int found;

    private Condition(string text, Match[] marks, int found)
    {
        this.text = text;
        this.marks = marks;
        this.found = found;
    }

    /// <summary>The index in the text of the sign or the word that shows the condition.</summary>
    public int Position => marks[found].Index;

    /// <summary>The first comparison, or failing that the first choice; null if there is neither.</summary>
    public static Condition? FirstIn(string text)
    {
        var marks = Marks().Matches(text).ToArray();
        int found = Array.FindIndex(marks, IsComparison);
        if (found < 0)
        {
            bool hasColon = text.Contains(':', StringComparison.Ordinal);
            found = Array.FindIndex(marks, mark => Word(mark) == "if" || (mark.Value == "?" && hasColon));
        }
        return found < 0 ? null : new(text, marks, found);
    }

    /// <summary>The formula that was meant, where its operands can be read; otherwise the general rule.</summary>
    public string Remedy()
    {
        if (!IsComparison(marks[found]))
            return GeneralRemedy;

        // 0.2 < x < 0.5 is two comparisons, which both hold.
        List<Relation> relations = [];
        var left = OperandBefore(found);
        int mark = found;
        while (mark < marks.Length && IsComparison(marks[mark]))
        {
            var right = OperandAfter(mark);
            if (left is null || right is null)
                return GeneralRemedy;
            relations.Add(new(left, marks[mark].Value, right));
            left = right;
            mark = EndOfOperand(mark, Rightward);
        }

        Formula holds = 1;
        foreach (var relation in relations)
            holds *= relation.AsStep();
        var choice = ChoiceAround(opening: EndOfOperand(found, Leftward), closing: mark);
        string advice = choice is null
            ? $"Write {holds}, which is 1 where the comparison holds and 0 elsewhere."
            : $"Write {choice.By(holds)} for the choice.";
        return advice + relations[0].Caveat() + HintOnLogic();
    }

    private static string Word(Match mark) => mark.Value.ToLowerInvariant();

    private static bool IsComparison(Match mark) => mark.Groups["comparison"].Success;

    private static int DepthChange(Match mark) =>
        mark.Value switch
        {
            "(" or "[" => 1,
            ")" or "]" => -1,
            _ => 0,
        };

    // Comparisons, but not the arrows => and ->; then punctuation, logical operators and keywords.
    [GeneratedRegex(
        @"(?<comparison><>|[<>=!]=|(?<![=-])>|[<≤≥≠])|[?:,;()\[\]]|&&?|\|\|?|\b(?:if|then|else|and|or)\b",
        RegexOptions.IgnoreCase | RegexOptions.CultureInvariant
    )]
    private static partial Regex Marks();

    // Reads "test ? p : q", "if(test, p, q)", "if test then p else q" or "p if test else q", given the test's ends.
    private Choice? ChoiceAround(int opening, int closing)
    {
        bool isBracketed = WordAt(opening) == "(" && WordAt(closing) == ")";
        if (isBracketed)
        {
            opening--;
            closing++;
        }
        if (WordAt(opening) == "if" && WordAt(closing) == "else")
            return Choice.Of(OperandBefore(opening), OperandAfter(closing));
        if (WordAt(closing) is not ("?" or "then" or "," or ";"))
            return null;

        int betweenValues = EndOfOperand(closing, Rightward);
        if (WordAt(betweenValues) is not (":" or "else" or "," or ";"))
            return null;
        return Choice.Of(OperandAfter(closing), OperandAfter(betweenValues));
    }

    private string HintOnLogic()
    {
        bool hasLogic = Array.Exists(marks, mark => Word(mark) is "and" or "or" or "&" or "&&" or "|" or "||");
        return hasLogic ? " Multiply two steps for \"and\", and take their max for \"or\"." : "";
    }

    private Formula? OperandBefore(int mark) => FormulaBetween(EndOfOperand(mark, Leftward), mark);

    private Formula? OperandAfter(int mark) => FormulaBetween(mark, EndOfOperand(mark, Rightward));

    // The nearest mark in a direction that is not inside the operand's own brackets.
    private int EndOfOperand(int start, int direction)
    {
        int depth = 0;
        int mark = start + direction;
        while (mark >= 0 && mark < marks.Length)
        {
            int change = direction * DepthChange(marks[mark]);
            if (depth == 0 && change <= 0)
                break;
            depth += change;
            mark += direction;
        }
        return mark;
    }

    private Formula? FormulaBetween(int before, int after)
    {
        int start = before < 0 ? 0 : marks[before].Index + marks[before].Length;
        int end = after < marks.Length ? marks[after].Index : text.Length;
        return end - start > LongestOperand ? null : FormulaParser.TryParse(text[start..end]);
    }

    private string WordAt(int mark) => mark >= 0 && mark < marks.Length ? Word(marks[mark]) : "";

    /// <summary>The two values between which a test chooses.</summary>
    private sealed record Choice(Formula Then, Formula Otherwise)
    {
        public static Choice? Of(Formula? then, Formula? otherwise) =>
            then is null || otherwise is null ? null : new(then, otherwise);

        /// <summary>The choice as a formula, given one that is 1 where the test holds and 0 elsewhere.</summary>
        public Formula By(Formula holds) => Then * holds + Otherwise * (1 - holds);
    }

    /// <summary>One comparison. A sign that is not listed in its methods means "not equal".</summary>
    private sealed record Relation(Formula Left, string Sign, Formula Right)
    {
        private Formula AtLeast => Symbols.Step(Left - Right);

        private Formula AtMost => Symbols.Step(Right - Left);

        private Formula Equal => Symbols.Step(-Symbols.Abs(Left - Right));

        public Formula AsStep() =>
            Sign switch
            {
                ">" or ">=" or "≥" => AtLeast,
                "<" or "<=" or "≤" => AtMost,
                "==" => Equal,
                _ => 1 - Equal,
            };

        public string Caveat() =>
            Sign switch
            {
                ">" => $" A step is 1 at equality too; {1 - AtMost} is 0 there.",
                "<" => $" A step is 1 at equality too; {1 - AtLeast} is 0 there.",
                ">=" or "≥" or "<=" or "≤" => "",
                _ => $" Equality at one point has no effect; step(w - abs({Left - Right})) is a band of half-width w.",
            };
    }
}
