namespace MarkovianRobots;

/// <summary>Reads the section [robot] of a study file.</summary>
/// <param name="resolver">Puts the parameters in.</param>
/// <param name="fieldNames">The variables on which rates, turns, speeds and Dr may depend.</param>
internal sealed class RobotReader(EntryResolver resolver, string[] fieldNames)
{
    private const string TransitionsExample =
        """transitions = [{ from = "1", to = "1", rate = 1, turn = "reverse" }]""";
    private const string RateExample = "rate = \"9*c + 1\"";
    private const string MatrixExample = """[["a", "-b"], ["-a", "b"]]""";

    public Robot Read(Entry robot)
    {
        robot.Table("speed", "diffusivity", "rotational_diffusivity", "states", "transitions", "Q", "M");
        bool hasMatrices = robot["Q"] is not null || robot["M"] is not null;
        var motif = hasMatrices ? ReadMatrices(robot) : ReadTransitions(robot);
        var speed = ReadPerState(robot.Required("speed", "speed = 0.01"));

        // A D0 that depends on a field is read, so that the robot can give its reason for refusing it.
        string[] refusedLater = [.. fieldNames, .. SpaceTime.Variables];
        var diffusivity = robot["diffusivity"] is { } given ? resolver.FormulaIn(given, refusedLater) : null;
        var rotationalDiffusivity = robot["rotational_diffusivity"] is { } rotation ? ReadPerState(rotation) : null;
        return new(motif, speed, diffusivity, rotationalDiffusivity);
    }

    /// <summary>The states that the file lists, if it does, as a motif without transitions.</summary>
    private static Motif ReadStates(Entry? states)
    {
        var motif = Motif.Empty;
        foreach (var state in states?.List ?? [])
            motif = state.Locating(() => motif.State(state.Word));
        return motif;
    }

    /// <summary>One value for all states, or a table by state.</summary>
    private PerState ReadPerState(Entry entry)
    {
        if (entry.Fields is not { } states)
            return resolver.FormulaIn(entry, fieldNames);

        (string, Formula) ValueIn(Entry state) =>
            (state.Name, resolver.FormulaIn(state, fieldNames, $"the {entry.Name}"));
        return entry.Locating(() => PerState.Of([.. states.Select(ValueIn)]));
    }

    private Motif ReadTransitions(Entry robot)
    {
        var states = robot["states"];
        var motif = ReadStates(states);
        foreach (var transition in robot.Required("transitions", TransitionsExample).List)
            motif = transition.Locating(() => WithTransition(motif, transition, mayAddStates: states is null));
        return motif;
    }

    private Motif WithTransition(Motif motif, Entry transition, bool mayAddStates)
    {
        string ReadState(string key)
        {
            string name = Motif.StateName(transition.Required(key, $"{key} = \"1\"").Word);

            // Looking a name up refuses one that is not listed.
            return mayAddStates ? name : motif.States[motif.IndexOf(name)];
        }

        transition.Table("from", "to", "rate", "turn");
        string from = ReadState("from");
        string to = ReadState("to");
        var rate = resolver.FormulaIn(transition.Required("rate", RateExample), fieldNames);
        var turn = transition["turn"] is { } given ? ReadTurn(given) : null;
        return motif.Transition(from, to, rate, turn);
    }

    private Turn ReadTurn(Entry turn)
    {
        if (turn.Fields is null)
            return NamedTurns.Read(turn);

        turn.Table("mean_cosine", "angle_degrees", "spread_degrees", "cone_degrees");
        if (turn["spread_degrees"] is { } spread)
        {
            if (turn.Fields.Count == 2 && turn["angle_degrees"] is { } mean)
                return Turn.MeanAngle(resolver.Number(mean), resolver.Number(spread));
            throw turn.Error(
                "A turn's spread goes with a mean angle, and nothing else.",
                "Write { angle_degrees = 68, spread_degrees = 36 }."
            );
        }
        if (turn.Fields.Count == 1)
        {
            if (turn["mean_cosine"] is { } cosine)
                return Turn.MeanCosine(resolver.FormulaIn(cosine, fieldNames));
            if (turn["angle_degrees"] is { } angle)
                return Turn.Angle(resolver.Number(angle));
            if (turn["cone_degrees"] is { } cone)
                return Turn.Cone(resolver.Number(cone));
        }
        throw turn.Error("A turn needs exactly one key.", "Use mean_cosine, angle_degrees or cone_degrees.");
    }

    private Motif ReadMatrices(Entry robot)
    {
        if ((robot["transitions"] ?? robot["states"]) is { } extra)
            throw extra.Error($"The robot has both {extra.Name} and matrices.", "Give either transitions, or Q and M.");
        return Motif.FromMatrices(ReadMatrix(robot, "Q"), ReadMatrix(robot, "M"));
    }

    private Formula[,] ReadMatrix(Entry robot, string key)
    {
        var rows = robot.Required(key, $"{key} = {MatrixExample}").List;
        Limits.AtMost(rows.Count, Limits.States, "states", "Use a smaller motif.", key);
        if (rows.Find(row => row.List.Count != rows.Count) is { } ragged)
        {
            throw ragged.Error(
                $"This row of {key} has {ragged.List.Count} entries, and {key} has {rows.Count} rows.",
                "Give a square matrix, as a list of rows."
            );
        }

        Formula ReadElement(int row, int column) =>
            resolver.FormulaIn(rows[row].List[column], fieldNames, $"{key}({row + 1}, {column + 1})");
        return ClosedForm.Build(rows.Count, ReadElement);
    }
}
