using System.Text.RegularExpressions;

namespace MarkovianRobots;

/// <summary>A column of a table.</summary>
/// <param name="Number">Its place, counted from one.</param>
/// <param name="Name">Its name as written, with any unit; empty if it has none.</param>
/// <param name="Unit">Its unit, from the name or from a row of units.</param>
internal sealed partial record TableColumn(int Number, string Name, string? Unit)
{
    private const int LongestName = 200;

    public int Index => Number - 1;

    /// <summary>The name in lower case, with _ for spaces and hyphens, and without its unit.</summary>
    public string Key { get; } = KeyOf(Name);

    /// <summary>For messages: the number, and the name if there is one.</summary>
    public string Label => Name.Length == 0 ? Number.Count() : $"{Number.Count()} {Words.Quoted(Name)}";

    public static string KeyOf(string name) =>
        Entry.Plain(UnitSuffix().Replace(Shortened(name), "").Trim('*', ':', '"', '_', ' ').Replace('\u00A0', ' '));

    /// <summary>The unit of "x (mm)", "x [mm]" or "x / mm".</summary>
    public static string? UnitOf(string name) =>
        UnitSuffix().Match(Shortened(name)).Groups["unit"].Value.Trim() is { Length: > 0 } unit ? unit : null;

    private static string Shortened(string name) => name[..Math.Min(name.Length, LongestName)].TrimEnd('*', ':', ' ');

    [GeneratedRegex(@"\s*([(\[](?<unit>.*)[)\]]|/(?<unit>.*))$")]
    private static partial Regex UnitSuffix();
}
