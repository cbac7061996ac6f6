namespace MarkovianRobots;

/// <summary>
/// Points of a track at equal intervals, and the steps between them as symbols. A symbol is a class of the step's
/// length and a class of its angle to the step before. The classes are empirical.
/// </summary>
/// <param name="Points">The track's point at each node; <see cref="FitTrack.None"/> in a gap.</param>
/// <param name="Symbols">The step from each node to the next; <see cref="Unseen"/> if an end is missing.</param>
internal sealed record StepChain(int[] Points, int[] Symbols)
{
    public const int Unseen = -1;

    /// <summary>The number of different symbols.</summary>
    public const int Alphabet = LengthClasses * AngleClasses;

    /// <summary>The number of different values of <see cref="ContextOf"/>.</summary>
    public const int Contexts = 1 + LengthClasses / LengthsInContext * AngleContexts;

    private const int LengthClasses = 12;

    /// <summary>The last class is that of a step with none before it.</summary>
    private const int AngleClasses = 10;

    private const int LengthsInContext = 3;
    private const int AngleContexts = 3;

    /// <summary>After a gap of more nodes than this, a new chain begins.</summary>
    private const int LongestGap = 32;

    /// <summary>The cosines at the edges between the classes of angles.</summary>
    private static readonly double[] AngleEdges = Array.ConvertAll([10.0, 20, 35, 55, 75, 105, 130, 155], degrees =>
        Math.Cos(double.DegreesToRadians(degrees))
    );

    /// <summary>For each class of angles, whether it is straight on, sideways or back.</summary>
    private static readonly int[] AngleContext = [0, 0, 0, 1, 1, 1, 1, 2, 2, 0];

    /// <summary>
    /// The chains that hold each point of a track once. A step lasts as long as swimming needs to show.
    /// </summary>
    public static IEnumerable<StepChain> Of(FitTrack track, StepSizes sizes)
    {
        int frames = 1 << sizes.SwimmingScale;
        foreach (var phase in Enumerable.Range(0, track.Length).GroupBy(point => track.Frames[point] % frames))
        {
            List<int> nodes = [];
            foreach (int point in phase)
            {
                long missing = nodes.Count == 0 ? 0 : (track.Frames[point] - track.Frames[nodes[^1]]) / frames - 1;
                if (missing > LongestGap)
                {
                    yield return Read(track, nodes, sizes);
                    nodes = [];
                }
                else
                {
                    nodes.AddRange(Enumerable.Repeat(FitTrack.None, (int)missing));
                }
                nodes.Add(point);
            }
            yield return Read(track, nodes, sizes);
        }
    }

    /// <summary>
    /// The step before a step, in coarse classes. Two steps share a point's noise, and a turn between frames.
    /// </summary>
    public int ContextOf(int step)
    {
        int before = step > 0 ? Symbols[step - 1] : Unseen;
        if (before == Unseen)
            return 0;

        var (length, angle) = Math.DivRem(before, AngleClasses);
        return 1 + length / LengthsInContext * AngleContexts + AngleContext[angle];
    }

    private static StepChain Read(FitTrack track, List<int> nodes, StepSizes sizes)
    {
        int[] axes = [.. Enumerable.Range(0, track.Axes.Length)];
        double classWidth = sizes.Long(sizes.SwimmingScale) / (LengthClasses - 1);
        var symbols = new int[nodes.Count - 1];
        for (int i = 0; i < symbols.Length; i++)
        {
            var step = new TrackStep(nodes[i], nodes[i + 1]);
            symbols[i] = Unseen;
            if (step.From == FitTrack.None || step.To == FitTrack.None)
                continue;

            double length = track.Distance(axes, step);
            int angle = AngleClasses - 1;
            if (i > 0 && symbols[i - 1] != Unseen)
            {
                var before = new TrackStep(nodes[i - 1], nodes[i]);
                angle = AngleClass(track.Product(axes, before, step) / (length * track.Distance(axes, before)));
            }
            symbols[i] = (int)Math.Min(LengthClasses - 1, length / classWidth) * AngleClasses + angle;
        }
        return new([.. nodes], symbols);
    }

    private static int AngleClass(double cosine)
    {
        int angle = 0;
        while (angle < AngleEdges.Length && cosine < AngleEdges[angle])
            angle++;
        return angle;
    }
}
