namespace MarkovianRobots;

/// <summary>
/// Decides which columns of a table hold a field's coordinates and its value, or asks. The user's choices come first,
/// then the names in <see cref="FieldRoles"/>. A table without either is read in the order x, y, z, c.
/// </summary>
internal sealed class FieldColumns
{
    private readonly TableReader table;
    private readonly FieldRequest request;

    /// <summary>The columns that have been given a role, by that role.</summary>
    private readonly Dictionary<string, TableColumn> taken = [];

    public FieldColumns(TableReader table, FieldRequest request)
    {
        this.table = table;
        this.request = request;
        if (table.Columns.Count == 0)
            throw table.HeaderError("The file is empty.", "Check that it is the right file.");

        IsProfile = FieldRoles.IsProfile(table.Columns, request.Dimension);
        TakeChosen();
        if (!table.HasHeader && taken.Count == 0)
            TakeInOrder();
        TakeCoordinates();
        TakeValue();

        string[] axes = [.. SpaceTime.AxisNames.Where(taken.ContainsKey)];
        RequireAxesFit(axes);
        Coordinates = Array.ConvertAll(axes, axis => new ColumnUse(axis, taken[axis]));
    }

    /// <summary>Whether the table is ImageJ's plot of a profile.</summary>
    public bool IsProfile { get; }

    /// <summary>The columns of the coordinates, x first.</summary>
    public IReadOnlyList<ColumnUse> Coordinates { get; }

    /// <summary>The column of the values.</summary>
    public TableColumn Value => taken[FieldRoles.Value];

    private string[] ArenaAxes => SpaceTime.AxisNames[..request.MostAxes];

    /// <summary>The columns that have no role.</summary>
    public List<TableColumn> Unused() => [.. table.Columns.Except(taken.Values)];

    /// <summary>Warns if the value was taken by the rank of its name.</summary>
    public IEnumerable<string> Warnings()
    {
        var rivals = Unused().FindAll(column => FieldRoles.ValueNames.Contains(FieldRoles.KeyOf(column)));
        if (request.ChosenColumns.ContainsKey(FieldRoles.Value) || rivals.Count == 0)
            yield break;

        string name = request.Options.FieldName;
        yield return $"Column {Value.Label} is taken as {name}, and not {TableColumn.Labels(rivals, "or")}. "
            + $"Say which, as in {Example(taken)}.";
    }

    private void TakeChosen()
    {
        foreach (var (role, choice) in request.ChosenColumns)
            taken[role] = table.Column(choice);

        var rolesByColumn = taken.Keys.GroupBy(role => taken[role]);
        if (rolesByColumn.FirstOrDefault(roles => roles.Count() > 1) is not { } shared)
            return;

        string cause = $"Column {shared.Key.Label} is given for {Words.List(shared)}.";
        throw table.HeaderError(cause, "Give each its own column.");
    }

    private void TakeInOrder()
    {
        bool hasColumnForEachRole = request.Dimension is { } dimension && table.Columns.Count == dimension + 1;
        if (!hasColumnForEachRole)
        {
            throw table.HeaderError(
                table.ColumnsFound,
                "If it is a bare matrix, give the size of its cells, as in spacing = 0.65. "
                    + $"If its rows are points, say which column is which, as in {Example([])}."
            );
        }
        foreach (var (role, column) in ArenaAxes.Append(FieldRoles.Value).Zip(table.Columns))
            taken[role] = column;
    }

    private void TakeCoordinates()
    {
        foreach (string axis in SoughtAxes())
        {
            if (!taken.ContainsKey(axis))
                TakeOnly(axis, CandidatesForAxis(axis));
        }
        RequireTaken(FieldRoles.X);
    }

    private void TakeValue()
    {
        if (!taken.ContainsKey(FieldRoles.Value))
            TakeOnly(FieldRoles.Value, CandidatesForValue());
        RequireTaken(FieldRoles.Value);
    }

    /// <summary>Takes the candidate if there is one, and asks if there are several.</summary>
    private void TakeOnly(string role, List<TableColumn> candidates)
    {
        if (candidates.Count > 1)
        {
            Dictionary<string, TableColumn> withFirst = new(taken) { [role] = candidates[0] };
            throw table.HeaderError(
                $"Which column is {role}? It could be {TableColumn.Labels(candidates, "or")}.",
                $"Say which, as in {Example(withFirst)}."
            );
        }
        if (candidates is [var only])
            taken[role] = only;
    }

    private string[] SoughtAxes()
    {
        if (IsProfile)
            return [FieldRoles.X];

        // Once columns are chosen, a coordinate that the arena lacks is one more column that is not used.
        return request.ChosenColumns.Count > 0 ? ArenaAxes : SpaceTime.AxisNames;
    }

    private List<TableColumn> CandidatesForAxis(string axis)
    {
        var unused = Unused();
        var candidates = unused.FindAll(column => FieldRoles.KeyOf(column) == axis);

        // Beside a plain x, a name such as y_um is left for the value, as stored studies expect.
        if (candidates.Count == 0 && !FieldRoles.HasPlainX(table.Columns))
            candidates = unused.FindAll(column => FieldRoles.AxisAndUnit(column)?.Axis == axis);
        if (candidates.Count == 0 && axis == FieldRoles.X)
            candidates = unused.FindAll(column => FieldRoles.DistanceNames.Contains(FieldRoles.KeyOf(column)));
        return candidates;
    }

    /// <summary>The columns with the name of highest rank, or else all but coordinates and other fields.</summary>
    private List<TableColumn> CandidatesForValue()
    {
        var named = Unused().FindAll(column => column.Name.Length > 0);
        foreach (string name in request.ValueNames)
        {
            var known = named.FindAll(column => FieldRoles.KeyOf(column) == name);
            if (known.Count > 0)
                return known;
        }
        if (IsProfile)
            return named;

        string[] meantForOthers = [.. SpaceTime.Variables, .. request.Options.OtherFields.Select(TableColumn.KeyOf)];
        return named.FindAll(column => !meantForOthers.Contains(FieldRoles.KeyOf(column)));
    }

    private void RequireTaken(string role)
    {
        if (taken.ContainsKey(role))
            return;

        // With too few columns, one that was taken for a coordinate may be the value.
        bool mustStartAfresh = role == FieldRoles.Value && Unused().Count == 0;
        string example = Example(mustStartAfresh ? [] : taken);
        string sought = role == FieldRoles.Value ? request.Options.FieldName : role;
        throw table.HeaderError(
            $"No column is named as {sought}. {table.ColumnsFound}",
            $"Say which is which, as in {example}."
        );
    }

    private void RequireAxesFit(string[] axes)
    {
        bool skipsY = axes is ["x", "z"];
        if (axes.Length <= request.MostAxes && !skipsY)
            return;

        throw table.HeaderError(
            $"The table has the coordinates {Words.List(axes)}, which do not fit the arena's axes.",
            "Give x in 1D, x and y in 2D, and x, y and z in 3D, or choose among the columns with the key columns."
        );
    }

    /// <summary>A key for the user to copy: the known columns, and for other roles the rest in their order.</summary>
    private string Example(Dictionary<string, TableColumn> known)
    {
        int axisCount = Math.Max(1, Math.Min(request.Dimension ?? 1, table.Columns.Count - 1));
        var axes = SpaceTime.AxisNames.Where((name, axis) => axis < axisCount || known.ContainsKey(name));
        var rest = new Queue<TableColumn>(table.Columns.Except(known.Values));
        List<string> choices = [];
        foreach (string role in axes.Append(FieldRoles.Value))
        {
            if (!known.TryGetValue(role, out var column))
                rest.TryDequeue(out column);
            choices.Add($"{role} = {HowToChoose(column)}");
        }
        return $"columns = {{ {string.Join(", ", choices)} }}";
    }

    /// <summary>The column's name if that can mean no other, and otherwise its number.</summary>
    private string HowToChoose(TableColumn? column)
    {
        if (column is null)
            return "...";

        var meant = TableColumn.Matching(table.Columns, column.Name);
        bool nameIsClear = column.Name.Length > 0 && meant.SequenceEqual([column]);
        return nameIsClear ? StudyWriter.Quoted(column.Name) : $"{column.Number}";
    }
}
