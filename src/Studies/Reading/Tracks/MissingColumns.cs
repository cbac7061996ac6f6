namespace MarkovianRobots;

/// <summary>Refuses a table of spots that lacks a column, and suggests a choice of columns that would serve.</summary>
internal sealed class MissingColumns(TableReader table, ColumnsByRole roles)
{
    public void RequireNone(string clockRole)
    {
        var missing = NeededRoles(clockRole).FindAll(role => !roles.Has(role));
        if (missing.Count == 0)
            return;

        string names = Words.List(missing.Select(InWords), "or");
        throw table.HeaderError($"No column is known to hold {names}. {table.ColumnsFound}", Remedy(missing));
    }

    private static string InWords(string role) =>
        role switch
        {
            TrackRoles.Frame => "the time",
            TrackRoles.Track => "the track",
            _ => role,
        };

    /// <summary>Gives each role one of the free columns: by hints in the names, and then from the left.</summary>
    private static Dictionary<string, TableColumn> Assigned(List<string> wanted, List<TableColumn> freeColumns)
    {
        List<TableColumn> free = [.. freeColumns];
        Dictionary<string, TableColumn> assigned = [];
        void Assign(string role, TableColumn column)
        {
            assigned[role] = column;
            free.Remove(column);
        }

        // The track comes last, since its hints are the vaguest.
        foreach (string role in wanted.OrderBy(role => role == TrackRoles.Track))
        {
            if (free.Find(column => TrackRoles.Hints(column, role)) is { } hinted)
                Assign(role, hinted);
        }
        foreach (string role in wanted)
        {
            if (!assigned.ContainsKey(role))
                Assign(role, free[0]);
        }
        return assigned;
    }

    private List<string> NeededRoles(string clockRole)
    {
        List<string> needed = [TrackRoles.Track, clockRole, TrackRoles.X];
        if (roles.IsDropped(TrackRoles.Track))
            needed.Remove(TrackRoles.Track);
        if (roles.Has(TrackRoles.Z) && !roles.IsDropped(TrackRoles.Y))
            needed.Add(TrackRoles.Y);
        return needed;
    }

    private string Remedy(List<string> missing)
    {
        string remedy = Suggestion(missing) is { } suggestion
            ? $"Say which column holds what, by name or number, for instance with --columns {suggestion}."
            : "Add what is missing.";
        if (missing.Contains(TrackRoles.Frame))
            remedy += " Use time= for times, and frame= for frame numbers.";
        if (missing is [TrackRoles.Track])
            remedy += " If all rows are one track, give --columns track=none.";
        return remedy;
    }

    /// <summary>A value of --columns that fills the missing roles; null if the table has too few columns.</summary>
    private string? Suggestion(List<string> missing)
    {
        var taken = TrackRoles.All.SelectMany(roles.Candidates).Select(column => column.Number).ToHashSet();
        List<TableColumn> free = [.. table.Columns.Where(column => !taken.Contains(column.Number))];
        if (free.Count < missing.Count)
            return null;

        var suggestedRoles = RolesToSuggest(missing, free);
        var assigned = Assigned(suggestedRoles, free);
        var newChoices = suggestedRoles.Select(role => $"{role}={assigned[role].Number}");
        var keptRoles = TrackRoles.All.Except(suggestedRoles).Where(roles.IsChosen);
        var keptChoices = keptRoles.Select(role => $"{role}={roles.Chosen(role)!.Number}");
        return string.Join(',', newChoices.Concat(keptChoices));
    }

    /// <summary>
    /// The missing roles, with times for frames if a name hints at them, and a y beside an x if it fits.
    /// </summary>
    private List<string> RolesToSuggest(List<string> missing, List<TableColumn> free)
    {
        List<string> suggested = [.. missing];
        int clock = suggested.IndexOf(TrackRoles.Frame);
        if (clock >= 0 && free.Exists(column => TrackRoles.Hints(column, TrackRoles.Time)))
            suggested[clock] = TrackRoles.Time;

        bool lacksY = !roles.Has(TrackRoles.Y) && !suggested.Contains(TrackRoles.Y);
        bool hasSpareColumn = free.Count > suggested.Count;
        if (suggested.Contains(TrackRoles.X) && lacksY && hasSpareColumn)
            suggested.Add(TrackRoles.Y);
        return suggested;
    }
}
