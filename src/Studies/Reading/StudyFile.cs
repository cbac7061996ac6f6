using System.Collections.Concurrent;

namespace MarkovianRobots;

/// <summary>A study written in TOML, with parameters that sweeps and optimisations can change. Errors name the file and the line.</summary>
public sealed class StudyFile
{
    /// <summary>A sweep over a field's options must not keep a field for each point.</summary>
    private const int MostTables = 64;

    private readonly string? name;
    private readonly string folder;
    private readonly ConcurrentDictionary<string, Formula> tables = new();
    private readonly Lazy<Study> study;
    private readonly Dictionary<string, double> settings;

    private StudyFile(string text, string? name, string folder, Dictionary<string, double>? settings = null)
    {
        (Text, this.name, this.folder, this.settings) = (text, name, folder, settings ?? []);
        Root = Locating(() => Toml.Read(text).Table("title", "parameters", "robot", "arena", "start"));
        Definitions = Locating(() => new Parameters(Root["parameters"]));
        study = new(() => With(new Dictionary<string, double>()));
    }

    /// <summary>The study with the parameters as they are written.</summary>
    /// <exception cref="StudyException">The study is not valid.</exception>
    public Study Study => study.Value;

    /// <summary>The names of the parameters.</summary>
    public IReadOnlyList<string> Parameters => Definitions.All.AsReadOnly();

    internal string Text { get; }

    /// <summary>The text for a result's record, with a note of any values that were set from outside.</summary>
    internal string Record =>
        Text + string.Concat(settings.Select(pair => $"\n# Run with {pair.Key} = {pair.Value.Exact()}"));

    internal Entry Root { get; }

    internal Parameters Definitions { get; }

    /// <summary>The parameters that nothing in the study uses.</summary>
    internal IEnumerable<string> UnusedParameters =>
        Definitions.Unused(Root.Fields!.Where(section => section != Root["parameters"] && section != Root["title"]));

    /// <summary>Reads a file. A table that it names is looked for beside it.</summary>
    /// <exception cref="StudyException">The file cannot be read, or is not a study file.</exception>
    public static StudyFile Load(string path) =>
        new(TextFile.Read(path, Limits.StudyFileBytes), path, Path.GetDirectoryName(path) ?? "");

    /// <summary>Reads the text of a study file. A table that it names is looked for in the current folder.</summary>
    public static StudyFile Parse(string text)
    {
        Limits.AtMost(text.Length, Limits.StudyFileBytes, "characters in a study file", "Make it shorter.");
        return new(TextFile.Tidy(text), null, "");
    }

    /// <summary>The text of a study file for a study, with every parameter written out.</summary>
    /// <exception cref="StudyException">The study holds a delegate, or a turn of your own distribution.</exception>
    public static string Format(Study study) => StudyWriter.Write(study);

    /// <summary>Writes a study as a file that <see cref="Load"/> and the tool read, whole or not at all.</summary>
    public static void Save(Study study, string path) => Output.WriteFile(path, Format(study));

    /// <summary>The study with some parameters set to other values.</summary>
    public Study With(IReadOnlyDictionary<string, double> parameters) =>
        Locating(() => new StudyReader(this, Definitions.Values(settings.Concat(parameters))).Read());

    /// <summary>The study with some parameters set to other values: <c>file.With(("k", 3))</c>.</summary>
    public Study With(params (string Name, double Value)[] parameters) =>
        With(parameters.GroupBy(pair => pair.Name).ToDictionary(same => same.Key, same => same.Last().Value));

    /// <summary>Runs a step on this file's study, and adds the file and the line to an error about a part of it.</summary>
    internal T Locating<T>(Func<T> step)
    {
        try
        {
            return step();
        }
        catch (StudyException error)
        {
            throw Located(error);
        }
    }

    internal StudyException Located(StudyException error) =>
        error.File is null && (error.Line is not null || error.Subject is not null)
            ? error.At(name, error.Line ?? EntryOf(error.Subject!.Split(' '))?.Line)
            : error;

    /// <summary>This file with other values written in for some parameters.</summary>
    internal StudyFile Setting(Dictionary<string, double> values) =>
        values.Count == 0 ? this : new(Text, name, folder, values);

    /// <summary>A formula from elsewhere, with this file's parameters written out.</summary>
    internal Formula Resolve(string formula) =>
        Definitions
            .Values(settings)
            .Aggregate(Formula.Parse(formula), (result, parameter) =>
                result.Substitute(parameter.Key, parameter.Value)
            );

    /// <summary>The field of a file beside this one, read once for all the points of a sweep.</summary>
    internal Formula MeasuredField(string file, FieldFileOptions options, int dimension)
    {
        if (tables.Count > MostTables)
            tables.Clear();
        return tables.GetOrAdd(FieldKeys.Write(file, options), _ =>
        {
            if (options.Smooth is { } length)
                return Field.Smooth(MeasuredField(file, options with { Smooth = null }, dimension), length);

            string path = Path.Combine(folder, file);
            return FieldFile.Load(File.Exists(path) ? path : path.Replace('\\', '/'), dimension, options);
        });
    }

    private Entry? EntryOf(string[] subject)
    {
        Entry? robot = Root["robot"],
            transitions = robot?["transitions"];
        Entry? Item(Entry? list, int shift) =>
            subject.Length > 1 && int.TryParse(subject[1], out int index)
                ? list?.Items?.ElementAtOrDefault(index - shift) ?? list
                : list;
        return subject[0] switch
        {
            "transition" or "transitions" => Item(transitions, 0) ?? robot?["Q"] ?? robot,
            "Q" or "M" => Item(robot?[subject[0]], 1),
            "start" => Root["start"]?[subject[1]] ?? Root["start"] ?? transitions,
            var key => Root[key] ?? robot?[key] ?? Root["arena"]?[key] ?? Root["arena"],
        };
    }
}
