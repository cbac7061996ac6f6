using System.Globalization;
using System.Text.RegularExpressions;

namespace MarkovianRobots;

/// <summary>The turns that a study file gives by a word, and the remedy for any other word.</summary>
internal static partial class NamedTurns
{
    private const string Tables =
        "Other turns are tables: { angle_degrees = 90 }, { cone_degrees = 60 } or { mean_cosine = 0.33 }.";

    private static readonly (string Name, Turn Turn)[] All =
    [
        ("none", Turn.None),
        ("reverse", Turn.Reverse),
        ("uniform", Turn.Uniform),
    ];

    public static Turn Read(Entry entry)
    {
        string? word = entry.Text is null && entry.Number is null ? null : entry.Word;
        if (word is null)
            throw entry.Error("The turn is neither a name nor a table.", Choices(""));
        foreach (var (name, turn) in All)
        {
            if (name == Entry.Plain(word))
                return turn;
        }
        throw entry.Error($"There is no turn {Words.Quoted(word)}.", Guess(word) + Choices(word));
    }

    private static string Choices(string word) => $"{Words.Suggest(word, All.Select(turn => turn.Name))} {Tables}";

    private static string Guess(string word)
    {
        if (Entry.Plain(word) is "tumble" or "random" or "isotropic")
            return "A tumble to any heading is \"uniform\". ";
        if (Entry.Plain(word) is "flick")
            return "A flick at a right angle is { angle_degrees = 90 }. ";
        if (Angle().Match(word) is not { Success: true } angle)
            return "";
        string number = angle.Groups["number"].Value;
        double value = double.Parse(number, CultureInfo.InvariantCulture);
        if (Math.Abs(value) <= 1 && !angle.Groups["unit"].Success)
            return $"For that mean cosine, write turn = {{ mean_cosine = {value.Exact()} }}. ";
        if (Math.Abs(value) == 180)
            return "A turn by 180° is \"reverse\". ";
        return $"For a turn by that angle, write turn = {{ angle_degrees = {Math.Abs(value).Exact()} }}. ";
    }

    [GeneratedRegex(@"^(?<number>[-+]?[0-9]{1,3}(\.[0-9]+)?)\s*(?<unit>[°º]|deg|degrees?)?$")]
    private static partial Regex Angle();
}
