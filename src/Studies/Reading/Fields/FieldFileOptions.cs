namespace MarkovianRobots;

/// <summary>How to read a field's file. Each option is a key of <c>field</c> in a study file.</summary>
public sealed record FieldFileOptions
{
    /// <summary>
    /// For a table, the column of "x", "y", "z" or "c": its name, or its number counted from one. Those left out are
    /// found by their names, as all are by default. It cannot be given with a <see cref="Spacing"/>.
    /// </summary>
    public IReadOnlyDictionary<string, string>? Columns { get; init; }

    /// <summary>The name of the sheet in an .xlsx workbook. By default just one sheet may hold anything.</summary>
    public string? Sheet { get; init; }

    /// <summary>
    /// The size of a pixel before the <see cref="Scale"/>, from 1e-60 to 1e60: one number, or one for each axis. An
    /// image or a bare matrix needs it. By default there is none, and the file must give its own coordinates.
    /// </summary>
    public IReadOnlyList<double>? Spacing { get; init; }

    /// <summary>
    /// The arena's corner in the file's coordinates, before the <see cref="Scale"/>: a number for each axis. Each
    /// is zero, as by default, or from 1e-60 to 1e60 in size.
    /// </summary>
    public IReadOnlyList<double>? Origin { get; init; }

    /// <summary>
    /// The length, in the arena's units, of one unit of the file's coordinates. From 1e-60 to 1e60; by default 1.
    /// </summary>
    public double Scale { get; init; } = 1;

    /// <summary>
    /// The factor in c = offset + factor·value: of either sign, and from 1e-60 to 1e60 in size; by default 1.
    /// </summary>
    public double ValueScale { get; init; } = 1;

    /// <summary>
    /// The offset in c = offset + factor·value, in the units of c: zero, as by default, or from 1e-60 to 1e60 in size.
    /// </summary>
    public double ValueOffset { get; init; }

    /// <summary>
    /// The standard deviation of a Gaussian that smooths the field, in the arena's units: from 1e-60 to about the
    /// length of the field's longest axis. By default the field is not smoothed.
    /// </summary>
    public double? Smooth { get; init; }

    /// <summary>The field's name in its study. A column of that name is its value, unless another is chosen.</summary>
    internal string FieldName { get; init; } = FieldSet.UsualName;

    /// <summary>The names of the study's other fields. Their columns are not taken for want of another.</summary>
    internal IReadOnlyList<string> OtherFields { get; init; } = [];

    /// <summary>A copy that no caller can change, after checking all that needs no file.</summary>
    internal FieldFileOptions Checked()
    {
        RequireNumbersInRange();
        if (Columns is { Count: > 0 } && Spacing is not null)
        {
            throw new StudyException(
                "The field has both columns and a spacing.",
                "Give columns for a table with coordinates, or spacing for an image or a bare matrix."
            );
        }
        return this with { Columns = ColumnsByPlainRole(), Spacing = Spacing?.ToArray(), Origin = Origin?.ToArray() };
    }

    private void RequireNumbersInRange()
    {
        Limits.Positive(Scale, "field's scale");
        Limits.Positive(Math.Abs(ValueScale), "size of the field's value_scale");
        Limits.NonNegative(Math.Abs(ValueOffset), "size of the field's value_offset");
        if (Smooth is { } length)
            Limits.Positive(length, "smoothing length");
        foreach (double step in Spacing ?? [])
            Limits.Positive(step, "field's spacing");
        foreach (double place in Origin ?? [])
            Limits.NonNegative(Math.Abs(place), "size of the field's origin");
    }

    /// <summary>The choices of columns, with their roles spelt as in <see cref="FieldRoles.All"/>.</summary>
    private Dictionary<string, string> ColumnsByPlainRole()
    {
        Dictionary<string, string> columns = [];
        if (Columns is null)
            return columns;

        foreach (var (given, column) in Columns)
        {
            string role = Entry.Plain(given);
            if (!FieldRoles.All.Contains(role))
            {
                string cause = $"A field has no {Words.Quoted(given)}.";
                throw new StudyException(cause, Words.Suggest(given, FieldRoles.All));
            }
            if (!columns.TryAdd(role, column))
                throw new StudyException($"The column for {role} is given twice.", "Keep one.");
        }
        return columns;
    }
}
