namespace MarkovianRobots;

/// <summary>
/// The bounds of an optimisation, as a unit cube. A point has a share for each parameter: 0 at its low bound, and 1 at
/// its high one.
/// </summary>
internal sealed class SearchBox
{
    /// <summary>Positive bounds whose ratio is above this are searched in the logarithm. Empirical.</summary>
    private const double LogarithmicRatio = 30;

    /// <summary>A share within this of 0 or 1 is at its bound. Empirical.</summary>
    private const double BoundMargin = 1e-4;

    /// <summary>The bases of Halton's sequence: a prime for each parameter that a search may have.</summary>
    private static readonly int[] Primes = [2, 3, 5, 7, 11, 13, 17, 19, 23, 29, 31, 37];

    private readonly List<KeyValuePair<string, Interval>> bounds;

    /// <exception cref="StudyException">There are no bounds or too many, or one is empty or not finite.</exception>
    public SearchBox(IReadOnlyDictionary<string, Interval> bounds)
    {
        bool areProper = bounds.Values.All(range => range.Width is > 0 and < double.PositiveInfinity);
        if (bounds.Count == 0 || bounds.Count > Primes.Length || !areProper)
        {
            throw new StudyException(
                "The bounds are missing, more than 12, or not two finite numbers in increasing order.",
                "Give a low and a high value for each of 1 to 12 parameters."
            );
        }
        this.bounds = [.. bounds];
    }

    /// <summary>The number of parameters.</summary>
    public int Count => bounds.Count;

    /// <summary>The point with an index, from one up, in Halton's sequence, which fills the cube evenly.</summary>
    public double[] HaltonPoint(int index) => [.. Primes.Take(Count).Select(prime => RadicalInverse(index, prime))];

    /// <summary>The parameters' values at a point.</summary>
    public Dictionary<string, double> ValuesAt(double[] shares)
    {
        Dictionary<string, double> values = [];
        foreach (var (axis, (name, range)) in bounds.Index())
            values.Add(name, ValueAt(range, shares[axis]));
        return values;
    }

    /// <summary>The parameters that are at one of their bounds at a point.</summary>
    public IEnumerable<string> NamesAtBounds(double[] shares) =>
        bounds.Where((_, axis) => shares[axis] is < BoundMargin or > 1 - BoundMargin).Select(bound => bound.Key);

    private static double ValueAt(Interval range, double share)
    {
        var (low, high) = range;
        bool isLogarithmic = low > 0 && high > LogarithmicRatio * low;
        return isLogarithmic ? Math.Clamp(low * Math.Pow(high / low, share), low, high) : range.At(share);
    }

    /// <summary>The digits of an index in some base, mirrored about the point.</summary>
    private static double RadicalInverse(int index, int radix) =>
        index == 0 ? 0 : (index % radix + RadicalInverse(index / radix, radix)) / radix;
}
