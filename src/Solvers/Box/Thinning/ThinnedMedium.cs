namespace MarkovianRobots;

/// <summary>
/// A family of stationary problems that differ only in the width Λ of the layer at a jump. Grids can resolve its wide
/// members, and the problem itself is the one with Λ = <see cref="OwnWidth"/>.
/// </summary>
/// <remarks>
/// Dividing all rates and Dr by a factor, and multiplying D0 by it, only stretches a planar layer without flux. The
/// occupancies stay as they are, and so does the ratio of the densities on the two sides, even if each side has a
/// factor of its own. What changes, such as the layer's mass and the effect of its curvature, is a power series in Λ.
/// </remarks>
internal sealed class ThinnedMedium
{
    // The jump's layer is left as it is if no more than so many fit along the arena. Empirical.
    private const double MostLayersInPlane = 128;
    private const double MostLayersInSpace = 30;

    /// <summary>
    /// A layer may reach at most this many times its width. A longer one would fill the arena on every grid, and
    /// those would agree on a wrong answer. Empirical.
    /// </summary>
    private const double MostReach = 50;

    /// <summary>Below this share of a speed's highest value, the <see cref="Scales"/> overstate a run.</summary>
    private const double LeastShareOfSpeed = 0.01;

    private readonly Problem problem;
    private readonly Study study;

    /// <summary>What the factor gains for each length by which Λ exceeds <see cref="OwnWidth"/>.</summary>
    private readonly Formula perLength;

    private ThinnedMedium(Problem problem, Study study, double ownWidth, Formula perLength)
    {
        this.problem = problem;
        this.study = study;
        this.perLength = perLength;
        OwnWidth = ownWidth;
    }

    /// <summary>The width of the problem's own layer, on the side where it is thinner.</summary>
    public double OwnWidth { get; }

    /// <summary>The family; null unless the problem has a loose jump with a thin layer, which can be widened.</summary>
    public static ThinnedMedium? For(Problem problem)
    {
        bool isStationaryBox = problem is { Question: Question.Stationary, Arena.Travels: false };
        if (!isStationaryBox || !StaircaseSearch.Serves(problem) || !problem.Features.HasLooseJumps)
            return null;

        double mostLayers = problem.Axes.Length == 2 ? MostLayersInPlane : MostLayersInSpace;
        var equation = (StudyEquation)problem.Equation;
        if (!BoxAxisPlan.HasLayers(problem) || problem.Bins.Size.Min() <= mostLayers * LocalLayer(problem))
            return null;

        bool mayStall = equation.Diagnosis.Exposure.Speeds.Any(speed => speed.Low < LeastShareOfSpeed * speed.High);
        if (mayStall && equation.Study.Coefficients.Diffusivity == 0)
            return null;

        // One factor for the whole arena keeps the ratios of the conductances, and every layer's width in cells.
        double layer = problem.Scales.JumpLayer;
        var medium = WithOneThickSide(problem, equation) ?? new(problem, equation.Study, layer, 1 / layer);
        return LayerReach.IsWithin(equation, MostReach / medium.perLength) ? medium : null;
    }

    /// <summary>The member whose layer has a width.</summary>
    public Problem WithWidth(double width)
    {
        var robot = study.Robot;
        Formula stretch = 1 + (width - OwnWidth) * perLength;
        var motif = robot.Motif.States.Aggregate(Motif.Empty, (partial, state) => partial.State(state));
        foreach (var transition in robot.Motif.Transitions)
            motif = motif.Transition(transition.From, transition.To, transition.Rate / stretch, transition.Turn);

        PerState ByState(IEnumerable<Formula> values) => PerState.Of([.. motif.States.Zip(values)]);
        var rotations = robot.RotationalDiffusivities.Select(rotation => rotation.Is(0) ? 0 : rotation / stretch);
        Formula diffusivity = robot.Diffusivity.Is(0) ? 0 : robot.Diffusivity * stretch;
        var thinned = new Robot(motif, ByState(robot.Speeds), diffusivity, ByState(rotations));
        return problem.Thinned(new StudyEquation(new(thinned, study.Arena), Method.Master));
    }

    /// <summary>The scales pair the lowest speed with the highest rate, though these may never meet.</summary>
    private static double LocalLayer(Problem problem)
    {
        var study = problem.Equation.Study!;
        double shortestRun = MasterScales.ShortestRunIn(study, study.Domain.Extent(0));
        return Math.Max(problem.Scales.JumpLayer, double.IsFinite(shortestRun) ? shortestRun : 0);
    }

    /// <summary>
    /// Between two uniform media no current flows, so each may have a factor of its own, but for D0, which cannot vary.
    /// Null unless one has runs that all grids resolve: otherwise its layer's width in cells, and with that the grid's
    /// error, would change from level to level in a way that no polynomial follows.
    /// </summary>
    private static ThinnedMedium? WithOneThickSide(Problem problem, StudyEquation equation)
    {
        var study = equation.Study;
        if (study.Coefficients.Diffusivity > 0 || !HasTwoMedia(study))
            return null;

        Formula perLength = EventsPerLength(study);
        var tape = new Tape([study.Fields.InSpace(perLength)], SpaceTime.Variables);
        var extent = study.Domain.Extent(0);
        double[] values = new double[LayerReach.Points];
        for (int point = 0; point < values.Length; point++)
            tape.Evaluate(SpaceTime.ScatteredPoint(extent, point), values.AsSpan(point, 1));

        double length = problem.Bins.Size.Min();
        bool seesThickSide = values.Max() * length > MostLayersInSpace;
        bool hasResolvedSide = values.Min() * length <= MostLayersInSpace;
        return seesThickSide && hasResolvedSide ? new(problem, study, 1 / values.Max(), perLength) : null;
    }

    /// <summary>Whether every coefficient depends on the place only through one and the same step.</summary>
    private static bool HasTwoMedia(Study study)
    {
        HashSet<Formula> steps = [];
        HashSet<Formula> seen = [];
        bool IsUniformButForSteps(Formula formula)
        {
            if (!seen.Add(formula))
                return true;
            if (formula.Operation != Operation.Variable && Array.TrueForAll(formula.Arguments, IsUniformButForSteps))
                return true;

            seen.Remove(formula);
            if (formula.Operation is not (Operation.Step or Operation.Sign))
                return false;
            steps.Add(formula);
            return true;
        }

        // A sign has a third value, over a whole region if its argument can rest at zero.
        static bool HasTwoValues(Formula step) =>
            step.Operation == Operation.Step || !step.Arguments[0].Nodes.SelectMany(Switch.Of).Any();
        return Array.TrueForAll(study.Composed, IsUniformButForSteps) && steps.Count == 1 && steps.All(HasTwoValues);
    }

    /// <summary>The sum, over the states that swim, of the heading's rate of decay over the speed.</summary>
    private static Formula EventsPerLength(Study study)
    {
        var robot = study.Robot;
        Formula sum = 0;
        foreach (int state in Enumerable.Range(0, robot.Speeds.Count).Where(state => !robot.Speeds[state].Is(0)))
        {
            Formula decay = study.Coefficients.DecayPerRotation(order: 1) * robot.RotationalDiffusivities[state];
            foreach (var transition in robot.Motif.Transitions.Where(way => way.From == robot.Motif.States[state]))
                decay += transition.Rate;
            sum += decay / robot.Speeds[state];
        }
        return sum;
    }
}
