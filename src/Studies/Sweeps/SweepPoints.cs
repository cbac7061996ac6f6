namespace MarkovianRobots;

/// <summary>The points of a sweep, numbered with the first parameter slowest, and the study at each.</summary>
internal sealed class SweepPoints
{
    private readonly Func<IReadOnlyDictionary<string, double>, Study> build;

    public SweepPoints(IReadOnlyList<Variation> variations, Func<IReadOnlyDictionary<string, double>, Study> build)
    {
        int distinctNames = variations.DistinctBy(variation => variation.Name).Count();
        if (variations.Count == 0 || distinctNames < variations.Count)
        {
            throw new StudyException(
                "The sweep varies no parameter, or one twice.",
                "Name each parameter to vary once."
            );
        }

        double count = variations.Aggregate(1.0, (product, variation) => product * variation.Values.Count);
        Limits.AtMost(count, Limits.SweepPoints, "points");
        Count = (int)count;
        Variations = variations;
        this.build = build;
    }

    public IReadOnlyList<Variation> Variations { get; }

    public int Count { get; }

    /// <summary>Each parameter's value at a point, in the order of the variations.</summary>
    public double[] ValuesAt(int point)
    {
        var values = new double[Variations.Count];
        int rest = point;
        for (int parameter = values.Length - 1; parameter >= 0; parameter--)
        {
            var choices = Variations[parameter].Values;
            values[parameter] = choices[rest % choices.Count];
            rest /= choices.Count;
        }
        return values;
    }

    public Study StudyAt(int point)
    {
        var names = Variations.Select(variation => variation.Name);
        return build(names.Zip(ValuesAt(point)).ToDictionary());
    }
}
