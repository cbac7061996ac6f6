namespace MarkovianRobots;

/// <summary>A motif in numbers: transitions by index, their rates at any c, and the occupancy.</summary>
internal sealed class Chain
{
    /// <summary>A rate may round this far below zero, relative to the largest rate, and counts as zero.</summary>
    public const double RateSlack = 1e-12;

    /// <param name="motif">The motif.</param>
    /// <param name="fields">If given, the rates are guarded against rounding in these fields.</param>
    public Chain(Motif motif, FieldSet? fields = null)
    {
        Motif = motif;
        Transitions = [.. motif.Transitions.Select(given => fields is null ? given : given.With(fields.Guarded))];
        States = motif.States.Count;
        From = Array.ConvertAll(Transitions, transition => motif.IndexOf(transition.From));
        To = Array.ConvertAll(Transitions, transition => motif.IndexOf(transition.To));
        RateTape = new Tape(Array.ConvertAll(Transitions, transition => transition.Rate), FieldSet.UsualName);
    }

    public Motif Motif { get; }

    public Transition[] Transitions { get; }

    public int States { get; }

    /// <summary>The number of transitions.</summary>
    public int Count => Transitions.Length;

    /// <summary>The state that each transition leaves.</summary>
    public int[] From { get; }

    /// <summary>The state that each transition enters.</summary>
    public int[] To { get; }

    /// <summary>Gives each transition's rate from c.</summary>
    public Tape RateTape { get; }

    public static StudyException NoOccupancy(double c) =>
        new(
            $"At c = {c.Text(4)} the chain has several closed classes of states, so it has no one equilibrium.",
            "Name the start state, or add a transition that joins the classes.",
            "start state"
        );

    /// <summary>The rates at c, with rounding errors below zero removed.</summary>
    public double[] Rates(double c)
    {
        double[] rates = RawRates(c);
        for (int k = 0; k < rates.Length; k++)
            rates[k] = Math.Max(0, rates[k]);
        return rates;
    }

    /// <summary>The rates at a value of c that no study has vouched for.</summary>
    public double[] CheckedRates(double c)
    {
        if (!double.IsFinite(c))
            throw new StudyException($"The value of c is {c.Text()}.", "Give a finite number.");

        double[] rates = RawRates(c);
        double slack = RateSlack * rates.Where(double.IsFinite).DefaultIfEmpty().Max();
        int invalid = Array.FindIndex(rates, rate => !(rate >= -slack && double.IsFinite(rate)));
        if (invalid >= 0)
        {
            throw new StudyException(
                $"{Motif.Describe(Transitions[invalid])} is {rates[invalid].Text(3)} at c = {c.Text()}.",
                "Use values of c at which every rate is finite and zero or above.",
                Transition.Key(invalid)
            );
        }
        return Array.ConvertAll(rates, rate => Math.Max(0, rate));
    }

    /// <summary>V, or null if the chain has several closed classes at these rates.</summary>
    public double[]? Occupancy(ReadOnlySpan<double> rates) => Occupancy(rates, [])?.Values;

    /// <summary>V and, if the rates' slopes are given, dV/dc.</summary>
    public OccupancyWithSlopes? Occupancy(ReadOnlySpan<double> rates, ReadOnlySpan<double> slopes) =>
        StateCensoring.Solve(this, rates, slopes);

    private double[] RawRates(double c)
    {
        var rates = new double[Count];
        RateTape.Evaluate([c], rates);
        return rates;
    }
}
