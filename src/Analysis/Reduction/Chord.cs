namespace MarkovianRobots;

/// <summary>
/// The straight path (1 − s)·start + s·end between two sets of weights, where s is the share of the way. The
/// <see cref="Potential"/> is a line integral over the weights, so along a chord it is smooth even where the rates, as
/// functions of c, have a root or a cusp.
/// </summary>
internal sealed class Chord
{
    private readonly TransitionWeights start;
    private readonly TransitionWeights end;

    /// <summary>The entry that changes most beside its own rate, and so tells best how far along a point is.</summary>
    private readonly int leading;

    public Chord(TransitionWeights start, TransitionWeights end)
    {
        this.start = start;
        this.end = end;
        leading = Entries.DefaultIfEmpty().MaxBy(RelativeChange);
    }

    /// <summary>The largest change of a weight, relative to its rate.</summary>
    public double Length => start.Count == 0 ? 0 : RelativeChange(leading);

    private IEnumerable<int> Entries => Enumerable.Range(0, start.Packed.Length);

    /// <summary>The weights at a share of the way.</summary>
    public TransitionWeights At(double share) =>
        new([.. start.Packed.Zip(end.Packed, (first, last) => (1 - share) * first + share * last)]);

    /// <summary>How far along the chord some weights lie, from 0 to 1.</summary>
    public double Share(TransitionWeights weights)
    {
        if (Length == 0)
            return 0;

        double travelled = weights.Packed[leading] - start.Packed[leading];
        return Math.Clamp(travelled / Change(leading), 0, 1);
    }

    /// <summary>How far some weights lie off the chord, relative to their rates.</summary>
    public double Distance(TransitionWeights weights)
    {
        var onChord = At(Share(weights));
        return new Chord(onChord, weights).Length;
    }

    /// <summary>Whether a weight changes by more than a share of its rate.</summary>
    /// <param name="share">The share.</param>
    /// <param name="leastRates">For each transition, the value that stands in for any smaller rate.</param>
    public bool Exceeds(double share, double[] leastRates) =>
        Entries.Any(entry =>
        {
            double rate = Math.Max(LargerRate(entry), leastRates[start.TransitionOf(entry)]);
            return Math.Abs(Change(entry)) > share * rate;
        });

    private double Change(int entry) => end.Packed[entry] - start.Packed[entry];

    private double RelativeChange(int entry) =>
        end.Packed[entry] == start.Packed[entry] ? 0 : Math.Abs(Change(entry)) / LargerRate(entry);

    /// <summary>The rate of an entry's transition, at the end of the chord where it is larger.</summary>
    private double LargerRate(int entry)
    {
        int transition = start.TransitionOf(entry);
        return Math.Max(start.Rate(transition), end.Rate(transition));
    }
}
