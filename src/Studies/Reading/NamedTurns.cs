using System.Globalization;
using System.Text.RegularExpressions;

namespace MarkovianRobots;

/// <summary>The turns that a study file gives by a word, and the remedy for any other word.</summary>
internal static partial class NamedTurns
{
    private const string OtherTurns =
        "Other turns are tables: { angle_degrees = 90 }, { cone_degrees = 60 } or { mean_cosine = 0.33 }.";

    private const double ReversalDegrees = 180;

    private static readonly (string Name, Turn Turn)[] All =
    [
        ("none", Turn.None),
        ("reverse", Turn.Reverse),
        ("uniform", Turn.Uniform),
    ];

    public static Turn Read(Entry entry)
    {
        if (entry.Text is null && entry.Number is null)
            throw entry.Error("The turn is neither a name nor a table.", Choices(""));

        string word = entry.Word;
        foreach (var (name, turn) in All)
        {
            if (name == Entry.Plain(word))
                return turn;
        }
        throw entry.Error($"There is no turn {Words.Quoted(word)}.", Guess(word) + Choices(word));
    }

    private static string Choices(string word)
    {
        string names = Words.Suggest(word, All.Select(turn => turn.Name));
        return $"{names} {OtherTurns}";
    }

    /// <summary>A sentence and a space on what was probably meant, or nothing.</summary>
    private static string Guess(string word) =>
        Entry.Plain(word) switch
        {
            "tumble" or "random" or "isotropic" => "A tumble to any heading is \"uniform\". ",
            "flick" => "A flick at a right angle is { angle_degrees = 90 }. ",
            _ => GuessForNumber(word),
        };

    private static string GuessForNumber(string word)
    {
        var match = NumberOrAngle().Match(word);
        if (!match.Success)
            return "";

        double value = double.Parse(match.Groups["number"].Value, CultureInfo.InvariantCulture);
        double size = Math.Abs(value);
        bool mayBeCosine = size <= 1 && !match.Groups["unit"].Success;
        if (mayBeCosine)
            return $"For that mean cosine, write turn = {{ mean_cosine = {value.Exact()} }}. ";
        if (size == ReversalDegrees)
            return "A turn by 180° is \"reverse\". ";
        return $"For a turn by that angle, write turn = {{ angle_degrees = {size.Exact()} }}. ";
    }

    [GeneratedRegex(@"^(?<number>[-+]?[0-9]{1,3}(\.[0-9]+)?)\s*(?<unit>[°º]|deg|degrees?)?$")]
    private static partial Regex NumberOrAngle();
}
