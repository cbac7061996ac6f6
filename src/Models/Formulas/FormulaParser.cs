using System.Globalization;
using System.Numerics;
using System.Text;

namespace MarkovianRobots;

/// <summary>Reads the formula language, and the typography that people paste from a paper, by recursive descent.</summary>
internal sealed class FormulaParser
{
    private const string Superscripts = "⁰¹²³⁴⁵⁶⁷⁸⁹";

    private static readonly Dictionary<string, Func<Formula[], Formula>> Functions = new(
        StringComparer.OrdinalIgnoreCase
    )
    {
        ["sin"] = a => Symbols.Sin(a[0]),
        ["cos"] = a => Symbols.Cos(a[0]),
        ["tan"] = a => Symbols.Tan(a[0]),
        ["tanh"] = a => Symbols.Tanh(a[0]),
        ["exp"] = a => Symbols.Exp(a[0]),
        ["log"] = a => Symbols.Log(a[0]),
        ["ln"] = a => Symbols.Log(a[0]),
        ["sqrt"] = a => Symbols.Sqrt(a[0]),
        ["abs"] = a => Symbols.Abs(a[0]),
        ["step"] = a => Symbols.Step(a[0]),
        ["min"] = a => Symbols.Min(a[0], a[1]),
        ["max"] = a => Symbols.Max(a[0], a[1]),
        ["erf"] = a => Symbols.Erf(a[0]),
        ["erfc"] = a => Symbols.Erfc(a[0]),
        ["sinh"] = a => Symbols.Sinh(a[0]),
        ["cosh"] = a => Symbols.Cosh(a[0]),
        ["atan"] = a => Symbols.Atan(a[0]),
        ["log10"] = a => Symbols.Log10(a[0]),
        ["sign"] = a => Symbols.Sign(a[0]),
        ["floor"] = a => Symbols.Floor(a[0]),
        ["mod"] = a => Symbols.Mod(a[0], a[1]),
    };

    private readonly string text;
    private int position,
        nesting;

    private FormulaParser(string text) => this.text = text;

    public static IEnumerable<string> FunctionNames => Functions.Keys;

    private char Next
    {
        get
        {
            while (
                position < text.Length && (char.IsWhiteSpace(text[position]) || text[position] is '\u200B' or '\uFEFF')
            )
                position++;
            return position == text.Length ? '\0' : Plain(text[position]);
        }
    }

    public static Formula Parse(string text)
    {
        Limits.AtMost(
            text.Length,
            Limits.FormulaLength,
            "characters in a formula",
            "Shorten it, or give the field as a table."
        );
        var parser = new FormulaParser(text);
        try
        {
            return parser.Whole();
        }
        catch (StudyException) when (Condition.FirstIn(text) is { } condition)
        {
            parser.position = condition.Position;
            throw parser.Error("there is a condition, which a formula writes with step", condition.Remedy());
        }
    }

    /// <summary>The formula, or null if the text is none.</summary>
    public static Formula? TryParse(string text)
    {
        try
        {
            return new FormulaParser(text).Whole();
        }
        catch (StudyException)
        {
            return null;
        }
    }

    /// <summary>One spelling for names that look alike: é composed or not, and the micro sign as μ.</summary>
    public static string Canonical(string name) =>
        Ascii.IsValid(name) || name.Any(letter => char.IsSurrogate(letter) || letter >= '\uFFFE')
            ? name
            : name.Normalize(NormalizationForm.FormKC);

    public static string CheckedName(string name)
    {
        if (name.Length == 0 || !StartsName(name[0]) || !name.All(ContinuesName))
            throw new StudyException(
                $"{Words.Quoted(name)} cannot be a name in a formula.",
                "Use letters, digits and _, starting with a letter."
            );
        return IsPi(name)
            ? throw new StudyException($"The name {Words.Quoted(name)} is the constant π.", "Choose another name.")
            : Canonical(name);
    }

    private static bool IsPi(string name) => name is "π" or "pi" or "Pi" or "PI";

    private static bool StartsName(char letter) => char.IsLetter(letter) || letter == '_';

    private static bool ContinuesName(char letter) =>
        StartsName(letter)
        || char.IsAsciiDigit(letter)
        || letter is >= '₀' and <= '₉'
        || char.GetUnicodeCategory(letter) == UnicodeCategory.NonSpacingMark;

    private static char Plain(char sign) =>
        sign switch
        {
            '−' or '–' or '‐' or '‑' => '-',
            '×' or '·' or '⋅' or '∗' or '∙' => '*',
            '÷' or '∕' or '⁄' => '/',
            '′' or '’' => '\'',
            _ => sign,
        };

    private bool Take(char sign)
    {
        if (Next != sign)
            return false;
        position++;
        return true;
    }

    private Formula Whole()
    {
        var formula = Sum();
        return Next == '\0' && position == text.Length ? formula : throw Unexpected("an operator or the end");
    }

    private Formula Sum()
    {
        for (var sum = Product(); ; )
        {
            if (Take('+'))
                sum += Product();
            else if (Take('-'))
                sum -= Product();
            else
                return sum;
        }
    }

    private Formula Product()
    {
        for (var product = Signed(); ; )
        {
            if (Take('*'))
                product *= Signed();
            else if (Take('/'))
                product /= Signed();
            else
                return product;
        }
    }

    private Formula Signed()
    {
        if (++nesting > Limits.FormulaNesting)
            throw Error(
                $"it is nested more than {Limits.FormulaNesting} deep, which is the limit",
                "Name its inner parts as parameters."
            );
        var value =
            Take('-') ? -Signed()
            : Take('+') ? Signed()
            : Take('√') ? Symbols.Sqrt(Signed())
            : Power();
        nesting--;
        return value;
    }

    private Formula Power()
    {
        int start = position;
        var value = Atom();
        if (Next == '⁻' || Superscripts.Contains(Next, StringComparison.Ordinal))
        {
            double sign = Take('⁻') ? -1 : 1,
                exponent = 0;
            if (!Superscripts.Contains(Next, StringComparison.Ordinal))
                throw Unexpected("a raised digit");
            for (
                int digit;
                position < text.Length && (digit = Superscripts.IndexOf(text[position], StringComparison.Ordinal)) >= 0;
                position++
            )
                exponent = 10 * exponent + digit;
            value = Symbols.Pow(value, sign * exponent);
        }
        else if (Take('^'))
        {
            return Symbols.Pow(value, Signed());
        }
        else if (string.CompareOrdinal(text, position, "**", 0, 2) == 0)
        {
            position += 2;
            return Symbols.Pow(value, Signed());
        }
        // Juxtaposition is refused rather than guessed: 1/2c has two readings.
        if (!StartsName(Next) && !char.IsAsciiDigit(Next) && Next is not ('(' or '[' or '√'))
            return value;
        string before = text[start..position].Trim(),
            after = StartsName(Next) || char.IsAsciiDigit(Next)
                ? string.Concat(text.Skip(position).TakeWhile(ContinuesName))
                : $"{Next}...";
        throw Error(
            "an operator is missing",
            $"Did you mean {before[^Math.Min(before.Length, 40)..]}*{after[..Math.Min(after.Length, 40)]}?"
        );
    }

    private Formula Atom()
    {
        if (Next is '(' or '[')
            return Bracketed(1)[0];
        if (char.IsAsciiDigit(Next) || Next == '.')
            return Number();
        if (!StartsName(Next))
            throw Unexpected("a number, a name or an opening bracket");
        int start = position,
            order = 0;
        while (position < text.Length && ContinuesName(text[position]))
            position++;
        string name = Canonical(text[start..position]);
        if (IsPi(name))
            return Formula.Pi;
        while (Take('\''))
            order++;
        if (order == 0 && (Next is not ('(' or '[') || name is "c" or "x" or "y" or "z" or "t"))
        {
            return Functions.ContainsKey(name) && ArgumentFollows()
                ? throw Error(
                    $"{name} needs its argument in brackets",
                    $"Write {name}(x), and {name}(x)^2 for its square."
                )
                : Formula.Variable(name);
        }
        if (order > 8 || Next is not ('(' or '['))
            throw Unexpected("an opening bracket");
        return order == 0 && Functions.TryGetValue(name, out var function)
            ? function(Bracketed(name.ToLowerInvariant() is "min" or "max" or "mod" ? 2 : 1))
            : Formula.Abstract(name, order, Bracketed(1, name)[0]);
    }

    // As in "sin x" and "sin²(x)". Without an argument, as in "floor² + 1", the name is a parameter's.
    private bool ArgumentFollows()
    {
        var rest = text.AsSpan(position).TrimStart(Superscripts).TrimStart();
        return rest is [var first, ..] && (StartsName(first) || char.IsAsciiDigit(first) || first is '(' or '[');
    }

    private Formula[] Bracketed(int count, string? unknown = null)
    {
        char closing = text[position++] == '(' ? ')' : ']';
        var arguments = new Formula[count];
        for (int i = 0; i < count; i++)
        {
            arguments[i] = Sum();
            if (i < count - 1 && !Take(',') && !Take(';'))
                throw Unexpected("a comma and a second argument");
        }
        if (unknown is not null && Next == ',')
            throw Error($"there is no function {Words.Quoted(unknown)}", Words.Suggest(unknown, FunctionNames));
        return Take(closing) ? arguments : throw Unexpected($"a closing {closing}");
    }

    private Formula Number()
    {
        int start = position;
        bool Digit(int at) => at < text.Length && char.IsAsciiDigit(text[at]);
        while (Digit(position) || (position < text.Length && text[position] == '.'))
            position++;
        if (position + 1 < text.Length && text[position] is 'e' or 'E')
        {
            int digits = position + (Plain(text[position + 1]) is '+' or '-' ? 2 : 1);
            while (Digit(digits))
                position = ++digits;
        }
        string number = string.Concat(text[start..position].Select(Plain));
        if (
            !double.TryParse(number, NumberStyles.Float, CultureInfo.InvariantCulture, out double value)
            || !double.IsFinite(value)
        )
        {
            position = start;
            throw Error($"{Words.Quoted(number)} is not a finite number", "Write it like 2, 0.5 or 1e-3.");
        }
        return number.Length > 15 && number.All(char.IsAsciiDigit)
            ? Formula.Integer(BigInteger.Parse(number, CultureInfo.InvariantCulture))
            : value;
    }

    private StudyException Unexpected(string wanted) =>
        Next == '\0' && position == text.Length ? Error("it ends too early", $"Add {wanted}.")
        : Next == ',' && position > 0 && char.IsAsciiDigit(text[position - 1])
            ? Error("a comma stands in a number", "Write decimals with a point, as in 0.5.")
        : Next == '%' ? Error("% is not an operator", "Write mod(a, b) for a remainder, and 0.05 for 5 %.")
        : Next == '|' ? Error("a bar is not an operator", "Write abs(...) for an absolute value.")
        : Error(
            $"{(char.IsControl(Next) || char.IsSurrogate(Next) ? $"the character U+{(int)Next:X4}" : Words.Quoted(text[position].ToString()))} cannot stand there",
            $"Put {wanted} there."
        );

    private StudyException Error(string cause, string remedy) =>
        new($"In the formula {Words.Quoted(text)}, at character {position + 1}, {cause}.", remedy);
}
