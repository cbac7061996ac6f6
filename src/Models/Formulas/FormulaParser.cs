using System.Globalization;
using System.Numerics;

namespace MarkovianRobots;

/// <summary>
/// Reads the formula language (docs/study-file.md, "Formulas") by recursive descent, with a method for each rule:
/// <code>
/// sum     = product { ("+" | "-") product }
/// product = signed { ("*" | "/") signed }
/// signed  = ("-" | "+" | "√") signed | power
/// power   = atom [ ("^" | "**") signed | raised digits ]
/// atom    = number | "(" sum ")" | name | name { "'" } "(" sum [ "," sum ] ")"
/// </code>
/// Square brackets may stand for round ones, and a semicolon for the comma.
/// </summary>
internal sealed partial class FormulaParser
{
    /// <summary>The highest derivative of an abstract function that text may ask for.</summary>
    private const int MostPrimes = 8;

    /// <summary>A double holds every whole number of this many digits.</summary>
    private const int DigitsOfDouble = 15;

    /// <summary>The most characters of an operand that a remedy repeats.</summary>
    private const int LongestQuotedOperand = 40;

    private readonly FormulaScanner scanner;
    private int nesting;

    private FormulaParser(string text) => scanner = new FormulaScanner(text);

    /// <exception cref="StudyException">The text is no formula. The message gives the place and a remedy.</exception>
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
            return parser.WholeText();
        }
        catch (StudyException) when (Condition.FirstIn(text) is { } condition)
        {
            const string Cause = "there is a condition, which a formula writes with step";
            throw parser.scanner.ErrorAt(condition.Position, Cause, condition.Remedy());
        }
    }

    /// <summary>The formula, or null if the text is none.</summary>
    public static Formula? TryParse(string text)
    {
        try
        {
            return new FormulaParser(text).WholeText();
        }
        catch (StudyException)
        {
            return null;
        }
    }

    private static bool OpensBracket(char sign) => sign is '(' or '[';

    private static bool StartsWord(char sign) => StartsName(sign) || char.IsAsciiDigit(sign);

    private Formula WholeText()
    {
        var formula = Sum();
        if (!scanner.TakeEnd())
            throw scanner.Unexpected("an operator or the end");
        return formula;
    }

    private Formula Sum()
    {
        var sum = Product();
        while (true)
        {
            if (scanner.Take('+'))
                sum += Product();
            else if (scanner.Take('-'))
                sum -= Product();
            else
                return sum;
        }
    }

    private Formula Product()
    {
        var product = Signed();
        while (true)
        {
            if (scanner.Take('*'))
                product *= Signed();
            else if (scanner.Take('/'))
                product /= Signed();
            else
                return product;
        }
    }

    // Every recursion passes through here, so this is where its depth is limited.
    private Formula Signed()
    {
        nesting++;
        if (nesting > Limits.FormulaNesting)
            throw TooDeep();

        Formula value;
        if (scanner.Take('-'))
            value = -Signed();
        else if (scanner.Take('+'))
            value = Signed();
        else if (scanner.Take('√'))
            value = Symbols.Sqrt(Signed());
        else
            value = Power();
        nesting--;
        return value;
    }

    private Formula Power()
    {
        int start = scanner.Position;
        var value = Atom();
        if (scanner.Take('^') || scanner.Take("**"))
            return Symbols.Pow(value, Signed());
        if (scanner.Peek() == '⁻' || FormulaScanner.IsRaisedDigit(scanner.Peek()))
            value = Symbols.Pow(value, RaisedExponent());

        // Juxtaposition is refused rather than guessed: 1/2c has two readings.
        char next = scanner.Peek();
        if (StartsWord(next) || OpensBracket(next) || next == '√')
            throw MissingOperator(start);
        return value;
    }

    private double RaisedExponent()
    {
        double sign = scanner.Take('⁻') ? -1 : 1;
        if (!FormulaScanner.IsRaisedDigit(scanner.Peek()))
            throw scanner.Unexpected("a raised digit");
        return sign * scanner.TakeRaisedNumber();
    }

    private Formula Atom()
    {
        char next = scanner.Peek();
        if (OpensBracket(next))
            return Bracketed(count: 1)[0];
        if (char.IsAsciiDigit(next) || next == '.')
            return Number();
        if (StartsName(next))
            return NameOrCall();
        throw scanner.Unexpected("a number, a name or an opening bracket");
    }

    private Formula Number()
    {
        int start = scanner.Position;
        string numeral = scanner.TakeNumeral();
        bool isNumber = double.TryParse(numeral, NumberStyles.Float, CultureInfo.InvariantCulture, out double value);
        if (!isNumber || !double.IsFinite(value))
        {
            string cause = $"{Words.Quoted(numeral)} is not a finite number";
            throw scanner.ErrorAt(start, cause, "Write it like 2, 0.5 or 1e-3.");
        }

        bool isLongInteger = numeral.Length > DigitsOfDouble && numeral.All(char.IsAsciiDigit);
        return isLongInteger ? Formula.Integer(BigInteger.Parse(numeral, CultureInfo.InvariantCulture)) : value;
    }

    private Formula NameOrCall()
    {
        string name = Canonical(scanner.TakeWord());
        if (IsPi(name))
            return Formula.Pi;

        int primes = 0;
        while (scanner.Take('\''))
            primes++;
        bool bracketFollows = OpensBracket(scanner.Peek());
        // x(1 + x) is a product without its sign, not a call.
        if (primes == 0 && (!bracketFollows || IsStandardVariable(name)))
            return Variable(name);
        if (primes > MostPrimes || !bracketFollows)
            throw scanner.Unexpected("an opening bracket");

        if (primes == 0 && NamedFunction.Find(name) is { } function)
            return function.Of(Bracketed(function.Arity));
        return Formula.Abstract(name, primes, Bracketed(count: 1, abstractName: name)[0]);
    }

    private Formula Variable(string name)
    {
        if (NamedFunction.Find(name) is not null && ArgumentFollows())
        {
            string remedy = $"Write {name}(x), and {name}(x)^2 for its square.";
            throw scanner.Error($"{name} needs its argument in brackets", remedy);
        }
        return Formula.Variable(name);
    }

    // As in "sin x" and "sin²(x)". Without an argument, as in "floor² + 1", the name is a parameter's.
    private bool ArgumentFollows()
    {
        var rest = scanner.RestAfterRaisedDigits();
        return rest.Length > 0 && (StartsWord(rest[0]) || OpensBracket(rest[0]));
    }

    /// <summary>The formulas in the brackets that come next.</summary>
    /// <param name="count">How many there must be.</param>
    /// <param name="abstractName">The name before the brackets, if it is that of no known function.</param>
    private Formula[] Bracketed(int count, string? abstractName = null)
    {
        char opening = scanner.Peek();
        char closing = opening == '(' ? ')' : ']';
        scanner.Take(opening);

        var arguments = new Formula[count];
        for (int i = 0; i < count; i++)
        {
            if (i > 0 && !scanner.Take(',') && !scanner.Take(';'))
                throw scanner.Unexpected("a comma and a second argument");
            arguments[i] = Sum();
        }

        // An abstract function has one argument, so a second one shows that a known function was meant.
        if (abstractName is not null && scanner.Peek() == ',')
            throw UnknownFunction(abstractName);
        if (!scanner.Take(closing))
            throw scanner.Unexpected($"a closing {closing}");
        return arguments;
    }

    private StudyException TooDeep() =>
        scanner.Error(
            $"it is nested more than {Limits.FormulaNesting} deep, which is the limit",
            "Name its inner parts as parameters."
        );

    private StudyException UnknownFunction(string name) =>
        scanner.Error($"there is no function {Words.Quoted(name)}", Words.Suggest(name, NamedFunction.AllNames));

    private StudyException MissingOperator(int startOfLeft)
    {
        char next = scanner.Peek();
        string left = scanner.Since(startOfLeft).Trim();
        string right = StartsWord(next) ? scanner.WordAhead() : $"{next}...";
        string endOfLeft = left[^Math.Min(left.Length, LongestQuotedOperand)..];
        string startOfRight = right[..Math.Min(right.Length, LongestQuotedOperand)];
        return scanner.Error("an operator is missing", $"Did you mean {endOfLeft}*{startOfRight}?");
    }
}
