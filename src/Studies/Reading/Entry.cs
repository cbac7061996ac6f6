using System.Globalization;
using System.Text.RegularExpressions;

namespace MarkovianRobots;

/// <summary>
/// A value in a study file, with its line. At most one of <see cref="Text"/>, <see cref="Number"/>, <see cref="Items"/>
/// and <see cref="Fields"/> is set; none is for a boolean or a date.
/// </summary>
internal sealed partial class Entry(string name, int line)
{
    private Formula? formula;

    /// <summary>The key as it was written; a list's items have the list's.</summary>
    public string Name { get; } = name;

    /// <summary>Counted from one.</summary>
    public int Line { get; } = line;

    public string? Text { get; init; }

    public double? Number { get; init; }

    /// <summary>The items of a list.</summary>
    public List<Entry>? Items { get; init; }

    /// <summary>The values in a table, in the order of the file.</summary>
    public List<Entry>? Fields { get; init; }

    /// <summary>The value as a formula, parsed once however many points a sweep has.</summary>
    public Formula Formula => formula ??= Locating(ParseFormula);

    /// <summary>The value as a name, which may have been written as a number.</summary>
    public string Word
    {
        get
        {
            if (Text is not null)
                return Text.Trim();
            if (Number is { } number)
                return number.ToString(CultureInfo.InvariantCulture);
            throw Error($"The value of {Words.Quoted(Name)} is not a name.", "Write it in quotes.");
        }
    }

    /// <summary>The items of a list; a lone value counts as a list of one.</summary>
    public List<Entry> List => Items ?? [this];

    private string Key { get; } = Plain(name);

    /// <summary>A value in this table, whatever the case of its key; null if there is none, or no table.</summary>
    public Entry? this[string key] => Fields?.Find(field => field.Key.Equals(key, StringComparison.OrdinalIgnoreCase));

    /// <summary>A value in this table under a user's own name, such as a field's, in which case counts.</summary>
    public Entry? Named(string name) =>
        Fields?.Find(field => FormulaParser.Canonical(field.Name.Trim()) == FormulaParser.Canonical(name));

    /// <summary>
    /// A word as it is compared: trimmed, in lower case, and with underscores for hyphens and spaces.
    /// </summary>
    public static string Plain(string word) => word.Trim().ToLowerInvariant().Replace('-', '_').Replace(' ', '_');

    /// <summary>
    /// A number with a decimal comma. 1,000 could be one or a thousand, and is left for the formula parser to refuse.
    /// </summary>
    [GeneratedRegex(@"^\s*[-+]?(?![1-9]\d{0,2},\d{3}\s*$)\d+,\d+([eE][-+]?\d+)?\s*$")]
    public static partial Regex DecimalComma();

    /// <summary>An error at this line, for the caller to throw.</summary>
    public StudyException Error(string cause, string remedy) => new(cause, remedy, line: Line);

    /// <summary>This table, after checking that it has only known keys, each once.</summary>
    public Entry Table(params string[] keys)
    {
        if (Fields is null)
        {
            string remedy = $"Write it as a table with the keys {Words.List(keys)}.";
            throw Error($"{Words.Quoted(Name)} is not a table.", remedy);
        }
        foreach (var field in Fields)
        {
            if (!keys.Contains(field.Key, StringComparer.OrdinalIgnoreCase))
            {
                string remedy = Words.Suggest(field.Name, keys);
                throw field.Error($"The key {Words.Quoted(field.Name)} is unknown in {Name}.", remedy);
            }
            if (this[field.Key] != field)
                throw field.Error($"The key {Words.Quoted(field.Name)} is given twice.", "Keep one.");
        }
        return this;
    }

    /// <summary>A value that this table must have.</summary>
    /// <param name="key">Its key.</param>
    /// <param name="example">A line that would do, for the remedy.</param>
    public Entry Required(string key, string example) =>
        this[key]
        ?? throw Error($"The key {Words.Quoted(key)} is missing from {Name}.", $"Add it, for instance as {example}.");

    /// <summary>The choice that this value names.</summary>
    /// <param name="what">The kind of thing, for the error.</param>
    /// <param name="choices">All that can be chosen.</param>
    /// <param name="nameOf">A choice's name, in the form of <see cref="Plain"/>.</param>
    public T Choice<T>(string what, T[] choices, Func<T, string> nameOf)
    {
        string wanted = Plain(Word);
        foreach (var choice in choices)
        {
            if (nameOf(choice) == wanted)
                return choice;
        }
        throw Error($"There is no {what} {Words.Quoted(Word)}.", Words.Suggest(Word, choices.Select(nameOf)));
    }

    /// <summary>Runs a step, and gives this line to any error that has none.</summary>
    public T Locating<T>(Func<T> step)
    {
        try
        {
            return step();
        }
        catch (StudyException error) when (error.Line is null && error.File is null)
        {
            throw error.At(file: null, Line);
        }
    }

    private Formula ParseFormula()
    {
        if (Number is { } number)
            return number;
        if (Text is not null)
            return Formula.Parse(DecimalComma().IsMatch(Text) ? Text.Replace(',', '.') : Text);
        throw Error(
            $"The value of {Words.Quoted(Name)} is not a number or a formula.",
            "Write a number, or a formula in quotes."
        );
    }
}
