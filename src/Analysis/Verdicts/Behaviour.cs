namespace MarkovianRobots;

/// <summary>
/// What the reduced equation says a robot does over the values of its fields, with reasons.
/// <see cref="Reduction.Behaviour()"/> gives one.
/// </summary>
/// <remarks>
/// The stationary density is proportional to exp Φ, with Φ = ∫(χ − D′)/D dc; see "The reduction" in docs/theory.md. A
/// relative change below 1e-9 in the density or in D counts as none, and so does one below 1e-8 in the run times.
/// Several fields have in general no Φ. They are judged at samples of the arena at t = 0, one by one in
/// <see cref="Fields"/>, and together by <see cref="CarriesCurrent"/>.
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

    private const string UseFields = "Use Fields, which tells of each.";
    private const string UseDensity = "Solve for the density, and read its PeakPosition and PeakContrast.";

    /// <summary>Null with several fields.</summary>
    private readonly ResponseProfile? profile;

    /// <summary>Null without an arena.</summary>
    private readonly Diagnosis? arenaDiagnosis;

    /// <param name="study">The study.</param>
    /// <param name="hasArena">False if its arena is only a stand-in that gives the range of c.</param>
    internal Behaviour(Study study, bool hasArena)
    {
        Diagnosis.Of(study).RequireReduction();
        arenaDiagnosis = hasArena ? Diagnosis.Of(study) : null;
        FieldResponse ResponseTo(NamedField field, Interval range, ResponseSigns signs) =>
            new(field.Name, range, signs, hasArena ? FieldLengthScale.Of(study.Arena, field) : null);

        if (study.Fields.All is [var only])
        {
            var range = VerdictRange.Of(study);
            profile = new(study, range);
            Fields = [ResponseTo(only, range, profile.Signs)];
            Diffusion = profile.Diffusion;
            Samples = profile.SomeValues;
        }
        else
        {
            var joint = new JointResponse(study);
            Fields =
            [
                .. study.Fields.All.Select((field, k) => ResponseTo(field, field.InitialRange, joint.SignsOf(k))),
            ];
            Diffusion = joint.Diffusion;
            Samples = joint.Values;
        }

        var theory = new LocalTheory(study.Coefficients);
        var runs = Array.ConvertAll(Samples, theory.RunTimesAt);
        ConstantMeanRunTime = IsConstant(runs.Select(run => run.Mean));
        ConstantRunTimeVariance = IsConstant(runs.Select(run => run.Variance));
        MeanRunTime = new(runs.Min(run => run.Mean), runs.Max(run => run.Mean));
        ReversalRate = new(runs.Min(run => run.ReversalRate), runs.Max(run => run.ReversalRate));
        RunLength = runs.Max(run => run.MeanLength);
        Reasons = [.. new BehaviourReasons(this, study, hasArena).All()];
    }

    /// <summary>How each field acts, in the order of the arena's fields.</summary>
    public IReadOnlyList<FieldResponse> Fields { get; }

    /// <summary>
    /// Whether the stationary state of the reduced equation carries a current, as seen from the arena. One field that
    /// stands still drives none. Null if there is no stationary state or no arena, or if it could not be decided.
    /// </summary>
    public bool? CarriesCurrent => arenaDiagnosis?.CarriesCurrent;

    /// <summary>
    /// The values of c that the verdicts cover. Where the rates allow, a field that changes counts with bounds on all
    /// that it can ever reach, and a flat one with a narrow range around its value.
    /// </summary>
    /// <exception cref="StudyException">There are several fields; use <see cref="Fields"/>.</exception>
    public Interval FieldRange => Fields is [var only] ? only.Range : throw NeedsOne(nameof(FieldRange), UseFields);

    /// <summary>Whether the stationary density depends on any field at all.</summary>
    public bool Responds => Kind != ResponseKind.None;

    /// <summary>Whether the response is chemotactic, chemokinetic, both, or made by the speed alone.</summary>
    public ResponseKind Kind => ResponseSigns.Union(Fields.Select(each => each.Signs)).Kind;

    /// <summary>
    /// The ranges of c over which robots gather upward or downward, in order; empty if they do not respond.
    /// </summary>
    /// <exception cref="StudyException">There are several fields; use <see cref="Fields"/>.</exception>
    public IReadOnlyList<Trend> Trends => Profile(nameof(Trends), UseFields).Trends.AsReadOnly();

    /// <summary>
    /// The values of c at which the density peaks, the ends of the range included; empty if robots do not respond.
    /// </summary>
    /// <exception cref="StudyException">There are several fields; solve for the density.</exception>
    public IReadOnlyList<double> GathersAt => [.. Peaks(Profile(nameof(GathersAt), UseDensity).Trends)];

    /// <summary>The largest over the smallest stationary density; one or above, and infinite if robots stall.</summary>
    /// <exception cref="StudyException">There are several fields; solve for the density.</exception>
    public double Contrast => Profile(nameof(Contrast), UseDensity).Contrast;

    /// <summary>Whether D is the same at all values of the fields.</summary>
    public bool ConstantDiffusion => !Fields.Any(each => each.Signs.ChangesDiffusion);

    /// <summary>Whether the mean run time is the same at all values of the fields.</summary>
    public bool ConstantMeanRunTime { get; }

    /// <summary>Whether the variance of the run time is the same at all values of the fields.</summary>
    public bool ConstantRunTimeVariance { get; }

    /// <summary>The range of <see cref="RunTimeDistribution.ReversalRate"/> over the samples, per time.</summary>
    public Interval ReversalRate { get; }

    /// <summary>The longest mean run length, over samples of the fields.</summary>
    public double RunLength { get; }

    /// <summary>
    /// The field's range over its steepest slope at t = 0, a length: zero if it jumps, infinite if it is flat, and null
    /// without an arena.
    /// </summary>
    /// <exception cref="StudyException">There are several fields; use <see cref="Fields"/>.</exception>
    public double? FieldScale => Fields is [var only] ? only.Scale : throw NeedsOne(nameof(FieldScale), UseFields);

    /// <summary>The verdicts in plain words, each with its reason.</summary>
    public IReadOnlyList<string> Reasons { get; }

    /// <summary>The range of the mean run time, over samples of the fields.</summary>
    internal Interval MeanRunTime { get; }

    /// <summary>The range of D.</summary>
    internal Interval Diffusion { get; }

    /// <summary>The values of the fields at which run times were sampled.</summary>
    internal double[][] Samples { get; }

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

    private ResponseProfile Profile(string member, string remedy) => profile ?? throw NeedsOne(member, remedy);

    private StudyException NeedsOne(string member, string remedy) =>
        FieldValues.NeedsOne($"Behaviour.{member}", [.. Fields.Select(each => each.Name)], remedy);
}
