namespace MarkovianRobots;

/// <summary>The fitted rates over the values of c that the tracks met, and whether they change with it.</summary>
internal sealed class FittedRates
{
    private const int Points = 61;

    /// <summary>
    /// A response is judged between the values of c that leave out this share of the points at each end.
    /// </summary>
    private const double OuterShare = 0.02;

    /// <summary>A change of so many standard errors is a response.</summary>
    private const double Significant = 3;

    /// <summary>
    /// Tracks that would not show a change of a rate by its own mean, or of a cosine by one, tell nothing.
    /// </summary>
    private const double GrossChange = 1;

    /// <summary>Coefficients are compared at so many values, so that one with a peak shows too.</summary>
    private const int ComparedValues = 5;

    public FittedRates(Study study, FitData data, Uncertainty uncertainty)
    {
        double[] met = data.SortedFieldValues(study.Arena);
        var range = new Interval(met[0], met[^1]);
        FieldValues = range.Width > 0 ? Evenly(range, Points) : [range.Low];
        double[] AllRates(Study trial) => [.. FieldValues.SelectMany(c => trial.Chain.Rates(c))];
        var rows = uncertainty.Propagate(AllRates).Chunk(study.Chain.Count).ToList();
        ByTransition = [.. study.Chain.Transitions.Select((_, k) => rows.Select(row => row[k]).ToArray())];

        int outer = (int)(OuterShare * met.Length);
        var usual = new Interval(met[outer], met[^(outer + 1)]);
        Responses = usual.Width > 0 ? FindResponses(study, Evenly(usual, ComparedValues), uncertainty) : [];
    }

    public double[] FieldValues { get; }

    /// <summary>By transition, the rate at each of <see cref="FieldValues"/>.</summary>
    public Estimate[][] ByTransition { get; }

    /// <summary>The clearest change of each rate or turn whose change with c the fit was free to find.</summary>
    public IReadOnlyList<Response> Responses { get; }

    private static double[] Evenly(Interval range, int count) =>
        [.. Enumerable.Range(0, count).Select(point => range.GridPoint(point, count))];

    private static List<Response> FindResponses(Study study, double[] values, Uncertainty uncertainty)
    {
        List<Response?> responses = [];
        foreach (var (k, transition) in study.Chain.Transitions.Index())
        {
            double[] Rates(Study trial) => At(values, trial.Chain.Transitions[k].Rate);
            double[] Cosines(Study trial) => At(values, trial.Chain.Transitions[k].Turn.Parameter);

            // A rate's change is relative, so that a fitted factor before a fixed shape is no finding.
            var ofRate = uncertainty.Propagate(trial => RelativeChanges(Rates(trial)));
            var ofCosine = uncertainty.Propagate(trial => Changes(Cosines(trial), scale: 1));
            responses.Add(Clearest($"the rate of {transition.Arrow}", values, ofRate, uncertainty.Propagate(Rates)));
            responses.Add(
                Clearest($"the mean cosine of {transition.Arrow}", values, ofCosine, uncertainty.Propagate(Cosines))
            );
        }
        return [.. responses.OfType<Response>()];
    }

    private static double[] At(double[] values, Formula formula)
    {
        var tape = new Tape([formula], FieldSet.UsualName);
        return Array.ConvertAll(values, c => tape.Evaluate(c));
    }

    /// <summary>From the first value to each of the others.</summary>
    private static double[] Changes(double[] values, double scale) =>
        [.. values.Skip(1).Select(value => (value - values[0]) / scale)];

    private static double[] RelativeChanges(double[] values) => Changes(values, scale: values.Average());

    /// <summary>Null if no parameter moves any of the changes.</summary>
    private static Response? Clearest(string name, double[] values, Estimate[] changes, Estimate[] coefficients)
    {
        const double NoError = 1e-6;
        int[] free = [.. Enumerable.Range(0, changes.Length).Where(index => changes[index].StandardError > NoError)];
        if (free.Length == 0)
            return null;

        // The change over the whole range is the one to tell, unless only another is clear.
        double Deviations(int index) => Math.Abs(changes[index].Value) / changes[index].StandardError;
        int clearest = Deviations(free[^1]) > Significant ? free[^1] : free.MaxBy(Deviations);
        bool isClear = Deviations(clearest) > Significant;
        bool isBlind = Significant * changes[free[^1]].StandardError > GrossChange;
        int to = 1 + (isClear ? clearest : free[^1]);
        bool? responds = isClear || !isBlind ? isClear : null;
        return new(name, new(values[0], values[to]), coefficients[0], coefficients[to], responds);
    }

    /// <summary>
    /// A coefficient at the two ends of a range of c, and whether they differ; null if it is not known.
    /// </summary>
    internal sealed record Response(string Name, Interval Range, Estimate AtLow, Estimate AtHigh, bool? Responds);
}
