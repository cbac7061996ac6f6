using System.Collections.Immutable;
using System.Text;

namespace MarkovianRobots;

/// <summary>
/// A robot's controller: a Markov chain whose rates depend on the fields, and some of whose transitions turn the
/// robot. Immutable: each method that adds to it returns a new motif.
/// </summary>
/// <example>
/// <code>
/// var runAndTumble = Motif.Empty
///     .Transition("run", "tumble", 1 + 4 * c)
///     .Transition("tumble", "run", 10, Turn.Uniform);
/// Console.WriteLine(string.Join(", ", runAndTumble.Occupancy(c: 0.5)));
/// </code>
/// </example>
public sealed class Motif
{
    private const int LongestName = 200;

    private readonly ImmutableArray<string> states;
    private readonly ImmutableList<Transition> transitions;

    private Motif(ImmutableArray<string> states, ImmutableList<Transition> transitions)
    {
        this.states = states;
        this.transitions = transitions;
    }

    /// <summary>The motif without states, from which others are built.</summary>
    public static Motif Empty { get; } = new([], []);

    /// <summary>The states in the order of their first mention, which is that of every vector and matrix.</summary>
    public IReadOnlyList<string> States => states;

    /// <summary>The transitions in the order in which they were added.</summary>
    public IReadOnlyList<Transition> Transitions => transitions;

    /// <summary>The diagonal of Q as given, to be checked against the columns over the field's range.</summary>
    internal Formula[]? GivenDiagonal { get; private init; }

    /// <summary>
    /// Builds a motif from the paper's matrices. Each entry off the diagonal becomes one transition with a mean-cosine
    /// turn, and M_ii − Q_ii becomes a uniform turn that keeps state i.
    /// </summary>
    /// <param name="q">Q, per unit time: entry (i, j) is minus the rate from j to i, and columns sum to zero.</param>
    /// <param name="m">M, of the same size and without Dr: off the diagonal, Q times the turn's mean cosine.</param>
    /// <returns>The motif, with the states "1" to "n".</returns>
    /// <exception cref="StudyException">
    /// The matrices are no Markov chain. Conditions that depend on c are checked when a study is built.
    /// </exception>
    public static Motif FromMatrices(Formula[,] q, Formula[,] m) => MotifMatrices.Read(q, m);

    /// <summary>Adds a state. Needed only to fix the order of states, or for a state without transitions.</summary>
    /// <param name="name">1 to 200 printable characters. Spaces at its ends are dropped.</param>
    /// <returns>The motif with that state last; this motif, if it has the state already.</returns>
    /// <exception cref="StudyException">The name is not valid, or there would be more than 200 states.</exception>
    public Motif State(string name)
    {
        name = StateName(name);
        if (states.Contains(name))
            return this;

        Limits.AtMost(states.Length + 1, Limits.States, "states", "Use a smaller motif.");
        return new(states.Add(name), transitions);
    }

    /// <summary>Adds a transition, and its states if they are new. Several may join the same two states.</summary>
    /// <param name="from">The state that it leaves.</param>
    /// <param name="to">The state that it enters, which may be the same.</param>
    /// <param name="rate">Per unit time, zero or above: a number, a formula in the fields, or text.</param>
    /// <param name="turn">What it does to the heading; by default nothing.</param>
    /// <returns>The motif with that transition last.</returns>
    /// <exception cref="StudyException">
    /// A name is not valid, the rate is a negative number or depends on x, y, z or t, or there would be more than 200
    /// states or 20,000 transitions.
    /// </exception>
    public Motif Transition(string from, string to, Formula rate, Turn? turn = null) =>
        Add(new(StateName(from), StateName(to), rate, turn ?? Turn.None));

    /// <summary>Adds a transition whose rate is a delegate.</summary>
    /// <param name="from">The state that it leaves.</param>
    /// <param name="to">The state that it enters, which may be the same.</param>
    /// <param name="rate">
    /// The rate per unit time as a function of c, zero or above. It must be pure, and safe to call from many threads.
    /// </param>
    /// <param name="turn">What it does to the heading; by default nothing.</param>
    /// <param name="bound">
    /// A rate above zero that is never exceeded; by default a quarter above the largest sample. A study or a
    /// simulation that finds it exceeded throws.
    /// </param>
    /// <returns>The motif with that transition last.</returns>
    /// <exception cref="StudyException">A name or the bound is not valid, or the motif would be too large.</exception>
    public Motif Transition(string from, string to, Func<double, double> rate, Turn? turn = null, double? bound = null)
    {
        var transition = new Transition(StateName(from), StateName(to), Formula.Of(rate, Symbols.c), turn ?? Turn.None)
        {
            Bound = bound is { } given ? Limits.Positive(given, "bound on a rate") : null,
        };
        return Add(transition);
    }

    /// <summary>Gives V(c), the share of time in each state in a flat field.</summary>
    /// <param name="c">The value of the field: any at which every rate is finite and zero or above.</param>
    /// <returns>One share for each of <see cref="States"/>. They sum to one.</returns>
    /// <exception cref="StudyException">A rate is not valid at this c, or there are several closed classes.</exception>
    public double[] Occupancy(double c) => Occupancy((FieldSet.UsualName, c));

    /// <summary>Gives V where named fields are flat: <c>Occupancy(("food", 0.5), ("light", 1))</c>.</summary>
    /// <param name="fields">Each field's name, and a value at which every rate is finite and zero or above.</param>
    /// <returns>One share for each of <see cref="States"/>. They sum to one.</returns>
    /// <exception cref="StudyException">
    /// A field has no value, a rate is not valid there, or there are several closed classes.
    /// </exception>
    public double[] Occupancy(params (string Name, double Value)[] fields)
    {
        var chain = new Chain(this, FieldSet.CheckedNames(fields.Select(each => each.Name)));
        double[] values = [.. fields.Select(each => each.Value)];
        return chain.Occupancy(chain.CheckedRates(values)) ?? throw chain.NoOccupancy(values);
    }

    /// <summary>Describes the motif.</summary>
    /// <returns>One line for each transition.</returns>
    public override string ToString() =>
        transitions.IsEmpty ? $"States {Words.List(states)}, no transitions" : string.Join('\n', transitions);

    /// <summary>A name in its one spelling, so that names which look alike are alike.</summary>
    internal static string StateName(string name)
    {
        if (string.IsNullOrWhiteSpace(name) || name.Length > LongestName || !IsPlainText(name))
        {
            throw new StudyException(
                "A state's name is empty, too long, or not plain text.",
                $"Give each state a name of 1 to {LongestName} printable characters."
            );
        }
        return name.Trim().Normalize(NormalizationForm.FormC);
    }

    /// <summary>"The rate of run → rest", to begin a message.</summary>
    internal static string Describe(Transition transition) => $"The rate of {transition.Arrow}";

    internal int IndexOf(string state, string? subject = null)
    {
        int index = states.IndexOf(state);
        if (index >= 0)
            return index;
        throw new StudyException(
            $"The motif has no state {Words.Quoted(state)}.",
            Words.Suggest(state, states),
            subject
        );
    }

    internal Motif WithGivenDiagonal(Formula[] diagonal) => new(states, transitions) { GivenDiagonal = diagonal };

    internal Motif Add(Transition transition)
    {
        Limits.AtMost(transitions.Count + 1, Limits.Transitions, "transitions", "Use a smaller motif.");
        Check(transition, MarkovianRobots.Transition.Key(transitions.Count));
        var allStates = State(transition.From).State(transition.To).states;
        return new(allStates, transitions.Add(transition)) { GivenDiagonal = GivenDiagonal };
    }

    private static void Check(Transition transition, string key)
    {
        var names = transition.Rate.Names.Concat(transition.Turn.Parameter.Names);
        if (names.FirstOrDefault(SpaceTime.Variables.Contains) is { } coordinate)
        {
            throw new StudyException(
                $"{Describe(transition)} depends on {coordinate}.",
                "A robot senses only the field: write rates in c, and put x, y, z and t into the field.",
                key
            );
        }
        if (transition.Rate.Number is not { } rate)
            return;

        bool isValid = double.IsFinite(rate) && rate >= -Rounding.Error(transition.Rate, [], []);
        if (!isValid)
        {
            string cause = $"{Describe(transition)} is {rate.Text()}.";
            throw new StudyException(cause, "Give a finite rate that is zero or above.", key);
        }
    }

    // U+FFFD stands for broken text, and XML cannot hold the two code points after it.
    internal static bool IsPlainText(string name) =>
        !name.Any(char.IsControl) && !name.EnumerateRunes().Any(rune => rune.Value is 0xFFFD or 0xFFFE or 0xFFFF);
}
