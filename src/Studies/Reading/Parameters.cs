namespace MarkovianRobots;

/// <summary>A study file's parameters, ordered so that each comes after those that it uses.</summary>
internal sealed class Parameters
{
    private readonly List<Definition> ordered;

    /// <param name="table">The section [parameters], if there is one.</param>
    /// <param name="fieldNames">The names of the study's fields, which parameters may use.</param>
    public Parameters(Entry? table, string[] fieldNames)
    {
        string[] variables = [.. fieldNames.Union([FieldSet.UsualName]), .. SpaceTime.Variables];
        var entries = table is null ? [] : EntriesByName(table, variables);
        All = [.. entries.Keys];
        string[] allowed = [.. variables, .. All];
        foreach (var (name, entry) in entries)
            RequireOnly(allowed, entry, entry.Formula, $"the parameter {name}");
        ordered = InOrderOfUse(entries);
    }

    /// <summary>The names, in the order of the file.</summary>
    public string[] All { get; }

    /// <summary>Every parameter as a formula that holds no other, with some replaced by numbers.</summary>
    public Dictionary<string, Formula> Values(IEnumerable<KeyValuePair<string, double>> changed)
    {
        Dictionary<string, Formula> values = [];
        foreach (var (name, value) in changed)
            values[Known(name)] = value;

        foreach (var (name, entry) in ordered)
        {
            var writtenOut = Substituted(entry.Formula, values);
            if (values.ContainsKey(name))
                continue;
            if (writtenOut.Size > Limits.FormulaOperations)
                throw TooLarge(name, entry);
            values.Add(name, writtenOut);
        }
        return values;
    }

    /// <summary>
    /// The parameters that no formula among some entries uses, directly or through another parameter.
    /// </summary>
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

    /// <summary>A name as <see cref="All"/> spells it. One that is no parameter's is refused.</summary>
    public string Known(string name)
    {
        string canonical = FormulaParser.Canonical(name);
        if (All.Contains(canonical))
            return canonical;

        string remedy =
            All.Length == 0
                ? "Name it in a [parameters] table, and use the name in the study."
                : Words.Suggest(name, All);
        throw new StudyException($"The study has no parameter {Words.Quoted(name)}.", remedy, "parameters");
    }

    /// <summary>An entry's formula with the parameters written out.</summary>
    /// <param name="entry">The entry.</param>
    /// <param name="values">What <see cref="Values"/> gave.</param>
    /// <param name="allowed">The only variables on which it may then depend.</param>
    /// <param name="what">What it is, for an error: "the speed".</param>
    public Formula Resolve(Entry entry, Dictionary<string, Formula> values, string[] allowed, string what)
    {
        var writtenOut = Substituted(entry.Formula, values);
        RequireOnly(allowed, entry, writtenOut, what);
        return writtenOut;
    }

    private static Dictionary<string, Entry> EntriesByName(Entry table, string[] variables)
    {
        if (table.Fields is not { } fields)
        {
            const string Remedy = "Write [parameters], and then one name = value to a line.";
            throw table.Error("The parameters are not a table.", Remedy);
        }
        if (fields.Count > Limits.Parameters)
        {
            string limit = Limits.Parameters.Count();
            throw table.Error($"{fields.Count.Count()} parameters are more than the limit of {limit}.", "Use fewer.");
        }

        Dictionary<string, Entry> entries = [];
        foreach (var entry in fields)
        {
            string name = entry.Locating(() => FormulaParser.CheckedName(entry.Name.Trim()));
            if (variables.Contains(name))
            {
                string kind = FormulaParser.IsStandardVariable(name) ? "a variable" : "a field's";
                string cause = $"The name {name} is {kind}, so it cannot be a parameter.";
                throw entry.Error(cause, "Choose another name.");
            }
            if (!entries.TryAdd(name, entry))
                throw entry.Error($"The parameter {name} is given twice.", "Keep one.");
        }
        return entries;
    }

    /// <summary>A topological sort: each round takes the parameters that use none of those still waiting.</summary>
    private static List<Definition> InOrderOfUse(Dictionary<string, Entry> entries)
    {
        Dictionary<string, Entry> waiting = new(entries);
        List<Definition> sorted = [];
        while (waiting.Count > 0)
        {
            var ready = waiting.Where(pair => !pair.Value.Formula.Names.Any(waiting.ContainsKey)).ToList();
            if (ready.Count == 0)
                throw Cycle(waiting);

            foreach (var (name, entry) in ready)
            {
                sorted.Add(new(name, entry));
                waiting.Remove(name);
            }
        }
        return sorted;
    }

    /// <summary>Each of these parameters uses another of them, so following the uses must come round to one.</summary>
    private static StudyException Cycle(Dictionary<string, Entry> waiting)
    {
        List<string> path = [];
        string name = waiting.Keys.First();
        while (!path.Contains(name))
        {
            path.Add(name);
            name = waiting[name].Formula.Names.First(waiting.ContainsKey);
        }
        string cycle = Words.List(path.Skip(path.IndexOf(name)));
        string cause = $"The parameter {name} depends on itself, through {cycle}.";
        return waiting[name].Error(cause, "Give one of them a number.");
    }

    private static StudyException TooLarge(string name, Entry entry)
    {
        string limit = Limits.FormulaOperations.Count();
        string cause = $"Written out, the parameter {name} has more than the limit of {limit} operations.";
        return entry.Error(cause, "Simplify it.");
    }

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

    private static Formula Substituted(Formula formula, Dictionary<string, Formula> values)
    {
        if (!formula.Names.Any(values.ContainsKey))
            return formula;

        Formula? ValueOf(Formula node) =>
            node.Operation == Operation.Variable ? values.GetValueOrDefault(node.Name!) : null;
        return formula.Rewrite((node, _) => ValueOf(node));
    }

    /// <summary>Refuses any other name in an entry's formula, at the entry's line.</summary>
    private void RequireOnly(string[] allowed, Entry entry, Formula formula, string what)
    {
        Formula Check()
        {
            Names.Require(formula, allowed, what, null, All);
            return formula;
        }
        entry.Locating(Check);
    }

    private sealed record Definition(string Name, Entry Entry);
}
