namespace MarkovianRobots;

/// <summary>The columns that may fill each of the <see cref="TrackRoles"/>, by the user's choice or by name.</summary>
internal sealed class ColumnsByRole(TableReader table, TrackFileOptions options)
{
    /// <summary>The choice by which a user says that no column has a role.</summary>
    private const string None = "none";

    /// <summary>The question about several candidates for one role.</summary>
    public static StudyException Question(TableReader table, string role, IReadOnlyList<TableColumn> candidates)
    {
        var answers = candidates.Select(column => $"--columns {Answer(table, role, column)}");
        return table.HeaderError(
            $"Column {TableColumn.Labels(candidates, "or")} could be the {role}.",
            $"Say which, with {Words.List(answers, "or")}."
        );
    }

    public bool IsDropped(string role) => options.Choice(role) is { } choice && Entry.Plain(choice) == None;

    /// <summary>The column that the user chose; null if there is no choice, or the role is dropped.</summary>
    public TableColumn? Chosen(string role)
    {
        if (options.Choice(role) is not { } choice || IsDropped(role))
            return null;
        return TrackRoles.WithUnit(table.Column(choice), role);
    }

    public bool IsChosen(string role) => Chosen(role) is not null;

    /// <summary>The chosen column, or else those that have a fitting name and were not chosen for anything.</summary>
    public List<TableColumn> Candidates(string role)
    {
        if (IsDropped(role))
            return [];
        if (Chosen(role) is { } chosen)
            return [chosen];

        bool IsTaken(TableColumn column) => TrackRoles.All.Any(other => Chosen(other)?.Number == column.Number);
        return TrackRoles.Candidates(table.Columns, role).FindAll(column => !IsTaken(column));
    }

    public bool Has(string role) => Candidates(role).Count > 0;

    /// <summary>The column for a role; null if there is none. Candidates that differ in name are a question.</summary>
    public TableColumn? Only(string role)
    {
        var candidates = Candidates(role);
        if (candidates.DistinctBy(column => (column.Name, column.Unit)).Count() > 1)
            throw Question(table, role, candidates);
        return candidates.FirstOrDefault();
    }

    /// <summary>
    /// The candidates after the first, which <see cref="Only"/> lets pass if they have its very name.
    /// </summary>
    public IEnumerable<TwinColumns> Twins(string role)
    {
        var candidates = Candidates(role);
        return candidates.Skip(1).Select(twin => new TwinColumns(role, candidates[0], twin));
    }

    /// <summary>Refuses a choice that names no column, and a column that is chosen for two roles.</summary>
    public void RequireDistinctChoices()
    {
        var rolesByColumn = TrackRoles.All.Where(IsChosen).GroupBy(role => Chosen(role)!.Label);
        if (rolesByColumn.FirstOrDefault(roles => roles.Count() > 1) is { } twice)
            throw table.HeaderError($"Column {twice.Key} is chosen for {Words.List(twice)}.", "Give each its own.");
    }

    /// <summary>
    /// Such as "x=3,y=4". An answer for one axis settles the other doubtful axes in the same unit too.
    /// </summary>
    private static string Answer(TableReader table, string role, TableColumn chosen)
    {
        string answer = $"{role}={chosen.Number}";
        if (!TrackRoles.Axes.Contains(role) || chosen.Unit is null)
            return answer;

        foreach (string axis in TrackRoles.Axes.Where(axis => axis != role))
        {
            var candidates = TrackRoles.Candidates(table.Columns, axis);
            if (candidates.Count > 1 && candidates.Find(column => column.Unit == chosen.Unit) is { } companion)
                answer += $",{axis}={companion.Number}";
        }
        return answer;
    }
}
