namespace MarkovianRobots;

/// <summary>Turns a study file's entries into formulas and numbers, for one choice of its parameters.</summary>
/// <param name="parameters">The parameters as the file defines them.</param>
/// <param name="changed">The values to use in the place of some.</param>
internal sealed class EntryResolver(Parameters parameters, IEnumerable<KeyValuePair<string, double>> changed)
{
    private readonly Dictionary<string, Formula> values = parameters.Values(changed);

    /// <summary>An entry's formula with the parameters written out.</summary>
    /// <param name="entry">The entry.</param>
    /// <param name="variables">The only variables on which it may depend.</param>
    /// <param name="what">What it is, for an error. By default its key says so: "the field velocity".</param>
    public Formula FormulaIn(Entry entry, string[] variables, string? what = null)
    {
        what ??= "the " + Entry.Plain(entry.Name).Replace('_', ' ');
        return parameters.Resolve(entry, values, variables, what);
    }

    /// <summary>The variables of an entry's formula, with the parameters written out.</summary>
    public IEnumerable<string> NamesIn(Entry entry) =>
        entry.Formula.Names.SelectMany(name => values.TryGetValue(name, out var value) ? value.Names : [name]);

    /// <summary>A formula that may depend on no variable.</summary>
    public Formula Constant(Entry entry, string? what = null) => FormulaIn(entry, variables: [], what);

    public double Number(Entry entry) => Constant(entry).Number!.Value;

    /// <summary>A list of numbers, or one.</summary>
    public double[] Numbers(Entry entry) => [.. entry.List.Select(Number)];
}
