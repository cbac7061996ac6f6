namespace MarkovianRobots;

/// <summary>A robot reduced to a drift f = χ(c)∇c and a diffusion coefficient D(c): as numbers, as closed forms, and as verdicts.</summary>
public sealed class Reduction
{
    private readonly Lazy<(Coefficients Coefficients, LocalTheory Theory)> numbers;
    private readonly Lazy<(ClosedForm? Form, StudyException? Failure)> closedForm;

    internal Reduction(Robot robot, int dimension, Study? study)
    {
        (Robot, Dimension, Study) = (robot, dimension, study);
        Coefficients.CheckTurns(robot.Motif, dimension);
        if (study is not null)
            Capabilities.Require(study, Technique.ClosedForm, Question.Reduction);
        if (study is null)
            Structure.Generic(robot, dimension).RequireReduction("");
        else
            Diagnosis.Of(study).RequireReduction();
        numbers = new(() =>
        {
            var coefficients = study?.Coefficients ?? new Coefficients(robot, dimension);
            return (coefficients, new LocalTheory(coefficients));
        });
        closedForm = new(() =>
        {
            try
            {
                return (SymbolicReduction.Derive(robot, dimension, study is null ? null : Agrees), null);
            }
            catch (StudyException failure)
            {
                return (null, failure);
            }
        });
    }

    /// <summary>The robot.</summary>
    public Robot Robot { get; }

    /// <summary>The dimension of space.</summary>
    public int Dimension { get; }

    /// <summary>Whether <see cref="ClosedForm"/> exists: false for a motif that is too large, or has a delegate.</summary>
    public bool HasClosedForm => closedForm.Value.Form is not null;

    /// <summary>Q, M, V, χ and D as formulas, in exact arithmetic and with common factors cancelled.</summary>
    /// <exception cref="StudyException">The closed form is too large, or a rate is a delegate. <see cref="At"/> still works.</exception>
    public ClosedForm ClosedForm => closedForm.Value.Form ?? throw closedForm.Value.Failure!;

    internal Study? Study { get; }

    internal string? WhyNoClosedForm => closedForm.Value.Failure?.Message;

    /// <summary>The reduction in numbers at one value of the field. Derivatives are exact for formulas, and numerical for delegates.</summary>
    /// <exception cref="StudyException">The robot has symbols, or there is no reduction at this c.</exception>
    public LocalReduction At(double c)
    {
        var (coefficients, theory) = numbers.Value;
        double[] rates = coefficients.Chain.CheckedRates(c);
        Structure.At(Robot, Dimension, c, k => rates[k] > 0).RequireReduction($" at c = {c.Text()}");
        var local = new LocalReduction(coefficients, theory, c);
        return double.IsFinite(local.Diffusion) && double.IsFinite(local.DriftCoefficient)
            ? local
            : throw new StudyException(
                $"At c = {c.Text()} the drift or the diffusion is not finite: a rate has no slope there, or turns are too rare to resolve.",
                "Use a nearby value of c."
            );
    }

    /// <summary>What the robot does over the values that the study's field takes.</summary>
    public Behaviour Behaviour() =>
        Study is not null
            ? new(Study)
            : throw new StudyException(
                "This reduction has no arena, so the range of c is unknown.",
                "Give the range: Behaviour(low, high)."
            );

    /// <summary>What the robot does in fields from <paramref name="low"/> to <paramref name="high"/>.</summary>
    public Behaviour Behaviour(double low, double high)
    {
        if (!(low < high && double.IsFinite(high - low)))
            throw new StudyException(
                $"The range of c is {low.Text()} to {high.Text()}.",
                "Give two finite values, the lower first."
            );
        var ramp = new Arena(
            Domain.Box([.. Enumerable.Repeat(1.0, Dimension)], Wall.Reflecting),
            low + (high - low) * Symbols.x
        );
        return new(new Study(Robot, ramp), hasArena: false);
    }

    /// <summary>χ and D as text.</summary>
    public override string ToString() => closedForm.Value.Form?.ToString() ?? WhyNoClosedForm!;

    // An expanded polynomial can lose every digit in floating point, as (c − 1000)^6 does.
    private bool Agrees(ClosedForm form) =>
        Enumerable
            .Range(0, 7)
            .Select(i => Study!.Fields.Only.InitialRange.At((i + 0.37) / 7))
            .All(c =>
            {
                var (_, diffusion, drift, gathering) = numbers.Value.Theory.At(c);
                return !double.IsFinite(diffusion + drift)
                    || (
                        Math.Abs(form.Diffusion.Evaluate(("c", c)) - diffusion) <= 1e-10 * diffusion
                        && Math.Abs(form.DriftCoefficient.Evaluate(("c", c)) - drift)
                            <= 1e-9 * (Math.Abs(drift) + Math.Abs(gathering))
                                + 1e-12 * diffusion / Study!.Fields.Only.InitialRange.Width
                    );
            });
}

/// <summary>The ways to a <see cref="Reduction"/>.</summary>
public static class ReductionExtensions
{
    /// <summary>Reduces a study's robot in the study's dimension.</summary>
    /// <exception cref="StudyException">There is no reduction over some of the field's values; the message names the states at fault.</exception>
    public static Reduction Reduce(this Study study) => new(study.Robot, study.Dimension, study);

    /// <summary>Reduces a robot, which may have symbols and abstract rates, in 1, 2 or 3 dimensions.</summary>
    /// <exception cref="StudyException">The motif has no reduction; the message names the states at fault.</exception>
    public static Reduction Reduce(this Robot robot, int dimension = 1) => new(robot, dimension, null);
}
