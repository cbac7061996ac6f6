namespace MarkovianRobots;

/// <summary>What all paths of a problem share.</summary>
internal sealed class PathRules
{
    /// <summary>As the most turns, this follows every robot to the end.</summary>
    public const int AllTurns = int.MaxValue;

    /// <summary>The paths that may share their waits: a bundle of the widest lanes.</summary>
    public const int Team = Lanes.Widest;

    /// <param name="problem">A problem that these rules <see cref="Serve"/>, unless they follow all turns.</param>
    /// <param name="mostTurns">Robots are followed until they turn more often than this.</param>
    /// <param name="forwardPower">The <see cref="ForwardPower"/>; zero follows every turn in full.</param>
    public PathRules(Problem problem, int mostTurns, int forwardPower = 0)
    {
        var study = problem.Equation.Study!;
        var coefficients = study.Coefficients;
        Problem = problem;
        MostTurns = mostTurns;
        ForwardPower = forwardPower;
        FollowsAll = mostTurns == AllTurns;
        FindsExits = problem.Question == Question.Exit;
        Chain = study.Chain;
        Dimension = study.Dimension;
        Diffusivity = coefficients.Diffusivity;
        Varies = study.Composed.Length > 0;
        SpeedsVary = coefficients.SpeedsVary;
        RotationVaries = coefficients.RotationVaries;
        MayJump =
            Array.Exists(study.Composed, formula => formula.MayJump)
            || study.Domain.Axes.Any(axis => problem.Seam(axis).Jump > MeshPlan.SeamJump);
        HeadingNoises = coefficients.RotationalDiffusivities.All(rotation => rotation.Is(0)) ? 0 : Dimension - 1;
        Axes = [.. study.Domain.Axes.Select(axis => new UnfoldedAxis(study.Domain, axis))];
        AbsorbingAxes = [.. study.Domain.Axes.Where(study.Domain.AbsorbsAlong)];
        DiffusesOut = Diffusivity > 0 && AbsorbingAxes.Length > 0;
        KickedAxes = Diffusivity > 0 ? [.. problem.Axes.Except(AbsorbingAxes)] : [];
        Turns = Array.ConvertAll(Chain.Transitions, transition => !transition.Turn.IsNone);
        Angles = Array.ConvertAll(Chain.Transitions, transition => new TurnAngles(transition.Turn, Dimension));

        Formula[][] groups =
        [
            Array.ConvertAll(Chain.Transitions, transition => transition.Rate),
            Array.ConvertAll(Chain.Transitions, transition => transition.Turn.Parameter),
            coefficients.Speeds,
            coefficients.RotationalDiffusivities,
        ];
        Formula[] formulas = [.. groups.SelectMany(group => group).Select(study.Fields.InSpace)];
        Tape = new(formulas, SpaceTime.Variables);
        bool IsSensed(int axis) => Array.Exists(formulas, formula => formula.DependsOn(SpaceTime.AxisNames[axis]));
        SensedAxes = [.. study.Domain.Axes.Where(IsSensed)];

        int firstSpeed = 2 * Chain.Count;
        RateSlots = Tape.Outputs[..Chain.Count];
        TurnSlots = Tape.Outputs[Chain.Count..firstSpeed];
        SpeedSlots = Tape.Outputs[firstSpeed..^Chain.States];
        RotationSlots = Tape.Outputs[^Chain.States..];
    }

    public Problem Problem { get; }

    public int MostTurns { get; }

    public bool FollowsAll { get; }

    /// <summary>
    /// Whether paths end when they leave or are captured, and give <see cref="ExitTotals"/>, not bins.
    /// </summary>
    public bool FindsExits { get; }

    /// <summary>
    /// Whether each <see cref="Team"/> has one first state and one row of waits. Its paths then turn at about the same
    /// times, which keeps all lanes busy. If they head for different bins, the scatter hardly grows.
    /// </summary>
    public bool SharesWaits { get; init; }

    /// <summary>
    /// The m in ((1 + cos θ)/2)^m, which is the share of the robots that turn by θ that is followed. Those that turn
    /// sharply fall behind the front, and can be left to a grid.
    /// </summary>
    public int ForwardPower { get; }

    /// <summary>For a start from a density: by the arena's axis, where robots start.</summary>
    public Interval[]? Support { get; init; }

    public Chain Chain { get; }

    public int Dimension { get; }

    public double Diffusivity { get; }

    /// <summary>Whether any coefficient depends on the place or the time.</summary>
    public bool Varies { get; }

    public bool SpeedsVary { get; }

    public bool RotationVaries { get; }

    public bool MayJump { get; }

    /// <summary>The Brownian motions that turn the heading.</summary>
    public int HeadingNoises { get; }

    /// <summary>Those, and the ones that move the robot.</summary>
    public int Noises => HeadingNoises + KickedAxes.Length;

    /// <summary>Whether D0 can carry a robot through a wall.</summary>
    public bool DiffusesOut { get; }

    /// <summary>Whether a path depends on its steps.</summary>
    public bool NeedsSteps => Varies || Noises > 0 || DiffusesOut;

    public UnfoldedAxis[] Axes { get; }

    /// <summary>Without D0, leaving one out makes its walls reflect.</summary>
    public int[] AbsorbingAxes { get; init; }

    /// <summary>The axes along which D0 acts once a step. Along the absorbing ones it acts in each flight.</summary>
    public int[] KickedAxes { get; }

    /// <summary>The axes on which some coefficient depends.</summary>
    public int[] SensedAxes { get; }

    /// <summary>Whether each transition counts as a turn.</summary>
    public bool[] Turns { get; }

    /// <summary>By transition.</summary>
    public TurnAngles[] Angles { get; }

    /// <summary>Gives all coefficients at a point in the field's frame.</summary>
    public Tape Tape { get; }

    /// <summary>By transition: the <see cref="Tape"/>'s slot for its rate.</summary>
    public int[] RateSlots { get; }

    /// <summary>By transition: the slot for its turn's parameter.</summary>
    public int[] TurnSlots { get; }

    /// <summary>By state: the slot for its speed.</summary>
    public int[] SpeedSlots { get; }

    /// <summary>By state: the slot for its Dr.</summary>
    public int[] RotationSlots { get; }

    /// <summary>
    /// Whether paths can take the first turns from a grid. That needs a point start, and no D0 beside an absorbing
    /// wall: a flight does not know when D0 takes it out, and so what weight it has left.
    /// </summary>
    public static bool Serve(Problem problem) =>
        problem.Start.Point is not null
        && !(problem.Arena.Domain.Absorbs && problem.Equation.Study!.Coefficients.Diffusivity > 0);

    /// <summary>
    /// The weights c_j, by j, for which the followed share of any turn has the moment Σ c_j·g_j of some order.
    /// </summary>
    public double[] MomentOfShare(int order)
    {
        var weights = new double[order + ForwardPower + 1];
        weights[order] = 1;
        for (int power = 0; power < ForwardPower; power++)
        {
            // cos θ times a harmonic of the order l is a mean of those of the orders l + 1 and l − 1.
            double[] product = Array.ConvertAll(weights, weight => weight / 2);
            for (int l = 0; l <= order + power; l++)
            {
                double upwards = Dimension == 3 ? (l + 1.0) / (2 * l + 1) : 0.5;
                product[l + 1] += upwards * weights[l] / 2;
                product[Math.Abs(l - 1)] += (1 - upwards) * weights[l] / 2;
            }
            weights = product;
        }
        return weights;
    }
}
