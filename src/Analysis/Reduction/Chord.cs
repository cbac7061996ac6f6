namespace MarkovianRobots;

/// <summary>
/// The straight path between two sets of weights (see <see cref="LocalTheory"/>). Φ is a line integral over
/// them, so along a chord it is smooth even where the rates, as functions of c, have a root or a cusp.
/// </summary>
internal sealed class Chord
{
    private readonly double[] start;
    private readonly double[] end;

    /// <summary>The weight that changes most beside its own rate, and so tells best how far along a point is.</summary>
    private readonly int leading;

    public Chord(double[] start, double[] end)
    {
        this.start = start;
        this.end = end;
        leading = Enumerable.Range(0, start.Length).DefaultIfEmpty().MaxBy(Change);
    }

    /// <summary>The largest change of a weight, relative to its rate.</summary>
    public double Length => start.Length == 0 ? 0 : Change(leading);

    /// <summary>The weights at a share of the way.</summary>
    public double[] At(double share) => [.. start.Zip(end, (a, b) => (1 - share) * a + share * b)];

    /// <summary>How far along the chord some weights lie, from 0 to 1.</summary>
    public double Share(double[] weights)
    {
        if (Length == 0)
            return 0;
        return Math.Clamp((weights[leading] - start[leading]) / (end[leading] - start[leading]), 0, 1);
    }

    /// <summary>How far some weights lie off the chord, relative to their rates.</summary>
    public double Distance(double[] weights) => new Chord(At(Share(weights)), weights).Length;

    /// <summary>Whether a weight changes by more than a share of its rate, or of a larger floor.</summary>
    public bool Exceeds(double share, double[] floors) =>
        Enumerable
            .Range(0, start.Length)
            .Any(k => Math.Abs(end[k] - start[k]) > share * Math.Max(Rate(k), floors[TransitionOf(k)]));

    private double Change(int k) => end[k] == start[k] ? 0 : Math.Abs(end[k] - start[k]) / Rate(k);

    private double Rate(int k) => Math.Max(start[TransitionOf(k)], end[TransitionOf(k)]);

    private int TransitionOf(int k) => k % (start.Length / 2);
}
