namespace MarkovianRobots;

/// <summary>
/// The field, such as a pattern of light, in which a given robot has a wanted density over the arena. It is checked
/// against the master equation.
/// </summary>
/// <remarks>
/// In the reduction the stationary density is exp Φ(c), so the field is Φ⁻¹ of the wanted density's logarithm. For one
/// state without D0 that is P ∝ 1/v, which is exact. See "Painting" in docs/tool.md.
/// </remarks>
/// <example>
/// <code>
/// var swimmer = new Robot(Motif.Empty.Transition("swim", "swim", 5, Turn.Uniform), speed: 0.1 + 0.4 * c);
/// var study = new Study(swimmer, Arena.Line(1, x));
/// var painting = Painting.ForDensity(2 + Sin(2 * Pi * x), study);
/// Console.WriteLine($"c = {painting.Study.Arena.Field}; L1 error: {painting.Error}");
/// </code>
/// </example>
public sealed class Painting
{
    private const string Title = "A field designed for a wanted density";

    // By dimension. They resolve a picture's features and a miss of a per cent, in seconds. Empirical.
    private static readonly int[] UsualBins = [100, 32, 8];
    private static readonly double[] UsualTolerances = [1e-5, 1e-3, 1e-3];

    private Painting(
        Formula density,
        Study study,
        PaintingOptions options,
        IProgress<double>? progress,
        CancellationToken cancellation
    )
    {
        Plan = new(study, density, options.FieldRange);
        Pattern = new(PixelPattern.PixelsFor(study.Domain, Plan.Wanted, options.Pixels), Plan.FieldRange, Plan.FieldAt);
        ClosedForm = options.Pixels is null ? Plan.ClosedForm : null;
        Study = Plan.StudyWith(ClosedForm ?? Pattern.AsField(), Title);

        var wanted = new Landscape(Study.Arena, time: 0, Plan.Wanted.Formula);
        var query = new Query(
            Exits: false,
            Tolerance: options.Tolerance ?? UsualTolerances[study.Dimension - 1],
            Bins: options.Bins ?? BinsFor(wanted),
            Solver: options.Solver
        );
        var reduced = query.Ask(Study, Method.FokkerPlanck, progress: null, cancellation);
        var master = query.Ask(Study, Method.Master, progress, cancellation);
        Achieved = master.Densities[0];
        Reduced = reduced.Densities[0];
        Check = ReductionCheck.Of(master, reduced);
        Wanted = BinnedFormula.AsDensity(wanted, like: Achieved);
        Aim = Feasible ? Wanted : BinnedFormula.AsDensity(new(Study.Arena, time: 0, Plan.Aim), like: Achieved);
        Miss = new(Plan, Study.Arena, Achieved);
        var ofPattern = ClosedForm is null ? Miss : new(Plan, Plan.StudyWith(Pattern.AsField()).Arena, Achieved);
        PixelError = ofPattern.OfPixels;

        // One state without D0 has exactly the reduced density, so no bin can hide a difference.
        bool isReductionExact = Study.Coefficients is { States: 1, Diffusivity: 0 };
        HiddenDetail = isReductionExact ? null : HiddenDetail.Of(wanted, Achieved.Binning);
    }

    /// <summary>
    /// The robot in the designed field, which keeps its name. That is a formula if the wanted density is one and 1/P is
    /// linear in the field, and otherwise the table of the pattern's pixels.
    /// </summary>
    public Study Study { get; }

    /// <summary>
    /// Whether the robot can reach the wanted contrast. If not, the design aims at the wanted density plus the least
    /// even background that brings it within reach.
    /// </summary>
    public bool Feasible => Plan.Feasible;

    /// <summary>The largest over the smallest wanted density; infinite if that is zero somewhere.</summary>
    public double WantedContrast => Plan.Wanted.Contrast;

    /// <summary>The largest contrast that a field without jumps, within the range, gives in the reduction.</summary>
    public double ContrastLimit => Plan.ContrastLimit;

    /// <summary>The design's stationary density by the master equation. Check its <c>Run.Converged</c>.</summary>
    public Density Achieved { get; }

    /// <summary>
    /// The L1 distance of the design's density from the wanted one, from 0 to 2. Detail within the bins of
    /// <see cref="Achieved"/> counts, as the reduction gives it.
    /// </summary>
    public double Error => Miss.FromWanted;

    /// <summary>
    /// Whether the master equation gives the density that the design aims at, within 5 % of that density's distance
    /// from flat. Null if the solver's own error leaves that open, or the bins hide detail that it would have to check.
    /// </summary>
    public bool? Confirmed
    {
        get
        {
            if (IsWithinSolverError)
                return null;
            if (DesignError > AllowedError)
                return false;
            return HiddenDetail is null ? true : null;
        }
    }

    internal PaintingPlan Plan { get; }

    internal PixelPattern Pattern { get; }

    /// <summary>The designed field, if it is a formula.</summary>
    internal Formula? ClosedForm { get; }

    /// <summary>The values that the designed field takes. Pixels may miss some of those planned.</summary>
    internal Interval UsedRange
    {
        get
        {
            var (low, high) = ClosedForm is null ? Pattern.Range : Plan.UsedRange;
            return new(Plan.Tones.WithoutNoise(low), Plan.Tones.WithoutNoise(high));
        }
    }

    /// <summary>The wanted density, on the bins of <see cref="Achieved"/>.</summary>
    internal Density Wanted { get; }

    /// <summary>The same with its background, if it needs one.</summary>
    internal Density Aim { get; }

    /// <summary>The design's density by the Fokker–Planck equation, which misses the aim only by the pixels.</summary>
    internal Density Reduced { get; }

    internal ReductionCheck Check { get; }

    internal PaintingMiss Miss { get; }

    /// <summary>How far the <see cref="Pattern"/> misses the aim in the reduction, also beside a closed form.</summary>
    internal double PixelError { get; }

    /// <summary>Detail of the wanted density that is left unchecked; null if there is none.</summary>
    internal HiddenDetail? HiddenDetail { get; }

    /// <summary>Whether the solver's own error could turn the finding.</summary>
    internal bool IsWithinSolverError
    {
        get
        {
            double solverError = Achieved.ErrorEstimate!.Value;
            return Math.Abs(DesignError - AllowedError) < solverError && solverError > ReductionCheck.Negligible;
        }
    }

    /// <summary>The L1 distance of the design's density from the <see cref="Aim"/>.</summary>
    internal double DesignError => Miss.FromAim;

    /// <summary>The largest <see cref="DesignError"/> that confirms the design.</summary>
    internal double AllowedError => Math.Max(ReductionCheck.Negligible, ReductionCheck.UsualShare * Miss.AimDeviation);

    /// <summary>Designs the field for a stationary density.</summary>
    /// <param name="density">
    /// The wanted density as a formula in x, y and z, or from <see cref="Field"/> or <see cref="FieldFile"/>: finite,
    /// and zero or above. It need not be normalised.
    /// </param>
    /// <param name="study">
    /// The robot and the arena, with one field that does not travel, and no absorbing wall. The field is replaced.
    /// </param>
    /// <param name="options">The range and the pixels of the field, and the settings of the solvers.</param>
    /// <param name="progress">Follows the master equation, from 0 to 1; by default nothing does.</param>
    /// <param name="cancellation">Stops the call; by default nothing does.</param>
    /// <returns>The design. A wish for too much contrast is no error: see <see cref="Feasible"/>.</returns>
    /// <exception cref="StudyException">
    /// An argument is not as described; or within the range the robot stops, has no reduction, or does not gather.
    /// </exception>
    /// <exception cref="ConvergenceException">A solver has no answer at all.</exception>
    /// <exception cref="OperationCanceledException">The call was cancelled.</exception>
    public static Painting ForDensity(
        Formula density,
        Study study,
        PaintingOptions? options = null,
        IProgress<double>? progress = null,
        CancellationToken cancellation = default
    ) => new(density, study, options ?? new(), progress, cancellation);

    /// <summary>Plots the design.</summary>
    /// <param name="others">Further densities of <see cref="Study"/> to set beside it, such as that of robots.</param>
    /// <returns>The wanted density, the field, and each density: curves in 1D, and otherwise maps of x and y.</returns>
    /// <exception cref="StudyException">Another density is not that of a box of this size.</exception>
    public Figure Plot(params Density[] others)
    {
        if (Array.Exists(others, other => !other.Size.SequenceEqual(Achieved.Size)))
            throw new StudyException("A density belongs to an arena of another size.", "Solve the design's Study.");
        return new PaintingFigures(this).Comparison([Achieved, .. others]);
    }

    /// <summary>Presents the design as the tool does.</summary>
    /// <returns>The findings and the plots, with design.toml, pattern.csv and, in 1D and 2D, pattern.png.</returns>
    public Report Report() => new PaintingReport(this).Build();

    /// <summary>Summarises the design.</summary>
    /// <returns>Whether the contrast is within reach, the confirmation, the field, and any warnings.</returns>
    public override string ToString() => Report().ToString();

    /// <summary>The text of design.toml; null if no file can hold the robot. A large pattern is only named.</summary>
    internal string? StudyText() =>
        StudyWriter.TryWrite(Study) ?? StudyWriter.TryWrite(Plan.StudyWith(Pattern.AsField(namesTable: true), Title));

    /// <summary>
    /// The usual bins. Where the field varies along one axis more are cheap, so they resolve the wish.
    /// </summary>
    private int[] BinsFor(Landscape wanted)
    {
        var domain = Study.Domain;
        int[] usual = PixelPattern.NearlySquare(domain, UsualBins[domain.Dimension - 1]);
        bool isAlongOneAxis = domain.Axes.Count(Study.Fields.VariesAlong) <= 1;
        return isAlongOneAxis ? FinerBins.Resolving(new(domain.Lengths, usual), wanted).Counts : usual;
    }
}
