using System.Globalization;
using System.Text;

namespace MarkovianRobots;

/// <summary>Writes a study as a study file.</summary>
/// <remarks>
/// <see cref="StudyIdentity"/> reads <see cref="Keys"/> too, so a key that is added here also tells studies apart
/// when a sweep is resumed. List a new key only where a study departs from its default: the others then keep their
/// identity, and their stored sweeps.
/// </remarks>
internal static class StudyWriter
{
    /// <summary>More values than this could make the text larger than a study file may be.</summary>
    private const int MostInlineValues = 80_000;

    /// <summary>From here on a number is written with an exponent, and never as a whole number.</summary>
    private const double LeastWithExponent = 1e15;

    /// <summary>The text of the file. A study that no file can hold is refused.</summary>
    public static string Write(Study study) => string.Join("\n\n", Keys(study).Select(key => key.Write())) + "\n";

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

    /// <summary>The title and the sections, in the file's order. They can be listed for any study.</summary>
    public static IEnumerable<StudyKey> Keys(Study study)
    {
        if (study.Title is { } title)
            yield return new("title", () => Quoted(title));
        yield return StudyKey.Section("robot", [.. RobotKeys(study.Robot)]);
        yield return StudyKey.Section("arena", [.. ArenaKeys(study.Arena)]);

        StudyKey[] start = [.. StartKeys(study.Start)];
        if (start.Length > 0)
            yield return StudyKey.Section("start", start);
    }

    /// <summary>A number in TOML, which reads back exactly.</summary>
    public static string Number(double value) =>
        Math.Abs(value) < LeastWithExponent ? value.Exact() : value.ToString("E16", CultureInfo.InvariantCulture);

    public static string Numbers(double[] values) => List(values.Select(Number));

    /// <summary>A string in TOML.</summary>
    public static string Quoted(string text)
    {
        string escaped = string.Concat(text.Select(Escaped));
        return $"\"{escaped}\"";
    }

    private static IEnumerable<StudyKey> RobotKeys(Robot robot)
    {
        var motif = robot.Motif;
        yield return new("speed", () => ByState(robot.Speeds, motif));
        if (!robot.Diffusivity.Is(0))
            yield return FormulaKey("diffusivity", robot.Diffusivity);
        if (!robot.RotationalDiffusivities.All(value => value.Is(0)))
            yield return new("rotational_diffusivity", () => ByState(robot.RotationalDiffusivities, motif));
        if (!TransitionsImplyStates(motif))
            yield return new("states", () => List(motif.States.Select(Quoted)));
        yield return StudyKey.ListOfTables("transitions", [.. motif.Transitions.Select(TransitionKeys)]);
    }

    /// <summary>One value if all states share it, or else a table by state.</summary>
    private static string ByState(IReadOnlyList<Formula> values, Motif motif)
    {
        if (values.Select(Value).Distinct().Count() == 1)
            return Value(values[0]);
        return StudyKey.Inline(motif.States.Zip(values, (state, value) => FormulaKey(Quoted(state), value)));
    }

    /// <summary>Whether the transitions mention every state, and in the motif's order.</summary>
    private static bool TransitionsImplyStates(Motif motif)
    {
        var mentioned = motif.Transitions.SelectMany(transition => new[] { transition.From, transition.To });
        return mentioned.Distinct().SequenceEqual(motif.States);
    }

    private static List<StudyKey> TransitionKeys(Transition transition)
    {
        List<StudyKey> keys =
        [
            new("from", () => Quoted(transition.From)),
            new("to", () => Quoted(transition.To)),
            FormulaKey("rate", transition.Rate),
        ];
        if (TurnKey(transition.Turn) is { } turn)
            keys.Add(turn);
        return keys;
    }

    private static StudyKey? TurnKey(Turn turn) =>
        turn.Kind switch
        {
            TurnKind.MeanCosine when turn.IsNone => null,
            TurnKind.MeanCosine when HasName(turn) => new("turn", () => Quoted(turn.ToString())),
            TurnKind.MeanCosine => StudyKey.Table("turn", [FormulaKey("mean_cosine", turn.Parameter)]),
            TurnKind.Angle => StudyKey.Table("turn", [FormulaKey("angle_degrees", turn.Parameter)]),
            TurnKind.Cone => StudyKey.Table("turn", [FormulaKey("cone_degrees", turn.Parameter)]),
            TurnKind.Distribution when turn.Spread is { } given => StudyKey.Table(
                "turn",
                [FormulaKey("angle_degrees", given.Mean), FormulaKey("spread_degrees", given.Spread)]
            ),
            TurnKind.Distribution => new("turn", () => throw Unwritable("a turn of your own distribution")),
        };

    /// <summary>Whether a turn by a mean cosine is "uniform" or "reverse".</summary>
    private static bool HasName(Turn turn) => turn.Parameter.Is(0) || turn.Parameter.Is(-1);

    private static IEnumerable<StudyKey> ArenaKeys(Arena arena)
    {
        yield return new("size", () => Numbers(arena.Domain.Lengths));
        yield return WallsKey(arena.Domain);
        yield return FieldsKey(arena);
        if (arena.Travels)
            yield return new("field_velocity", () => Numbers(arena.Velocity));
        if (arena.Domain.Outline is { } outline)
            yield return StudyKey.Table("outline", [.. ShapeKeys(outline)]);
        if (arena.Domain.Obstacles is { Length: > 0 } obstacles)
            yield return StudyKey.ListOfTables("obstacles", [.. obstacles.Select(shape => ShapeKeys(shape).ToList())]);
    }

    private static IEnumerable<StudyKey> ShapeKeys(Shape shape)
    {
        if (shape.Name is { } name)
            yield return new("name", () => Quoted(name));
        if (shape.Centre is { } centre)
        {
            yield return new("centre", () => Numbers([.. centre]));
            yield return new("radius", () => Number(shape.Radius!.Value));
        }
        else
        {
            yield return new("corners", () => List(shape.Vertices.Select(corner => Numbers([corner.X, corner.Y]))));
        }
        yield return new("wall", () => Quoted(WallNames.Of(shape.Wall)));
    }

    /// <summary>One rule if all walls share it, or else a pair for each axis.</summary>
    private static StudyKey WallsKey(Domain domain)
    {
        static string Rule(NamedWall wall) => Quoted(WallNames.Of(wall.Rule));
        string Pair(int axis) => List([Rule(domain.WallAt(axis, End.Low)), Rule(domain.WallAt(axis, End.High))]);
        StudyKey AxisKey(int axis) => new(SpaceTime.AxisNames[axis], () => Pair(axis));

        if (domain.Walls.Select(Rule).Distinct().Count() == 1)
            return new("walls", () => Rule(domain.Walls[0]));
        return StudyKey.Table("walls", [.. domain.Axes.Select(AxisKey)]);
    }

    private static StudyKey FieldsKey(Arena arena)
    {
        var fields = arena.Fields.All;
        if (fields is [{ Name: FieldSet.UsualName } only])
            return FieldKey("field", only.Formula, arena.Domain);

        static string KeyOf(string name) => Ascii.IsValid(name) ? name : Quoted(name);
        StudyKey[] keys = [.. fields.Select(each => FieldKey(KeyOf(each.Name), each.Formula, arena.Domain))];

        // The value would not do: it is refused whole for one delegate, and holds the path of a large file.
        return StudyKey.Table("fields", keys) with
        {
            Identity = string.Join(',', arena.Fields.Names),
        };
    }

    private static StudyKey FieldKey(string key, Formula field, Domain domain)
    {
        if (PlainMeasurement(field) is not { } measured)
            return FormulaKey(key, field);

        StudyKey[] samples = [.. SampleKeys(measured)];
        return new(key, () => MeasuredValue(measured, samples, domain)) { Tables = [samples] };
    }

    /// <summary>The samples of a field that is one table over x, y and z, and nothing more; otherwise null.</summary>
    private static Measurement? PlainMeasurement(Formula field)
    {
        if (field.External is not FieldTable { Measurement: var measured })
            return null;

        var arguments = field.Arguments.Select(argument => argument.Name);
        return arguments.SequenceEqual(SpaceTime.AxisNames.Take(measured.Axes.Length)) ? measured : null;
    }

    private static IEnumerable<StudyKey> SampleKeys(Measurement measured)
    {
        foreach (var (name, axis) in SpaceTime.AxisNames.Zip(measured.Axes))
            yield return new(name, () => Numbers(axis.Knots));
        yield return new("c", () => Numbers(measured.Values));
        if (measured.Smoothing is { } length)
            yield return new("smooth", () => Number(length));
    }

    // Samples stand in the text where they can, so that a result does not depend on another file.
    private static string MeasuredValue(Measurement measured, StudyKey[] samples, Domain domain)
    {
        bool isLarge = measured.Values.Length > MostInlineValues;
        if (measured.Source is FieldSource source && (isLarge || !ReachesAlikeInline(measured, domain)))
            return FieldKeys.Write(source.FullPath, source.Options with { Smooth = measured.Smoothing });
        if (isLarge)
            throw Unwritable($"an array of more than {MostInlineValues.Count()} values");
        return StudyKey.Inline(samples);
    }

    // Bare numbers do not say that they were pixels, or how they were rounded before they were scaled.
    private static bool ReachesAlikeInline(Measurement measured, Domain domain)
    {
        foreach (var (given, side) in measured.Axes.Zip(domain.Extent(0)))
        {
            var inline = SampleAxis.Written(given.Knots);
            if (inline.ReachOver(side) != given.ReachOver(side) || inline.Fills(side) != given.Fills(side))
                return false;
        }
        return true;
    }

    private static IEnumerable<StudyKey> StartKeys(Start start)
    {
        if (start.Point is { } point)
            yield return new("position", () => Numbers(point));
        if (start.Density is { } density)
            yield return FormulaKey("density", density);
        if (start.State is { } state)
            yield return new("state", () => Quoted(state));
    }

    private static StudyKey FormulaKey(string name, Formula formula) => new(name, () => Value(formula));

    private static string Value(Formula formula)
    {
        if (formula.Has(Operation.External))
            throw Unwritable("a delegate, or a table inside a formula");

        bool isPlainNumber = formula is { Operation: Operation.Constant, Name: null, Digits: null };
        return isPlainNumber ? Number(formula.Value) : Quoted(formula.ToString());
    }

    private static string List(IEnumerable<string> items) => $"[{string.Join(", ", items)}]";

    private static string Escaped(char letter)
    {
        const char LineSeparator = '\u2028';
        const char ParagraphSeparator = '\u2029';
        if (letter is '"' or '\\')
            return $"\\{letter}";
        if (char.IsControl(letter) || letter is LineSeparator or ParagraphSeparator)
            return $"\\u{(int)letter:X4}";
        return letter.ToString();
    }

    private static StudyException Unwritable(string what) =>
        new($"A study file cannot hold {what}.", "Write it as a formula, or keep the study in C#.");
}
