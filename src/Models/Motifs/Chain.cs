namespace MarkovianRobots;

/// <summary>
/// A motif in numbers: transitions by index, their rates at any values of the fields, and the occupancy.
/// </summary>
internal sealed class Chain
{
    /// <summary>A rate may round this far below zero, relative to the largest rate, and counts as zero.</summary>
    public const double RateSlack = 1e-12;

    /// <param name="motif">The motif.</param>
    /// <param name="fieldNames">The names of the fields, in the order in which their values are given.</param>
    /// <param name="guard">If given, it guards each formula against the rounding of the fields.</param>
    public Chain(Motif motif, string[] fieldNames, Func<Formula, Formula>? guard = null)
    {
        Motif = motif;
        FieldNames = fieldNames;
        Transitions = [.. motif.Transitions.Select(given => guard is null ? given : given.With(guard))];
        States = motif.States.Count;
        From = Array.ConvertAll(Transitions, transition => motif.IndexOf(transition.From));
        To = Array.ConvertAll(Transitions, transition => motif.IndexOf(transition.To));
        RateTape = new Tape(Array.ConvertAll(Transitions, transition => transition.Rate), fieldNames);
    }

    public Motif Motif { get; }

    public string[] FieldNames { get; }

    public Transition[] Transitions { get; }

    public int States { get; }

    /// <summary>The number of transitions.</summary>
    public int Count => Transitions.Length;

    /// <summary>The state that each transition leaves.</summary>
    public int[] From { get; }

    /// <summary>The state that each transition enters.</summary>
    public int[] To { get; }

    /// <summary>Gives each transition's rate from the fields.</summary>
    public Tape RateTape { get; }

    public StudyException NoOccupancy(params ReadOnlySpan<double> fields) =>
        new(
            $"At {FieldValues.Describe(FieldNames, fields)} the chain has several closed classes of states, "
                + "so it has no one equilibrium.",
            "Name the start state, or add a transition that joins the classes.",
            "start state"
        );

    /// <summary>The rates at values of the fields, with rounding errors below zero removed.</summary>
    public double[] Rates(params ReadOnlySpan<double> fields)
    {
        double[] rates = RawRates(fields);
        for (int k = 0; k < rates.Length; k++)
            rates[k] = Math.Max(0, rates[k]);
        return rates;
    }

    /// <summary>The rates at values of the fields that no study has vouched for.</summary>
    public double[] CheckedRates(params ReadOnlySpan<double> fields)
    {
        foreach (var (name, value) in FieldNames.Zip(fields.ToArray()))
        {
            if (!double.IsFinite(value))
                throw new StudyException($"The value of {name} is {value.Text()}.", "Give a finite number.");
        }

        double[] rates = RawRates(fields);
        double slack = RateSlack * rates.Where(double.IsFinite).DefaultIfEmpty().Max();
        int invalid = Array.FindIndex(rates, rate => !(rate >= -slack && double.IsFinite(rate)));
        if (invalid >= 0)
        {
            string place = FieldValues.Describe(FieldNames, fields, digits: 6);
            throw new StudyException(
                $"{Motif.Describe(Transitions[invalid])} is {rates[invalid].Text(3)} at {place}.",
                $"Use values of {Words.List(FieldNames)} at which every rate is finite and zero or above.",
                Transition.Key(invalid)
            );
        }
        return Array.ConvertAll(rates, rate => Math.Max(0, rate));
    }

    /// <summary>V, or null if the chain has several closed classes at these rates.</summary>
    public double[]? Occupancy(ReadOnlySpan<double> rates) => Occupancy(rates, [])?.Values;

    /// <summary>V and, if the rates' slopes are given, its slope.</summary>
    public OccupancyWithSlopes? Occupancy(ReadOnlySpan<double> rates, ReadOnlySpan<double> slopes) =>
        StateCensoring.Solve(this, rates, slopes);

    private double[] RawRates(ReadOnlySpan<double> fields)
    {
        var rates = new double[Count];
        RateTape.Evaluate(fields, rates);
        return rates;
    }
}
