namespace MarkovianRobots;

/// <summary>
/// The coefficients of a robot's motion in a given dimension: rates, turns, speeds and noise. Every method reads them
/// here, and none from the <see cref="Robot"/>, whose values may be symbols.
/// </summary>
/// <remarks>
/// <see cref="At"/> gives them all at one value of each field. Code that presumes a coefficient to be the same
/// everywhere says so by reading a member whose name begins with "Constant", which throws if it is not.
/// </remarks>
internal sealed class Coefficients
{
    private readonly double[]? constantSpeeds;
    private readonly double[]? constantRotation;

    /// <summary>The coefficients in an arena's fields, guarded against their rounding.</summary>
    public Coefficients(Robot robot, int dimension, FieldSet fields)
        : this(robot, dimension, fields.Names, fields.Guarded) { }

    /// <summary>The coefficients without an arena.</summary>
    /// <param name="robot">A robot whose only symbols are the fields.</param>
    /// <param name="dimension">1, 2 or 3.</param>
    /// <param name="fieldNames">The names of the fields; by default c alone.</param>
    public Coefficients(Robot robot, int dimension, string[]? fieldNames = null)
        : this(robot, dimension, fieldNames ?? [FieldSet.UsualName], guard: null) { }

    private Coefficients(Robot robot, int dimension, string[] fieldNames, Func<Formula, Formula>? guard)
    {
        CheckNames(robot, fieldNames);
        CheckTurns(robot.Motif, dimension);

        Formula Prepared(Formula value) => value.Number ?? guard?.Invoke(value) ?? value;
        Dimension = dimension;
        Chain = new Chain(robot.Motif, fieldNames, guard);
        Diffusivity = robot.Diffusivity.Number!.Value;
        Speeds = [.. robot.Speeds.Select(Prepared)];
        RotationalDiffusivities =
        [
            .. robot.RotationalDiffusivities.Select(value => dimension > 1 ? Prepared(value) : 0),
        ];
        MotionTape = new Tape([.. Speeds, .. RotationalDiffusivities], fieldNames);
        constantSpeeds = NumbersOf(Speeds);
        constantRotation = NumbersOf(RotationalDiffusivities);
    }

    public int Dimension { get; }

    /// <summary>The transitions, with their rates and turns.</summary>
    public Chain Chain { get; }

    public int States => Chain.States;

    /// <summary>The names of the fields, in the order in which their values are given.</summary>
    public string[] FieldNames => Chain.FieldNames;

    /// <summary>The speed v in each state, as a formula in the fields.</summary>
    public Formula[] Speeds { get; }

    /// <summary>Dr in each state, as a formula in the fields; zero in 1D.</summary>
    public Formula[] RotationalDiffusivities { get; }

    /// <summary>Gives each state's speed, and then each state's Dr, from the fields.</summary>
    public Tape MotionTape { get; }

    /// <summary>D0, which never depends on the fields.</summary>
    public double Diffusivity { get; }

    /// <summary>Whether any state's speed depends on a field.</summary>
    public bool SpeedsVary => constantSpeeds is null;

    /// <summary>Whether any state's Dr depends on a field.</summary>
    public bool RotationVaries => constantRotation is null;

    /// <summary>Whether any speed or Dr depends on a field.</summary>
    public bool MotionVaries => SpeedsVary || RotationVaries;

    /// <summary>The speed v in each state, if none varies.</summary>
    public double[] ConstantSpeeds => constantSpeeds ?? throw new InvalidOperationException("A speed varies.");

    /// <summary>Dr in each state, if none varies.</summary>
    public double[] ConstantRotationalDiffusivities =>
        constantRotation ?? throw new InvalidOperationException("A rotational diffusivity varies.");

    /// <summary>Every coefficient that depends on a field, as a formula in the fields.</summary>
    public IEnumerable<Formula> FieldDependent =>
        Chain
            .Transitions.SelectMany(transition => transition.Formulas)
            .Concat(Speeds)
            .Concat(RotationalDiffusivities)
            .Where(formula => formula.Varies);

    /// <summary>Refuses a dimension that does not exist, and turns that need more dimensions.</summary>
    public static void CheckTurns(Motif motif, int dimension)
    {
        if (dimension is < 1 or > SpaceTime.MostAxes)
            throw new StudyException($"The dimension is {dimension}.", "Give 1, 2 or 3.");
        if (dimension > 1)
            return;

        foreach (var (k, transition) in motif.Transitions.Index())
        {
            if (transition.Turn.Kind == TurnKind.MeanCosine)
                continue;

            throw new StudyException(
                $"The turn of {transition.Arrow} ({transition.Turn}) needs two or three dimensions.",
                "In 1D use reverse, uniform or a mean cosine.",
                Transition.Key(k)
            );
        }
    }

    /// <summary>The coefficients at values of the fields that the study has vouched for.</summary>
    public LocalCoefficients At(params ReadOnlySpan<double> fields) =>
        new(Chain, Chain.Rates(fields), Array.ConvertAll(RawMotion(fields), value => Math.Max(0, value)));

    /// <summary>The coefficients at values of the fields that no study has vouched for.</summary>
    /// <exception cref="StudyException">A rate, a speed or a Dr is negative or not finite there.</exception>
    public LocalCoefficients CheckedAt(params ReadOnlySpan<double> fields)
    {
        double[] rates = Chain.CheckedRates(fields);
        double[] motion = RawMotion(fields);
        foreach (var (index, quantity) in MotionQuantity.All(this).Index())
        {
            double value = motion[index];
            if (value < 0 && -value <= Rounding.Error(quantity.Formula, FieldNames, fields.ToArray()))
                motion[index] = 0;
            else if (!(value >= 0 && double.IsFinite(value)))
                throw quantity.Invalid(value, $"at {FieldValues.Describe(FieldNames, fields)}");
        }
        return new(Chain, rates, motion);
    }

    /// <summary>l(l + d − 2): rotational diffusion damps angular order l at Dr times this.</summary>
    public int DecayPerRotation(int order) => order * (order + Dimension - 2);

    /// <summary>Whether a robot in a state may move at all, by swimming or by diffusion.</summary>
    public bool Moves(int state) => !Speeds[state].Is(0) || Diffusivity > 0;

    private static void CheckNames(Robot robot, string[] fields)
    {
        foreach (var (k, transition) in robot.Motif.Transitions.Index())
        {
            string subject = Transition.Key(k);
            Names.Require(transition.Rate, fields, $"the rate of {transition.Arrow}", subject);
            Names.Require(transition.Turn.Parameter, fields, $"the turn of {transition.Arrow}", subject);
        }
        foreach (var speed in robot.Speeds)
            Names.Require(speed, fields, "the speed", "speed");
        foreach (var rotation in robot.RotationalDiffusivities)
            Names.Require(rotation, fields, "the rotational diffusivity", "rotational_diffusivity");

        robot.RequireUniformDiffusivity(fields);
        Names.Require(robot.Diffusivity, [], "the diffusivity", "diffusivity");
    }

    /// <summary>The formulas' values; null if any varies.</summary>
    private static double[]? NumbersOf(Formula[] formulas) =>
        Array.Exists(formulas, formula => formula.Varies) ? null : [.. formulas.Select(formula => formula.Value)];

    private double[] RawMotion(ReadOnlySpan<double> fields)
    {
        var motion = new double[2 * States];
        MotionTape.Evaluate(fields, motion);
        return motion;
    }
}
