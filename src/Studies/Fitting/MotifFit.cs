namespace MarkovianRobots;

/// <summary>A motif fitted to tracks by the <see cref="Fitter"/>. Immutable. docs/fit.md says how to read it.</summary>
public sealed class MotifFit
{
    private readonly Lazy<StateLabels> labels;

    internal MotifFit(FitAnalysis analysis)
    {
        Analysis = analysis;
        var named = analysis.Model.Scales.Zip(analysis.Uncertainty.Parameters);
        Parameters = named.ToDictionary(pair => pair.First.Name, pair => pair.Second).AsReadOnly();
        labels = new(() => new(analysis));
    }

    /// <summary>The model's name.</summary>
    public string Name => Analysis.Model.Name;

    /// <summary>Each parameter that had bounds, by name.</summary>
    public IReadOnlyDictionary<string, FittedParameter> Parameters { get; }

    /// <summary>The parameters without a standard error: undetermined, ambiguous, or at a bound.</summary>
    public IReadOnlyList<string> Undetermined =>
        [.. Parameters.Where(pair => pair.Value.Status != ParameterStatus.Determined).Select(pair => pair.Key)];

    /// <summary>The study at the best values, ready to be validated.</summary>
    public Study Study => Analysis.Trial.Study;

    /// <summary>The localisation error of one coordinate, in the study's units. A given one has no error.</summary>
    public Estimate Noise =>
        Analysis.Space.NoiseIndex is { } index ? Analysis.Deviation(index) : new(Analysis.Options.Noise!.Value);

    /// <summary>
    /// How much individuals differ in speed: the standard deviation of its logarithm. It is fitted only where the motif
    /// alone misfits and no field explains the spread, and is null elsewhere. The study then has the mean speeds.
    /// </summary>
    public Estimate? SpeedSpread => Analysis.Space.SpreadIndex is { } index ? Analysis.Deviation(index) : null;

    /// <summary>The chance of so large a misfit, were the motif right: from 0 to 1.</summary>
    public double PValue => Analysis.PValue;

    /// <summary>Whether the tracks contradict the motif: the p-value is below 0.001.</summary>
    public bool IsRejected => PValue < GoodnessOfFit.FalseAlarmRate;

    /// <summary>What the motif fails to reproduce, in words; empty unless it is rejected.</summary>
    public IReadOnlyList<string> Misses => FitFindings.Misses(this);

    /// <summary>
    /// Whether a rate, a turn, a speed or a Dr changes with the fields by over three standard errors. It is null if no
    /// parameter lets one, or if the tracks could not have shown even a gross change.
    /// </summary>
    public bool? Responds => FittedCurves.AnyResponds(Analysis.Curves.Responses);

    /// <summary>Whether the search came to rest. If not, the values are not to be trusted.</summary>
    public bool Converged => Analysis.Estimation.HasConverged;

    /// <summary>For each track, the probability of each state at each point. It is computed when first read.</summary>
    public IReadOnlyList<TrackStates> States => Labels.Tracks;

    /// <summary>Anything that a user should know before using the values.</summary>
    public IReadOnlyList<string> Warnings => FitFindings.Warnings(this);

    internal FitAnalysis Analysis { get; }

    internal StateLabels Labels => labels.Value;

    /// <summary>Tells whether the motion changes with one field, while the others stay at their medians.</summary>
    /// <param name="name">One of the arena's <see cref="Arena.FieldNames"/>.</param>
    /// <returns>
    /// As <see cref="Responds"/>. It is also null if the tracks cannot tell this field's effect from another's.
    /// </returns>
    /// <exception cref="StudyException">No field has that name.</exception>
    public bool? RespondsTo(string name)
    {
        int index = FieldValues.IndexOf(name, Study.Fields.Names);
        var responses = Analysis.Curves.Responses;
        return FittedCurves.AnyResponds(responses.Where(one => one.Path.Leader == index && !one.Path.IsJoint));
    }

    /// <summary>Gives the correlation between the errors of two parameters.</summary>
    /// <param name="first">The name of one of the <see cref="Parameters"/>.</param>
    /// <param name="second">The name of another, or the same.</param>
    /// <returns>From −1 to 1. Near either end, the tracks determine a combination better than each.</returns>
    /// <exception cref="StudyException">A name is not that of a fitted parameter.</exception>
    public double Correlation(string first, string second) =>
        Analysis.Uncertainty.Correlation(IndexOf(first), IndexOf(second));

    /// <summary>Gives any number that follows from the fitted study, with its standard error.</summary>
    /// <param name="quantity">
    /// A smooth function of the study, such as <c>study => study.Reduce().At(0.5).Diffusion</c>.
    /// </param>
    /// <returns>Its value at the fit. The error is large if it depends on what the tracks leave open.</returns>
    public Estimate Derive(Func<Study, double> quantity) =>
        Analysis.Uncertainty.Propagate(study => [quantity(study)])[0];

    /// <summary>Draws the fitted rates, and the speeds and Dr that depend on a field.</summary>
    /// <returns>Each against each field that it depends on, with a band of two standard errors.</returns>
    public Figure Plot() => FitFigures.Coefficients(Analysis);

    /// <summary>Presents the fit as the tool does.</summary>
    /// <returns>
    /// The findings, the figures and the tables, with the study as fitted.toml if a file can hold it.
    /// </returns>
    public Report Report() => FitReport.Of(this);

    /// <summary>Summarises the fit.</summary>
    /// <returns>The verdict, the values and any warnings.</returns>
    public override string ToString() => Report().ToString();

    private int IndexOf(string name)
    {
        int index = Array.FindIndex(Analysis.Model.Scales, scale => scale.Name == name);
        if (index >= 0)
            return index;
        throw new StudyException($"{Words.Quoted(name)} was not fitted.", Words.Suggest(name, Parameters.Keys));
    }
}
