namespace MarkovianRobots;

/// <summary>One key of a study file, as a study sets it.</summary>
/// <param name="Name">The key, without those around it.</param>
/// <param name="Value">
/// Its value in TOML. It is worked out only when asked for, since it may be long, and is refused if no file can hold
/// it.
/// </param>
internal sealed record StudyKey(string Name, Func<string> Value)
{
    /// <summary>The tables inside the value, each as its keys; none for a plain value.</summary>
    public IReadOnlyList<IReadOnlyList<StudyKey>> Tables { get; init; } = [];

    /// <summary>What stands for the value in a <see cref="StudyIdentity"/> that knows the rest of it already.</summary>
    public string? Identity { get; init; }

    private bool IsSection { get; init; }

    /// <summary>A table under a heading, with a line for each key.</summary>
    public static StudyKey Section(string name, IReadOnlyList<StudyKey> keys) =>
        new(name, () => string.Join('\n', keys.Select(key => key.Write()))) { Tables = [keys], IsSection = true };

    /// <summary>A table on one line.</summary>
    public static StudyKey Table(string name, IReadOnlyList<StudyKey> keys) =>
        new(name, () => Inline(keys)) { Tables = [keys] };

    /// <summary>A list of tables, with a line for each.</summary>
    public static StudyKey ListOfTables(string name, IReadOnlyList<IReadOnlyList<StudyKey>> tables)
    {
        var lines = tables.Select(keys => $"  {Inline(keys)},");
        return new(name, () => string.Join('\n', ["[", .. lines, "]"])) { Tables = tables };
    }

    /// <summary>"{ a = 1, b = 2 }".</summary>
    public static string Inline(IEnumerable<StudyKey> keys)
    {
        string pairs = string.Join(", ", keys.Select(key => key.Write()));
        return $"{{ {pairs} }}";
    }

    /// <summary>The key with its value, as they stand in a file.</summary>
    public string Write() => IsSection ? $"[{Name}]\n{Value()}" : $"{Name} = {Value()}";
}
