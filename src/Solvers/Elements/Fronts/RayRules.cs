namespace MarkovianRobots;

/// <summary>The coefficients along rays, and the work that following them has taken.</summary>
internal sealed class RayRules
{
    /// <summary>
    /// The empirical cost of one step of the tape, in the units of <see cref="Discretisation.Work"/>.
    /// </summary>
    private const double WorkPerSlot = 8;

    private readonly Chain chain;
    private readonly int axis;

    /// <summary>Each transition's rate, then each one's mean cosine, and then each state's speed.</summary>
    private readonly Tape tape;

    private readonly double[] values;
    private readonly double[] point;

    /// <summary>By [to][from] among the convoys, the transitions that lead from a member of one to the other.</summary>
    private readonly Flow[][][] flows;

    public RayRules(Problem problem)
    {
        Problem = problem;
        Study = problem.Equation.Study!;
        chain = Study.Chain;
        axis = problem.Axes[0];
        Axis = new(Study.Domain, axis);
        Convoys = Convoy.AllOf(Study);
        flows = Array.ConvertAll(Convoys, to => Array.ConvertAll(Convoys, from => FlowsBetween(to, from)));

        Formula[] formulas =
        [
            .. chain.Transitions.Select(transition => transition.Rate),
            .. chain.Transitions.Select(transition => transition.Turn.Parameter),
            .. Study.Coefficients.Speeds,
        ];
        tape = new(Array.ConvertAll(formulas, Study.Fields.InSpace), SpaceTime.Variables);
        values = new double[formulas.Length];
        point = Array.ConvertAll(problem.Points(0), row => row[0]);
    }

    public Problem Problem { get; }

    public Study Study { get; }

    public UnfoldedAxis Axis { get; }

    public Convoy[] Convoys { get; }

    public double FrameVelocity => Problem.Arena.Velocity[axis];

    public double Work { get; set; }

    /// <summary>The point of <see cref="SpaceTime"/> at a place on the axis. The next call overwrites it.</summary>
    public double[] PointAt(double place, double time)
    {
        point[axis] = place;
        point[SpaceTime.Time] = time;
        return point;
    }

    /// <summary>Sets the place and the time of which the members below speak.</summary>
    public void MoveTo(double place, double time)
    {
        tape.Evaluate(PointAt(place, time), values);
        Work += WorkPerSlot * tape.Slots;
    }

    public double Speed(Convoy convoy) => values[2 * chain.Count + convoy.Leader.State];

    /// <summary>The other convoys that a convoy's robots may join.</summary>
    public Convoy[] FedBy(Convoy from) =>
        Array.FindAll(Convoys, to => to.Index != from.Index && flows[to.Index][from.Index].Length > 0);

    /// <summary>Adds a multiple of the rates from one convoy's members to another's, by [to][from].</summary>
    public void AddRates(Convoy to, Convoy from, double factor, Span<double> matrix)
    {
        int columns = from.Members.Length;
        foreach (var (transition, target, source, agreement) in flows[to.Index][from.Index])
        {
            double share = (1 + agreement * values[chain.Count + transition]) / 2;
            matrix[target * columns + source] += factor * share * Math.Max(0, values[transition]);
        }
        for (int member = 0; to.Index == from.Index && member < columns; member++)
            matrix[member * columns + member] -= factor * Leaving(from.Members[member].State);
    }

    private double Leaving(int state)
    {
        double sum = 0;
        for (int transition = 0; transition < chain.Count; transition++)
            sum += chain.From[transition] == state ? Math.Max(0, values[transition]) : 0;
        return sum;
    }

    private Flow[] FlowsBetween(Convoy to, Convoy from)
    {
        List<Flow> found = [];
        foreach (var (source, member) in from.Members.Index())
        {
            foreach (var (target, reached) in to.Members.Index())
            {
                int agreement = member.Heading * reached.Heading;
                bool Leads(int transition) =>
                    chain.From[transition] == member.State
                    && chain.To[transition] == reached.State
                    && !chain.Transitions[transition].Turn.Parameter.Is(-agreement);
                var transitions = Enumerable.Range(0, chain.Count).Where(Leads);
                found.AddRange(transitions.Select(transition => new Flow(transition, target, source, agreement)));
            }
        }
        return [.. found];
    }

    /// <summary>A transition between two members, whose headings agree (1) or are opposite (−1).</summary>
    private readonly record struct Flow(int Transition, int Target, int Source, int Agreement);
}
