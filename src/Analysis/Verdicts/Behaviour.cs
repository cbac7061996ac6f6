namespace MarkovianRobots;

/// <summary>
/// What the reduced equation says a robot does over a range of c, with reasons. <see cref="Reduction.Behaviour()"/>
/// gives one.
/// </summary>
/// <remarks>
/// The stationary density is proportional to exp Φ, with Φ = ∫(χ − D′)/D dc; see "The reduction" in docs/theory.md. A
/// relative change below 1e-9 in the density or in D counts as none, and so does one below 1e-8 in the run times.
/// </remarks>
/// <example>
/// <code>
/// var robot = new Robot(Catalogue.Motif1(9 * c + 1, 5), speed: 0.01);
/// Behaviour behaviour = robot.Reduce().Behaviour(0, 1);
/// Console.WriteLine($"{behaviour.Kind}, with a contrast of {behaviour.Contrast}");
/// </code>
/// </example>
public sealed class Behaviour
{
    /// <summary>A relative change below this counts as none.</summary>
    internal const double Negligible = 1e-9;

    /// <param name="study">The study.</param>
    /// <param name="hasArena">False if its arena is only a stand-in that gives the range of c.</param>
    internal Behaviour(Study study, bool hasArena)
    {
        Diagnosis.Of(study).RequireReduction();
        FieldRange = VerdictRange.Of(study);

        var response = new ResponseProfile(study, FieldRange);
        Contrast = response.Contrast;
        ConstantDiffusion = response.HasConstantDiffusion;
        Kind = response.Kind;
        Trends = response.FindTrends().AsReadOnly();
        GathersAt = [.. Peaks(Trends)];

        var runs = response.SampleRunTimes();
        ConstantMeanRunTime = IsConstant(runs.Select(run => run.Mean));
        ConstantRunTimeVariance = IsConstant(runs.Select(run => run.Variance));
        MeanRunTime = new(runs.Min(run => run.Mean), runs.Max(run => run.Mean));
        ReversalRate = new(runs.Min(run => run.ReversalRate), runs.Max(run => run.ReversalRate));
        RunLength = runs.Max(run => run.MeanLength);

        FieldScale = hasArena ? FieldLengthScale.Of(study.Arena) : null;
        bool isFieldFlat = hasArena && study.Fields.Only.InitialRange.Width == 0 && !study.Arena.Changes;
        Reasons = [.. new BehaviourReasons(this, response).All(isFieldFlat)];
    }

    /// <summary>
    /// The values of c that the verdicts cover. Where the rates allow, a field that changes counts with bounds on all
    /// that it can ever reach, and a flat one with a narrow range around its value.
    /// </summary>
    public Interval FieldRange { get; }

    /// <summary>Whether the stationary density depends on c at all.</summary>
    public bool Responds => Kind != ResponseKind.None;

    /// <summary>Whether the response is chemotactic, chemokinetic or both.</summary>
    public ResponseKind Kind { get; }

    /// <summary>
    /// The ranges of c over which robots gather upward or downward, in order; empty if they do not respond.
    /// </summary>
    public IReadOnlyList<Trend> Trends { get; }

    /// <summary>
    /// The values of c at which the density peaks, the ends of the range included; empty if robots do not respond.
    /// </summary>
    public IReadOnlyList<double> GathersAt { get; }

    /// <summary>The largest over the smallest stationary density; one or above.</summary>
    public double Contrast { get; }

    /// <summary>Whether D is the same at every c.</summary>
    public bool ConstantDiffusion { get; }

    /// <summary>Whether the mean run time is the same at every c.</summary>
    public bool ConstantMeanRunTime { get; }

    /// <summary>Whether the variance of the run time is the same at every c.</summary>
    public bool ConstantRunTimeVariance { get; }

    /// <summary>The range of <see cref="RunTimeDistribution.ReversalRate"/> over samples of c, per time.</summary>
    public Interval ReversalRate { get; }

    /// <summary>The longest mean run length, over samples of c.</summary>
    public double RunLength { get; }

    /// <summary>
    /// The field's range over its steepest slope at t = 0, a length: zero if it jumps, infinite if it is flat, and null
    /// without an arena.
    /// </summary>
    public double? FieldScale { get; }

    /// <summary>The verdicts in plain words, each with its reason.</summary>
    public IReadOnlyList<string> Reasons { get; }

    /// <summary>The range of the mean run time, over samples of c.</summary>
    internal Interval MeanRunTime { get; }

    /// <summary>Describes the behaviour.</summary>
    /// <returns>The <see cref="Reasons"/>, one to a line.</returns>
    public override string ToString() => string.Join('\n', Reasons);

    private static bool IsConstant(IEnumerable<double> values)
    {
        const double RunTimeTolerance = 10 * Negligible;
        return values.Max() <= values.Min() * (1 + RunTimeTolerance);
    }

    /// <summary>The density peaks at the start of the range if it falls from there, and wherever a rise ends.</summary>
    private static IEnumerable<double> Peaks(IReadOnlyList<Trend> trends)
    {
        if (trends is [{ Upward: false } first, ..])
            yield return first.Range.Low;
        foreach (var trend in trends.Where(trend => trend.Upward))
            yield return trend.Range.High;
    }
}
