using System.Collections.Immutable;
using System.Text;

namespace MarkovianRobots;

/// <summary>A robot's controller: a Markov chain whose rates depend on the field c, and some of whose transitions turn the robot.</summary>
public sealed class Motif
{
    private readonly ImmutableArray<string> states;
    private readonly ImmutableList<Transition> transitions;

    private Motif(ImmutableArray<string> states, ImmutableList<Transition> transitions) =>
        (this.states, this.transitions) = (states, transitions);

    /// <summary>The motif without states, from which others are built.</summary>
    public static Motif Empty { get; } = new([], []);

    /// <summary>The states in the order of their first mention, which is the order of every vector and matrix.</summary>
    public IReadOnlyList<string> States => states;

    /// <summary>The transitions in the order in which they were added.</summary>
    public IReadOnlyList<Transition> Transitions => transitions;

    /// <summary>
    /// The motif with the paper's matrices Q and M (without Dr), and states "1" to "n". Each entry off the diagonal becomes one
    /// transition with a mean-cosine turn, and M_ii − Q_ii becomes a uniform turn that keeps state i.
    /// </summary>
    /// <exception cref="StudyException">The matrices are no Markov chain. Conditions that depend on c are checked when a study is built.</exception>
    public static Motif FromMatrices(Formula[,] q, Formula[,] m) => MotifMatrices.Read(q, m);

    /// <summary>The diagonal of Q as the user gave it, to be checked against the columns over the field's range.</summary>
    internal Formula[]? GivenDiagonal { get; private init; }

    /// <summary>This motif with one more state. Needed only to fix the order of states, or for a state without transitions.</summary>
    public Motif State(string name)
    {
        name = StateName(name);
        if (states.Contains(name))
            return this;
        Limits.AtMost(states.Length + 1, Limits.States, "states", "Use a smaller motif.");
        return new(states.Add(name), transitions);
    }

    /// <summary>This motif with one more transition. Several may join the same two states, and a transition may keep its state.</summary>
    /// <param name="from">The state that it leaves.</param>
    /// <param name="to">The state that it enters.</param>
    /// <param name="rate">A number, a formula in c, or text.</param>
    /// <param name="turn">What it does to the heading; by default nothing.</param>
    public Motif Transition(string from, string to, Formula rate, Turn? turn = null) =>
        Add(new(StateName(from), StateName(to), rate, turn ?? Turn.None));

    /// <summary>This motif with one more transition, whose rate is a delegate of c. It must be pure and safe to call from many threads.</summary>
    /// <param name="from">The state that it leaves.</param>
    /// <param name="to">The state that it enters.</param>
    /// <param name="rate">The rate as a function of c.</param>
    /// <param name="turn">What it does to the heading; by default nothing.</param>
    /// <param name="bound">A value that the rate never exceeds; by default a quarter above the largest sample. Exceeding it is an error.</param>
    public Motif Transition(
        string from,
        string to,
        Func<double, double> rate,
        Turn? turn = null,
        double? bound = null
    ) =>
        Add(
            new(StateName(from), StateName(to), Formula.Of(rate, Symbols.c), turn ?? Turn.None)
            {
                Bound = bound is { } given ? Limits.Positive(given, "bound on a rate") : null,
            }
        );

    /// <summary>V(c): the share of time in each state in a flat field c.</summary>
    /// <exception cref="StudyException">The chain has several closed classes at this c.</exception>
    public double[] Occupancy(double c)
    {
        var chain = new Chain(this);
        return chain.Occupancy(chain.CheckedRates(c)) ?? throw Chain.NoOccupancy(c);
    }

    /// <summary>One line for each transition.</summary>
    public override string ToString() =>
        transitions.IsEmpty ? $"States {Words.List(states)}, no transitions" : string.Join('\n', transitions);

    internal static string StateName(string name)
    {
        if (
            string.IsNullOrWhiteSpace(name)
            || name.Length > 200
            || name.Any(char.IsControl)
            || name.EnumerateRunes().Any(rune => rune.Value is 0xFFFD or 0xFFFE or 0xFFFF)
        )
            throw new StudyException(
                "A state's name is empty, too long, or not plain text.",
                "Give each state a name of 1 to 200 printable characters."
            );
        return name.Trim().Normalize(NormalizationForm.FormC);
    }

    internal int IndexOf(string state, string? subject = null) =>
        states.IndexOf(state) is >= 0 and int index
            ? index
            : throw new StudyException(
                $"The motif has no state {Words.Quoted(state)}.",
                Words.Suggest(state, states),
                subject
            );

    internal Motif WithGivenDiagonal(Formula[] diagonal) => new(states, transitions) { GivenDiagonal = diagonal };

    internal Motif Add(Transition transition)
    {
        Limits.AtMost(transitions.Count + 1, Limits.Transitions, "transitions", "Use a smaller motif.");
        string subject = $"transition {transitions.Count}";
        foreach (
            string name in transition.Rate.Names.Concat(transition.Turn.Parameter.Names).Intersect(SpaceTime.Variables)
        )
            throw new StudyException(
                $"{Describe(transition)} depends on {name}.",
                "A robot senses only the field: write rates in c, and put x, y, z and t into the field.",
                subject
            );
        if (
            transition.Rate.Number is { } rate
            && !(rate >= -Rounding.Error(transition.Rate, [], []) && double.IsFinite(rate))
        )
            throw new StudyException(
                $"{Describe(transition)} is {rate.Text()}.",
                "Give a finite rate that is zero or above.",
                subject
            );
        return new(State(transition.From).State(transition.To).states, transitions.Add(transition))
        {
            GivenDiagonal = GivenDiagonal,
        };
    }

    internal static string Describe(Transition transition) => $"The rate of {transition.From} → {transition.To}";
}
