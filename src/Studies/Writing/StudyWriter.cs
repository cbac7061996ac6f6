using System.Globalization;

namespace MarkovianRobots;

/// <summary>Writes a study as a study file.</summary>
internal static class StudyWriter
{
    public static string Write(Study study)
    {
        var (robot, arena, start) = (study.Robot, study.Arena, study.Start);
        string ByState(IReadOnlyList<Formula> values) => values.Select(Value).Distinct().Count() == 1 ? Value(values[0])
            : $"{{ {string.Join(", ", values.Select((value, i) => $"{Quoted(robot.Motif.States[i])} = {Value(value)}"))} }}";
        List<string> lines = study.Title is null ? [] : [$"title = {Quoted(study.Title)}", ""];
        lines.AddRange(["[robot]", $"speed = {ByState(robot.Speeds)}"]);
        if (!robot.Diffusivity.Is(0)) lines.Add($"diffusivity = {Value(robot.Diffusivity)}");
        if (!robot.RotationalDiffusivities.All(value => value.Is(0))) lines.Add($"rotational_diffusivity = {ByState(robot.RotationalDiffusivities)}");
        if (!robot.Motif.Transitions.SelectMany(transition => new[] { transition.From, transition.To }).Distinct().SequenceEqual(robot.Motif.States))
            lines.Add($"states = {List(robot.Motif.States.Select(Quoted))}");
        lines.Add("transitions = [");
        lines.AddRange(robot.Motif.Transitions.Select(transition => $"  {{ from = {Quoted(transition.From)}, to = {Quoted(transition.To)}, rate = {Value(transition.Rate)}{TurnKey(transition.Turn)} }},"));

        string[] walls = [.. arena.Sides.Select(wall => Quoted(wall.ToString().ToLowerInvariant()))];
        lines.AddRange(["]", "", "[arena]", $"size = {Numbers(arena.Lengths)}",
            $"walls = {(walls.Distinct().Count() == 1 ? walls[0] : $"{{ {string.Join(", ", walls.Chunk(2).Select((pair, axis) => $"{Arena.AxisNames[axis]} = {List(pair)}"))} }}")}",
            $"field = {FieldValue(arena.Field)}"]);
        if (arena.Travels) lines.Add($"field_velocity = {Numbers(arena.Velocity)}");
        if (start.Point is not null || start.Density is not null || start.State is not null) lines.AddRange(["", "[start]"]);
        if (start.Point is not null) lines.Add($"position = {Numbers(start.Point)}");
        if (start.Density is not null) lines.Add($"density = {Value(start.Density)}");
        if (start.State is not null) lines.Add($"state = {Quoted(start.State)}");
        return string.Join('\n', lines) + "\n";
    }

    /// <summary>The file, or null for a study that no file can hold.</summary>
    public static string? TryWrite(Study? study)
    {
        try
        {
            return study is null ? null : Write(study);
        }
        catch (StudyException)
        {
            return null;
        }
    }

    private static string FieldValue(Formula field)
    {
        if (field.External is not FieldTable table || !field.Arguments.Select(argument => argument.Name).SequenceEqual(Arena.AxisNames.Take(table.Axes.Length))) return Value(field);
        if (table.Values.Length > 80_000) return table.Source is { } source ? $"{{ file = {Quoted(Path.GetFullPath(source))} }}" : throw Unwritable("an array of 80,000 values or more");
        return $"{{ {string.Concat(table.Axes.Select((knots, axis) => $"{Arena.AxisNames[axis]} = {Numbers(knots)}, "))}c = {Numbers(table.Values[..^Lanes.Widest])} }}";
    }

    private static string TurnKey(Turn turn) => turn.Kind switch
    {
        TurnKind.Distribution => throw Unwritable("a turn of your own distribution"),
        TurnKind.Angle => $", turn = {{ angle_degrees = {Value(turn.Parameter)} }}",
        TurnKind.Cone => $", turn = {{ cone_degrees = {Value(turn.Parameter)} }}",
        _ => turn.IsNone ? "" : turn.Parameter.Is(0) || turn.Parameter.Is(-1) ? $", turn = \"{turn}\"" : $", turn = {{ mean_cosine = {Value(turn.Parameter)} }}",
    };

    private static StudyException Unwritable(string what) => new($"A study file cannot hold {what}.", "Write it as a formula, or keep the study in C#.");

    private static string Value(Formula formula) => formula.Has(Operation.External) ? throw Unwritable("a delegate, or a table inside a formula")
        : formula is { Operation: Operation.Constant, Name: null, Digits: null } ? Number(formula.Value) : Quoted(formula.ToString());

    private static string Number(double value) => Math.Abs(value) < 1e15 ? value.Exact() : value.ToString("E16", CultureInfo.InvariantCulture);

    private static string Numbers(double[] values) => List(values.Select(Number));

    private static string List(IEnumerable<string> items) => $"[{string.Join(", ", items)}]";

    private static string Quoted(string text) =>
        $"\"{string.Concat(text.Select(letter => letter is '"' or '\\' ? $"\\{letter}" : char.IsControl(letter) || letter is '\u2028' or '\u2029' ? $"\\u{(int)letter:X4}" : letter.ToString()))}\"";
}
