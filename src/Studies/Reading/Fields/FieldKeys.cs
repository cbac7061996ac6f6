namespace MarkovianRobots;

/// <summary>The keys of a field from a file, as a study file spells them: read and written in one place.</summary>
internal static class FieldKeys
{
    public const string HowToChooseSheet = "Name one, with the key sheet.";

    public static readonly string[] All =
    [
        "file",
        "sheet",
        "columns",
        "spacing",
        "origin",
        "scale",
        "value_scale",
        "value_offset",
        "smooth",
    ];

    /// <summary>The options, from all keys but that of the file.</summary>
    /// <param name="field">The field's table in the study file.</param>
    /// <param name="number">The value of an entry, which may use the study's parameters.</param>
    public static FieldFileOptions Read(Entry field, Func<Entry, double> number)
    {
        double? Single(string key) => field[key] is { } entry ? number(entry) : null;
        double[]? Several(string key) => field[key]?.List.Select(number).ToArray();

        var columns = field["columns"]?.Table(FieldRoles.All).Fields;
        return new()
        {
            Columns = columns?.ToDictionary(column => column.Name, column => column.Word),
            Sheet = field["sheet"]?.Word,
            Spacing = Several("spacing"),
            Origin = Several("origin"),
            Scale = Single("scale") ?? 1,
            ValueScale = Single("value_scale") ?? 1,
            ValueOffset = Single("value_offset") ?? 0,
            Smooth = Single("smooth"),
        };
    }

    /// <summary>The inline table that <see cref="Read"/> reads.</summary>
    public static string Write(string path, FieldFileOptions options)
    {
        List<string> keys = [$"file = {StudyWriter.Quoted(path)}"];
        if (options.Sheet is { } sheet)
            keys.Add($"sheet = {StudyWriter.Quoted(sheet)}");
        if (options.Columns is { Count: > 0 } columns)
        {
            var pairs = columns.Select(pair => $"{pair.Key} = {StudyWriter.Quoted(pair.Value)}");
            keys.Add($"columns = {{ {string.Join(", ", pairs)} }}");
        }
        if (options.Spacing is { } spacing)
            keys.Add($"spacing = {StudyWriter.Numbers([.. spacing])}");
        if (options.Origin is { } origin)
            keys.Add($"origin = {StudyWriter.Numbers([.. origin])}");
        if (options.Scale != 1)
            keys.Add($"scale = {StudyWriter.Number(options.Scale)}");
        if (options.ValueScale != 1)
            keys.Add($"value_scale = {StudyWriter.Number(options.ValueScale)}");
        if (options.ValueOffset != 0)
            keys.Add($"value_offset = {StudyWriter.Number(options.ValueOffset)}");
        if (options.Smooth is { } length)
            keys.Add($"smooth = {StudyWriter.Number(length)}");
        return $"{{ {string.Join(", ", keys)} }}";
    }
}
