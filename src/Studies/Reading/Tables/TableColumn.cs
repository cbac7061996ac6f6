using System.Globalization;
using System.Text.RegularExpressions;

namespace MarkovianRobots;

/// <summary>A column of a table.</summary>
/// <param name="Number">Its place, counted from one.</param>
/// <param name="Name">Its name as written, with any unit; empty if it has none.</param>
/// <param name="Unit">Its unit, from the name or from a row of units.</param>
internal sealed partial record TableColumn(int Number, string Name, string? Unit)
{
    /// <summary>
    /// Only so many characters of a name are looked at, since any long line may be tried as a header.
    /// </summary>
    private const int LongestName = 200;

    private const char NoBreakSpace = '\u00A0';

    /// <summary>Its place, counted from zero.</summary>
    public int Index => Number - 1;

    /// <summary>The name in lower case, with _ for spaces and hyphens, and without its unit.</summary>
    public string Key { get; } = KeyOf(Name);

    /// <summary>For messages: the number, and the name if there is one.</summary>
    public string Label => Name.Length == 0 ? Number.Count() : $"{Number.Count()} {Words.Quoted(Name)}";

    /// <summary>The key of a name: "position_x" for "Position X (µm)".</summary>
    public static string KeyOf(string name)
    {
        string withoutUnit = UnitSuffix().Replace(Shortened(name), "");
        string bare = withoutUnit.Trim('*', ':', '"', '_', ' ');
        return Entry.Plain(bare.Replace(NoBreakSpace, ' '));
    }

    /// <summary>The unit of "x (mm)", "x [mm]" or "x / mm"; null if the name has none.</summary>
    public static string? UnitOf(string name)
    {
        string unit = UnitSuffix().Match(Shortened(name)).Groups["unit"].Value.Trim();
        return unit.Length > 0 ? unit : null;
    }

    /// <summary>Whether a user's choice of a column is a name, and not a number.</summary>
    public static bool IsName(string choice) => !choice.Trim().All(char.IsAsciiDigit);

    /// <summary>The columns that a user may mean: by number, else by the name as written, else by its key.</summary>
    public static List<TableColumn> Matching(IReadOnlyList<TableColumn> columns, string choice)
    {
        List<TableColumn> Those(Func<TableColumn, bool> fits) => [.. columns.Where(fits)];

        choice = choice.Trim();
        if (int.TryParse(choice, NumberStyles.None, CultureInfo.InvariantCulture, out int number))
            return Those(column => column.Number == number);

        string plainChoice = Entry.Plain(choice);
        var found = Those(column => column.Name == choice);
        if (found.Count == 0)
            found = Those(column => Entry.Plain(column.Name) == plainChoice);
        if (found.Count == 0)
            found = Those(column => column.Key == plainChoice);
        return found;
    }

    /// <summary>For messages: the labels of some columns, joined by "and" or by "or".</summary>
    public static string Labels(IEnumerable<TableColumn> columns, string conjunction = "and") =>
        Words.List(columns.Select(column => column.Label), conjunction);

    private static string Shortened(string name) => name[..Math.Min(name.Length, LongestName)].TrimEnd('*', ':', ' ');

    // The end of a name: " (mm)", " [mm]" or " / mm".
    [GeneratedRegex(@"\s*([(\[](?<unit>.*)[)\]]|/(?<unit>.*))$")]
    private static partial Regex UnitSuffix();
}
