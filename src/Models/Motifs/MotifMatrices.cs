using System.Globalization;

namespace MarkovianRobots;

/// <summary>Turns the matrices Q and M into transitions, and checks that they are a Markov chain.</summary>
internal static class MotifMatrices
{
    private const string Convention = "In Q, entry (i, j) is minus the rate from j to i, and each column sums to zero.";
    private static readonly double[] Scattered = [1.37e-9, 2.11e-4, 0.317, 1.73, 41.9, 7.3e5];

    public static Motif Read(Formula[,] q, Formula[,] m)
    {
        int n = q.GetLength(0);
        if (n == 0 || q.GetLength(1) != n || m.GetLength(0) != n || m.GetLength(1) != n)
            throw new StudyException(
                $"Q is {n} × {q.GetLength(1)} and M is {m.GetLength(0)} × {m.GetLength(1)}.",
                "Give two square matrices of one size.",
                "Q"
            );
        var motif = Enumerable.Range(0, n).Aggregate(Motif.Empty, (built, i) => built.State(Name(i)));
        for (int j = 0; j < n; j++)
        {
            for (int i = 0; i < n; i++)
            {
                if (i == j ? Same(m[i, i], q[i, i]) : q[i, j].Is(0) && m[i, j].Is(0))
                    continue;
                var transition =
                    i == j
                        ? new Transition(Name(i), Name(i), m[i, i] - q[i, i], Turn.Uniform)
                        : Entry(i, j, q[i, j], m[i, j]);
                if (transition.Rate.Number < 0)
                    throw NegativeRate(transition, "");
                motif = motif.Add(transition);
            }
        }
        motif = motif.WithGivenDiagonal([.. Enumerable.Range(0, n).Select(i => q[i, i])]);
        if (q.Cast<Formula>().All(entry => entry.Number is not null))
            CheckColumns(motif, new(0, 0));
        return motif;
    }

    public static StudyException NegativeRate(Transition transition, string place) =>
        transition.From == transition.To
            ? new(
                $"The matrices are no Markov chain: M({transition.To}, {transition.To}) is below Q({transition.To}, {transition.To}){place}.",
                "Make each diagonal entry of M at least that of Q.",
                $"M {transition.To}"
            )
            : new(
                $"The matrices are no Markov chain: Q({transition.To}, {transition.From}) is positive{place}.",
                Convention,
                $"Q {transition.To}"
            );

    public static StudyException LargeMoment(string row, string column, string place) =>
        new(
            $"The matrices are no Markov chain: |M({row}, {column})| exceeds -Q({row}, {column}){place}.",
            "Off the diagonal, keep each entry of M between Q and -Q.",
            $"M {row}"
        );

    public static void CheckColumns(Motif motif, Interval range)
    {
        foreach (var (j, diagonal) in (motif.GivenDiagonal ?? []).Index())
        {
            Names.Require(diagonal, ["c"], $"Q({Name(j)}, {Name(j)})", $"Q {Name(j)}");
            var leaving = motif
                .Transitions.Where(transition => transition.From == Name(j) && transition.GivenMoment is not null)
                .Aggregate((Formula)0, (sum, transition) => sum + transition.Rate);
            var extremes = new Extremes(diagonal - leaving, "c");
            double scale = new Extremes(leaving, "c").Range([range], 1e-3).Magnitude;
            foreach (
                var worst in new[] { extremes.Largest([range], 1e-3), extremes.Smallest([range], 1e-3) }.Where(found =>
                    !(Math.Abs(found.Value) <= 1e-9 * scale)
                )
            )
            {
                throw new StudyException(
                    $"The matrices are no Markov chain: column {Name(j)} of Q sums to {worst.Value.Text(3)}{(range.Width > 0 ? $" at c = {worst.Point[0].Text(4)}" : "")}.",
                    Convention,
                    $"Q {Name(j)}"
                );
            }
        }
    }

    private static Transition Entry(int i, int j, Formula q, Formula m)
    {
        // Only when the two entries differ in shape is the mean cosine a quotient; the tiny floor settles 0/0 where the rate vanishes.
        var g =
            Same(m, q) ? 1
            : Same(m, -q) ? -1
            : m.Is(0) ? 0
            : q.Number is null ? Symbols.Max(-1, Symbols.Min(1, -m / Symbols.Max(-q, 1e-300)))
            : m / q;
        if (q.Number is <= 0 && (Math.Abs(m.Number ?? 0) > -q.Number * (1 + 1e-12) || q.Number == 0))
            throw LargeMoment(Name(i), Name(j), "");
        return new(
            Name(j),
            Name(i),
            -q,
            q.Number > 0
                ? Turn.None
                : Turn.MeanCosine(g.Number is { } value && Math.Abs(value) > 1 ? Math.Sign(value) : g)
        )
        {
            GivenMoment = -m,
        };
    }

    // Equal as text, or as numbers at scattered values of c, which also sees through -(a + b) against -a - b.
    private static bool Same(Formula a, Formula b)
    {
        if (a == b || (!a.Has(Operation.External) && a.ToString() == b.ToString()))
            return true;
        if (a.IsAbstract || b.IsAbstract || a.Names.Concat(b.Names).Any(name => name != "c"))
            return false;
        if (!(a - b).Nodes.All(node => node.Operation.ShowsInSamples()))
            return false;
        var tape = new Tape([a, b], "c");
        double[] pair = new double[2];
        return Scattered.All(c =>
        {
            tape.Evaluate([c], pair);
            return Math.Abs(pair[0] - pair[1]) <= 1e-14 * Math.Abs(pair[0]);
        });
    }

    private static string Name(int index) => (index + 1).ToString(CultureInfo.InvariantCulture);
}
