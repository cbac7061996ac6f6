namespace MarkovianRobots;

/// <summary>
/// The field that gives a wanted density W in the reduction: c = Φ⁻¹(ln(W + B) + constant). The even background B is
/// zero if the robot can reach W's contrast, and otherwise the least that brings it within reach.
/// </summary>
internal sealed class PaintingPlan
{
    /// <summary>A contrast may exceed the limit by this share, which is the error of the limit itself.</summary>
    private const double ContrastSlack = 1e-7;

    /// <summary>A closed form keeps this share of its range clear at each end, against rounding.</summary>
    private const double Margin = 1e-9;

    private const int CoefficientDigits = 12;

    private readonly double background;

    /// <summary>The rise of Φ, from its least value on the stretch, at the sparsest place.</summary>
    private readonly double leastRise;

    /// <exception cref="StudyException">The study, the range or the density allows no design.</exception>
    public PaintingPlan(Study study, Formula density, Interval? fieldRange)
    {
        RequireSteadyField(study);
        Template = study;
        FieldName = study.Fields.Only.Name;
        FieldRange = CheckedRange(fieldRange, study.Fields.Only);
        Wanted = new(density, study.Domain);
        Tones = CheckedTones();

        var (least, most) = Wanted.Range;
        Feasible = Wanted.Contrast <= ContrastLimit * (1 + ContrastSlack);
        background = Feasible ? 0 : (most - ContrastLimit * least) / (ContrastLimit - 1);

        double logContrast = Math.Log((most + background) / (least + background));
        leastRise = Tones.CentredRise(logContrast);
        UsedRange = Tones.FieldsFor(leastRise, logContrast);
    }

    /// <summary>The study whose field is to be replaced.</summary>
    public Study Template { get; }

    public string FieldName { get; }

    /// <summary>The values that the field may take.</summary>
    public Interval FieldRange { get; }

    /// <summary>The values that it takes.</summary>
    public Interval UsedRange { get; }

    public WantedDensity Wanted { get; }

    public ToneCurve Tones { get; }

    public double ContrastLimit => Math.Exp(Tones.LogContrast);

    public bool Feasible { get; }

    /// <summary>W + B, the density that the field is made for.</summary>
    public Formula Aim => Wanted.Formula + background;

    /// <summary>The field as a + b/(W + B), if W is a plain formula and 1/P is linear in c; otherwise null.</summary>
    public Formula? ClosedForm
    {
        get
        {
            if (Wanted.Formula.Has(Operation.External) || !Tones.IsReciprocalLine)
                return null;
            if (Wanted.Range.Width == 0)
                return UsedRange.Middle.Rounded(CoefficientDigits);

            double inset = Margin * Tones.Stretch.Width;
            double Inside(double value) => Math.Clamp(value, Tones.Stretch.Low + inset, Tones.Stretch.High - inset);
            double atSparsest = Inside(FieldFor(Wanted.Range.Low));
            double atDensest = Inside(FieldFor(Wanted.Range.High));

            double sparsest = Wanted.Range.Low + background;
            double densest = Wanted.Range.High + background;
            double factor = (atSparsest - atDensest) / (1 / sparsest - 1 / densest);
            double offset = atSparsest - factor / sparsest;
            var aim = Wanted.Formula + background.Rounded(CoefficientDigits);
            return factor.Rounded(CoefficientDigits) / aim + Tones.WithoutNoise(offset).Rounded(CoefficientDigits);
        }
    }

    /// <summary>The field at a position.</summary>
    public double FieldAt(double[] position) => FieldFor(Wanted.At(position));

    /// <summary>The <see cref="Template"/> with another field.</summary>
    public Study StudyWith(Formula field, string? title = null) =>
        new(Template.Robot, new Arena(Template.Domain, [(FieldName, field)]), Template.Start, title);

    private static void RequireSteadyField(Study study)
    {
        var withoutTime = study.Fields.Names.Select(name => (name, Symbols.x));
        var arena = new Arena(study.Domain, withoutTime, study.Arena.Velocity);
        Diagnosis.RequireSteadyArena(arena);
        Capabilities.Require(arena, Technique.ClosedForm, Question.Design);
    }

    private static Interval CheckedRange(Interval? given, NamedField own)
    {
        const string Remedy = "Give the lowest and the highest value, with --field-range LOW:HIGH or FieldRange.";
        var range = given ?? own.InitialRange;
        if (range.Width > 0 && double.IsFinite(range.Width))
            return range;
        if (given is not null)
            throw new StudyException($"The field's range is {range}.", Remedy);

        string cause = $"The study's {own.Noun} is flat, so it does not tell which values a pattern may take.";
        throw new StudyException(cause, Remedy, NamedField.SubjectOf(own.Name));
    }

    private double FieldFor(double wanted)
    {
        double aim = Math.Max(wanted, Wanted.Range.Low) + background;
        return Tones.FieldFor(leastRise + Math.Log(aim / (Wanted.Range.Low + background)));
    }

    private ToneCurve CheckedTones()
    {
        var tones = new ToneCurve(PotentialOverRange(), FieldRange);
        if (!tones.IsFlat)
            return tones;

        string fault = tones.TurnsOrJumps ? "changes only by jumps" : "is the same";
        throw new StudyException(
            $"This robot's stationary density {fault} for {FieldName} from {FieldRange}, so no pattern can shape it.",
            $"Let its speed change smoothly with {FieldName}, or give a range in which it does.",
            "speed"
        );
    }

    // A ramp through the whole range lets the study's own checks vouch for every value in it.
    private Potential PotentialOverRange()
    {
        const string Remedy = "Narrow that range (--field-range, or FieldRange), or change the robot.";
        try
        {
            var ramp = Field.FromArray([0, Template.Domain.Lengths[0]], [FieldRange.Low, FieldRange.High]);
            var onRamp = StudyWith(ramp);
            if (Standstill.IsIn(onRamp))
                throw new StudyException("Robots stop at one of these values, and have no D0.", Remedy, "speed");

            var diagnosis = Diagnosis.Of(onRamp);
            diagnosis.RequireStationary();
            return diagnosis.Potential;
        }
        catch (StudyException error)
        {
            throw new StudyException(
                $"No pattern can be designed with {FieldName} from {FieldRange}. {error.Cause}",
                Remedy,
                error.Subject
            );
        }
    }
}
