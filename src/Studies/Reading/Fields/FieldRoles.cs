namespace MarkovianRobots;

/// <summary>What a column of a field's table can be taken for, and the names by which programs call it.</summary>
/// <remarks>
/// Names are compared as a <see cref="KeyOf"/>. A new program's names go into <see cref="ValueNames"/>, at the end, or
/// into <see cref="DistanceNames"/>. The layouts are listed under "Layouts" in docs/study-file.md.
/// </remarks>
internal static class FieldRoles
{
    public const string X = "x";
    public const string Value = "c";

    public static readonly string[] All = [.. SpaceTime.AxisNames, Value];

    /// <summary>
    /// In order of rank. Stored studies rely on that order, so two of them are a warning and no question.
    /// </summary>
    public static readonly string[] ValueNames = ["c", "field", "value", "concentration", "gray_value"];

    /// <summary>What ImageJ and COMSOL call the way along a line.</summary>
    public static readonly string[] DistanceNames = ["distance", "arc_length"];

    /// <summary>Whether these names can be the header of a table of points.</summary>
    /// <param name="columns">The names.</param>
    /// <param name="request">The user's choices of columns, and the field's name.</param>
    public static bool IsHeader(IReadOnlyList<TableColumn> columns, FieldRequest request)
    {
        List<string> chosenNames = [.. request.ChosenColumns.Values.Where(TableColumn.IsName)];
        if (chosenNames.Count > 0)
            return chosenNames.TrueForAll(name => TableColumn.Matching(columns, name).Count > 0);

        string[] keys = Keys(columns);
        bool hasNamedValue = keys.Any(request.ValueNames.Contains);
        bool hasOneOtherColumn = keys.Count(key => !SpaceTime.Variables.Contains(key)) == 1;
        return HasPlainX(columns) && (hasNamedValue || hasOneOtherColumn);
    }

    /// <summary>Whether a column is called x, or by one of the <see cref="DistanceNames"/>.</summary>
    public static bool HasPlainX(IEnumerable<TableColumn> columns) =>
        Keys(columns).Any(key => key == X || DistanceNames.Contains(key));

    /// <summary>Whether the table is ImageJ's plot of a profile, whose Y is a value unless the arena has a y.</summary>
    public static bool IsProfile(IEnumerable<TableColumn> columns, int? dimension) =>
        Keys(columns) switch
        {
            ["x", "y"] => dimension is null or 1,
            ["distance", "gray_value"] => true,
            _ => false,
        };

    /// <summary>Like <see cref="TableColumn.Key"/>, but blind to COMSOL's time or parameter.</summary>
    public static string KeyOf(TableColumn column) => TableColumn.KeyOf(WithoutParameter(column.Name));

    /// <summary>
    /// The unit from a name such as "x (um)" or "x_um", or from a row of units; null if there is none.
    /// </summary>
    public static string? UnitOf(TableColumn column) =>
        TableColumn.UnitOf(WithoutParameter(column.Name)) ?? column.Unit ?? AxisAndUnit(column)?.Unit;

    /// <summary>The two parts of a name such as x_um; null for any other name.</summary>
    public static (string Axis, string Unit)? AxisAndUnit(TableColumn column)
    {
        if (KeyOf(column).Split('_') is not [var axis, var unit])
            return null;
        return SpaceTime.AxisNames.Contains(axis) && UnitNames.IsLength(unit) ? (axis, unit) : null;
    }

    /// <summary>COMSOL follows a name and its unit with the time or the parameter: "c (mol/m^3) @ t=5".</summary>
    private static string WithoutParameter(string name) => name.Split(" @ ")[0];

    private static string[] Keys(IEnumerable<TableColumn> columns) =>
        [.. columns.Select(KeyOf).Where(key => key.Length > 0)];
}
