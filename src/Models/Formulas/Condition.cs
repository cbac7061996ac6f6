using System.Text.RegularExpressions;

namespace MarkovianRobots;

/// <summary>A comparison or a choice in text that is no formula, and how to write it with steps.</summary>
internal sealed partial class Condition
{
    private const int LongestOperand = 200;
    private const string General =
        "Write step(a - b) for a >= b, and p*s + q*(1 - s) for p where a step s is 1, else q.";

    private readonly string text;

    // The punctuation and the words that end an operand, in order. The condition is found at one of them.
    private readonly Match[] marks;
    private readonly int first;

    private Condition(string text, Match[] marks, int first)
    {
        this.text = text;
        this.marks = marks;
        this.first = first;
    }

    public int Position => marks[first].Index;

    public static Condition? FirstIn(string text)
    {
        var marks = Marks().Matches(text).ToArray();
        int first = Array.FindIndex(marks, IsComparison);
        bool hasColon = text.Contains(':', StringComparison.Ordinal);
        if (first < 0)
            first = Array.FindIndex(marks, mark => Word(mark) == "if" || (mark.Value == "?" && hasColon));
        return first < 0 ? null : new(text, marks, first);
    }

    public string Remedy()
    {
        if (!IsComparison(marks[first]))
            return General;
        var (left, opening) = Before(first);
        List<Comparison> chain = [];
        int closing = first;
        // 0.2 < x < 0.5 is two comparisons, which both hold.
        while (closing < marks.Length && IsComparison(marks[closing]))
        {
            var (right, next) = After(closing);
            if (left is null || right is null)
                return General;
            chain.Add(new(left, marks[closing].Value, right));
            left = right;
            closing = next;
        }
        var holds = chain.Aggregate((Formula)1, (product, link) => product * link.AsStep());
        string advice = Choice(opening, closing) is (Formula then, Formula otherwise)
            ? $"Write {then * holds + otherwise * (1 - holds)} for the choice."
            : $"Write {holds}, which is 1 where the comparison holds and 0 elsewhere.";
        return advice + chain[0].Caveat() + Hints();
    }

    // The two values of "test ? p : q", "if(test, p, q)", "if test then p else q" or "p if test else q".
    private (Formula? Then, Formula? Otherwise) Choice(int opening, int closing)
    {
        bool bracketed = WordAt(opening) == "(" && WordAt(closing) == ")";
        if (bracketed)
            (opening, closing) = (opening - 1, closing + 1);
        if (WordAt(opening) == "if" && WordAt(closing) == "else")
            return (Before(opening).Operand, After(closing).Operand);
        if (WordAt(closing) is not ("?" or "then" or "," or ";"))
            return default;
        var (then, middle) = After(closing);
        return WordAt(middle) is ":" or "else" or "," or ";" ? (then, After(middle).Operand) : default;
    }

    private string Hints() =>
        Array.Exists(marks, mark => Word(mark) is "and" or "or" or "&" or "&&" or "|" or "||")
            ? " Multiply two steps for \"and\", and take their max for \"or\"."
            : "";

    private (Formula? Operand, int End) Before(int mark)
    {
        int end = Boundary(mark, -1);
        return (Between(end, mark), end);
    }

    private (Formula? Operand, int End) After(int mark)
    {
        int end = Boundary(mark, +1);
        return (Between(mark, end), end);
    }

    // The nearest mark in a direction that is not inside the operand's own brackets.
    private int Boundary(int mark, int direction)
    {
        int depth = 0;
        for (mark += direction; mark >= 0 && mark < marks.Length; mark += direction)
        {
            int change =
                direction
                * marks[mark].Value switch
                {
                    "(" or "[" => 1,
                    ")" or "]" => -1,
                    _ => 0,
                };
            if (depth == 0 && change <= 0)
                break;
            depth += change;
        }
        return mark;
    }

    private Formula? Between(int before, int after)
    {
        int start = before < 0 ? 0 : marks[before].Index + marks[before].Length;
        int end = after < marks.Length ? marks[after].Index : text.Length;
        return end - start > LongestOperand ? null : FormulaParser.TryParse(text[start..end]);
    }

    private string WordAt(int mark) => mark >= 0 && mark < marks.Length ? Word(marks[mark]) : "";

    private static string Word(Match mark) => mark.Value.ToLowerInvariant();

    private static bool IsComparison(Match mark) => mark.Groups["comparison"].Success;

    [GeneratedRegex(
        @"(?<comparison><>|[<>=!]=|(?<![=-])>|[<≤≥≠])|[?:,;()\[\]]|&&?|\|\|?|\b(?:if|then|else|and|or)\b",
        RegexOptions.IgnoreCase | RegexOptions.CultureInvariant
    )]
    private static partial Regex Marks();

    private sealed record Comparison(Formula Left, string Relation, Formula Right)
    {
        public Formula AsStep() =>
            Relation switch
            {
                ">" or ">=" or "≥" => Symbols.Step(Left - Right),
                "<" or "<=" or "≤" => Symbols.Step(Right - Left),
                "==" => Equal,
                _ => 1 - Equal,
            };

        public string Caveat() =>
            Relation switch
            {
                ">" => $" A step is 1 at equality too; {1 - Symbols.Step(Right - Left)} is 0 there.",
                "<" => $" A step is 1 at equality too; {1 - Symbols.Step(Left - Right)} is 0 there.",
                ">=" or "≥" or "<=" or "≤" => "",
                _ => $" Equality at one point has no effect; step(w - abs({Left - Right})) is a band of half-width w.",
            };

        private Formula Equal => Symbols.Step(-Symbols.Abs(Left - Right));
    }
}
