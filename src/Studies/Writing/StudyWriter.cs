using System.Globalization;

namespace MarkovianRobots;

/// <summary>Writes a study as a study file.</summary>
internal static class StudyWriter
{
    /// <summary>More values than this could make the text larger than a study file may be.</summary>
    private const int MostInlineValues = 80_000;

    public static string Write(Study study)
    {
        var (robot, arena, start) = (study.Robot, study.Arena, study.Start);
        string ByState(IReadOnlyList<Formula> values) =>
            values.Select(Value).Distinct().Count() == 1
                ? Value(values[0])
                : $"{{ {string.Join(", ", values.Select((value, i) => $"{Quoted(robot.Motif.States[i])} = {Value(value)}"))} }}";
        List<string> lines = study.Title is null ? [] : [$"title = {Quoted(study.Title)}", ""];
        lines.AddRange(["[robot]", $"speed = {ByState(robot.Speeds)}"]);
        if (!robot.Diffusivity.Is(0))
            lines.Add($"diffusivity = {Value(robot.Diffusivity)}");
        if (!robot.RotationalDiffusivities.All(value => value.Is(0)))
            lines.Add($"rotational_diffusivity = {ByState(robot.RotationalDiffusivities)}");
        if (
            !robot
                .Motif.Transitions.SelectMany(transition => new[] { transition.From, transition.To })
                .Distinct()
                .SequenceEqual(robot.Motif.States)
        )
            lines.Add($"states = {List(robot.Motif.States.Select(Quoted))}");
        lines.Add("transitions = [");
        lines.AddRange(
            robot.Motif.Transitions.Select(transition =>
                $"  {{ from = {Quoted(transition.From)}, to = {Quoted(transition.To)}, rate = {Value(transition.Rate)}{TurnKey(transition.Turn)} }},"
            )
        );

        string[] walls = [.. arena.Sides.Select(wall => Quoted(wall.ToString().ToLowerInvariant()))];
        lines.AddRange([
            "]",
            "",
            "[arena]",
            $"size = {Numbers(arena.Domain.Lengths)}",
            $"walls = {(walls.Distinct().Count() == 1 ? walls[0] : $"{{ {string.Join(", ", walls.Chunk(2).Select((pair, axis) => $"{SpaceTime.AxisNames[axis]} = {List(pair)}"))} }}")}",
            $"field = {FieldValue(arena)}",
        ]);
        if (arena.Travels)
            lines.Add($"field_velocity = {Numbers(arena.Velocity)}");
        if (start.Point is not null || start.Density is not null || start.State is not null)
            lines.AddRange(["", "[start]"]);
        if (start.Point is not null)
            lines.Add($"position = {Numbers(start.Point)}");
        if (start.Density is not null)
            lines.Add($"density = {Value(start.Density)}");
        if (start.State is not null)
            lines.Add($"state = {Quoted(start.State)}");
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

    // Samples stand in the text where they can, so that a result does not depend on another file.
    private static string FieldValue(Arena arena)
    {
        var field = arena.Field;
        if (field.External is not FieldTable { Measurement: var measured })
            return Value(field);
        var arguments = field.Arguments.Select(argument => argument.Name);
        if (!arguments.SequenceEqual(SpaceTime.AxisNames.Take(measured.Axes.Length)))
            return Value(field);

        bool isLarge = measured.Values.Length > MostInlineValues;
        if (measured.Source is FieldSource source && (isLarge || !ReachesAlikeInline(measured, arena)))
            return FieldKeys.Write(source.FullPath, source.Options with { Smooth = measured.Smoothing });
        if (isLarge)
            throw Unwritable($"an array of more than {MostInlineValues.Count()} values");

        List<string> keys =
        [
            .. SpaceTime.AxisNames.Zip(measured.Axes, (name, axis) => $"{name} = {Numbers(axis.Knots)}"),
        ];
        keys.Add($"c = {Numbers(measured.Values)}");
        if (measured.Smoothing is { } length)
            keys.Add($"smooth = {Number(length)}");
        return $"{{ {string.Join(", ", keys)} }}";
    }

    // Bare numbers do not say that they were pixels, or how they were rounded before they were scaled.
    private static bool ReachesAlikeInline(Measurement measured, Arena arena) =>
        measured
            .Axes.Zip(arena.Domain.Extent(0))
            .All(pair =>
            {
                var (given, side) = pair;
                var inline = SampleAxis.Written(given.Knots);
                return inline.ReachOver(side) == given.ReachOver(side) && inline.Fills(side) == given.Fills(side);
            });

    private static string TurnKey(Turn turn) =>
        turn.Kind switch
        {
            TurnKind.Distribution => throw Unwritable("a turn of your own distribution"),
            TurnKind.Angle => $", turn = {{ angle_degrees = {Value(turn.Parameter)} }}",
            TurnKind.Cone => $", turn = {{ cone_degrees = {Value(turn.Parameter)} }}",
            _ => turn.IsNone ? ""
            : turn.Parameter.Is(0) || turn.Parameter.Is(-1) ? $", turn = \"{turn}\""
            : $", turn = {{ mean_cosine = {Value(turn.Parameter)} }}",
        };

    private static StudyException Unwritable(string what) =>
        new($"A study file cannot hold {what}.", "Write it as a formula, or keep the study in C#.");

    private static string Value(Formula formula) =>
        formula.Has(Operation.External) ? throw Unwritable("a delegate, or a table inside a formula")
        : formula is { Operation: Operation.Constant, Name: null, Digits: null } ? Number(formula.Value)
        : Quoted(formula.ToString());

    public static string Number(double value) =>
        Math.Abs(value) < 1e15 ? value.Exact() : value.ToString("E16", CultureInfo.InvariantCulture);

    public static string Numbers(double[] values) => List(values.Select(Number));

    private static string List(IEnumerable<string> items) => $"[{string.Join(", ", items)}]";

    public static string Quoted(string text) =>
        $"\"{string.Concat(text.Select(letter => letter is '"' or '\\' ? $"\\{letter}" : char.IsControl(letter) || letter is '\u2028' or '\u2029' ? $"\\u{(int)letter:X4}" : letter.ToString()))}\"";
}
