namespace MarkovianRobots;

/// <summary>A parameter and the values that a sweep gives it.</summary>
public sealed class Variation
{
    /// <summary>Takes the values as they are listed.</summary>
    public Variation(string name, IEnumerable<double> values)
    {
        (Name, Values) = (name, values.Take(Limits.SweepPoints + 1).ToList().AsReadOnly());
        if (Values.Count == 0 || !Values.All(double.IsFinite))
            throw new StudyException(
                $"The values of {Words.Quoted(name)} are missing or not finite.",
                "Give at least one finite value."
            );
    }

    /// <summary>The parameter's name.</summary>
    public string Name { get; }

    /// <summary>Its values, in the order of the table.</summary>
    public IReadOnlyList<double> Values { get; }

    /// <summary>Equally spaced values, both ends included.</summary>
    public static Variation Linear(string name, double from, double to, int count) =>
        Spaced(name, from, to, count, share => from + (to - from) * share);

    /// <summary>Values in equal ratios, both ends included.</summary>
    public static Variation Logarithmic(string name, double from, double to, int count) =>
        from / to > 0
            ? Spaced(name, from, to, count, share => from * Math.Pow(to / from, share))
            : throw new StudyException(
                $"A logarithmic range of {Words.Quoted(name)} cannot hold zero.",
                "Give two ends of one sign."
            );

    // Rounding turns 0.30000000000000004 into the 0.3 that was meant.
    private static Variation Spaced(string name, double from, double to, int count, Func<double, double> at)
    {
        Limits.AtMost(count, Limits.SweepPoints, "points");
        return new(
            name,
            Enumerable
                .Range(0, Math.Max(0, count))
                .Select(i =>
                    i == 0 ? from
                    : i == count - 1 ? to
                    : at((double)i / (count - 1)) is var value
                    && Math.Abs(value) < 1e-15 * Math.Abs(from)
                    && from * to < 0
                        ? 0
                    : value.Rounded(15)
                )
        );
    }
}
