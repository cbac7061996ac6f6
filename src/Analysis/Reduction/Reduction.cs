namespace MarkovianRobots;

/// <summary>
/// A robot reduced to a drift f = χ(c)∇c, or Σ χ_k∇c_k in several fields, and a diffusion coefficient D: as numbers, as
/// closed forms, and as verdicts. Get one from <c>study.Reduce()</c> or <c>robot.Reduce(dimension)</c>.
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
    private const string PutInArena = "Put the robot in an arena with these fields: study.Reduce().Behaviour().";

    // Both wait until they are needed: a robot with symbols has no numbers, and a closed form can be costly.
    private readonly Lazy<LocalTheory> theory;
    private readonly Lazy<Derivation> derivation;
    private readonly string[] fields;

    internal Reduction(Robot robot, int dimension, string[] fields, Study? study)
    {
        robot.RequireUniformDiffusivity(fields);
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
        this.fields = fields;
        theory = new(() => new LocalTheory(study?.Coefficients ?? new Coefficients(robot, dimension, fields)));
        derivation = new(Derive);
    }

    /// <summary>The robot.</summary>
    public Robot Robot { get; }

    /// <summary>The dimension of space: 1, 2 or 3.</summary>
    public int Dimension { get; }

    /// <summary>The names of the fields. A field without a name is c.</summary>
    public IReadOnlyList<string> FieldNames => fields.AsReadOnly();

    /// <summary>
    /// Whether <see cref="ClosedForm"/> exists. It does not if it is too large, if a rate is a delegate, or if it would
    /// lose its digits over the study's field.
    /// </summary>
    public bool HasClosedForm => derivation.Value.Form is not null;

    /// <summary>Q, M, V, χ and D as formulas, in exact arithmetic and with common factors cancelled.</summary>
    /// <exception cref="StudyException">
    /// There is none; see <see cref="HasClosedForm"/>. <see cref="At(double)"/> still works.
    /// </exception>
    public ClosedForm ClosedForm => derivation.Value.Form ?? throw derivation.Value.Failure!;

    internal Study? Study { get; }

    internal string? WhyNoClosedForm => derivation.Value.Failure?.Message;

    /// <summary>
    /// The reduction in numbers at one value of the only field, whatever its name. Derivatives are exact for formulas,
    /// and numerical for delegates.
    /// </summary>
    /// <param name="c">The value of the field: finite, and not necessarily one that a study's field takes.</param>
    /// <returns>Q, M, V, χ, D and the run times there.</returns>
    /// <exception cref="StudyException">
    /// There are several fields, the robot has symbols, or at this c a rate or a speed is not valid, there is no
    /// reduction, or χ or D is not finite.
    /// </exception>
    public LocalReduction At(double c) =>
        At((OnlyField("Reduction.At(c)", "Give each a value by name: At((name, value), ...)."), c));

    /// <summary>The reduction in numbers at one value of each field.</summary>
    /// <param name="fields">Each field's name and a finite value, in any order.</param>
    /// <returns>Q, M, V, each χ, D and the run times there.</returns>
    /// <exception cref="StudyException">
    /// A field is unknown, missing or given twice, the robot has symbols, or at these values a rate or a speed is not
    /// valid, there is no reduction, or a χ or D is not finite.
    /// </exception>
    public LocalReduction At(params (string Name, double Value)[] fields)
    {
        const int Digits = 6;
        double[] values = FieldValues.InOrder(this.fields, fields);
        var coefficients = theory.Value.Coefficients;
        coefficients.CheckedAt(values);

        string place = FieldValues.Describe(this.fields, values, Digits);
        new Structure(Robot, Dimension, Activity.At(coefficients, values)).RequireReduction($" at {place}");

        var local = new LocalReduction(theory.Value, values);
        if (!local.IsFinite)
        {
            string coefficient = coefficients.MotionVaries ? "a rate, a speed or a Dr" : "a rate";
            throw new StudyException(
                $"At {place} the drift or the diffusion is not finite: "
                    + $"{coefficient} has no slope there, or turns are too rare to resolve.",
                $"Use a nearby value of {Words.List(this.fields, "or")}."
            );
        }
        return local;
    }

    /// <summary>What the robot does over the values that the study's fields take.</summary>
    /// <returns>The verdicts, with their reasons.</returns>
    /// <exception cref="StudyException">
    /// The reduction is of a robot without a study, or D is not finite and positive over those values.
    /// </exception>
    public Behaviour Behaviour()
    {
        if (Study is null)
        {
            throw new StudyException(
                $"This reduction has no arena, so the range of {Words.List(fields)} is unknown.",
                fields.Length == 1 ? "Give the range: Behaviour(low, high)." : PutInArena
            );
        }
        return new(Study, hasArena: true);
    }

    /// <summary>What the robot does in fields from <paramref name="low"/> to <paramref name="high"/>.</summary>
    /// <param name="low">The lowest value of c; finite.</param>
    /// <param name="high">The highest value of c; finite, and above the lowest.</param>
    /// <returns>The verdicts, with their reasons.</returns>
    /// <exception cref="StudyException">
    /// There are several fields, the range is empty or not finite, the robot has symbols, or somewhere in the range a
    /// rate is not valid or there is no reduction.
    /// </exception>
    public Behaviour Behaviour(double low, double high)
    {
        string field = OnlyField("Behaviour(low, high)", PutInArena);
        if (!(low < high && double.IsFinite(high - low)))
        {
            throw new StudyException(
                $"The range of {field} is {low.Text()} to {high.Text()}.",
                "Give two finite values, the lower first."
            );
        }

        // A ramp takes just these values, and a study of it checks the rates at all of them.
        var unitBox = Domain.Box([.. Enumerable.Repeat(1.0, Dimension)], Wall.Reflecting);
        var ramp = new Arena(unitBox, [(field, low + (high - low) * Symbols.x)]);
        return new(new Study(Robot, ramp), hasArena: false);
    }

    /// <summary>Describes the reduction.</summary>
    /// <returns>χ and D as text, or the reason why they have no closed form.</returns>
    public override string ToString() => derivation.Value.Form?.ToString() ?? WhyNoClosedForm!;

    /// <summary>The name of the one field, for something that has no meaning with several.</summary>
    internal string OnlyField(string what, string remedy) =>
        fields is [var only] ? only : throw FieldValues.NeedsOne(what, fields, remedy);

    private Derivation Derive()
    {
        Func<ClosedForm, bool>? isAccurate = Study is null ? null : AgreesWithNumbers;
        try
        {
            return new(SymbolicReduction.Derive(Robot, Dimension, fields, isAccurate), Failure: null);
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

        var given = Study!.Fields;
        double[] ValuesAt(int point) =>
            given.All is [var only]
                ? [only.InitialRange.At((point + Offset) / Points)]
                : given.At(SpaceTime.ScatteredPoint(Study.Domain.Extent(0), point));
        bool AgreesForAll(double[] values) => Enumerable.Range(0, given.Count).All(k => AgreesAt(form, values, k));
        return Enumerable.Range(0, Points).Select(ValuesAt).All(AgreesForAll);
    }

    private bool AgreesAt(ClosedForm form, double[] values, int field)
    {
        // These are empirical. The last is for χ = 0: a drift that changes the density by this share over the range.
        const double DiffusionTolerance = 1e-10;
        const double DriftTolerance = 1e-9;
        const double NegligibleResponse = 1e-12;

        var numbers = theory.Value.At(values, field);
        if (!double.IsFinite(numbers.Diffusion + numbers.DriftCoefficient))
            return true;

        (string, double)[] named = [.. fields.Zip(values)];
        double diffusionError = Math.Abs(form.Diffusion.Evaluate(named) - numbers.Diffusion);
        if (!(diffusionError <= DiffusionTolerance * numbers.Diffusion))
            return false;

        double driftError = Math.Abs(form.DriftCoefficientOf(fields[field]).Evaluate(named) - numbers.DriftCoefficient);
        double driftScale = Math.Abs(numbers.DriftCoefficient) + Math.Abs(numbers.NetDrift);
        double negligibleDrift = NegligibleResponse * numbers.Diffusion / Study!.Fields.All[field].InitialRange.Width;
        return driftError <= DriftTolerance * driftScale + negligibleDrift;
    }

    /// <summary>The closed form, or else the reason why there is none.</summary>
    private sealed record Derivation(ClosedForm? Form, StudyException? Failure);
}
