namespace MarkovianRobots;

/// <summary>
/// The statistics that a fit matches, for tracks of one frame time. A probe is cos(k·S), averaged over the directions
/// of k, where S is a <see cref="StepShape"/>. Such a mean is exact in the theory at any frame time and noise, needs no
/// step to be labelled, and is bounded, so that a wrong link does little harm. See docs/methods.md, "Fitting".
/// </summary>
/// <remarks>
/// The wave numbers lie on a ladder on which each is twice the one before, so that few equations serve all probes.
/// They are chosen from the tracks alone. The ranges here are empirical: more probes gained little precision.
/// </remarks>
internal sealed class ProbeSet
{
    /// <summary>Below this phase k·|Δ| of a typical step, a probe says little that the next one does not.</summary>
    private const double LeastPhase = 0.6;

    /// <summary>The phase of the longest steps stays below this, which bounds the harmonics that are needed.</summary>
    private const double MostPhase = 13;

    /// <summary>Up to this phase a probe has one minimum along a speed, so a search from afar finds it.</summary>
    private const double MostGentlePhase = 3.5;

    /// <summary>The harmonics beyond the phase of the longest steps.</summary>
    private const int SpareOrders = 2;

    /// <summary>So many scales, from the first that shows swimming, get every shape.</summary>
    private const int RichScales = 2;

    private static readonly Choice[] OnEveryScale =
    [
        // A step: speeds, and the share of time at rest.
        new(new(1), Rungs: 4),
        // The change from one step to the next: turns.
        new(new(1, -1), Rungs: 4),
        // The steps before and after a turn: its angle.
        new(new(1, 0, -1), Rungs: 2),
        new(new(1, 0, 1), Rungs: 2),
    ];

    private static readonly Choice[] OnRichScales =
    [
        // Which of two speeds comes first.
        new(new(1, -2), Rungs: 2),
        new(new(2, -1), Rungs: 2),
        // One turn soon after another.
        new(new(1, -1, -1, 1), Rungs: 3),
        new(new(1, -1, 1, -1), Rungs: 2),
    ];

    private readonly StepSizes sizes;
    private readonly int dimension;
    private readonly List<Pattern> patterns = [];
    private readonly Dictionary<int, int> waveByRung = [];

    /// <param name="sizes">The lengths of the tracks' steps.</param>
    /// <param name="dimension">The dimension in which robots move.</param>
    /// <param name="longestSpan">The most frames that a pattern may span.</param>
    /// <param name="isGentle">Whether to take only the long waves.</param>
    public ProbeSet(StepSizes sizes, int dimension, int longestSpan, bool isGentle)
    {
        this.sizes = sizes;
        this.dimension = dimension;
        for (int scale = 0; scale < sizes.Scales; scale++)
        {
            bool isRich = scale >= sizes.SwimmingScale && scale < sizes.SwimmingScale + RichScales;
            Choice[] choices = isRich ? [.. OnEveryScale, .. OnRichScales] : OnEveryScale;
            foreach (var choice in choices.Where(choice => choice.Shape.Factors.Length << scale <= longestSpan))
                Add(choice, scale, isGentle ? MostGentlePhase : MostPhase);
        }
        Waves = NeededWaves();
    }

    public double FrameTime => sizes.FrameTime;

    /// <summary>The first is the step of one frame.</summary>
    public IReadOnlyList<Pattern> Patterns => patterns;

    /// <summary>The number of probes.</summary>
    public int Count { get; private set; }

    public Wave[] Waves { get; }

    /// <summary>The place in <see cref="Waves"/> for a step that has a factor in a probe on a rung.</summary>
    public int WaveOf(int rung, int factor) => waveByRung[RungOf(rung, factor)];

    /// <summary>The wave number zero gets a rung below all others.</summary>
    private static int RungOf(int rung, int factor) => factor == 0 ? int.MinValue : rung + Math.Abs(factor) - 1;

    /// <summary>Rung 0 gives a typical step of one frame a phase of one.</summary>
    private double WaveNumber(int rung) => rung == int.MinValue ? 0 : Math.ScaleB(1 / sizes.Typical(0), rung);

    private void Add(Choice choice, int scale, double mostPhase)
    {
        // Where robots mostly rest, the longest steps are far above the typical one, and set the lowest rung.
        double longest = sizes.Long(scale) * choice.Shape.Factors.Max(Math.Abs);
        double leastWave = Math.Min(LeastPhase / sizes.Typical(scale), MostGentlePhase / (2 * sizes.Long(scale)));
        int lowest = (int)Math.Ceiling(Math.Log2(leastWave / WaveNumber(0)));
        int[] rungs =
        [
            .. Enumerable.Range(lowest, choice.Rungs).Where(rung => WaveNumber(rung) * longest <= mostPhase),
        ];
        if (rungs.Length == 0)
            return;

        int span = choice.Shape.Factors.Length << scale;
        patterns.Add(new(choice.Shape, scale, rungs, Array.ConvertAll(rungs, WaveNumber), sizes.Reach(span), Count));
        Count += rungs.Length;
    }

    private Wave[] NeededWaves()
    {
        List<Wave> waves = [];
        foreach (var pattern in patterns)
        {
            foreach (int rung in pattern.Rungs)
            {
                foreach (int factor in pattern.Shape.Factors)
                    Require(waves, RungOf(rung, factor), TopOrder(rung, factor, pattern.Scale), pattern.Scale);
            }
        }
        return [.. waves];
    }

    /// <summary>A step of phase φ reaches the harmonics up to about φ, and a skipped step must keep them.</summary>
    private int TopOrder(int rung, int factor, int scale)
    {
        double phase = WaveNumber(rung) * Math.Max(1, Math.Abs(factor)) * sizes.Long(scale);
        return dimension == 1 ? 1 : (int)Math.Ceiling(phase) + SpareOrders;
    }

    private void Require(List<Wave> waves, int rung, int topOrder, int scale)
    {
        if (waveByRung.TryAdd(rung, waves.Count))
            waves.Add(new(WaveNumber(rung), topOrder, scale));

        var known = waves[waveByRung[rung]];
        waves[waveByRung[rung]] = new(
            known.Number,
            Math.Max(known.TopOrder, topOrder),
            Math.Max(known.TopScale, scale)
        );
    }

    /// <summary>A shape, and at most how many wave numbers it gets.</summary>
    private sealed record Choice(StepShape Shape, int Rungs);
}
