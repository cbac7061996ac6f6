namespace MarkovianRobots;

/// <summary>Values of named fields, as users give and read them.</summary>
internal static class FieldValues
{
    private const int Digits = 4;

    /// <summary>"food = 0.5, light = 1".</summary>
    public static string Describe(string[] names, ReadOnlySpan<double> values, int digits = Digits) =>
        string.Join(", ", names.Zip(values.ToArray(), (name, value) => $"{name} = {value.Text(digits)}"));

    /// <summary>The place of a name among the fields' names. An unknown one is refused.</summary>
    public static int IndexOf(string name, string[] names)
    {
        int index = Array.IndexOf(names, FormulaParser.Canonical(name));
        if (index >= 0)
            return index;
        throw new StudyException($"There is no field {Words.Quoted(name)}.", Words.Suggest(name, names));
    }

    /// <summary>Values by name, in the order of the fields. Each field needs exactly one.</summary>
    public static double[] InOrder(string[] names, IEnumerable<(string Name, double Value)> given)
    {
        var values = new double?[names.Length];
        foreach (var (name, value) in given)
        {
            int index = IndexOf(name, names);
            if (values[index] is not null)
                throw new StudyException($"The value of {name} is given twice.", "Keep one.");
            values[index] = value;
        }

        int missing = Array.IndexOf(values, null);
        if (missing >= 0)
            throw new StudyException($"The field {names[missing]} has no value.", $"Give {Words.List(names)}.");
        return Array.ConvertAll(values, value => value!.Value);
    }

    /// <summary>The refusal of something that has no meaning with several fields.</summary>
    /// <param name="what">That thing, to begin a sentence.</param>
    /// <param name="names">The fields' names.</param>
    /// <param name="remedy">What serves with several fields.</param>
    public static StudyException NeedsOne(string what, string[] names, string remedy) =>
        new($"{what} presumes one field, and there are {names.Length}: {Words.List(names)}.", remedy, "field");
}
