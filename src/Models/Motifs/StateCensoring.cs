namespace MarkovianRobots;

/// <summary>The share of time V in each state, and dV/dc.</summary>
internal readonly record struct OccupancyWithSlopes(double[] Values, double[] Slopes);

/// <summary>
/// Solves Q·V = 0 with ΣV = 1 by the algorithm of Grassmann, Taksar and Heyman (Operations Research 33, 1985).
/// States are censored one by one: with state s taken out, the rate from i to j gains k(i→s)·k(s→j)/Σ k(s→·). Then
/// they are put back in reverse order, each with the share that balances its flows. Nothing is subtracted, so stiff
/// rates keep their digits. Dual numbers carry the derivative along.
/// </summary>
internal readonly ref struct StateCensoring
{
    /// <summary>Up to this many states, the matrix of rates fits on the stack.</summary>
    private const int MostStatesOnStack = 8;

    /// <summary>Shares are normalised on the way once their sum passes this, so that none overflows.</summary>
    private const double LargestTotal = 1e100;

    /// <summary>The rate from each state to each other, by rows.</summary>
    private readonly Span<Dual> rates;

    /// <summary>The states, in the order in which they are put back.</summary>
    private readonly Span<int> order;

    /// <summary>For each place in that order, the rate from its state to all those before it.</summary>
    private readonly Span<Dual> leaving;

    private StateCensoring(Span<Dual> rates, Span<int> order, Span<Dual> leaving)
    {
        this.rates = rates;
        this.order = order;
        this.leaving = leaving;
        for (int state = 0; state < order.Length; state++)
            order[state] = state;
    }

    /// <summary>Null if the chain has several closed classes. Without slopes, those of the result are zero.</summary>
    public static OccupancyWithSlopes? Solve(Chain chain, ReadOnlySpan<double> rates, ReadOnlySpan<double> slopes)
    {
        int states = chain.States;
        Span<Dual> matrix = states <= MostStatesOnStack ? stackalloc Dual[states * states] : new Dual[states * states];
        var censoring = new StateCensoring(matrix, stackalloc int[states], stackalloc Dual[states]);
        for (int k = 0; k < chain.Count; k++)
            censoring.Rate(chain.From[k], chain.To[k]) += new Dual(rates[k], slopes.IsEmpty ? 0 : slopes[k]);

        for (int last = states - 1; last > 0; last--)
        {
            if (!censoring.TryChoose(last))
                return null;
            censoring.Censor(last);
        }
        return censoring.PutBack();
    }

    private ref Dual Rate(int from, int to) => ref rates[from * order.Length + to];

    /// <summary>Brings a state that has a way to the others into the last place. If none has, they are apart.</summary>
    private bool TryChoose(int last)
    {
        for (int candidate = last; candidate >= 0; candidate--)
        {
            (order[candidate], order[last]) = (order[last], order[candidate]);
            leaving[last] = default;
            foreach (int to in order[..last])
                leaving[last] += Rate(order[last], to);
            if (leaving[last].Value > 0)
                return true;
        }
        return false;
    }

    private void Censor(int last)
    {
        int censored = order[last];
        foreach (int from in order[..last])
        {
            if (Rate(from, censored) == default)
                continue;

            var through = Rate(from, censored) / leaving[last];
            foreach (int to in order[..last])
                Rate(from, to) += through * Rate(censored, to);
        }
    }

    private OccupancyWithSlopes PutBack()
    {
        int states = order.Length;
        Span<Dual> shares = stackalloc Dual[states];
        shares[order[0]] = Dual.One;
        var total = Dual.One;
        for (int next = 1; next < states; next++)
        {
            int state = order[next];
            Dual entering = default;
            foreach (int from in order[..next])
                entering += shares[from] * Rate(from, state);
            shares[state] = entering / leaving[next];
            total += shares[state];
            if (total.Value < LargestTotal)
                continue;

            foreach (int known in order[..(next + 1)])
                shares[known] /= total;
            total = Dual.One;
        }

        var result = new OccupancyWithSlopes(new double[states], new double[states]);
        for (int state = 0; state < states; state++)
        {
            var share = shares[state] / total;
            result.Values[state] = share.Value;
            result.Slopes[state] = share.Slope;
        }
        return result;
    }

    /// <summary>A value and its derivative in c.</summary>
    private readonly record struct Dual(double Value, double Slope)
    {
        public static Dual One => new(1, 0);

        public static Dual operator +(Dual a, Dual b) => new(a.Value + b.Value, a.Slope + b.Slope);

        public static Dual operator *(Dual a, Dual b) => new(a.Value * b.Value, a.Slope * b.Value + a.Value * b.Slope);

        public static Dual operator /(Dual a, Dual b) =>
            new(a.Value / b.Value, (a.Slope - a.Value / b.Value * b.Slope) / b.Value);
    }
}
