using System.Globalization;

namespace MarkovianRobots;

/// <summary>Numbers and names in messages, the same in every locale.</summary>
internal static class Words
{
    /// <summary>The number to so many significant digits, with an exponent only when it is very large or small.</summary>
    public static string Text(this double value, int digits = 6) => value.Rounded(digits).Exact();

    public static double Rounded(this double value, int digits) =>
        double.IsFinite(value)
            ? double.Parse(
                value.ToString("E" + (digits - 1), CultureInfo.InvariantCulture),
                CultureInfo.InvariantCulture
            )
            : value;

    /// <summary>The shortest text that reads back as the same number.</summary>
    public static string Exact(this double value)
    {
        string text = (value == 0 ? 0 : value).ToString("R", CultureInfo.InvariantCulture);
        int mark = text.IndexOf('E', StringComparison.Ordinal);
        return mark < 0
            ? text
            : $"{text[..mark]}e{int.Parse(text[(mark + 1)..], CultureInfo.InvariantCulture).ToString(CultureInfo.InvariantCulture)}";
    }

    public static string Count(this long value) => value.ToString("N0", CultureInfo.InvariantCulture);

    public static string Count(this int value) => Count((long)value);

    public static string Percent(this double share, int digits = 2) => $"{(100 * share).Text(digits)} %";

    /// <summary>A span of wall-clock time, roughly, in the unit that suits it.</summary>
    public static string Duration(double seconds) =>
        seconds switch
        {
            < 100 => $"{Math.Max(1, Math.Round(seconds)).Text()} s",
            < 100 * 60 => $"{Math.Round(seconds / 60).Text()} min",
            < 48 * 3600 => $"{(seconds / 3600).Text(2)} h",
            _ => $"{(seconds / 86_400).Text(2)} days",
        };

    public static string Quoted(string text) => $"\"{(text.Length > 80 ? text[..77] + "..." : text)}\"";

    /// <summary>"a, b and c".</summary>
    public static string List(IEnumerable<string> items, string conjunction = "and")
    {
        var all = items.ToList();
        if (all.Count > 24)
            return $"{string.Join(", ", all.Take(12))} {conjunction} {all.Count - 12} more";
        return all.Count < 2 ? string.Concat(all) : $"{string.Join(", ", all.SkipLast(1))} {conjunction} {all[^1]}";
    }

    /// <summary>The remedy for an unknown name: the nearest valid one, if any is near, and the list.</summary>
    public static string Suggest(string unknown, IEnumerable<string> valid)
    {
        var choices = valid.Distinct().ToList();
        if (choices.Count == 0)
            return "Remove it: nothing can be named here.";
        string typed = unknown[..Math.Min(unknown.Length, 60)].ToLowerInvariant();
        var (nearest, distance) = choices
            .Select(choice => (choice, Distance(typed, choice.ToLowerInvariant())))
            .MinBy(pair => (pair.Item2, Math.Abs(pair.choice.Length - typed.Length)));
        bool near = distance <= Math.Max(1, typed.Length / 3) && distance < Math.Max(typed.Length, nearest.Length);
        return $"{(near ? $"Did you mean {Quoted(nearest)}? " : "")}Use {List(choices, "or")}.";
    }

    /// <summary>Edit distance, with a swap of neighbours counting as one edit.</summary>
    public static int Distance(string a, string b)
    {
        var cost = new int[a.Length + 1, b.Length + 1];
        for (int i = 0; i <= a.Length; i++)
        {
            for (int j = 0; j <= b.Length; j++)
            {
                cost[i, j] =
                    i == 0 || j == 0
                        ? i + j
                        : Math.Min(
                            Math.Min(cost[i - 1, j], cost[i, j - 1]) + 1,
                            cost[i - 1, j - 1] + (a[i - 1] == b[j - 1] ? 0 : 1)
                        );
                if (i > 1 && j > 1 && a[i - 1] == b[j - 2] && a[i - 2] == b[j - 1])
                    cost[i, j] = Math.Min(cost[i, j], cost[i - 2, j - 2] + 1);
            }
        }
        return cost[a.Length, b.Length];
    }
}
