namespace MarkovianRobots;

/// <summary>How to read a field's file. Each option is a key of <c>field</c> in a study file.</summary>
public sealed record FieldFileOptions
{
    /// <summary>
    /// For a table, the column of "x", "y", "z" or "c": its name, or its number counted from one. Those left out are
    /// found by their names.
    /// </summary>
    public IReadOnlyDictionary<string, string>? Columns { get; init; }

    /// <summary>The name of the sheet to read, in a workbook that has several.</summary>
    public string? Sheet { get; init; }

    /// <summary>The size of a pixel: one number, or one for each axis. An image or a bare matrix needs it.</summary>
    public IReadOnlyList<double>? Spacing { get; init; }

    /// <summary>The file's coordinates of the arena's corner, one for each axis, before <see cref="Scale"/>.</summary>
    public IReadOnlyList<double>? Origin { get; init; }

    /// <summary>The arena's length for one unit of the file's coordinates; above zero, and 1 by default.</summary>
    public double Scale { get; init; } = 1;

    /// <summary>The factor in c = offset + factor·value; not zero, and 1 by default.</summary>
    public double ValueScale { get; init; } = 1;

    /// <summary>The offset in c = offset + factor·value; 0 by default.</summary>
    public double ValueOffset { get; init; }

    /// <summary>The standard deviation of a Gaussian that smooths the field, in the arena's units.</summary>
    public double? Smooth { get; init; }

    /// <summary>A copy that no caller can change, after checking all that needs no file.</summary>
    internal FieldFileOptions Checked()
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
        if (Columns is { Count: > 0 } && Spacing is not null)
        {
            throw new StudyException(
                "The field has both columns and a spacing.",
                "Give columns for a table with coordinates, or spacing for an image or a bare matrix."
            );
        }

        string[] roles = [.. SpaceTime.AxisNames, "c"];
        Dictionary<string, string> columns = [];
        foreach (var (given, column) in Columns ?? columns.ToDictionary())
        {
            string role = Entry.Plain(given);
            if (!roles.Contains(role))
                throw new StudyException($"A field has no {Words.Quoted(given)}.", Words.Suggest(given, roles));
            if (!columns.TryAdd(role, column))
                throw new StudyException($"The column for {role} is given twice.", "Keep one.");
        }
        return this with { Columns = columns, Spacing = Spacing?.ToArray(), Origin = Origin?.ToArray() };
    }
}
