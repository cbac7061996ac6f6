namespace MarkovianRobots;

/// <summary>A motif in numbers: transitions by index, their rates at any c, and the occupancy.</summary>
internal sealed class Chain
{
    /// <summary>With an arena, the rates are guarded against rounding in its field.</summary>
    public Chain(Motif motif, FieldSet? fields = null)
    {
        Motif = motif;
        Transitions = [.. motif.Transitions.Select(given => fields is null ? given : given.With(fields.Guarded))];
        States = motif.States.Count;
        From = Array.ConvertAll(Transitions, transition => motif.IndexOf(transition.From));
        To = Array.ConvertAll(Transitions, transition => motif.IndexOf(transition.To));
        RateTape = new Tape(Array.ConvertAll(Transitions, transition => transition.Rate), "c");
    }

    public Motif Motif { get; }

    public Transition[] Transitions { get; }

    public int States { get; }

    public int Count => Transitions.Length;

    public int[] From { get; }

    public int[] To { get; }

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
        var rates = new double[Count];
        RateTape.Evaluate([c], rates);
        for (int k = 0; k < rates.Length; k++)
            rates[k] = Math.Max(0, rates[k]);
        return rates;
    }

    /// <summary>The rates at a value of c that no study has vouched for.</summary>
    public double[] CheckedRates(double c)
    {
        if (!double.IsFinite(c))
            throw new StudyException($"The value of c is {c.Text()}.", "Give a finite number.");
        var rates = new double[Count];
        RateTape.Evaluate([c], rates);
        double slack = Study.RateSlack * rates.Where(double.IsFinite).DefaultIfEmpty().Max();
        return Array.FindIndex(rates, rate => !(rate >= -slack && double.IsFinite(rate))) is >= 0 and int k
            ? throw new StudyException(
                $"{Motif.Describe(Transitions[k])} is {rates[k].Text(3)} at c = {c.Text()}.",
                "Use values of c at which every rate is finite and zero or above.",
                $"transition {k}"
            )
            : Array.ConvertAll(rates, rate => Math.Max(0, rate));
    }

    /// <summary>V, or null if the chain has several closed classes at these rates.</summary>
    public double[]? Occupancy(ReadOnlySpan<double> rates) => Occupancy(rates, [])?.Values;

    /// <summary>
    /// V and, if the rates' slopes are given, dV/dc. States are censored one by one (Grassmann, Taksar and Heyman),
    /// which needs no subtraction, so stiff rates keep their digits.
    /// </summary>
    public (double[] Values, double[] Slopes)? Occupancy(ReadOnlySpan<double> rates, ReadOnlySpan<double> slopes)
    {
        int n = States;
        Span<Dual> flow = n <= 8 ? stackalloc Dual[n * n] : new Dual[n * n],
            share = stackalloc Dual[n],
            leaving = stackalloc Dual[n];
        Span<int> order = stackalloc int[n];
        for (int k = 0; k < Count; k++)
            flow[From[k] * n + To[k]] += new Dual(rates[k], slopes.IsEmpty ? 0 : slopes[k]);
        for (int i = 0; i < n; i++)
            order[i] = i;
        for (int last = n - 1; last > 0; last--)
        {
            // A state with no way to the others must be kept for the end; if all are such, they are separate classes.
            for (int candidate = last; !(leaving[last].Value > 0); candidate--)
            {
                if (candidate < 0)
                    return null;
                (order[candidate], order[last]) = (order[last], order[candidate]);
                leaving[last] = default;
                foreach (int j in order[..last])
                    leaving[last] += flow[order[last] * n + j];
            }
            int s = order[last];
            foreach (int i in order[..last])
            {
                if (flow[i * n + s] == default)
                    continue;
                var through = flow[i * n + s] / leaving[last];
                foreach (int j in order[..last])
                    flow[i * n + j] += through * flow[s * n + j];
            }
        }
        var total = share[order[0]] = new(1, 0);
        for (int next = 1; next < n; next++)
        {
            Dual entering = default;
            foreach (int i in order[..next])
                entering += share[i] * flow[i * n + order[next]];
            total += share[order[next]] = entering / leaving[next];
            if (total.Value < 1e100)
                continue;
            foreach (int i in order[..(next + 1)])
                share[i] /= total;
            total = new(1, 0);
        }
        var (values, changes) = (new double[n], new double[n]);
        for (int i = 0; i < n; i++)
            (values[i], changes[i]) = share[i] / total;
        return (values, changes);
    }

    private readonly record struct Dual(double Value, double Slope)
    {
        public static Dual operator +(Dual a, Dual b) => new(a.Value + b.Value, a.Slope + b.Slope);

        public static Dual operator *(Dual a, Dual b) => new(a.Value * b.Value, a.Slope * b.Value + a.Value * b.Slope);

        public static Dual operator /(Dual a, Dual b) =>
            new(a.Value / b.Value, (a.Slope - a.Value / b.Value * b.Slope) / b.Value);
    }
}
