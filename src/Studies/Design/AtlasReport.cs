using System.Text.Json.Nodes;

namespace MarkovianRobots;

/// <summary>An <see cref="Atlas"/> as text, as JSON and as a page.</summary>
internal sealed class AtlasReport(IReadOnlyList<AtlasEntry> entries, AtlasOptions options)
{
    private static readonly MotifClass[] Classes = Enum.GetValues<MotifClass>();

    public Report Build()
    {
        var table = new Table(["states", "motif", "class", "contrast"], entries.Select(RowOf));
        return new("atlas", "Atlas of motifs", null, Summary, () => Json(table), page => Fill(page, table));
    }

    public string Summary()
    {
        const int MostRows = 10;
        string[] lines =
        [
            .. Findings(),
            "",
            Counts().ToText(MostRows),
            "",
            "The strongest (r reverses, * depends on c):",
            .. Strongest().Select(entry => entry.ToString()),
        ];
        return string.Join('\n', lines);
    }

    private static object?[] RowOf(AtlasEntry entry) =>
        [(double)entry.States, entry.Code, entry.ClassName, entry.Contrast];

    /// <summary>The number of states, the number of motifs, and then the number in each class.</summary>
    private static IEnumerable<object?> CountsOf(IGrouping<int, AtlasEntry> sameStates)
    {
        var byClass = Classes.Select(kind => sameStates.Count(entry => entry.Class == kind));
        double[] counts = [sameStates.Key, sameStates.Count(), .. byClass];
        return counts.Cast<object?>();
    }

    private JsonObject Json(Table table) =>
        new()
        {
            ["low_rate"] = options.LowRate,
            ["high_rate"] = options.HighRate,
            ["other_rate"] = options.OtherRate,
            ["count"] = entries.Count,
            ["counts"] = ResultJson.Columns(Counts()),
            ["table"] = ResultJson.Columns(table),
        };

    private void Fill(Page page, Table table)
    {
        page.Box(Findings()).Show(Counts()).File("atlas.csv", table.WriteCsv);
        foreach (var entry in Strongest())
        {
            string contrast = entry.Contrast.Text(4);
            page.Heading($"The strongest {entry.ClassName} motif of {entry.States} states: contrast {contrast}");
            page.Figure($"strongest-{entry.States}-{entry.ClassName}", entry.Motif.Plot());
        }
    }

    /// <summary>For each number of states and each direction, the motif with the largest contrast.</summary>
    private IEnumerable<AtlasEntry> Strongest()
    {
        var groups = entries.Where(entry => entry.Gathers).GroupBy(entry => (entry.States, entry.Class));
        return groups.OrderBy(group => group.Key).Select(group => group.MaxBy(entry => entry.Contrast)!);
    }

    private Table Counts()
    {
        var rows = entries.GroupBy(entry => entry.States).Select(CountsOf);
        return new(["states", "motifs", .. Classes.Select(AtlasEntry.NameOf)], rows);
    }

    private string[] Findings()
    {
        string scope =
            $"{entries.Count.Count()} motifs, with one rate rising from {options.LowRate.Text()} "
            + $"to {options.HighRate.Text()} and the others at {options.OtherRate.Text()}.";
        string smallest = entries.FirstOrDefault(entry => entry.Gathers) is { } first
            ? $"The fewest states with which a robot gathers: {first.States}."
            : "None of them gathers.";
        return [scope, smallest];
    }
}
