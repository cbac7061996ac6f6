namespace MarkovianRobots;

/// <summary>Decides which columns of a table hold a field's coordinates and its value, or asks.</summary>
/// <param name="table">The table.</param>
/// <param name="chosen">The user's choice of a column, by role.</param>
/// <param name="dimension">The arena's dimension, if it is known.</param>
internal sealed class FieldColumns(TableReader table, IReadOnlyDictionary<string, string> chosen, int? dimension)
{
    public const string Value = "c";

    /// <summary>
    /// In order of rank. Stored studies rely on that order, so two of them are a warning and no question.
    /// </summary>
    private static readonly string[] ValueNames = ["c", "field", "value", "concentration", "gray_value"];

    /// <summary>What ImageJ and COMSOL call the way along a line.</summary>
    private static readonly string[] DistanceNames = ["distance", "arc_length"];

    /// <summary>Whether the table is ImageJ's plot of a profile, whose Y is a value unless the arena has a y.</summary>
    public bool IsProfile =>
        Keys(table.Columns) switch
        {
            ["x", "y"] => dimension is null or 1,
            ["distance", "gray_value"] => true,
            _ => false,
        };

    private string[] AxisNames => SpaceTime.AxisNames[..(dimension ?? SpaceTime.AxisNames.Length)];

    public static bool IsHeader(IReadOnlyList<TableColumn> columns, IReadOnlyDictionary<string, string> chosen)
    {
        List<string> names = [.. chosen.Values.Where(choice => !choice.Trim().All(char.IsAsciiDigit))];
        if (names.Count > 0)
            return names.TrueForAll(name => TableReader.Matching(columns, name).Count > 0);

        string[] keys = Keys(columns);
        bool hasPlace = keys.Contains("x") || keys.Any(DistanceNames.Contains);
        return hasPlace
            && (keys.Any(ValueNames.Contains) || keys.Count(key => !SpaceTime.Variables.Contains(key)) == 1);
    }

    public static string? UnitOf(TableColumn column) =>
        TableColumn.UnitOf(WithoutCase(column.Name)) ?? column.Unit ?? AxisAndUnit(column)?.Unit;

    /// <summary>The coordinates in order, and then the value.</summary>
    public List<(string Role, TableColumn Column)> Find()
    {
        if (table.Columns.Count == 0)
            throw Error("The file is empty.", "Check that it is the right file.");

        var taken = chosen.ToDictionary(pair => pair.Key, pair => table.Column(pair.Value));
        if (taken.GroupBy(pair => pair.Value).FirstOrDefault(uses => uses.Count() > 1) is { } twice)
        {
            string roles = Words.List(twice.Select(use => use.Key));
            throw Error($"Column {twice.Key.Label} is given for {roles}.", "Give each its own column.");
        }

        if (!table.HasHeader && taken.Count == 0)
            taken = InOrder();
        // Once columns are chosen, a coordinate that the arena lacks is one more column that is not used.
        string[] sought =
            IsProfile ? ["x"]
            : chosen.Count > 0 ? AxisNames
            : SpaceTime.AxisNames;
        foreach (string axis in sought.Where(axis => !taken.ContainsKey(axis)))
        {
            if (One(axis, Coordinates(axis, taken), taken) is { } column)
                taken[axis] = column;
        }
        if (!taken.ContainsKey("x"))
            throw Missing("x", taken);
        if (!taken.ContainsKey(Value))
            taken[Value] = One(Value, Values(taken), taken) ?? throw Missing(Value, taken);

        string[] axes = [.. SpaceTime.AxisNames.Where(taken.ContainsKey)];
        if (axes.Length > dimension || axes is ["x", "z"])
        {
            throw Error(
                $"The table has the coordinates {Words.List(axes)}, which do not fit the arena's axes.",
                "Give x in 1D, x and y in 2D, and x, y and z in 3D, or choose among the columns with the key columns."
            );
        }
        return [.. axes.Append(Value).Select(role => (role, taken[role]))];
    }

    /// <summary>Warns if the value was taken by the rank of its name.</summary>
    public IEnumerable<string> Warnings(List<(string Role, TableColumn Column)> found)
    {
        var taken = found.ToDictionary();
        var rivals = Free(taken).FindAll(column => ValueNames.Contains(KeyOf(column)));
        if (chosen.ContainsKey(Value) || rivals.Count == 0)
            yield break;

        yield return $"Column {taken[Value].Label} is taken as c, and not "
            + $"{Words.List(rivals.Select(column => column.Label), "or")}. Say which, as in {Example(taken)}.";
    }

    // COMSOL follows a name and its unit with the time or the parameter: "c (mol/m^3) @ t=5".
    private static string WithoutCase(string name) => name.Split(" @ ")[0];

    private static string KeyOf(TableColumn column) => TableColumn.KeyOf(WithoutCase(column.Name));

    /// <summary>The two parts of a name such as x_um; null for any other name.</summary>
    private static (string Axis, string Unit)? AxisAndUnit(TableColumn column) =>
        KeyOf(column).Split('_') is [var axis, var unit]
        && SpaceTime.AxisNames.Contains(axis)
        && UnitNames.IsLength(unit)
            ? (axis, unit)
            : null;

    private static string[] Keys(IEnumerable<TableColumn> columns) =>
        [.. columns.Select(KeyOf).Where(key => key.Length > 0)];

    private Dictionary<string, TableColumn> InOrder()
    {
        if (table.Columns.Count == dimension + 1)
            return AxisNames.Append(Value).Zip(table.Columns).ToDictionary();

        throw Error(
            table.ColumnsFound,
            "If it is a bare matrix, give the size of its cells, as in spacing = 0.65. "
                + $"If its rows are points, say which column is which, as in {Example([])}."
        );
    }

    private List<TableColumn> Free(Dictionary<string, TableColumn> taken) => [.. table.Columns.Except(taken.Values)];

    private List<TableColumn> Coordinates(string axis, Dictionary<string, TableColumn> taken)
    {
        var named = Free(taken).FindAll(column => KeyOf(column) == axis);
        // Beside a plain x, a name such as y_um is left for the value, as stored studies expect.
        if (named.Count == 0 && !Keys(table.Columns).Any(key => key == "x" || DistanceNames.Contains(key)))
            named = Free(taken).FindAll(column => AxisAndUnit(column)?.Axis == axis);
        if (named.Count > 0 || axis != "x")
            return named;
        return Free(taken).FindAll(column => DistanceNames.Contains(KeyOf(column)));
    }

    // Those with the first known name, or else all that are not coordinates.
    private List<TableColumn> Values(Dictionary<string, TableColumn> taken)
    {
        var named = Free(taken).FindAll(column => column.Name.Length > 0);
        foreach (string name in ValueNames)
        {
            if (named.FindAll(column => KeyOf(column) == name) is [_, ..] known)
                return known;
        }
        return IsProfile ? named : named.FindAll(column => !SpaceTime.Variables.Contains(KeyOf(column)));
    }

    private TableColumn? One(string role, List<TableColumn> candidates, Dictionary<string, TableColumn> taken)
    {
        if (candidates.Count < 2)
            return candidates.FirstOrDefault();

        throw Error(
            $"Which column is {role}? It could be {Words.List(candidates.Select(column => column.Label), "or")}.",
            $"Say which, as in {Example(new(taken) { [role] = candidates[0] })}."
        );
    }

    private StudyException Missing(string role, Dictionary<string, TableColumn> taken)
    {
        // With too few columns, one that was taken for a coordinate may be the value.
        var example = Example(role == Value && Free(taken).Count == 0 ? [] : taken);
        return Error($"No column is named as {role}. {table.ColumnsFound}", $"Say which is which, as in {example}.");
    }

    // The columns known so far, and the others in the table's order.
    private string Example(Dictionary<string, TableColumn> taken)
    {
        var free = new Queue<TableColumn>(Free(taken));
        int axes = Math.Max(1, Math.Min(dimension ?? 1, table.Columns.Count - 1));
        var roles = SpaceTime.AxisNames.Where((name, axis) => axis < axes || taken.ContainsKey(name)).Append(Value);
        string Choice(string role)
        {
            if (!taken.TryGetValue(role, out var column) && !free.TryDequeue(out column))
                return "...";
            bool isClear =
                column.Name.Length > 0 && TableReader.Matching(table.Columns, column.Name).SequenceEqual([column]);
            return isClear ? StudyWriter.Quoted(column.Name) : $"{column.Number}";
        }
        return $"columns = {{ {string.Join(", ", roles.Select(role => $"{role} = {Choice(role)}"))} }}";
    }

    private StudyException Error(string cause, string remedy) => table.Error(table.HeaderLine, cause, remedy);
}
