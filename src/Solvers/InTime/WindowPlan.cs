namespace MarkovianRobots;

/// <summary>Some times that are solved together on one window, and what that costs at any resolution.</summary>
/// <param name="Problem">The problem.</param>
/// <param name="Planner">What is known of its formulas.</param>
/// <param name="Times">In increasing order.</param>
/// <param name="Window">Along each of the problem's axes.</param>
/// <param name="WatchesCuts">Whether robots could reach the window's cuts, so that their mass there counts.</param>
/// <param name="Paths">The robots that are left to a <see cref="PathQuadrature"/>; null if none are.</param>
/// <param name="HasFronts">Whether the start is sharp, and its fronts may not have faded by the first time.</param>
internal sealed record WindowPlan(
    Problem Problem,
    WindowPlanner Planner,
    double[] Times,
    WindowAxis[] Window,
    bool WatchesCuts,
    PathRules? Paths,
    bool HasFronts
)
{
    /// <summary>Runge and Kutta's classical method is stable within this radius of the left half plane.</summary>
    private const double StableRadius = 2.6;

    /// <summary>A wall's damping mixes with the waves, so this share of it bounds the spectrum with them.</summary>
    private const double WallShare = 0.8;

    // Empirical costs, in the units of Discretisation.Work: of an unknown in a step, and of a node's coefficients.
    private const double WorkPerUnknown = 6;
    private const double WorkPerSample = 40;

    /// <summary>Arrays with a value for each sample, which are alive while coefficients are found. Empirical.</summary>
    private const double SampleArrays = 12;

    /// <summary>The tables of spherical harmonics hold about this many doubles times (order + 2)⁴.</summary>
    private const double HarmonicTables = 6;

    public Coefficients Coefficients => Problem.Equation.Study!.Coefficients;

    /// <summary>Robots are kept apart by their number of turns, up to the first number that paths leave out.</summary>
    public int Generations => Paths is null ? 1 : Paths.MostTurns + 2;

    /// <summary>Whether coefficients change at a fixed place. Elements do not travel with a field.</summary>
    public bool Changes => Problem.Equation.Changes || (Problem.Arena.Travels && Problem.Equation.Shapes.Length > 0);

    /// <summary>The samples of a coefficient for each node, along each axis. Empirical.</summary>
    public int SamplesPerNode => Planner.Smoothness != Smoothness.Broken ? 1 : (Window.Length == 2 && !Changes ? 4 : 2);

    /// <summary>The same for a start density.</summary>
    public int StartSamplesPerNode => !Planner.StartCutsElements ? 1 : (Window.Length == 2 ? 8 : 3);

    private Exposure Exposure => ((StudyEquation)Problem.Equation).Diagnosis.Exposure;

    public WindowLevel LevelOf(int level) => WindowLevel.Of(level, isBehindFront: Paths?.Noises > 0);

    /// <summary>The nodes along each of the problem's axes.</summary>
    public double[] Nodes(int level) => Array.ConvertAll(Window, axis => (double)axis.Elements * LevelOf(level).Nodes);

    /// <summary>The longest stable step, from a bound on the spectrum's real and imaginary parts.</summary>
    public double StableStep(GridResolution resolution)
    {
        var level = LevelOf(resolution.Level);
        double OverAxes(Func<WindowAxis, double> part) => Math.Sqrt(Window.Sum(axis => Math.Pow(part(axis), 2)));
        double AtWalls(WindowAxis axis) =>
            Enum.GetValues<End>().Max(end => axis.Absorbs(end) ? level.WallNumber / axis.WidthAt(end) : 0);

        double waveNumber = OverAxes(axis => level.WaveNumber / axis.Narrowest);
        double frequency = (Exposure.TopSpeed + Problem.Arena.Velocity.Max(Math.Abs)) * waveNumber;
        double atWalls = Coefficients.Diffusivity > 0 ? 0 : WallShare * Exposure.TopSpeed * OverAxes(AtWalls);
        double rotation = Exposure.RotationalDiffusivities.Max(range => range.High);
        double damping =
            2 * TopRate()
            + rotation * Coefficients.DecayPerRotation(resolution.Order)
            + Coefficients.Diffusivity * waveNumber * waveNumber;
        return StableRadius / double.Hypot(frequency, damping + atWalls);
    }

    /// <summary>The highest rate at which robots leave a state.</summary>
    public double TopRate()
    {
        var rates = new double[Coefficients.States];
        foreach (var (transition, range) in Exposure.Rates.Index())
            rates[Coefficients.Chain.From[transition]] += range.High;
        return rates.Max();
    }

    /// <summary>About how many steps a solve takes.</summary>
    public double Steps(GridResolution resolution)
    {
        int spans = 2 + Problem.Stops.Count(stop => stop < Times[^1]);
        return Times[^1] / StableStep(resolution) + spans * LevelOf(resolution.Level).Nodes + Times.Length;
    }

    public double Work(GridResolution resolution)
    {
        double samples = Changes ? 2 * Parities * Math.Pow(SamplesPerNode, Window.Length) : 0;
        double perNode = WorkPerUnknown * Components(resolution.Order) + WorkPerSample * samples;
        return Steps(resolution) * StoredNodes(resolution.Level) * perNode;
    }

    public double Bytes(GridResolution resolution)
    {
        int turnRows = Coefficients.Chain.Transitions.Count(transition => transition.Turn.Parameter.Varies);
        double rows = Coefficients.Chain.Count + 2 * Coefficients.States + turnRows * resolution.Order;
        double samples = Math.Pow(Math.Max(SamplesPerNode, StartSamplesPerNode), Window.Length);
        double vectors = WindowStepper.StageVectors * Components(resolution.Order);
        double perNode = vectors + 2 * Parities * rows + (SampleArrays + rows) * samples;
        double tables = Coefficients.Dimension == 3 ? HarmonicTables * Math.Pow(resolution.Order + 2, 4) : 0;
        return sizeof(double) * (StoredNodes(resolution.Level) * perNode + tables);
    }

    private int Parities => 1 << Window.Length;

    private double Components(int order) =>
        (double)Generations
        * Coefficients.States
        * MasterBoxLayout.HarmonicCount(Coefficients.Dimension, Window.Length, order);

    private double StoredNodes(int level) =>
        Window
            .Select((axis, index) => StaggeredAxis.LengthOf(axis, LevelOf(level), index == Window.Length - 1))
            .Aggregate((a, b) => a * b);
}
