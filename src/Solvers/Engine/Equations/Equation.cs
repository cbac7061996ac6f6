namespace MarkovianRobots;

/// <summary>An equation to be solved: a study's master or reduced equation, or a user's own.</summary>
/// <remarks>
/// What a changing field does is known only up to a time. So checks, warnings, scales and coefficients all hold up to
/// the <see cref="Horizon"/>, which is the one thing about an equation that changes.
/// </remarks>
internal abstract class Equation(Arena arena, Start start, Method method)
{
    public Arena Arena { get; } = arena;

    public Start Start { get; } = start;

    public Method Method { get; } = method;

    /// <summary>Null for a user's own equation.</summary>
    public virtual Study? Study => null;

    /// <summary>The formulas in x, y, z and t that shape the solution.</summary>
    public abstract Formula[] Shapes { get; }

    /// <summary>Whether any coefficient depends on the time, in the field's frame.</summary>
    public bool Changes => Array.Exists(Shapes, shape => shape.DependsOn("t"));

    /// <summary>An error that no grid reduces.</summary>
    public virtual double OwnError => 0;

    /// <summary>
    /// What <see cref="Transport"/> costs for each point beyond the usual, in the units of a grid's work.
    /// </summary>
    public virtual double ExtraTransportWork => 0;

    /// <summary>
    /// Whether the answer includes the current. Of the reduced equations, only that in several fields does.
    /// </summary>
    public virtual bool GivesCurrent => false;

    /// <summary>The states whose entry is a capture.</summary>
    public virtual int[] CaptureStates => [];

    /// <summary>
    /// The time to cross the arena's shortest side at the top speed or drift, helped by diffusion. It is short beside
    /// the time to leave, so the search for that begins here.
    /// </summary>
    /// <remarks>
    /// It must be the crossing time: <see cref="Emptying"/> takes a share of it for a flight over that share of the
    /// arena.
    /// </remarks>
    public abstract double FirstHorizon { get; }

    /// <summary>The last time of the <see cref="Problem"/> that was posed last.</summary>
    protected double Horizon { get; private set; }

    /// <summary>Sets the <see cref="Horizon"/>.</summary>
    public virtual void CoverTimesUpTo(double horizon) => Horizon = horizon;

    /// <summary>Refuses a question that has no answer, or that this method cannot answer.</summary>
    public abstract void RequireAnswer(Question question);

    /// <summary>What a user should know before using the answer to a question.</summary>
    public abstract IEnumerable<string> Warnings(Question question);

    public abstract Scales EstimateScales();

    /// <summary>Whether a drift along an axis may move robots, even if no formula depends on that axis.</summary>
    public virtual bool DriftsAlong(int axis) => false;

    /// <summary>
    /// The Fokker–Planck coefficients along an axis, at <see cref="Problem.Points"/> in order along it.
    /// </summary>
    public abstract TransportSamples Transport(int axis, int count, double[][] points);
}
