namespace MarkovianRobots;

/// <summary>
/// A study written in TOML, with parameters that sweeps and optimisations can change. Errors name the file and the
/// line. docs/study-file.md describes the format.
/// </summary>
/// <remarks>
/// Loading checks the syntax, the names of the sections and the parameters. The rest is checked when a study is built,
/// by <see cref="Study"/> or <c>With</c>.
/// </remarks>
/// <example>
/// <code>
/// var file = StudyFile.Parse("""
///     [parameters]
///     k = 9
///
///     [robot]
///     speed = 0.1
///     transitions = [
///       { from = "1", to = "2", rate = "k*c + 1" },
///       { from = "2", to = "1", rate = 5, turn = "reverse" },
///     ]
///
///     [arena]
///     size = [1.0]
///     field = "x"
///     """);
/// Study asWritten = file.Study;
/// Study weaker = file.With(("k", 3));
/// Console.WriteLine(MasterEquation.Stationary(asWritten).DistanceTo(MasterEquation.Stationary(weaker)));
/// </code>
/// </example>
public sealed class StudyFile
{
    /// <summary>The path as it was given, for errors; null for text that came from no file.</summary>
    private readonly string? path;

    /// <summary>
    /// Values that were set from outside, and stand for the written ones in every study of this file.
    /// </summary>
    private readonly Dictionary<string, double> settings;

    private readonly string text;
    private readonly Entry root;
    private readonly MeasuredFields measuredFields;
    private readonly Lazy<Study> study;

    private StudyFile(string text, string? path, Dictionary<string, double> settings)
    {
        this.text = text;
        this.path = path;
        this.settings = settings;
        root = Locating(() => Toml.Read(text).Table(StudyReader.Keys));
        Definitions = Locating(() => new Parameters(root["parameters"], ArenaReader.FieldNames(root["arena"])));
        measuredFields = new(Path.GetDirectoryName(path) ?? "");
        study = new(() => With(new Dictionary<string, double>()));
    }

    /// <summary>The study with the parameters as they are written. It is built once, when it is first read.</summary>
    /// <exception cref="StudyException">The study is not valid, or a table that it names cannot be read.</exception>
    public Study Study => study.Value;

    /// <summary>The names of the parameters, in the order of the file.</summary>
    public IReadOnlyList<string> Parameters => Definitions.All.AsReadOnly();

    /// <summary>The text for a result's record, with a note of any values that were set from outside.</summary>
    internal string Record
    {
        get
        {
            var notes = settings.Select(setting => $"\n# Run with {setting.Key} = {setting.Value.Exact()}");
            return text + string.Concat(notes);
        }
    }

    internal Parameters Definitions { get; }

    /// <summary>The parameters that nothing in the study uses.</summary>
    internal IEnumerable<string> UnusedParameters
    {
        get
        {
            var sections = root.Fields!.Where(section => section != root["parameters"] && section != root["title"]);
            return Definitions.Unused(sections);
        }
    }

    /// <summary>Reads a study file. A table or an image that it names is looked for beside it.</summary>
    /// <param name="path">The file, of at most 4 MB, in UTF-8, UTF-16, UTF-32 or Windows-1252.</param>
    /// <returns>The file, from which studies are built.</returns>
    /// <exception cref="StudyException">
    /// The file cannot be read, is too large or is not TOML; or a section is unknown, or a parameter is not valid.
    /// </exception>
    public static StudyFile Load(string path) => new(TextFile.Read(path, Limits.StudyFileBytes), path, settings: []);

    /// <summary>Reads the text of a study file. A table or an image is looked for in the current folder.</summary>
    /// <param name="text">The TOML, of at most 4,194,304 characters, with any kind of line end.</param>
    /// <returns>The file, from which studies are built.</returns>
    /// <exception cref="StudyException">
    /// The text is too long or is not TOML; or a section is unknown, or a parameter is not valid.
    /// </exception>
    public static StudyFile Parse(string text)
    {
        Limits.AtMost(text.Length, Limits.StudyFileBytes, "characters in a study file", "Make it shorter.");
        return new(TextFile.Tidy(text), path: null, settings: []);
    }

    /// <summary>Writes a study as the text of a study file.</summary>
    /// <param name="study">The study.</param>
    /// <returns>
    /// Text that <see cref="Parse"/> reads. It has no parameters: each is written out where it was used.
    /// </returns>
    /// <exception cref="StudyException">
    /// The study holds what a file cannot: a delegate, a turn of your own distribution, a table inside a formula, or
    /// an array of more than 80,000 values that came from no file.
    /// </exception>
    public static string Format(Study study) => StudyWriter.Write(study);

    /// <summary>Writes a study as a file that <see cref="Load"/> and the tool read, whole or not at all.</summary>
    /// <param name="study">The study.</param>
    /// <param name="path">The file. Missing folders are made, and an earlier file is replaced.</param>
    /// <exception cref="StudyException">
    /// <see cref="Format"/> refuses the study, or the file cannot be written.
    /// </exception>
    /// <example>
    /// <code>
    /// var robot = new Robot(Catalogue.Motif1(alpha: 9 * c + 1, beta: 5), speed: 0.1);
    /// StudyFile.Save(new Study(robot, Arena.Line(1, x)), "out/ramp.toml");
    /// Console.WriteLine(StudyFile.Load("out/ramp.toml").Study);
    /// </code>
    /// </example>
    public static void Save(Study study, string path) => Output.WriteFile(path, Format(study));

    /// <summary>Builds the study with some parameters set to other values. Those that use them follow.</summary>
    /// <param name="parameters">Finite values by name, in the study's units. Other parameters stay as written.</param>
    /// <returns>A new study; this file stays as it is.</returns>
    /// <exception cref="StudyException">
    /// A name is no parameter's, or the study is not valid with these values.
    /// </exception>
    public Study With(IReadOnlyDictionary<string, double> parameters) => Locating(() => Build(parameters));

    /// <summary>Builds the study with some parameters set to other values: <c>file.With(("k", 3))</c>.</summary>
    /// <param name="parameters">
    /// Names and finite values, in the study's units. If a name comes twice, its last value holds.
    /// </param>
    /// <returns>A new study; this file stays as it is.</returns>
    /// <exception cref="StudyException">
    /// A name is no parameter's, or the study is not valid with these values.
    /// </exception>
    public Study With(params (string Name, double Value)[] parameters)
    {
        Dictionary<string, double> byName = [];
        foreach (var (name, value) in parameters)
            byName[name] = value;
        return With(byName);
    }

    /// <summary>
    /// Runs a step on this file's study, and adds the file and the line to an error about a part of it.
    /// </summary>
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

    /// <summary>
    /// The error with this file and a line; or as it is, if it is about another file or no part of this.
    /// </summary>
    internal StudyException Located(StudyException error)
    {
        if (error.File is not null)
            return error;
        if (error.Line is not null)
            return error.At(path, error.Line);
        if (error.Subject is not null)
            return error.At(path, ErrorSubjects.EntryOf(error.Subject, root)?.Line);
        return error;
    }

    /// <summary>This file with other values written in for some parameters.</summary>
    internal StudyFile Setting(Dictionary<string, double> values) => values.Count == 0 ? this : new(text, path, values);

    /// <summary>The present values of those of some parameters that are numbers. An unknown name is refused.</summary>
    internal Dictionary<string, double> ValuesOf(IEnumerable<string> names)
    {
        var values = Locating(() => Definitions.Values(settings));
        Dictionary<string, double> numbers = [];
        foreach (string name in names)
        {
            if (values[Locating(() => Definitions.Known(name))].Number is { } number)
                numbers[name] = number;
        }
        return numbers;
    }

    /// <summary>
    /// Builds studies for many values of some parameters. An arena that uses none of them is built once.
    /// </summary>
    internal Func<IReadOnlyDictionary<string, double>, Study> Builder(IEnumerable<string> varied)
    {
        var outsideArena = Definitions.Unused(root["arena"] is { } section ? [section] : []);
        if (!varied.Select(FormulaParser.Canonical).All(outsideArena.Contains))
            return With;

        Arena? arena = null;
        return values =>
        {
            var built = Locating(() => Build(values, arena));
            arena = built.Arena;
            return built;
        };
    }

    /// <summary>A formula from elsewhere, with this file's parameters written out.</summary>
    internal Formula Resolve(string formula)
    {
        var values = Definitions.Values(settings);
        var resolved = Formula.Parse(formula);
        foreach (var (name, value) in values)
            resolved = resolved.Substitute(name, value);
        return resolved;
    }

    /// <summary>A measured field from elsewhere, as an inline table. Its path starts from the current folder.</summary>
    internal Formula ResolveField(string table, int dimension)
    {
        var entry = Toml.Read($"table = {table}").Table("table").Fields![0];
        var reader = new ArenaReader(new(Definitions, settings), new(folder: ""));
        return reader.ReadMeasured(FieldSet.UsualName, entry, SpaceTime.AxisNames[..dimension], allNames: []);
    }

    private Study Build(IReadOnlyDictionary<string, double> changed, Arena? knownArena = null)
    {
        var resolver = new EntryResolver(Definitions, settings.Concat(changed));
        return new StudyReader(resolver, measuredFields).Read(root, knownArena);
    }
}
