namespace MarkovianRobots;

/// <summary>
/// DeepLabCut's tables: the header rows scorer, individuals (with several animals), bodyparts and coords, and then a
/// row for each frame, which begins with its number.
/// </summary>
internal static class DeepLabCut
{
    private const string Likelihood = "likelihood";

    /// <summary>The row of names begins with "scorer", and has at least an x and a y after it.</summary>
    public static bool IsHeader(IReadOnlyList<TableColumn> columns) => columns is [{ Key: "scorer" }, _, _, ..];

    /// <summary>For a file of any other kind: refuses the options that only DeepLabCut's tables take.</summary>
    public static void RefuseItsOptions(string path, TrackFileOptions options)
    {
        if (options.BodyPart is null && options.MinLikelihood is null)
            return;

        throw new StudyException(
            "A body part or a least likelihood is given, but the file is not read as a DeepLabCut table.",
            "Leave out --body-part and --min-likelihood.",
            file: path
        );
    }

    /// <summary>One track for each animal that has the chosen body part. The columns get their full names.</summary>
    public static TrackLayout Layout(TableReader table, TrackFileOptions options)
    {
        if (options.Columns is { Count: > 0 })
        {
            throw table.HeaderError(
                "Some columns of a DeepLabCut table are chosen, but not x.",
                "Use --body-part in their place."
            );
        }

        var header = Header.Of(table);
        table.Rename(column => column.Index == 0 ? "" : header.FullName(column));
        var frames = table.Columns[0];
        var others = table.Columns.Skip(1);

        List<string> parts = [.. others.Select(header.Part).Where(name => name.Length > 0).Distinct()];
        string part = ChoosePart(table, parts, options.BodyPart);
        var columnsOfPart = others.Where(column => header.Part(column) == part);

        List<PositionColumns> positions = [];
        foreach (var animal in columnsOfPart.GroupBy(column => header.Animal(column) ?? part))
        {
            var byCoordinate = animal.ToLookup(column => Entry.Plain(header.Coordinate(column)));
            var axes = AxesOf(table, animal.Key, byCoordinate, positions.FirstOrDefault());
            var likelihood = byCoordinate[Likelihood].FirstOrDefault();
            if (options.MinLikelihood is not null && likelihood is null)
                throw table.HeaderError("The table has no likelihoods.", "Leave out --min-likelihood.");

            positions.Add(new(animal.Key, axes, likelihood));
        }
        return new("DeepLabCut", [.. positions], frames, TrackRoles.Frame);
    }

    /// <summary>An animal's columns of x, y and any z. All animals must have the axes of the first.</summary>
    private static TableColumn[] AxesOf(
        TableReader table,
        string animal,
        ILookup<string, TableColumn> byCoordinate,
        PositionColumns? firstAnimal
    )
    {
        string[] axes = [.. TrackRoles.Axes.TakeWhile(byCoordinate.Contains)];
        bool differsFromFirst = firstAnimal is not null && axes.Length != firstAnimal.Axes.Length;
        bool repeatsCoordinate = byCoordinate.Any(columns => columns.Count() > 1);
        if (axes.Length < 2 || differsFromFirst || repeatsCoordinate)
        {
            string cause = $"{Words.Quoted(animal)} does not have one column for each axis.";
            throw table.HeaderError(cause, "Export it again.");
        }
        return Array.ConvertAll(axes, axis => byCoordinate[axis].First());
    }

    private static string ChoosePart(TableReader table, List<string> parts, string? wanted)
    {
        if (wanted is not null)
            return FindPart(table, parts, wanted);
        if (parts.Count == 1)
            return parts[0];

        throw table.HeaderError(
            $"The table has the body parts {Words.List(parts.Select(Words.Quoted))}.",
            $"Say which to follow, for instance with --body-part {Words.Quoted(parts.FirstOrDefault(""))}."
        );
    }

    private static string FindPart(TableReader table, List<string> parts, string wanted)
    {
        if (parts.Contains(wanted))
            return wanted;
        if (parts.Find(part => Entry.Plain(part) == Entry.Plain(wanted)) is { } alike)
            return alike;

        throw table.HeaderError($"There is no body part {Words.Quoted(wanted)}.", Words.Suggest(wanted, parts));
    }

    /// <summary>The header rows below scorer, each with a cell for every column.</summary>
    private sealed class Header(string[]? animals, string[] parts, string[] coordinates)
    {
        public static Header Of(TableReader table)
        {
            string[]? parts = Row(table, "bodyparts");
            string[]? coordinates = Row(table, "coords");
            if (parts is not null && coordinates is not null)
                return new(Row(table, "individuals"), parts, coordinates);

            throw table.HeaderError(
                "The rows bodyparts and coords are missing below scorer.",
                "Keep DeepLabCut's whole header."
            );
        }

        /// <summary>Null in a table of one animal.</summary>
        public string? Animal(TableColumn column) => animals?[column.Index];

        public string Part(TableColumn column) => parts[column.Index];

        public string Coordinate(TableColumn column) => coordinates[column.Index];

        /// <summary>Such as "ant tail x".</summary>
        public string FullName(TableColumn column) => $"{Animal(column)} {Part(column)} {Coordinate(column)}".Trim();

        private static string[]? Row(TableReader table, string name)
        {
            string[]? found = table.HeaderRows.FirstOrDefault(row => Entry.Plain(row[0]) == name);
            if (found is null)
                return null;
            return [.. table.Columns.Select(column => found.ElementAtOrDefault(column.Index) ?? "")];
        }
    }
}
