namespace MarkovianRobots;

/// <summary>What is known about a field's file before it is opened.</summary>
/// <param name="Path">The file, as it was named.</param>
/// <param name="Options">The user's options, after <see cref="FieldFileOptions.Checked"/>.</param>
/// <param name="Dimension">The arena's dimension; null outside a study file, where no arena is known yet.</param>
internal sealed record FieldRequest(string Path, FieldFileOptions Options, int? Dimension)
{
    /// <summary>The user's choices of columns, by their <see cref="FieldRoles"/>.</summary>
    public IReadOnlyDictionary<string, string> ChosenColumns => Options.Columns!;

    /// <summary>The keys of the columns that may hold the value, by rank. The field's own name leads.</summary>
    public string[] ValueNames => [.. FieldRoles.ValueNames.Prepend(TableColumn.KeyOf(Options.FieldName)).Distinct()];

    /// <summary>The most axes that the field may have.</summary>
    public int MostAxes => Dimension ?? SpaceTime.MostAxes;

    public StudyException Error(string cause, string remedy, int? line = null) =>
        new(cause, remedy, file: Path, line: line);
}
