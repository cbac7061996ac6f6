using System.Globalization;

namespace MarkovianRobots;

/// <summary>Numbers and names in messages, the same in every locale.</summary>
internal static class Words
{
    private const double Minute = 60;
    private const double Hour = 3600;
    private const double Day = 86_400;

    /// <summary>A quotation longer than this is cut, so that a message stays readable.</summary>
    private const int LongestQuotation = 80;

    /// <summary>Of a list longer than this, only the first half is shown.</summary>
    private const int LongestList = 24;

    /// <summary>Only this much of an unknown name is compared, which bounds the work.</summary>
    private const int LongestCompared = 60;

    /// <summary>A likely slip has at most one edit in this many letters.</summary>
    private const int LettersPerEdit = 3;

    /// <summary>The number to so many significant digits, with an exponent only if it is very large or small.</summary>
    public static string Text(this double value, int digits = 6) => value.Rounded(digits).Exact();

    /// <summary>The number nearest to the value's first significant digits.</summary>
    public static double Rounded(this double value, int digits)
    {
        if (!double.IsFinite(value))
            return value;

        string text = value.ToString("E" + (digits - 1), CultureInfo.InvariantCulture);
        return double.Parse(text, CultureInfo.InvariantCulture);
    }

    /// <summary>The shortest text that reads back as the same number: 1e-7, and 0 for −0.</summary>
    public static string Exact(this double value)
    {
        string text = (value == 0 ? 0 : value).ToString("R", CultureInfo.InvariantCulture);
        int mark = text.IndexOf('E', StringComparison.Ordinal);
        if (mark < 0)
            return text;

        int exponent = int.Parse(text[(mark + 1)..], CultureInfo.InvariantCulture);
        return $"{text[..mark]}e{exponent.ToString(CultureInfo.InvariantCulture)}";
    }

    /// <summary>"1,000,000".</summary>
    public static string Count(this long value) => value.ToString("N0", CultureInfo.InvariantCulture);

    public static string Count(this int value) => Count((long)value);

    /// <summary>"1 track", "1,200 tracks".</summary>
    public static string Counted(long count, string noun) => count == 1 ? $"1 {noun}" : $"{count.Count()} {noun}s";

    public static string Percent(this double share, int digits = 2) => $"{(100 * share).Text(digits)} %";

    /// <summary>A span of wall-clock time, roughly, in the unit that suits it.</summary>
    public static string Duration(double seconds) =>
        seconds switch
        {
            < 100 => $"{Math.Max(1, Math.Round(seconds)).Text()} s",
            < 100 * Minute => $"{Math.Round(seconds / Minute).Text()} min",
            < 2 * Day => $"{(seconds / Hour).Text(2)} h",
            _ => $"{(seconds / Day).Text(2)} days",
        };

    public static string Quoted(string text)
    {
        const string Cut = "...";
        string shown = text.Length > LongestQuotation ? text[..(LongestQuotation - Cut.Length)] + Cut : text;
        return $"\"{shown}\"";
    }

    /// <summary>"a, b and c".</summary>
    public static string List(IEnumerable<string> items, string conjunction = "and")
    {
        const int Shown = LongestList / 2;
        var all = items.ToList();
        return all.Count switch
        {
            < 2 => string.Concat(all),
            > LongestList => $"{string.Join(", ", all.Take(Shown))} {conjunction} {all.Count - Shown} more",
            _ => $"{string.Join(", ", all.SkipLast(1))} {conjunction} {all[^1]}",
        };
    }

    /// <summary>The remedy for an unknown name: the nearest valid one, if any is near, and the list.</summary>
    public static string Suggest(string unknown, IEnumerable<string> valid)
    {
        var choices = valid.Distinct().ToList();
        if (choices.Count == 0)
            return "Remove it: nothing can be named here.";

        string guess = LikelyMeant(unknown, choices) is { } meant ? $"Did you mean {Quoted(meant)}? " : "";
        return $"{guess}Use {List(choices, "or")}.";
    }

    /// <summary>Edit distance, with a swap of neighbours counting as one edit.</summary>
    public static int Distance(string a, string b)
    {
        // cost[i, j] is the distance between the first i letters of a and the first j of b.
        var cost = new int[a.Length + 1, b.Length + 1];
        int Cheapest(int i, int j)
        {
            if (i == 0 || j == 0)
                return i + j;

            int byGap = Math.Min(cost[i - 1, j], cost[i, j - 1]) + 1;
            int byChange = cost[i - 1, j - 1] + (a[i - 1] == b[j - 1] ? 0 : 1);
            int cheapest = Math.Min(byGap, byChange);
            bool isSwap = i > 1 && j > 1 && a[i - 1] == b[j - 2] && a[i - 2] == b[j - 1];
            return isSwap ? Math.Min(cheapest, cost[i - 2, j - 2] + 1) : cheapest;
        }

        for (int i = 0; i <= a.Length; i++)
        {
            for (int j = 0; j <= b.Length; j++)
                cost[i, j] = Cheapest(i, j);
        }
        return cost[a.Length, b.Length];
    }

    private static string? LikelyMeant(string unknown, List<string> choices)
    {
        string typed = unknown[..Math.Min(unknown.Length, LongestCompared)].ToLowerInvariant();
        int EditsTo(string choice) => Distance(typed, choice.ToLowerInvariant());
        string nearest = choices.MinBy(choice => (EditsTo(choice), Math.Abs(choice.Length - typed.Length)))!;

        int edits = EditsTo(nearest);
        bool keepsALetter = edits < Math.Max(typed.Length, nearest.Length);
        return keepsALetter && edits <= Math.Max(1, typed.Length / LettersPerEdit) ? nearest : null;
    }
}
