using System.Globalization;

namespace MarkovianRobots;

// Values from text, the same in every locale. Each function takes the flag's name, for its error.
internal sealed partial class Call
{
    /// <summary>A double holds every whole number below this exactly.</summary>
    private const double LargestWholeWithExponent = 1e15;

    // Text that is pasted from a paper or a word processor has these for a hyphen.
    private const char MinusSign = '−';
    private const char EnDash = '–';

    /// <summary>The error for a value that cannot be read.</summary>
    public static StudyException Bad(string flag, string text, string wanted) =>
        new($"The value {Words.Quoted(text)} of {flag} cannot be read.", $"Give {wanted}.");

    public static double Number(string flag, string text)
    {
        if (TryReadNumber(text.Replace(MinusSign, '-'), out double value) && double.IsFinite(value))
            return value;
        throw Bad(flag, text, "a number such as 0.5 or 1e-6, with a point for decimals");
    }

    /// <summary>The choice that the text names, as the list spells it.</summary>
    public static string Choice(string flag, string text, params string[] choices)
    {
        string plain = Entry.Plain(text.Replace(EnDash, '-'));
        if (Array.Find(choices, choice => Entry.Plain(choice) == plain) is { } found)
            return found;
        throw new StudyException($"{Words.Quoted(text)} is no value of {flag}.", Words.Suggest(text, choices));
    }

    public static Interval Range(string flag, string text)
    {
        if (text.Split(':') is not [var low, var high])
            throw Bad(flag, text, "a range as LOW:HIGH");
        return new(Number(flag, low), Number(flag, high));
    }

    /// <summary>FROM:TO:COUNT, with :log for equal ratios, or a list.</summary>
    public static Variation Values(string flag, string name, string text)
    {
        string[] parts = text.Split(':');
        if (parts is [var list])
            return new(name, list.Split(',').Select(item => Number(flag, item)));

        bool isLogarithmic = parts is [_, _, _, "log"];
        if (!isLogarithmic && parts is not [_, _, _])
            throw Bad(flag, text, "FROM:TO:COUNT, FROM:TO:COUNT:log, or a list with commas");

        double from = Number(flag, parts[0]);
        double to = Number(flag, parts[1]);
        int count = Count(flag, parts[2]);
        return isLogarithmic ? Variation.Logarithmic(name, from, to, count) : Variation.Linear(name, from, to, count);
    }

    private static int Count(string flag, string text) => (int)Whole(flag, text, int.MaxValue);

    private static long Whole(string flag, string text, long most)
    {
        bool isInteger = long.TryParse(text, NumberStyles.Integer, CultureInfo.InvariantCulture, out long whole);
        if (isInteger && whole <= most && whole >= -most)
            return whole;

        // 1e6 is a fair way to write a million.
        bool hasExponent = text.Contains('e', StringComparison.OrdinalIgnoreCase);
        double limit = Math.Min(most, LargestWholeWithExponent);
        if (hasExponent && TryReadNumber(text, out double value) && double.IsInteger(value) && Math.Abs(value) < limit)
            return (long)value;

        throw Bad(flag, text, $"a whole number up to {most.Count()}, without separators");
    }

    private static bool TryReadNumber(string text, out double value) =>
        double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out value);
}
