namespace MarkovianRobots;

/// <summary>A study file's parameters, ordered so that each comes after those that it uses.</summary>
internal sealed class Parameters
{
    private static readonly string[] Variables = ["c", .. SpaceTime.Variables];
    private readonly List<(string Name, Entry Entry)> ordered = [];

    public Parameters(Entry? table)
    {
        var fields = table is null
            ? []
            : table.Fields
                ?? throw table.Error(
                    "The parameters are not a table.",
                    "Write [parameters], and then one name = value to a line."
                );
        if (fields.Count > Limits.Parameters)
            throw table!.Error(
                $"{fields.Count.Count()} parameters are more than the limit of {Limits.Parameters.Count()}.",
                "Use fewer."
            );
        Dictionary<string, Entry> waiting = [];
        foreach (var entry in fields)
        {
            string name = entry.Locating(() => FormulaParser.CheckedName(entry.Name.Trim()));
            if (Variables.Contains(name))
                throw entry.Error(
                    $"The name {name} is a variable, so it cannot be a parameter.",
                    "Choose another name."
                );
            if (!waiting.TryAdd(name, entry))
                throw entry.Error($"The parameter {name} is given twice.", "Keep one.");
        }
        All = [.. waiting.Keys];
        foreach (var (name, entry) in waiting)
            Check(entry, entry.Formula, [.. Variables, .. All], $"the parameter {name}");
        while (waiting.Count > 0)
        {
            var ready = waiting.Where(pair => !pair.Value.Formula.Names.Any(waiting.ContainsKey)).ToList();
            if (ready.Count == 0)
                throw Cycle(waiting);
            ordered.AddRange(ready.Select(pair => (pair.Key, pair.Value)));
            ready.ForEach(pair => waiting.Remove(pair.Key));
        }
    }

    public string[] All { get; }

    /// <summary>The value of every parameter, with some replaced by numbers.</summary>
    public Dictionary<string, Formula> Values(IEnumerable<KeyValuePair<string, double>> changed)
    {
        Dictionary<string, Formula> values = [];
        foreach (var (name, value) in changed)
            values[Known(name)] = value;
        foreach (var (name, entry) in ordered)
        {
            if (values.TryAdd(name, Substituted(entry.Formula, values)) && values[name].Size > Limits.FormulaOperations)
                throw entry.Error(
                    $"Written out, the parameter {name} has more than the limit of {Limits.FormulaOperations.Count()} operations.",
                    "Simplify it."
                );
        }
        return values;
    }

    /// <summary>The parameters that no formula among some entries uses, directly or through another parameter.</summary>
    public IEnumerable<string> Unused(IEnumerable<Entry> entries)
    {
        HashSet<string> used = [.. entries.SelectMany(NamesIn)];
        foreach (var (name, entry) in Enumerable.Reverse(ordered))
        {
            if (used.Contains(name))
                used.UnionWith(entry.Formula.Names);
        }
        return All.Except(used);
    }

    public string Known(string name) =>
        FormulaParser.Canonical(name) is var canonical && All.Contains(canonical)
            ? canonical
            : throw new StudyException(
                $"The study has no parameter {Words.Quoted(name)}.",
                All.Length == 0
                    ? "Name it in a [parameters] table, and use the name in the study."
                    : Words.Suggest(name, All),
                "parameters"
            );

    /// <summary>An entry's formula with the parameters written out. It may then depend only on the allowed variables.</summary>
    public Formula Resolve(Entry entry, Dictionary<string, Formula> values, string[] allowed, string what) =>
        Check(entry, Substituted(entry.Formula, values), allowed, what);

    private static IEnumerable<string> NamesIn(Entry entry)
    {
        if ((entry.Fields ?? entry.Items) is { } parts)
            return parts.SelectMany(NamesIn);
        try
        {
            return entry.Formula.Names;
        }
        catch (StudyException)
        {
            // A state's name or a path need not be a formula.
            return [];
        }
    }

    private static Formula Substituted(Formula formula, Dictionary<string, Formula> values) =>
        !formula.Names.Any(values.ContainsKey)
            ? formula
            : formula.Rewrite(
                (node, _) => node.Operation == Operation.Variable ? values.GetValueOrDefault(node.Name!) : null
            );

    private static StudyException Cycle(Dictionary<string, Entry> waiting)
    {
        List<string> path = [];
        string name = waiting.Keys.First();
        for (; !path.Contains(name); name = waiting[name].Formula.Names.First(waiting.ContainsKey))
            path.Add(name);
        return waiting[name]
            .Error(
                $"The parameter {name} depends on itself, through {Words.List(path.Skip(path.IndexOf(name)))}.",
                "Give one of them a number."
            );
    }

    private Formula Check(Entry entry, Formula formula, string[] allowed, string what) =>
        entry.Locating(() =>
        {
            Names.Require(formula, allowed, what, null, All);
            return formula;
        });
}
