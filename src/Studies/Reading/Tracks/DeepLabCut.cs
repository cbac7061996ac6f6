namespace MarkovianRobots;

/// <summary>
/// DeepLabCut's tables: the header rows scorer, individuals (with several animals), bodyparts and coords, and then a
/// row for each frame, which begins with its number.
/// </summary>
internal static class DeepLabCut
{
    private const string Likelihood = "likelihood";

    public static bool IsHeader(IReadOnlyList<TableColumn> columns) => columns is [{ Key: "scorer" }, _, _, ..];

    public static void RefuseItsOptions(string path, TrackFileOptions options)
    {
        if (options.BodyPart is null && options.MinLikelihood is null)
            return;

        throw new StudyException(
            "A body part or a least likelihood is given, but the file is not read as a DeepLabCut table.",
            "Leave out --body-part and --min-likelihood.",
            null,
            path
        );
    }

    /// <summary>One track for each animal that has the chosen body part. The columns get their full names.</summary>
    public static TrackLayout Layout(TableReader table, TrackFileOptions options)
    {
        StudyException Error(string cause, string remedy) => table.Error(table.HeaderLine, cause, remedy);
        if (options.Columns is { Count: > 0 })
            throw Error("Some columns of a DeepLabCut table are chosen, but not x.", "Use --body-part in their place.");
        if (Row(table, "bodyparts") is not { } parts || Row(table, "coords") is not { } coordinates)
            throw Error("The rows bodyparts and coords are missing below scorer.", "Keep DeepLabCut's whole header.");

        string[]? animals = Row(table, "individuals");
        string FullName(int index) => $"{animals?[index]} {parts[index]} {coordinates[index]}".Trim();
        table.Rename(column => column.Index == 0 ? "" : FullName(column.Index));

        string part = ChoosePart(table, [.. parts.Skip(1).Where(name => name.Length > 0).Distinct()], options.BodyPart);
        List<PositionColumns> positions = [];
        var ofPart = table.Columns.Skip(1).Where(column => parts[column.Index] == part);
        foreach (var animal in ofPart.GroupBy(column => animals?[column.Index] ?? part))
        {
            var byCoordinate = animal.ToLookup(column => Entry.Plain(coordinates[column.Index]));
            TableColumn[] axes =
            [
                .. TrackRoles.Axes.TakeWhile(byCoordinate.Contains).Select(axis => byCoordinate[axis].First()),
            ];
            bool fits = axes.Length >= 2 && axes.Length == (positions.FirstOrDefault()?.Axes.Length ?? axes.Length);
            if (!fits || byCoordinate.Any(columns => columns.Count() > 1))
                throw Error($"{Words.Quoted(animal.Key)} does not have one column for each axis.", "Export it again.");
            if (options.MinLikelihood is not null && !byCoordinate.Contains(Likelihood))
                throw Error("The table has no likelihoods.", "Leave out --min-likelihood.");

            positions.Add(new(animal.Key, axes, byCoordinate[Likelihood].FirstOrDefault()));
        }
        return new("DeepLabCut", [.. positions], table.Columns[0], TrackRoles.Frame);
    }

    private static string[]? Row(TableReader table, string name) =>
        table.HeaderRows.FirstOrDefault(row => Entry.Plain(row[0]) == name) is { } found
            ? [.. table.Columns.Select(column => found.ElementAtOrDefault(column.Index) ?? "")]
            : null;

    private static string ChoosePart(TableReader table, List<string> parts, string? wanted)
    {
        if (wanted is not null)
        {
            return parts.Find(part => part == wanted)
                ?? parts.Find(part => Entry.Plain(part) == Entry.Plain(wanted))
                ?? throw table.Error(
                    table.HeaderLine,
                    $"There is no body part {Words.Quoted(wanted)}.",
                    Words.Suggest(wanted, parts)
                );
        }
        if (parts is [var only])
            return only;

        throw table.Error(
            table.HeaderLine,
            $"The table has the body parts {Words.List(parts.Select(Words.Quoted))}.",
            $"Say which to follow, for instance with --body-part {Words.Quoted(parts.FirstOrDefault(""))}."
        );
    }
}
