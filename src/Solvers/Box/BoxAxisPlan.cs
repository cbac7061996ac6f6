namespace MarkovianRobots;

/// <summary>
/// How one axis of a box is meshed. It is even, which the fast transform needs, unless a jump, a kink or a narrow
/// feature makes a graded mesh far smaller or far more accurate.
/// </summary>
/// <remarks>The constants are empirical. They decide where refinement starts, not where it stops.</remarks>
internal sealed class BoxAxisPlan
{
    /// <summary>The search for narrow features stops at this share of the axis.</summary>
    private const double FinestFeature = 1e-5;

    private const double FewestCells = 8;
    private const double CellsPerFeature = 0.75;
    private const double CellsForHiddenJump = 32;

    /// <summary>The cubic weights of a point start stay inside if it is over 1.5 cells from the wall.</summary>
    private const double CellsFromStartToWall = 1.6;

    // Unless faces are needed, a graded mesh serves only where an even one would be large, and it is much smaller.
    private const double MostCellsWithoutGrading = 32;
    private const double GainFromGrading = 2;
    private const int MostGradedCells = 250;

    private readonly Problem problem;
    private readonly int index;
    private readonly int axis;
    private readonly double length;

    /// <param name="problem">The problem.</param>
    /// <param name="index">The axis's place among <see cref="Problem.Axes"/>.</param>
    /// <param name="equationFeatures">The features of the equation alone, without those of the start.</param>
    /// <param name="smoothness">The smoothness that the axes before this one leave.</param>
    public BoxAxisPlan(Problem problem, int index, Features equationFeatures, Smoothness smoothness)
    {
        this.problem = problem;
        this.index = index;
        axis = problem.Axes[index];
        length = problem.Bins.Size[index];

        var survey = Survey();
        CellsForFeatures = EvenCellsFor(survey);
        WantedCells = CellsForFeatures;
        Smoothness = smoothness;
        if (survey.HasHiddenJump)
            Smoothness = Smoothness.Broken;
        if (survey.Knots > MeshPlan.MostKnots)
            Smoothness = WithKinks(Smoothness);

        bool mayGrade = Smoothness != Smoothness.Broken && problem.Arena.Velocity[axis] == 0;
        if (mayGrade && GradedIfBetter(survey, WantedCells) is { } graded)
        {
            Mesh = graded;
            WantedCells = graded.Cells;
            return;
        }

        // On an even mesh, jumps and kinks cut through cells.
        Mesh = Mesh.Even(length, problem.Bins.Counts[index]);
        if (survey.HasJumps)
            Smoothness = Smoothness.Broken;
        if (survey.HasSwitches || survey.Knots > 0)
            Smoothness = WithKinks(Smoothness);

        // The density steps across a jump by an amount that a layer of one run length decides. Coarser grids would
        // agree on a wrong one.
        if (survey.HasHiddenJump || survey.JumpsAtSeam || HasJumps(equationFeatures))
        {
            double byLayer = length / (MeshPlan.JumpLayersPerCell * problem.Scales.JumpLayer);
            WantedCells = Math.Max(WantedCells, HasLayers(problem) ? byLayer : Math.Min(byLayer, CellsForHiddenJump));
        }

        // Whatever else is too fine to be graded towards, the layer of an absorbing wall is not.
        List<GradingTarget> walls = [.. new MeshPlan(problem, index).OpenWalls()];
        if (walls.Count == 0)
            return;

        var even = Mesh.Split((int)Math.Ceiling(Math.Min(WantedCells, MostGradedCells) / Mesh.Cells));
        Mesh = Mesh.Graded([.. MeshGrading.Towards([.. even.Faces], walls)]);
        WantedCells = Math.Max(WantedCells, Mesh.Cells);
    }

    /// <summary>A graded mesh, or an even one with a cell for each bin.</summary>
    public Mesh Mesh { get; }

    /// <summary>How many even cells resolve the formulas and the start, without the layers at jumps.</summary>
    public double CellsForFeatures { get; }

    /// <summary>The number of cells that the coarsest grid should have.</summary>
    public double WantedCells { get; }

    /// <summary>The smoothness that this axis, and those before it, leave within the cells.</summary>
    public Smoothness Smoothness { get; }

    private static Smoothness WithKinks(Smoothness smoothness) =>
        smoothness switch
        {
            Smoothness.Analytic or Smoothness.Smooth or Smoothness.Kinked => Smoothness.Kinked,
            Smoothness.Broken => Smoothness.Broken,
        };

    /// <summary>
    /// Whether jumps have layers. If only one state moves, and only by swimming, its stationary v·P is flat and its
    /// headings are uniform.
    /// </summary>
    public static bool HasLayers(Problem problem) =>
        problem is not { Question: Question.Stationary, Arena.Travels: false }
        || problem.Equation.Study?.Coefficients is not { Diffusivity: 0 } coefficients
        || Enumerable.Range(0, coefficients.States).Count(coefficients.Moves) > 1;

    private bool HasJumps(Features features) => features.HasLooseJumps || features.JumpsAcross(axis);

    private AxisSurvey Survey()
    {
        var features = problem.Features;
        List<double> switches = features.Switches(axis);
        List<double> points = features.Refine(axis, [0, .. switches, length], MeshPlan.BendInBox, FinestFeature);
        double narrowest = points.Zip(points.Skip(1), (low, high) => high - low).Min();
        var (seamJump, _) = problem.Seam(axis);
        return new(
            HasSwitches: switches.Count > 0,
            HasJumps: features.JumpsAcross(axis),
            Knots: features.Knots(axis).Count,
            NarrowestFeature: narrowest,
            // Only a delegate's jump is chased down to the smallest cell.
            HasHiddenJump: narrowest < FinestFeature * length && features.IsSampled,
            JumpsAtSeam: seamJump > MeshPlan.SeamJump
        );
    }

    private double EvenCellsFor(AxisSurvey survey)
    {
        double cells = survey.HasHiddenJump
            ? CellsForHiddenJump
            : Math.Max(FewestCells, CellsPerFeature * length / survey.NarrowestFeature);
        if (problem.Start.Point is not { } point)
            return cells;

        var edges = GridEdges.Of(problem.Arena.Domain, axis);
        cells = Math.Max(cells, length / problem.FirstSpread);
        cells = Math.Max(cells, CellsToKeepStartFrom(edges.Low, Math.Abs(point[axis])));
        return Math.Max(cells, CellsToKeepStartFrom(edges.High, Math.Abs(length - point[axis])));
    }

    /// <summary>
    /// The weights of a point start must not reach an absorbing wall, unless cells shrink towards it.
    /// </summary>
    private double CellsToKeepStartFrom(GridEdge edge, double distance) =>
        edge switch
        {
            GridEdge.Absorb when problem.Equation.Method == Method.Master => 0,
            GridEdge.Absorb => CellsFromStartToWall * length / distance,
            GridEdge.Mirror or GridEdge.Wrap => 0,
        };

    private Mesh? GradedIfBetter(AxisSurvey survey, double evenCells)
    {
        var plan = new MeshPlan(problem, index);
        bool hasFewKnots = survey.Knots is > 0 and <= MeshPlan.MostKnots;
        bool needsFaces =
            survey.HasSwitches || survey.JumpsAtSeam || hasFewKnots || plan.Stalls().Concat(plan.OpenWalls()).Any();
        bool evenIsLarge = evenCells > MostCellsWithoutGrading;
        if (!needsFaces && !evenIsLarge)
            return null;

        var graded = plan.Graded();
        bool isBetter = needsFaces || evenCells > GainFromGrading * graded.Cells;
        return isBetter && graded.Cells <= MostGradedCells ? graded : null;
    }

    /// <summary>What the problem's formulas do along the axis.</summary>
    private sealed record AxisSurvey(
        bool HasSwitches,
        bool HasJumps,
        int Knots,
        double NarrowestFeature,
        bool HasHiddenJump,
        bool JumpsAtSeam
    );
}
