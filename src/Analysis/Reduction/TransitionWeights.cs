namespace MarkovianRobots;

/// <summary>
/// The two weights with which each transition enters the reduction: its rate k, which fills Q, and its moment k·g_1,
/// which fills M. Here g_1 is the mean cosine of its turn.
/// </summary>
/// <param name="packed">All rates, then all moments.</param>
internal readonly struct TransitionWeights(double[] packed)
{
    /// <summary>All weights in one array, for code that treats them alike.</summary>
    public double[] Packed => packed;

    /// <summary>The number of transitions.</summary>
    public int Count => packed.Length / 2;

    public ReadOnlySpan<double> Rates => packed.AsSpan(0, Count);

    public bool AreFinite => Array.TrueForAll(packed, double.IsFinite);

    /// <summary>Each weight's mean over one or more samples.</summary>
    public static TransitionWeights Mean(IReadOnlyList<TransitionWeights> samples)
    {
        var means = new double[samples[0].Packed.Length];
        for (int entry = 0; entry < means.Length; entry++)
            means[entry] = samples.Average(weights => weights.Packed[entry]);
        return new(means);
    }

    /// <summary>The formulas in c of a robot's weights, in the order of <see cref="Packed"/>.</summary>
    public static Formula[] Formulas(Coefficients coefficients)
    {
        var transitions = coefficients.Chain.Transitions;
        var rates = transitions.Select(transition => transition.Rate);
        var moments = transitions.Select(transition => transition.Moment(1, coefficients.Dimension));
        return [.. rates, .. moments];
    }

    public double Rate(int transition) => packed[transition];

    /// <summary>k·g_1: the rate at which a transition carries the mean heading into its next state.</summary>
    public double Moment(int transition) => packed[Count + transition];

    /// <summary>The transition to which an entry of <see cref="Packed"/> belongs.</summary>
    public int TransitionOf(int entry) => entry % Count;

    /// <summary>Restores k ≥ 0 and |k·g_1| ≤ k, in place, where rounding has broken them.</summary>
    public void RemoveRounding()
    {
        int count = Count;
        for (int k = 0; k < count; k++)
        {
            double rate = Math.Max(0, packed[k]);
            packed[k] = rate;
            packed[count + k] = Math.Max(-rate, Math.Min(rate, packed[count + k]));
        }
    }
}
