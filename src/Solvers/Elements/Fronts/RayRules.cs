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

    /// <summary>Room for the rates to another convoy and back, and for each state's total rate.</summary>
    private readonly double[] leaving;
    private readonly double[] returning;
    private readonly double[] totalRates;

    public RayRules(Problem problem, Wake? wake = null)
    {
        Wake = wake;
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
        int largest = Convoys.Max(convoy => convoy.Members.Length);
        leaving = new double[largest * largest];
        returning = new double[largest * largest];
        totalRates = new double[chain.States];
        point = Array.ConvertAll(problem.Points(0), row => row[0]);
    }

    public Problem Problem { get; }

    public Study Study { get; }

    public Wake? Wake { get; }

    public UnfoldedAxis Axis { get; }

    public Convoy[] Convoys { get; }

    public double FrameVelocity => Problem.Arena.Velocity[axis];

    public double Work { get; set; }

    /// <summary>
    /// Whether every convoy keeps its direction in the field's frame. Where robots lock on, rays would stand.
    /// </summary>
    public static bool Serve(Problem problem)
    {
        var study = problem.Equation.Study!;
        double frameSpeed = Math.Abs(problem.Arena.Velocity[problem.Axes[0]]);
        bool MayLockOn(Interval speeds) =>
            speeds.High >= frameSpeed && (study.Dimension > 1 || speeds.Low <= frameSpeed);
        var varying = study.Until(problem.Horizon).Speeds.Where((_, state) => study.Coefficients.Speeds[state].Varies);
        return frameSpeed == 0 || !varying.Any(MayLockOn);
    }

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
    public void AddRates(Convoy to, Convoy from, double factor, Span<double> matrix, int stride)
    {
        foreach (var (transition, target, source, agreement) in flows[to.Index][from.Index])
        {
            double share = Study.Dimension > 1 ? 1 : (1 + agreement * values[chain.Count + transition]) / 2;
            matrix[target * stride + source] += factor * share * Math.Max(0, values[transition]);
        }
    }

    /// <summary>Adds a multiple of the matrix by which a ray's weights change, by [to][from].</summary>
    public void AddChanges(Ray ray, double factor, Span<double> matrix)
    {
        Array.Clear(totalRates);
        for (int transition = 0; transition < chain.Count; transition++)
            totalRates[chain.From[transition]] += Math.Max(0, values[transition]);

        var members = ray.Convoy.Members;
        int stride = ray.Weights.Length;
        for (int first = 0; first < stride; first += members.Length)
        {
            var block = matrix[(first * stride + first)..];
            AddRates(ray.Convoy, ray.Convoy, factor, block, stride);
            for (int member = 0; member < members.Length; member++)
                block[member * stride + member] -= factor * totalRates[members[member].State];
        }
        foreach (var detour in ray.IsOfWake ? Wake!.DetoursOf(ray.Convoy) : [])
            AddReturns(ray.Convoy, detour, factor, matrix[members.Length..], stride);
    }

    /// <summary>Adds a multiple of one convoy's term in the K of a <see cref="MarkovianRobots.Wake"/>.</summary>
    private void AddReturns(Convoy own, Convoy detour, double factor, Span<double> matrix, int stride)
    {
        int size = own.Members.Length;
        int detourSize = detour.Members.Length;
        Array.Clear(leaving);
        Array.Clear(returning);
        AddRates(detour, own, factor * Wake!.SourceFactor(own, Speed(own), detour, Speed(detour)), leaving, size);
        AddRates(own, detour, 1, returning, detourSize);
        for (int entry = 0; entry < size * detourSize; entry++)
        {
            var (to, via) = Math.DivRem(entry, detourSize);
            if (returning[entry] != 0)
                Vectors.AddScaled(matrix.Slice(to * stride, size), returning[entry], leaving.AsSpan(via * size, size));
        }
    }

    private Flow[] FlowsBetween(Convoy to, Convoy from)
    {
        List<Flow> found = [];
        foreach (var (source, member) in from.Members.Index())
        {
            foreach (var (target, reached) in to.Members.Index())
            {
                int agreement = member.Heading * reached.Heading;
                var transitions = member.LeadsBy(Study, reached);
                found.AddRange(transitions.Select(transition => new Flow(transition, target, source, agreement)));
            }
        }
        return [.. found];
    }

    /// <summary>A transition between two members, whose headings agree (1) or are opposite (−1).</summary>
    private readonly record struct Flow(int Transition, int Target, int Source, int Agreement);
}
