namespace MarkovianRobots;

/// <summary>Builds a study from a file's entries and the values of its parameters.</summary>
internal sealed class StudyReader(StudyFile file, Dictionary<string, Formula> values)
{
    private static readonly string[] OfField = ["c"];

    public Study Read()
    {
        var root = file.Root;
        Entry Section(string name) =>
            root[name] ?? throw root.Error($"The section [{name}] is missing.", "A study needs [robot] and [arena].");
        var robot = ReadRobot(
            Section("robot").Table("speed", "diffusivity", "rotational_diffusivity", "states", "transitions", "Q", "M")
        );
        var arena = ReadArena(Section("arena").Table("size", "walls", "field", "field_velocity"));
        return new(
            robot,
            arena,
            root["start"] is { } start ? ReadStart(start.Table("position", "density", "state"), arena.Dimension) : null,
            root["title"]?.Word
        );
    }

    private Formula Resolve(Entry entry, string[] allowed, string? what = null) =>
        file.Definitions.Resolve(entry, values, allowed, what ?? $"the {Entry.Plain(entry.Name).Replace('_', ' ')}");

    private double Number(Entry entry) => Resolve(entry, []).Number!.Value;

    private Robot ReadRobot(Entry robot)
    {
        PerState ByState(Entry entry) =>
            entry.Fields is { } fields
                ? entry.Locating(() =>
                    PerState.Of([.. fields.Select(field => (field.Name, Resolve(field, [], $"the {entry.Name}")))])
                )
                : Resolve(entry, []);
        var motif = robot["Q"] is null && robot["M"] is null ? ReadTransitions(robot) : ReadMatrices(robot);
        return new(
            motif,
            ByState(robot.Required("speed", "speed = 0.01")),
            robot["diffusivity"] is { } diffusivity ? Resolve(diffusivity, []) : null,
            robot["rotational_diffusivity"] is { } rotation ? ByState(rotation) : null
        );
    }

    private Motif ReadTransitions(Entry robot)
    {
        var motif = (robot["states"]?.List ?? []).Aggregate(Motif.Empty, (built, state) =>
            state.Locating(() => built.State(state.Word))
        );
        foreach (
            var item in robot
                .Required("transitions", "transitions = [{ from = \"1\", to = \"1\", rate = 1, turn = \"reverse\" }]")
                .List
        )
        {
            item.Table("from", "to", "rate", "turn");
            string State(string key)
            {
                string name = Motif.StateName(item.Required(key, $"{key} = \"1\"").Word);
                return robot["states"] is null ? name : motif.States[motif.IndexOf(name)];
            }

            motif = item.Locating(() =>
                motif.Transition(
                    State("from"),
                    State("to"),
                    Resolve(item.Required("rate", "rate = \"9*c + 1\""), OfField),
                    item["turn"] is { } turn ? ReadTurn(turn) : null
                )
            );
        }
        return motif;
    }

    private Turn ReadTurn(Entry turn)
    {
        if (turn.Fields is null)
            return NamedTurns.Read(turn);
        if (turn.Table("mean_cosine", "angle_degrees", "cone_degrees").Fields!.Count != 1)
            throw turn.Error("A turn needs exactly one key.", "Use mean_cosine, angle_degrees or cone_degrees.");
        return turn["mean_cosine"] is { } cosine ? Turn.MeanCosine(Resolve(cosine, OfField))
            : turn["angle_degrees"] is { } angle ? Turn.Angle(Number(angle))
            : Turn.Cone(Number(turn["cone_degrees"]!));
    }

    private Motif ReadMatrices(Entry robot)
    {
        if ((robot["transitions"] ?? robot["states"]) is { } extra)
            throw extra.Error($"The robot has both {extra.Name} and matrices.", "Give either transitions, or Q and M.");
        Formula[,] Matrix(string key)
        {
            var rows = robot.Required(key, $"{key} = [[\"a\", \"-b\"], [\"-a\", \"b\"]]").List;
            Limits.AtMost(rows.Count, Limits.States, "states", "Use a smaller motif.", key);
            return rows.Find(row => row.List.Count != rows.Count) is { } ragged
                ? throw ragged.Error(
                    $"This row of {key} has {ragged.List.Count} entries, and {key} has {rows.Count} rows.",
                    "Give a square matrix, as a list of rows."
                )
                : ClosedForm.Build(rows.Count, (i, j) => Resolve(rows[i].List[j], OfField, $"{key}({i + 1}, {j + 1})"));
        }

        return Motif.FromMatrices(Matrix("Q"), Matrix("M"));
    }

    private Arena ReadArena(Entry arena)
    {
        var sizes = arena.Required("size", "size = [1.0]");
        double[] size = [.. sizes.List.Select(Number)];
        if (size.Length is < 1 or > 3)
            throw sizes.Error($"The arena has {size.Length} lengths.", "Give one, two or three: one for each axis.");
        if (size.Skip(1).Contains(0))
            throw sizes.Error(
                "One of the arena's lengths is 0.",
                "Give lengths above zero, with a point for decimals: [1.0], not [1,0]."
            );
        string[] axes = SpaceTime.AxisNames[..size.Length];
        var walls = new Wall[2 * size.Length];
        foreach (var (axis, name) in axes.Index())
        {
            if ((arena["walls"]?.Fields is null ? arena["walls"] : arena["walls"]!.Table(axes)[name]) is not { } given)
                continue;
            if (
                given.List.Count is < 1 or > 2
                || (given.Items is not null && given == arena["walls"] && size.Length > 1)
            )
                throw given.Error(
                    "These walls do not name their axes and sides.",
                    "Give one kind for all, or a table such as { x = [\"reflecting\", \"absorbing\"], y = \"periodic\" }."
                );
            for (int side = 0; side < 2; side++)
                walls[2 * axis + side] = given
                    .List[side % given.List.Count]
                    .Choice(
                        "wall",
                        ("reflecting", Wall.Reflecting),
                        ("periodic", Wall.Periodic),
                        ("absorbing", Wall.Absorbing)
                    );
        }
        var field = ReadField(arena.Required("field", "field = \"x\""), axes);
        double[]? velocity = arena["field_velocity"]?.List.Select(Number).ToArray();
        return new(new Domain(size, walls), field, velocity);
    }

    private Formula ReadField(Entry field, string[] axes)
    {
        if (field.Fields is null)
            return Resolve(field, [.. axes, "t"]);
        if (field["c"] is null || field["file"] is not null)
        {
            string path = field.Table(FieldKeys.All).Required("file", "file = \"measured.csv\"").Word;
            var options = FieldKeys.Read(field, Number);
            return field.Locating(() => file.MeasuredField(path, options, axes.Length));
        }
        double[] Numbers(string key) =>
            [.. field.Required(key, $"{key} = [0, 0.5, 1]").List.Select(item => item.Number ?? Number(item))];
        field.Table([.. axes, "c", "smooth"]);
        var named = axes.Where((_, axis) => axis == 0 || axes.Skip(axis).Any(later => field[later] is not null));
        var given = field.Locating(() => Field.FromGrid([.. named.Select(Numbers)], Numbers("c")));
        return field["smooth"] is { } length ? length.Locating(() => Field.Smooth(given, Number(length))) : given;
    }

    private Start ReadStart(Entry start, int dimension)
    {
        if (start["position"] is not null && start["density"] is { } both)
            throw both.Error("The start has both a position and a density.", "Keep one.");
        var place =
            start["position"] is { } position ? Start.At([.. position.List.Select(Number)])
            : start["density"] is { } density
                ? Start.FromDensity(Resolve(density, SpaceTime.AxisNames[..dimension], "the start density"))
            : Start.Uniform;
        return start["state"] is { } state ? state.Locating(() => place.InState(state.Word)) : place;
    }
}
