namespace MarkovianRobots;

/// <summary>
/// All the numbers that the reduction at one place depends on. Each transition has its rate k, which fills Q, and its
/// moment k·g_1, which fills M; g_1 is the mean cosine of its turn. Each state has its speed and its Dr.
/// </summary>
/// <param name="packed">All rates, all moments, all speeds, and then all Dr.</param>
/// <param name="transitions">The number of transitions.</param>
internal readonly struct LocalWeights(double[] packed, int transitions)
{
    /// <summary>All weights in one array, for code that treats them alike.</summary>
    public double[] Packed => packed;

    public ReadOnlySpan<double> Rates => packed.AsSpan(0, transitions);

    public double[] Speeds => packed[FirstSpeed..(FirstSpeed + States)];

    public bool AreFinite => Array.TrueForAll(packed, double.IsFinite);

    private int FirstSpeed => 2 * transitions;

    private int States => (packed.Length - FirstSpeed) / 2;

    /// <summary>Each weight's mean over one or more samples.</summary>
    public static LocalWeights Mean(IReadOnlyList<LocalWeights> samples)
    {
        var means = new double[samples[0].Packed.Length];
        for (int entry = 0; entry < means.Length; entry++)
            means[entry] = samples.Average(weights => weights.Packed[entry]);
        return samples[0].With(means);
    }

    /// <summary>A robot's weights as formulas in the fields, in the order of <see cref="Packed"/>.</summary>
    public static Formula[] Formulas(Coefficients coefficients)
    {
        var all = coefficients.Chain.Transitions;
        var rates = all.Select(transition => transition.Rate);
        var moments = all.Select(transition => transition.Moment(1, coefficients.Dimension));
        return [.. rates, .. moments, .. coefficients.Speeds, .. coefficients.RotationalDiffusivities];
    }

    /// <summary>Other values for the same robot.</summary>
    public LocalWeights With(double[] values) => new(values, transitions);

    public double Rate(int transition) => packed[transition];

    /// <summary>k·g_1: the rate at which a transition carries the mean heading into its next state.</summary>
    public double Moment(int transition) => packed[transitions + transition];

    public double Speed(int state) => packed[FirstSpeed + state];

    public double RotationalDiffusivity(int state) => packed[FirstSpeed + States + state];

    /// <summary>The size by which a change in an entry is judged: the entry itself, or for a moment its rate.</summary>
    public double SizeOf(int entry) => packed[entry < FirstSpeed ? entry % transitions : entry];

    /// <summary>Restores the signs, and |k·g_1| ≤ k, in place, where rounding has broken them.</summary>
    public void RemoveRounding()
    {
        for (int k = 0; k < transitions; k++)
        {
            double rate = Math.Max(0, packed[k]);
            packed[k] = rate;
            packed[transitions + k] = Math.Max(-rate, Math.Min(rate, packed[transitions + k]));
        }
        for (int entry = FirstSpeed; entry < packed.Length; entry++)
            packed[entry] = Math.Max(0, packed[entry]);
    }
}
