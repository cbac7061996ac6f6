namespace MarkovianRobots;

/// <summary>
/// The straight path (1 − s)·start + s·end between two sets of weights, where s is the share of the way. The
/// <see cref="Potential"/> is a line integral over the weights, so along a chord it is smooth even where they, as
/// functions of c, have a root or a cusp.
/// </summary>
internal sealed class Chord
{
    private readonly LocalWeights start;
    private readonly LocalWeights end;

    /// <summary>The entry that changes most beside its own size, and so tells best how far along a point is.</summary>
    private readonly int leading;

    public Chord(LocalWeights start, LocalWeights end)
    {
        this.start = start;
        this.end = end;
        leading = Entries.MaxBy(RelativeChange);
    }

    /// <summary>The largest change of a weight, relative to its size.</summary>
    public double Length => RelativeChange(leading);

    private IEnumerable<int> Entries => Enumerable.Range(0, start.Packed.Length);

    /// <summary>The weights at a share of the way.</summary>
    public LocalWeights At(double share) =>
        start.With([.. start.Packed.Zip(end.Packed, (first, last) => (1 - share) * first + share * last)]);

    /// <summary>How far along the chord some weights lie, from 0 to 1.</summary>
    public double Share(LocalWeights weights)
    {
        if (Length == 0)
            return 0;

        double travelled = weights.Packed[leading] - start.Packed[leading];
        return Math.Clamp(travelled / Change(leading), 0, 1);
    }

    /// <summary>How far some weights lie off the chord, relative to their sizes.</summary>
    public double Distance(LocalWeights weights)
    {
        var onChord = At(Share(weights));
        return new Chord(onChord, weights).Length;
    }

    /// <summary>Whether a weight changes by more than a share of its size.</summary>
    /// <param name="share">The share.</param>
    /// <param name="usual">Weights elsewhere. The same share of their sizes stands in for any smaller size.</param>
    public bool Exceeds(double share, LocalWeights usual) =>
        Entries.Any(entry =>
            Math.Abs(Change(entry)) > share * Math.Max(LargerSize(entry), share * usual.SizeOf(entry))
        );

    private double Change(int entry) => end.Packed[entry] - start.Packed[entry];

    private double RelativeChange(int entry) =>
        end.Packed[entry] == start.Packed[entry] ? 0 : Math.Abs(Change(entry)) / LargerSize(entry);

    private double LargerSize(int entry) => Math.Max(start.SizeOf(entry), end.SizeOf(entry));
}
