namespace MarkovianRobots;

/// <summary>
/// A robot reduced to a drift f = χ(c)∇c and a diffusion coefficient D(c): as numbers, as closed forms, and as
/// verdicts. Get one from <c>study.Reduce()</c> or <c>robot.Reduce(dimension)</c>.
/// </summary>
/// <remarks>
/// Where c changes little over a run, the density of robots follows ∂P/∂t = −∇·(f·P) + ∇²(D·P). See "The reduction" in
/// docs/theory.md.
/// </remarks>
/// <example>
/// <code>
/// Reduction reduction = new Robot(Catalogue.Motif1(9 * c + 1, 5), speed: 0.01).Reduce();
/// Console.WriteLine(reduction.ClosedForm.Diffusion);
/// Console.WriteLine(reduction.At(0.5).DriftCoefficient);
/// Console.WriteLine(reduction.Behaviour(0, 1).Contrast);
/// </code>
/// </example>
public sealed class Reduction
{
    // Both wait until they are needed: a robot with symbols has no numbers, and a closed form can be costly.
    private readonly Lazy<LocalTheory> theory;
    private readonly Lazy<Derivation> derivation;

    internal Reduction(Robot robot, int dimension, Study? study)
    {
        Coefficients.CheckTurns(robot.Motif, dimension);
        if (study is null)
        {
            Structure.Generic(robot, dimension).RequireReduction(place: "");
        }
        else
        {
            Capabilities.Require(study, Technique.ClosedForm, Question.Reduction);
            Diagnosis.Of(study).RequireReduction();
        }

        Robot = robot;
        Dimension = dimension;
        Study = study;
        theory = new(() => new LocalTheory(study?.Coefficients ?? new Coefficients(robot, dimension)));
        derivation = new(Derive);
    }

    /// <summary>The robot.</summary>
    public Robot Robot { get; }

    /// <summary>The dimension of space: 1, 2 or 3.</summary>
    public int Dimension { get; }

    /// <summary>
    /// Whether <see cref="ClosedForm"/> exists. It does not if it is too large, if a rate is a delegate, or if it would
    /// lose its digits over the study's field.
    /// </summary>
    public bool HasClosedForm => derivation.Value.Form is not null;

    /// <summary>Q, M, V, χ and D as formulas, in exact arithmetic and with common factors cancelled.</summary>
    /// <exception cref="StudyException">
    /// There is none; see <see cref="HasClosedForm"/>. <see cref="At"/> still works.
    /// </exception>
    public ClosedForm ClosedForm => derivation.Value.Form ?? throw derivation.Value.Failure!;

    internal Study? Study { get; }

    internal string? WhyNoClosedForm => derivation.Value.Failure?.Message;

    /// <summary>
    /// The reduction in numbers at one value of the field. Derivatives are exact for formulas, and numerical for
    /// delegates.
    /// </summary>
    /// <param name="c">The value of the field: finite, and not necessarily one that a study's field takes.</param>
    /// <returns>Q, M, V, χ, D and the run times there.</returns>
    /// <exception cref="StudyException">
    /// The robot has symbols, or at this c a rate is not valid, there is no reduction, or χ or D is not finite.
    /// </exception>
    public LocalReduction At(double c)
    {
        var coefficients = theory.Value.Coefficients;
        coefficients.CheckedAt(c);
        var structure = new Structure(Robot, Dimension, Activity.At(coefficients, [c]));
        structure.RequireReduction($" at c = {c.Text()}");

        var local = new LocalReduction(theory.Value, c);
        if (!double.IsFinite(local.Diffusion) || !double.IsFinite(local.DriftCoefficient))
        {
            throw new StudyException(
                $"At c = {c.Text()} the drift or the diffusion is not finite: "
                    + "a rate has no slope there, or turns are too rare to resolve.",
                "Use a nearby value of c."
            );
        }
        return local;
    }

    /// <summary>What the robot does over the values that the study's field takes.</summary>
    /// <returns>The verdicts, with their reasons.</returns>
    /// <exception cref="StudyException">
    /// The reduction is of a robot without a study, or D is not finite and positive over those values.
    /// </exception>
    public Behaviour Behaviour()
    {
        if (Study is null)
        {
            throw new StudyException(
                "This reduction has no arena, so the range of c is unknown.",
                "Give the range: Behaviour(low, high)."
            );
        }
        return new(Study, hasArena: true);
    }

    /// <summary>What the robot does in fields from <paramref name="low"/> to <paramref name="high"/>.</summary>
    /// <param name="low">The lowest value of c; finite.</param>
    /// <param name="high">The highest value of c; finite, and above the lowest.</param>
    /// <returns>The verdicts, with their reasons.</returns>
    /// <exception cref="StudyException">
    /// The range is empty or not finite, the robot has symbols, or somewhere in the range a rate is not valid or there
    /// is no reduction.
    /// </exception>
    public Behaviour Behaviour(double low, double high)
    {
        if (!(low < high && double.IsFinite(high - low)))
        {
            throw new StudyException(
                $"The range of c is {low.Text()} to {high.Text()}.",
                "Give two finite values, the lower first."
            );
        }

        // A ramp takes just these values, and a study of it checks the rates at all of them.
        var unitBox = Domain.Box([.. Enumerable.Repeat(1.0, Dimension)], Wall.Reflecting);
        var ramp = new Arena(unitBox, low + (high - low) * Symbols.x);
        return new(new Study(Robot, ramp), hasArena: false);
    }

    /// <summary>Describes the reduction.</summary>
    /// <returns>χ and D as text, or the reason why they have no closed form.</returns>
    public override string ToString() => derivation.Value.Form?.ToString() ?? WhyNoClosedForm!;

    private Derivation Derive()
    {
        Func<ClosedForm, bool>? isAccurate = Study is null ? null : AgreesWithNumbers;
        try
        {
            return new(SymbolicReduction.Derive(Robot, Dimension, isAccurate), Failure: null);
        }
        catch (StudyException failure)
        {
            return new(Form: null, failure);
        }
    }

    // An expanded polynomial can lose every digit in floating point, as (c − 1000)^6 does.
    private bool AgreesWithNumbers(ClosedForm form)
    {
        const int Points = 7;
        // Each point lies off the centre of its part of the range, and so misses round values of c.
        const double Offset = 0.37;

        var range = Study!.Fields.Only.InitialRange;
        var values = Enumerable.Range(0, Points).Select(i => range.At((i + Offset) / Points));
        return values.All(c => AgreesAt(form, c, range));
    }

    private bool AgreesAt(ClosedForm form, double c, Interval range)
    {
        // These are empirical. The last is for χ = 0: a drift that changes the density by this share over the range.
        const double DiffusionTolerance = 1e-10;
        const double DriftTolerance = 1e-9;
        const double NegligibleResponse = 1e-12;

        var numbers = theory.Value.At(c);
        if (!double.IsFinite(numbers.Diffusion + numbers.DriftCoefficient))
            return true;

        double diffusionError = Math.Abs(form.Diffusion.Evaluate(("c", c)) - numbers.Diffusion);
        if (!(diffusionError <= DiffusionTolerance * numbers.Diffusion))
            return false;

        double driftError = Math.Abs(form.DriftCoefficient.Evaluate(("c", c)) - numbers.DriftCoefficient);
        double driftScale = Math.Abs(numbers.DriftCoefficient) + Math.Abs(numbers.NetDrift);
        double negligibleDrift = NegligibleResponse * numbers.Diffusion / range.Width;
        return driftError <= DriftTolerance * driftScale + negligibleDrift;
    }

    /// <summary>The closed form, or else the reason why there is none.</summary>
    private sealed record Derivation(ClosedForm? Form, StudyException? Failure);
}
