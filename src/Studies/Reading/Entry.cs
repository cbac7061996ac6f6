using System.Globalization;
using System.Text.RegularExpressions;

namespace MarkovianRobots;

/// <summary>A value in a study file, with its line: text, a number, a list or a table.</summary>
internal sealed partial class Entry(string name, int line)
{
    private Formula? formula;

    /// <summary>The key as it was written; a list's items have the list's.</summary>
    public string Name { get; } = name;

    public int Line { get; } = line;

    public string? Text { get; init; }

    public double? Number { get; init; }

    public List<Entry>? Items { get; init; }

    public List<Entry>? Fields { get; init; }

    /// <summary>The value as a formula, parsed once however many points a sweep has.</summary>
    public Formula Formula =>
        formula ??= Locating(() =>
            Number is { } number ? number
            : Text is null
                ? throw Error(
                    $"The value of {Words.Quoted(Name)} is not a number or a formula.",
                    "Write a number, or a formula in quotes."
                )
            : Formula.Parse(DecimalComma().IsMatch(Text) ? Text.Replace(',', '.') : Text)
        );

    /// <summary>The value as a name, which may have been written as a number.</summary>
    public string Word =>
        (
            Text
            ?? Number?.ToString(CultureInfo.InvariantCulture)
            ?? throw Error($"The value of {Words.Quoted(Name)} is not a name.", "Write it in quotes.")
        ).Trim();

    /// <summary>The items of a list; a lone value counts as a list of one.</summary>
    public List<Entry> List => Items ?? [this];

    /// <summary>A field of a table, whatever its letter case.</summary>
    public Entry? this[string key] => Fields?.Find(field => field.Key.Equals(key, StringComparison.OrdinalIgnoreCase));

    private string Key { get; } = Plain(name);

    public static string Plain(string word) => word.Trim().ToLowerInvariant().Replace('-', '_').Replace(' ', '_');

    public StudyException Error(string cause, string remedy) => new(cause, remedy, null, null, Line);

    /// <summary>This table, after checking that it has only known keys, each once.</summary>
    public Entry Table(params string[] keys)
    {
        foreach (
            var field in Fields
                ?? throw Error(
                    $"{Words.Quoted(Name)} is not a table.",
                    $"Write it as a table with the keys {Words.List(keys)}."
                )
        )
        {
            if (!keys.Contains(field.Key, StringComparer.OrdinalIgnoreCase))
                throw field.Error(
                    $"The key {Words.Quoted(field.Name)} is unknown in {Name}.",
                    Words.Suggest(field.Name, keys)
                );
            if (this[field.Key] != field)
                throw field.Error($"The key {Words.Quoted(field.Name)} is given twice.", "Keep one.");
        }
        return this;
    }

    public Entry Required(string key, string example) =>
        this[key]
        ?? throw Error($"The key {Words.Quoted(key)} is missing from {Name}.", $"Add it, for instance as {example}.");

    public T Choice<T>(string what, params (string Name, T Value)[] choices) =>
        Array.FindIndex(choices, choice => choice.Name == Plain(Word)) is >= 0 and int found
            ? choices[found].Value
            : throw Error(
                $"There is no {what} {Words.Quoted(Word)}.",
                Words.Suggest(Word, choices.Select(choice => choice.Name))
            );

    /// <summary>Runs a step, and gives this line to any error that has none.</summary>
    public T Locating<T>(Func<T> step)
    {
        try
        {
            return step();
        }
        catch (StudyException error) when (error.Line is null && error.File is null)
        {
            throw error.At(null, Line);
        }
    }

    // 1,000 could be one or a thousand, and is left for the formula parser to refuse.
    [GeneratedRegex(@"^\s*[-+]?(?![1-9]\d{0,2},\d{3}\s*$)\d+,\d+([eE][-+]?\d+)?\s*$")]
    public static partial Regex DecimalComma();
}
