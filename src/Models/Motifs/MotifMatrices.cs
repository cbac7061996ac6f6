using System.Globalization;

namespace MarkovianRobots;

/// <summary>
/// Turns the matrices Q and M into transitions, and checks that they are a Markov chain. A transition from j to i of
/// rate k and mean cosine g has Q(i, j) = −k and M(i, j) = −k·g. See docs/theory.md.
/// </summary>
internal static class MotifMatrices
{
    private const string NoChain = "The matrices are no Markov chain";
    private const string Convention = "In Q, entry (i, j) is minus the rate from j to i, and each column sums to zero.";

    /// <summary>A column may miss zero by this share of its rates.</summary>
    private const double ColumnSlack = 1e-9;

    /// <summary>That check needs only the size of the extremes.</summary>
    private const double SearchPrecision = 1e-3;

    /// <summary>|M| may round this share above −Q.</summary>
    private const double MomentSlack = 1e-12;

    /// <summary>Two values that differ by less than this share are one, rounded differently.</summary>
    private const double SameValue = 1e-14;

    /// <summary>A floor under a rate, which settles 0/0 in the mean cosine where the rate vanishes.</summary>
    private const double TinyRate = 1e-300;

    /// <summary>Values of all sizes, at which different formulas are unlikely to agree.</summary>
    private static readonly double[] Probes = [1.37e-9, 2.11e-4, 0.317, 1.73, 41.9, 7.3e5];

    public static Motif Read(Formula[,] q, Formula[,] m)
    {
        int states = CommonSize(q, m);
        var motif = Motif.Empty;
        for (int state = 0; state < states; state++)
            motif = motif.State(Name(state));

        for (int from = 0; from < states; from++)
        {
            for (int to = 0; to < states; to++)
            {
                if (TransitionOf(from, to, q[to, from], m[to, from]) is not { } transition)
                    continue;
                if (transition.Rate.Number < 0)
                    throw NegativeRate(transition, "");
                motif = motif.Add(transition);
            }
        }

        motif = motif.WithGivenDiagonal([.. Enumerable.Range(0, states).Select(state => q[state, state])]);
        if (q.Cast<Formula>().All(entry => entry.Number is not null))
            CheckColumns(motif, [], []);
        return motif;
    }

    public static StudyException NegativeRate(Transition transition, string place)
    {
        string row = transition.To;
        string entry = $"({row}, {transition.From})";
        if (transition.From != transition.To)
            return new($"{NoChain}: Q{entry} is positive{place}.", Convention, $"Q {row}");

        const string Remedy = "Make each diagonal entry of M at least that of Q.";
        return new($"{NoChain}: M{entry} is below Q{entry}{place}.", Remedy, $"M {row}");
    }

    public static StudyException LargeMoment(string row, string column, string place) =>
        new(
            $"{NoChain}: |M({row}, {column})| exceeds -Q({row}, {column}){place}.",
            "Off the diagonal, keep each entry of M between Q and -Q.",
            $"M {row}"
        );

    /// <summary>Checks that each column of Q sums to zero over a box, if the motif came from matrices.</summary>
    /// <param name="motif">The motif.</param>
    /// <param name="variables">The box's variables.</param>
    /// <param name="box">The range of each.</param>
    /// <param name="inVariables">Writes a formula in them; by default it already is.</param>
    public static void CheckColumns(
        Motif motif,
        string[] variables,
        Interval[] box,
        Func<Formula, Formula>? inVariables = null
    )
    {
        foreach (var (state, diagonal) in (motif.GivenDiagonal ?? []).Index())
        {
            string column = Name(state);
            var leaving = motif
                .Transitions.Where(transition => transition.From == column && transition.GivenMoment is not null)
                .Aggregate((Formula)0, (sum, transition) => sum + transition.Rate);
            inVariables ??= formula => formula;
            CheckColumn(column, inVariables(diagonal), inVariables(leaving), new(variables, box));
        }
    }

    private static int CommonSize(Formula[,] q, Formula[,] m)
    {
        int size = q.GetLength(0);
        if (size > 0 && q.GetLength(1) == size && m.GetLength(0) == size && m.GetLength(1) == size)
            return size;
        throw new StudyException(
            $"Q is {size} × {q.GetLength(1)} and M is {m.GetLength(0)} × {m.GetLength(1)}.",
            "Give two square matrices of one size.",
            "Q"
        );
    }

    private static void CheckColumn(string column, Formula diagonal, Formula leaving, VariableBox box)
    {
        string key = $"Q {column}";
        Names.Require(diagonal, box.Variables, $"Q({column}, {column})", key);
        double scale = new Extremes(leaving, box.Variables).Range(box.Ranges, SearchPrecision).Magnitude;

        var sums = new Extremes(diagonal - leaving, box.Variables);
        Extreme[] extremes = [sums.Largest(box.Ranges, SearchPrecision), sums.Smallest(box.Ranges, SearchPrecision)];
        foreach (var sum in extremes)
        {
            if (Math.Abs(sum.Value) <= ColumnSlack * scale)
                continue;

            int[] varying = [.. Enumerable.Range(0, box.Ranges.Length).Where(axis => box[axis].Width > 0)];
            var coordinates = varying.Select(axis => $"{box.Variables[axis]} = {sum.Point[axis].Text(4)}");
            string place = varying.Length > 0 ? $" at {string.Join(", ", coordinates)}" : "";
            string cause = $"{NoChain}: column {column} of Q sums to {sum.Value.Text(3)}{place}.";
            throw new StudyException(cause, Convention, key);
        }
    }

    /// <summary>The transition that two matching entries stand for; null if there is none.</summary>
    private static Transition? TransitionOf(int from, int to, Formula q, Formula m)
    {
        if (from == to)
            return AreSame(m, q) ? null : new(Name(from), Name(to), m - q, Turn.Uniform);
        if (q.Is(0) && m.Is(0))
            return null;

        if (q.Number is <= 0 and double entry && (entry == 0 || Math.Abs(m.Number ?? 0) > -entry * (1 + MomentSlack)))
            throw LargeMoment(Name(to), Name(from), "");

        // The caller refuses a positive entry of Q, so its turn does not matter.
        var turn = q.Number > 0 ? Turn.None : Turn.MeanCosine(MeanCosine(q, m));
        return new(Name(from), Name(to), -q, turn) { GivenMoment = -m };
    }

    // Only when the two entries differ in shape is the mean cosine a quotient.
    private static Formula MeanCosine(Formula q, Formula m)
    {
        if (AreSame(m, q))
            return 1;
        if (AreSame(m, -q))
            return -1;
        if (m.Is(0))
            return 0;
        if (q.Number is null)
            return Symbols.Max(-1, Symbols.Min(1, -m / Symbols.Max(-q, TinyRate)));

        var quotient = m / q;
        return quotient.Number is { } value && Math.Abs(value) > 1 ? Math.Sign(value) : quotient;
    }

    // Equal as text, or as numbers at scattered values of their names, which also sees through -(a + b) against -a - b.
    private static bool AreSame(Formula a, Formula b)
    {
        if (a == b || (!a.Has(Operation.External) && a.ToString() == b.ToString()))
            return true;
        if (a.IsAbstract || b.IsAbstract || !(a - b).Nodes.All(node => node.Operation.ShowsInSamples()))
            return false;

        // Each further name takes the probes in another order.
        string[] names = [.. a.Names.Union(b.Names)];
        double[] PointOf(int probe) => [.. names.Select((_, i) => (1 + i) * Probes[(probe + i) % Probes.Length])];
        var tape = new Tape([a, b], names);
        var values = new double[2];
        return Enumerable
            .Range(0, Probes.Length)
            .All(probe =>
            {
                tape.Evaluate(PointOf(probe), values);
                return Math.Abs(values[0] - values[1]) <= SameValue * Math.Abs(values[0]);
            });
    }

    private static string Name(int state) => (state + 1).ToString(CultureInfo.InvariantCulture);
}
