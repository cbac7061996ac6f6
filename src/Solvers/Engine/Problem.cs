namespace MarkovianRobots;

/// <summary>
/// An equation with a question, reduced to the axes on which the answer depends. Building one refuses a question that
/// has no answer.
/// </summary>
internal sealed class Problem
{
    /// <summary>Between stops, no formula leaves its chord by more than this share of its range. Empirical.</summary>
    private const double MostBendBetweenStops = 0.03;

    /// <summary>A start density may round this far below zero, relative to its largest value.</summary>
    private const double StartSlack = 1e-12;

    private readonly Binning binning;
    private List<double>? stops;

    /// <param name="equation">The equation. It is made to cover the times of this problem.</param>
    /// <param name="question">The question.</param>
    /// <param name="binning">The bins along all axes of the arena.</param>
    /// <param name="times">The times to step to, in increasing order; none if no time steps are needed.</param>
    /// <param name="options">The user's settings.</param>
    /// <param name="cancellation">Stops any solve of the problem.</param>
    public Problem(
        Equation equation,
        Question question,
        Binning binning,
        double[] times,
        SolverOptions options,
        CancellationToken cancellation
    )
    {
        this.binning = binning;
        Equation = equation;
        Question = question;
        Times = times;
        Options = options;
        Cancellation = cancellation;

        equation.CoverTimesUpTo(Horizon);
        equation.RequireAnswer(question);
        Warnings = [.. equation.Warnings(question)];

        Start = question == Question.Stationary ? Start.Uniform : equation.Start;
        Axes = KeptAxes(binning);
        double[] lengths = Array.ConvertAll(Axes, axis => binning.Size[axis]);
        Bins = new(lengths, Array.ConvertAll(Axes, axis => binning.Counts[axis]));
        Features = FindFeatures();
        Scales = equation.EstimateScales();
        Threads = Limits.ThreadCount(options.Threads);
    }

    public Equation Equation { get; }

    public Question Question { get; }

    public double[] Times { get; private set; }

    public SolverOptions Options { get; }

    public CancellationToken Cancellation { get; }

    public string[] Warnings { get; }

    /// <summary>The equation's start; uniform for a stationary density, which does not depend on it.</summary>
    public Start Start { get; }

    /// <summary>The axes along which anything varies, and at least one. The others are dropped.</summary>
    public int[] Axes { get; }

    /// <summary>The bins along <see cref="Axes"/>.</summary>
    public Binning Bins { get; }

    /// <summary>Where the equation's formulas and the start density jump, kink or bend, up to the horizon.</summary>
    public Features Features { get; }

    public Scales Scales { get; }

    public int Threads { get; }

    /// <summary>Whether this is a member of a <see cref="ThinnedMedium"/>.</summary>
    public bool IsThinned { get; private init; }

    public Arena Arena => Equation.Arena;

    /// <summary>In bytes; by default half of the machine's memory.</summary>
    public double MemoryLimit => Options.MemoryLimit ?? Machine.Memory / 2;

    public bool StepsInTime => Times.Length > 0;

    /// <summary>The last time to step to; zero if there is none.</summary>
    public double Horizon => StepsInTime ? Times[^1] : 0;

    /// <summary>Whether a line of cells serves, which is solved directly. A box is solved by iteration.</summary>
    public bool IsAlongOneAxis => Axes.Length == 1;

    public bool HasFixedGrid => Options.Cells is not null;

    /// <summary>Whether headings are a series of harmonics that must be cut off. In 1D two are exact.</summary>
    public bool HasAngularOrders => Equation.Method == Method.Master && Arena.Dimension > 1;

    /// <summary>
    /// Whether the answer is exp Φ(c): a study's reduced, stationary density in one field that stands still,
    /// between edges that allow it.
    /// </summary>
    public bool IsEquilibrium =>
        Question == Question.Stationary
        && Equation is StudyEquation { HasPotential: true }
        && Axes.All(axis => Arena.Velocity[axis] == 0 && GridEdges.Of(Arena.Domain, axis).AllowEquilibrium);

    /// <summary>How far a point start has spread by the first time after zero; infinite if there is none.</summary>
    public double FirstSpread
    {
        get
        {
            double first = Array.Find(Times, time => time > 0);
            if (first == 0)
                return double.PositiveInfinity;

            return Math.Min(Math.Sqrt(Scales.Diffusion * first), Scales.Speed * first);
        }
    }

    /// <summary>
    /// Times that no step may cross: where a changing field switches, and often enough to see each pulse.
    /// </summary>
    public List<double> Stops => stops ??= FindStops();

    /// <summary>This problem at only some of its times. All that is known up to the full horizon is kept.</summary>
    public Problem OnlyAt(double[] times)
    {
        var part = (Problem)MemberwiseClone();
        part.Times = times;
        part.stops = Stops.Count == 0 ? [] : [.. Stops.Where(stop => stop < part.Horizon), part.Horizon];
        return part;
    }

    /// <summary>This problem at other times.</summary>
    public Problem At(double[] times) => new(Equation, Question, binning, times, Options, Cancellation);

    /// <summary>This problem with another effort.</summary>
    public Problem WithEffort(double effort) =>
        new(Equation, Question, binning, Times, Options with { Effort = effort }, Cancellation);

    /// <summary>The same question, put to a member of this problem's <see cref="ThinnedMedium"/>.</summary>
    public Problem Thinned(Equation member) =>
        new(member, Question, binning, Times, Options, Cancellation) { IsThinned = true };

    /// <summary>A grid's cells along all axes of the arena. An axis that is dropped counts as one cell.</summary>
    public int[] CellsAlongAllAxes(double[] alongKeptAxes) =>
        [.. Arena.Domain.Axes.Select(axis => IndexOfAxis(axis) is { } index ? (int)alongKeptAxes[index] : 1)];

    /// <summary>The time of a frame; null for a stationary density.</summary>
    public double? TimeOf(int frame) => Question == Question.Stationary ? null : Times[frame];

    /// <summary>The index in <see cref="Axes"/> of one of the arena's axes; null if it is dropped.</summary>
    public int? IndexOfAxis(int axis)
    {
        int index = Array.IndexOf(Axes, axis);
        return index >= 0 ? index : null;
    }

    public IGrids NewGrids() => IsAlongOneAxis ? new LineGrids(this) : new BoxGrids(this);

    /// <summary>How far the formulas differ across the seam of a periodic axis; not at all for another axis.</summary>
    public SeamMismatch Seam(int axis) => SeamMismatch.Of(this, axis);

    /// <summary>
    /// Rows of x, y, z and t for a tape, each with one value: the arena's centre at a time. A caller replaces the rows
    /// of the axes along which its points differ.
    /// </summary>
    public double[][] Points(double time)
    {
        double[][] rows = Array.ConvertAll(Arena.Domain.Extent(0), range => new[] { range.Middle });
        rows[SpaceTime.Time][0] = time;
        return rows;
    }

    /// <summary>The starting density at many <see cref="Points"/>, not normalised.</summary>
    public double[] StartingDensity(int count, double[][] points)
    {
        double[] values = new Tape([Start.Density ?? 1], SpaceTime.Variables).Evaluate(count, points)[0];
        double largest = values.Max();
        bool hasFiniteMass = largest > 0 && double.IsFinite(values.Sum());
        if (!hasFiniteMass || values.Min() < -StartSlack * largest)
        {
            throw new StudyException(
                "The start density is too narrow for the grid, or is not valid at one of its points.",
                "Give a start position, or a wider density.",
                "start density"
            );
        }
        return Array.ConvertAll(values, value => Math.Max(0, value));
    }

    private int[] KeptAxes(Binning binning)
    {
        int[] varying = [.. Arena.Domain.Axes.Where(axis => VariesAlong(axis, binning))];
        return varying.Length > 0 ? varying : [(int)Axis.X];
    }

    private bool VariesAlong(int axis, Binning binning)
    {
        string name = SpaceTime.AxisNames[axis];
        bool binsShowPointStart = Start.Point is not null && binning.Counts[axis] > 1;
        return Arena.Domain.MattersAlong(axis)
            || Array.Exists(Equation.Shapes, shape => shape.DependsOn(name))
            || Equation.DriftsAlong(axis)
            || Start.Density?.DependsOn(name) == true
            || binsShowPointStart;
    }

    private Features FindFeatures()
    {
        // A study keeps its own, for the solves that share it.
        if (Horizon == 0 && Start.Density is null && Equation.Study is { } study)
            return study.Features;

        return new([.. Equation.Shapes, Start.Density ?? 0], SpaceTime.Variables, Arena.Domain.Extent(Horizon));
    }

    private List<double> FindStops()
    {
        if (!Equation.Changes || Horizon == 0)
            return [];

        List<double> switches = [0, .. Features.Switches(SpaceTime.Time), Horizon];
        return Features.Refine(SpaceTime.Time, switches, MostBendBetweenStops);
    }
}
