namespace MarkovianRobots;

/// <summary>A parameter and the values that a sweep gives it.</summary>
public sealed class Variation
{
    /// <summary>Rounding to so many digits turns 0.30000000000000004 into the 0.3 that was meant.</summary>
    private const int MeantDigits = 15;

    /// <summary>In a range that crosses zero, a value this small beside its first is zero but for rounding.</summary>
    private const double RoundingShare = 1e-15;

    /// <summary>Takes the values as they are listed.</summary>
    /// <param name="name">The parameter's name.</param>
    /// <param name="values">Its values: at least one, all finite. A sweep takes at most 10,000,000 points.</param>
    /// <exception cref="StudyException">There is no value, or one is not finite.</exception>
    public Variation(string name, IEnumerable<double> values)
    {
        Name = name;

        // One more than the limit is enough for the sweep to refuse, even if the values never end.
        Values = values.Take(Limits.SweepPoints + 1).ToList().AsReadOnly();
        if (Values.Count == 0 || !Values.All(double.IsFinite))
        {
            throw new StudyException(
                $"The values of {Words.Quoted(name)} are missing or not finite.",
                "Give at least one finite value."
            );
        }
    }

    /// <summary>The parameter's name.</summary>
    public string Name { get; }

    /// <summary>Its values, in the order of the table.</summary>
    public IReadOnlyList<double> Values { get; }

    /// <summary>Spaces values equally, both ends included.</summary>
    /// <param name="name">The parameter's name.</param>
    /// <param name="from">The first value, which is finite.</param>
    /// <param name="to">The last value, which is finite and may be the smaller.</param>
    /// <param name="count">The number of values, from 1 to 10,000,000. A single value is the first.</param>
    /// <returns>The variation. The values between its ends are rounded to 15 digits.</returns>
    /// <exception cref="StudyException">The count is out of range, or a value is not finite.</exception>
    public static Variation Linear(string name, double from, double to, int count) =>
        Spaced(name, from, to, count, share => from + (to - from) * share);

    /// <summary>Spaces values in equal ratios, both ends included.</summary>
    /// <param name="name">The parameter's name.</param>
    /// <param name="from">The first value, which is finite and not zero.</param>
    /// <param name="to">The last value, of the same sign.</param>
    /// <param name="count">The number of values, from 1 to 10,000,000. A single value is the first.</param>
    /// <returns>The variation. The values between its ends are rounded to 15 digits.</returns>
    /// <exception cref="StudyException">
    /// The ends differ in sign, the count is out of range, or a value is not finite.
    /// </exception>
    public static Variation Logarithmic(string name, double from, double to, int count)
    {
        bool hasOneSign = from / to > 0;
        if (!hasOneSign)
        {
            throw new StudyException(
                $"A logarithmic range of {Words.Quoted(name)} cannot hold zero.",
                "Give two ends of one sign."
            );
        }
        return Spaced(name, from, to, count, share => from * Math.Pow(to / from, share));
    }

    private static Variation Spaced(string name, double from, double to, int count, Func<double, double> atShare)
    {
        double ValueAt(int place)
        {
            if (place == 0)
                return from;
            if (place == count - 1)
                return to;

            double value = atShare((double)place / (count - 1));
            bool isZero = from * to < 0 && Math.Abs(value) < RoundingShare * Math.Abs(from);
            return isZero ? 0 : value.Rounded(MeantDigits);
        }

        Limits.AtMost(count, Limits.SweepPoints, "points");
        return new(name, Enumerable.Range(0, Math.Max(0, count)).Select(ValueAt));
    }
}
