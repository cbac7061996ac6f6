namespace MarkovianRobots;

/// <summary>Builds a study from a file's entries. "Keys" in docs/study-file.md lists them.</summary>
internal sealed class StudyReader(EntryResolver resolver, MeasuredFields measuredFields)
{
    /// <summary>The keys at the top of a study file.</summary>
    public static readonly string[] Keys = ["title", "parameters", "robot", "arena", "start"];

    /// <summary>The study, with the arena of the file unless that is known already.</summary>
    public Study Read(Entry root, Arena? knownArena)
    {
        var robot = new RobotReader(resolver, ArenaReader.FieldNames(root["arena"])).Read(Section(root, "robot"));
        var arena = knownArena ?? new ArenaReader(resolver, measuredFields).Read(Section(root, "arena"));
        var start = root["start"] is { } section ? ReadStart(section, arena.Dimension) : null;
        return new(robot, arena, start, root["title"]?.Word);
    }

    private static Entry Section(Entry root, string name) =>
        root[name] ?? throw root.Error($"The section [{name}] is missing.", "A study needs [robot] and [arena].");

    private Start ReadStart(Entry section, int dimension)
    {
        section.Table("position", "density", "state");
        var place = ReadStartingPlace(section, dimension);
        if (section["state"] is not { } state)
            return place;
        return state.Locating(() => place.InState(state.Word));
    }

    private Start ReadStartingPlace(Entry section, int dimension)
    {
        var position = section["position"];
        var density = section["density"];
        if (position is not null && density is not null)
            throw density.Error("The start has both a position and a density.", "Keep one.");

        if (position is not null)
            return Start.At(resolver.Numbers(position));
        if (density is not null)
            return Start.FromDensity(
                resolver.FormulaIn(density, SpaceTime.AxisNames[..dimension], "the start density")
            );
        return Start.Uniform;
    }
}
