namespace MarkovianRobots;

/// <summary>
/// The coefficients of a robot's motion in a given dimension: rates, turns, speeds and noise. Every method reads them
/// here, and none from the <see cref="Robot"/>, whose values may be symbols.
/// </summary>
/// <remarks>
/// <see cref="At"/> gives them all at one value of the field. Code that presumes a coefficient to be the same
/// everywhere says so by reading a member whose name begins with "Constant".
/// </remarks>
internal sealed class Coefficients
{
    /// <param name="robot">A robot whose only symbol is c.</param>
    /// <param name="dimension">1, 2 or 3.</param>
    /// <param name="fields">If given, the rates are guarded against rounding in these fields.</param>
    public Coefficients(Robot robot, int dimension, FieldSet? fields = null)
    {
        CheckNames(robot.Motif);
        CheckTurns(robot.Motif, dimension);
        Dimension = dimension;
        Chain = new Chain(robot.Motif, fields);
        ConstantSpeeds = [.. robot.Speeds.Select(speed => Number(speed, "speed"))];
        Diffusivity = Number(robot.Diffusivity, "diffusivity");

        double[] rotation = [.. robot.RotationalDiffusivities.Select(value => Number(value, "rotational_diffusivity"))];
        ConstantRotationalDiffusivities = dimension == 1 ? new double[States] : rotation;
    }

    public int Dimension { get; }

    /// <summary>The transitions, with their rates and turns.</summary>
    public Chain Chain { get; }

    public int States => Chain.States;

    /// <summary>The speed v in each state.</summary>
    public double[] ConstantSpeeds { get; }

    /// <summary>Dr in each state; zero in 1D.</summary>
    public double[] ConstantRotationalDiffusivities { get; }

    /// <summary>D0, which never depends on the field.</summary>
    public double Diffusivity { get; }

    /// <summary>No robot swims faster than this, in any state or place.</summary>
    public double TopSpeed => ConstantSpeeds.Max();

    /// <summary>Every coefficient that depends on the field, as a formula in c.</summary>
    public IEnumerable<Formula> FieldDependent =>
        Chain
            .Transitions.SelectMany(transition => transition.Formulas)
            .Where(formula => formula.DependsOn(FieldSet.UsualName));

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

    /// <summary>The coefficients where the field is c, a value that the study has vouched for.</summary>
    public LocalCoefficients At(double c) => new(Chain, Chain.Rates(c), ConstantSpeeds);

    /// <summary>The rate at which rotational diffusion damps angular order l in a state: Dr·l(l + d − 2).</summary>
    public double ConstantDecay(int state, int order) =>
        ConstantRotationalDiffusivities[state] * order * (order + Dimension - 2);

    /// <summary>Whether a robot in a state moves at all, by swimming or by diffusion.</summary>
    public bool Moves(int state) => ConstantSpeeds[state] > 0 || Diffusivity > 0;

    private static void CheckNames(Motif motif)
    {
        string[] fields = [FieldSet.UsualName];
        foreach (var (k, transition) in motif.Transitions.Index())
        {
            string subject = Transition.Key(k);
            Names.Require(transition.Rate, fields, $"the rate of {transition.Arrow}", subject);
            Names.Require(transition.Turn.Parameter, fields, $"the turn of {transition.Arrow}", subject);
        }
    }

    private static double Number(Formula value, string key)
    {
        Names.Require(value, [], $"the {key.Replace('_', ' ')}", key);
        return value.Number!.Value;
    }
}
