namespace MarkovianRobots;

/// <summary>Reads the section [arena] of a study file.</summary>
internal sealed class ArenaReader(EntryResolver resolver, MeasuredFields measuredFields)
{
    private const Wall DefaultWall = Wall.Reflecting;

    /// <summary>The names of the fields that a section [arena] defines, which the other sections need first.</summary>
    public static string[] FieldNames(Entry? arena)
    {
        if (arena?["fields"] is not { } fields)
            return [FieldSet.UsualName];
        if (arena["field"] is not null)
            throw fields.Error("The arena has both field and fields.", "Keep one: field = F means fields = { c = F }.");
        if (fields.Fields is not { } named)
            throw fields.Error("The fields have no names.", """Write fields = { food = "x", light = "y" }.""");
        if (fields["file"] is { Text: { } path } file && LooksLikeFile(path))
            throw file.Error("This file has no field's name.", """Write fields = { light = { file = "lamp.csv" } }.""");
        if (fields["x"] is { Items: not null } places)
        {
            const string Remedy = "Write fields = { light = { x = [0, 1], c = [0, 1] } }.";
            throw places.Error("These samples have no field's name.", Remedy);
        }

        // The names are checked one more at a time, so that an error has the line of the first that does not fit.
        var names = named.ConvertAll(each => each.Name);
        foreach (var (index, each) in named.Take(Limits.Fields).Index())
            each.Locating(() => FieldSet.CheckedNames(names.Take(index + 1)));
        return fields.Locating(() => FieldSet.CheckedNames(names));
    }

    /// <summary>Whether a text ends as a file's name does, and no formula can: in a full stop and letters.</summary>
    public static bool LooksLikeFile(string text) =>
        Path.GetExtension(text.Trim()) is ['.', _, ..] extension && extension.Skip(1).All(char.IsAsciiLetter);

    public Arena Read(Entry arena)
    {
        arena.Table("size", "walls", "field", "fields", "field_velocity", "outline", "obstacles");
        double[] lengths = ReadLengths(arena.Required("size", "size = [1.0]"));
        string[] axes = SpaceTime.AxisNames[..lengths.Length];
        var walls = ReadWalls(arena["walls"], axes);
        var entries = arena["fields"]?.Fields ?? [arena.Required("field", "field = \"x\"")];
        string[] names = FieldNames(arena);
        var fields = names.Zip(entries, (name, entry) => (name, ReadField(name, entry, axes, names))).ToList();
        double[]? velocity = arena["field_velocity"] is { } given ? resolver.Numbers(given) : null;
        return new(new ShapeReader(resolver).AddShapes(new(lengths, walls), arena), fields, velocity);
    }

    /// <summary>A table that names a file, or that holds samples: under c, or under the field's own name.</summary>
    public Formula ReadMeasured(string name, Entry field, string[] axes, string[] allNames)
    {
        bool usesOwnName = field[name] is { Items: not null } && field[FieldRoles.Value] is null;
        string valueKey = usesOwnName ? name : FieldRoles.Value;
        bool holdsSamples = field["file"] is null && (field[valueKey] ?? field[FieldRoles.X]) is not null;
        return holdsSamples
            ? ReadSampledField(field, axes, valueKey)
            : ReadFieldFile(name, field, axes.Length, allNames);
    }

    /// <summary>The rule at each side, in the order of <see cref="Side"/>.</summary>
    /// <param name="walls">One name for all sides, a table by axis, or in 1D a pair; null if it is left out.</param>
    /// <param name="axes">The arena's axes.</param>
    private static List<Wall> ReadWalls(Entry? walls, string[] axes)
    {
        bool isByAxis = walls?.Fields is not null;
        if (isByAxis)
            walls!.Table(axes);
        else if (walls?.Items is not null && axes.Length > 1)
            throw UnplacedWalls(walls);

        List<Wall> rules = [];
        foreach (string axis in axes)
            rules.AddRange(ReadEnds(isByAxis ? walls![axis] : walls));
        return rules;
    }

    /// <summary>The rules at the low and the high end of an axis, from one name for both or from two.</summary>
    private static Wall[] ReadEnds(Entry? ends) =>
        ends?.List switch
        {
            null => [DefaultWall, DefaultWall],
            [var both] => [ShapeReader.ReadWall(both), ShapeReader.ReadWall(both)],
            [var low, var high] => [ShapeReader.ReadWall(low), ShapeReader.ReadWall(high)],
            _ => throw UnplacedWalls(ends),
        };

    private static StudyException UnplacedWalls(Entry walls) =>
        walls.Error(
            "These walls do not name their axes and sides.",
            """Give one kind for all, or a table such as { x = ["reflecting", "absorbing"], y = "periodic" }."""
        );

    private double[] ReadLengths(Entry size)
    {
        double[] lengths = resolver.Numbers(size);
        if (lengths.Length is < 1 or > SpaceTime.MostAxes)
            throw size.Error($"The arena has {lengths.Length} lengths.", "Give one, two or three: one for each axis.");

        // A zero after the first length is most likely what follows a decimal comma.
        if (lengths.Skip(1).Contains(0))
        {
            throw size.Error(
                "One of the arena's lengths is 0.",
                "Give lengths above zero, with a point for decimals: [1.0], not [1,0]."
            );
        }
        return lengths;
    }

    /// <summary>A formula, a table that names a file, or a table that holds the samples itself.</summary>
    private Formula ReadField(string name, Entry field, string[] axes, string[] allNames)
    {
        if (field.Fields is not null)
            return ReadMeasured(name, field, axes, allNames);
        if (field.Text is { } path && LooksLikeFile(path))
        {
            string remedy = $"Write {field.Name} = {{ file = {StudyWriter.Quoted(path)} }}.";
            throw field.Error($"{Words.Quoted(path)} is a file's name, and no formula.", remedy);
        }

        string what = $"the {NamedField.SubjectOf(name)}";
        if (allNames.Length > 1 && resolver.NamesIn(field).FirstOrDefault(allNames.Contains) is { } other)
        {
            throw field.Error(
                $"In {what}, the field {other} cannot be used: a field depends on place and time only.",
                "Put a formula that fields share under [parameters], or combine the fields in a rate or a speed."
            );
        }
        return resolver.FormulaIn(field, [.. axes, "t"], what);
    }

    private Formula ReadFieldFile(string name, Entry field, int dimension, string[] allNames)
    {
        field.Table(FieldKeys.All);
        string path = field.Required("file", "file = \"measured.csv\"").Word;
        var options = FieldKeys.Read(field, resolver.Number) with
        {
            FieldName = name,
            OtherFields = [.. allNames.Except([name])],
        };
        return field.Locating(() => measuredFields.Load(path, options, dimension));
    }

    private Formula ReadSampledField(Entry field, string[] axes, string valueKey)
    {
        double[] Samples(string key)
        {
            var items = field.Required(key, $"{key} = [0, 0.5, 1]").List;
            return [.. items.Select(item => item.Number ?? resolver.Number(item))];
        }

        field.Table([.. axes, valueKey, "smooth"]);

        // The grid has x, and every axis up to the last that is named.
        int lastAxis = Math.Max(0, Array.FindLastIndex(axes, axis => field[axis] is not null));
        var gridAxes = axes.Take(lastAxis + 1);
        var sampled = field.Locating(() => Field.FromGrid([.. gridAxes.Select(Samples)], Samples(valueKey)));
        if (field["smooth"] is not { } length)
            return sampled;
        return length.Locating(() => Field.Smooth(sampled, resolver.Number(length)));
    }
}
