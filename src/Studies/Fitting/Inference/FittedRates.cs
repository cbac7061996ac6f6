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
    public const double Significant = 3;

    /// <summary>Coefficients are compared at so many values, so that one with a peak shows too.</summary>
    private const int ComparedValues = 5;

    public FittedRates(Study study, FitData data, Uncertainty uncertainty)
    {
        double[] met = data.SortedFieldValues(study.Arena);
        var range = new Interval(met[0], met[^1]);
        FieldValues = range.Width > 0 ? Evenly(range, Points) : [range.Low];
        double[] AllRates(Study trial) => [.. FieldValues.SelectMany(trial.Chain.Rates)];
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
        [.. Enumerable.Range(0, count).Select(point => range.At(point / (count - 1.0)))];

    private static List<Response> FindResponses(Study study, double[] values, Uncertainty uncertainty)
    {
        List<Response> responses = [];
        foreach (var (k, transition) in study.Chain.Transitions.Index())
        {
            Response? Of(string what, Func<Transition, Formula> formula) =>
                Clearest(
                    $"the {what} of {transition.Arrow}",
                    trial => formula(trial.Chain.Transitions[k]),
                    values,
                    uncertainty
                );
            Response?[] both = [Of("rate", each => each.Rate), Of("mean cosine", each => each.Turn.Parameter)];
            responses.AddRange(both.OfType<Response>());
        }
        return responses;
    }

    /// <summary>
    /// A change is taken relative to the mean, so that a fitted factor before a fixed shape is no response.
    /// </summary>
    private static Response? Clearest(
        string name,
        Func<Study, Formula> formula,
        double[] values,
        Uncertainty uncertainty
    )
    {
        const double NoError = 1e-6;
        double[] Coefficients(Study trial)
        {
            var tape = new Tape([formula(trial)], FieldSet.UsualName);
            return Array.ConvertAll(values, c => tape.Evaluate(c));
        }
        double[] Changes(Study trial)
        {
            double[] at = Coefficients(trial);
            double size = at.Average(Math.Abs);
            return [.. at.Skip(1).Select(value => (value - at[0]) / size)];
        }

        var free = uncertainty.Propagate(Changes).Index().Where(change => change.Item.StandardError > NoError).ToList();
        if (free.Count == 0)
            return null;

        // The change over the whole range is the one to tell, unless another is clearly stronger.
        double Deviations((int Index, Estimate Item) change) => Math.Abs(change.Item.Value) / change.Item.StandardError;
        var clearest = Deviations(free[^1]) > Significant ? free[^1] : free.MaxBy(Deviations);
        bool isClear = Deviations(clearest) > Significant;
        int to = isClear ? clearest.Index + 1 : values.Length - 1;
        Estimate[] at = uncertainty.Propagate(Coefficients);
        return new(name, new(values[0], values[to]), at[0], at[to], isClear);
    }

    /// <summary>A coefficient at the two ends of a range of c, and whether they differ beyond chance.</summary>
    internal sealed record Response(string Name, Interval Range, Estimate AtLow, Estimate AtHigh, bool IsClear);
}
