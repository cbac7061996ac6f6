using System.Diagnostics;

namespace MarkovianRobots;

/// <summary>
/// A study's master equation, or its reduction to a Fokker–Planck equation. See "The model" and "The reduction" in
/// docs/theory.md.
/// </summary>
internal sealed class StudyEquation(Study study, Method method) : Equation(study.Arena, study.Start, method)
{
    /// <summary>An error ε in Φ moves exp Φ by the share ε, and its normalisation by as much again.</summary>
    private const double DensityErrorPerPotentialError = 2;

    /// <summary>The field may leave the range that a search found by this share of the range's width.</summary>
    private const double SearchSlack = 1e-4;

    /// <summary>It may also leave it by rounding: by this share of its magnitude.</summary>
    private const double RoundingSlack = 1e-12;

    /// <summary>
    /// Where a speed varies, no D counts as below this share of the largest in the scales. Empirical.
    /// </summary>
    private const double LeastShareOfDiffusion = 1e-6;

    private Diagnosis? diagnosis;
    private ReducedTransport? reducedTransport;

    public override Study Study => study;

    public override Formula[] Shapes => study.Composed;

    public override double OwnError => HasPotential ? DensityErrorPerPotentialError * Diagnosis.Potential.Error : 0;

    public override double ExtraTransportWork =>
        HasPotential ? 0 : ReducedTransport.WorkPerState * study.Coefficients.States;

    public override bool GivesCurrent => !HasPotential;

    /// <summary>Whether this is the reduced equation in one field, whose drift comes from the potential Φ(c).</summary>
    public bool HasPotential => IsReduced && study.Fields.Count == 1;

    public override int[] CaptureStates => study.Traps.CaptureStates;

    public override double FirstHorizon => ExitOutlook.CrossingTime(study);

    /// <summary>What is known of the study up to the horizon.</summary>
    public Diagnosis Diagnosis => diagnosis ??= Diagnosis.Of(study, Horizon);

    /// <summary>The coefficients, over the values that <see cref="FieldsAt"/> gives.</summary>
    public CoefficientRows Rows => new(study, Diagnosis.Exposure);

    private Technique Technique =>
        Method switch
        {
            Method.Master => Technique.Master,
            Method.FokkerPlanck => Technique.FokkerPlanck,
            Method.Simulation => throw new UnreachableException("A simulation solves no equation."),
        };

    private bool IsReduced => Technique == Technique.FokkerPlanck;

    /// <summary>With one state and no D0, both equations keep v·P continuous across a jump that stands still.</summary>
    private bool PassesJumpsExactly =>
        study.Coefficients is { States: 1, Diffusivity: 0 } && !Arena.Changes && !Arena.Travels;

    private ReducedTransport ReducedTransport => reducedTransport ??= new(study);

    public override void CoverTimesUpTo(double horizon)
    {
        base.CoverTimesUpTo(horizon);
        diagnosis = null;
    }

    public override void RequireAnswer(Question question)
    {
        // Making the diagnosis refuses a field or a rate that is not valid up to the horizon, which comes first.
        var known = Diagnosis;
        if (question == Question.Stationary)
            Diagnosis.RequireSteadyArena(Arena);
        if (IsReduced)
            known.RequireReduction();
        if (question == Question.Stationary)
            known.RequireStationary();
        Capabilities.Require(study, Technique, question);
        StallLimits.Require(study, question, Horizon);
        if (!IsReduced)
            StallLimits.RequireNoLock(study, question, Horizon);
    }

    public override IEnumerable<string> Warnings(Question question) =>
        IsReduced ? Diagnosis.Warnings.Concat(WarningsOfReduction(question)) : Diagnosis.Warnings;

    public override Scales EstimateScales()
    {
        double length = Arena.Domain.Lengths.Max();
        if (!IsReduced)
            return MasterScales.Of(study.Coefficients, Diagnosis.Exposure, length);

        // The potential is differenced exactly, so only the field's travel makes a layer.
        double leastDiffusion = LeastDiffusion();
        double fieldSpeed = Arena.Velocity.Max(Math.Abs);
        return Scales.OfDriftAndDiffusion(fieldSpeed, leastDiffusion, length * length);
    }

    // The reduction's drift is all in Φ. In the fields' frame, their travel adds the drift −U.
    public override TransportSamples Transport(int axis, int count, double[][] points)
    {
        double[][] fields = FieldsAt(count, points);
        double? ringLength = Arena.Domain.IsPeriodic(axis) ? Arena.Domain.Lengths[axis] : null;
        var samples = HasPotential
            ? FromPotential(fields[0])
            : ReducedTransport.Along(fields, points[axis], ringLength);

        double fieldVelocity = Arena.Velocity[axis];
        for (int i = 0; fieldVelocity != 0 && i < count; i++)
            samples.DriftOverDiffusion[i] = -fieldVelocity * Math.Exp(-samples.LogDiffusion[i]);
        return samples;
    }

    /// <summary>The fields at many <see cref="Problem.Points"/>, by [field][point].</summary>
    /// <exception cref="StudyException">
    /// A delegate is not finite, or has left the range over which the reduction was tabulated.
    /// </exception>
    public double[][] FieldsAt(int count, double[][] points)
    {
        double[][] fields = Arena.Fields.Tape.Evaluate(count, points);
        for (int index = 0; index < fields.Length; index++)
            RequireInRange(fields[index], Arena.Fields.All[index], Diagnosis.Exposure.Ranges[index]);
        return fields;
    }

    private void RequireInRange(double[] values, NamedField field, Interval range)
    {
        double slack = SearchSlack * range.Width + RoundingSlack * range.Magnitude;
        foreach (double value in values)
        {
            bool isInRange = value >= range.Low - slack && value <= range.High + slack;
            if (!isInRange && (HasPotential || !double.IsFinite(value)))
            {
                throw new StudyException(
                    $"The {field.Noun} takes the value {value.Text()}, outside the range {range} "
                        + "that a search of it found.",
                    "Write the field as a formula, so that no narrow feature is missed.",
                    NamedField.SubjectOf(field.Name)
                );
            }
        }
    }

    /// <summary>Each value of the potential takes the place of the field's value that it comes from.</summary>
    private TransportSamples FromPotential(double[] field)
    {
        var table = Diagnosis.Potential;
        double[] potential = field;
        var logDiffusion = new double[field.Length];
        for (int i = 0; i < field.Length; i++)
        {
            double c = field[i];
            logDiffusion[i] = table.LogDiffusion(c);
            potential[i] = table.At(c);
        }
        return new(potential, logDiffusion, DriftOverDiffusion: new double[field.Length]);
    }

    private double LeastDiffusion()
    {
        if (!HasPotential)
            return ReducedTransport.LeastDiffusion(FieldProbes.Of(study, Horizon));

        var potential = Diagnosis.Potential;
        double least = Math.Exp(potential.Samples.Min(potential.LogDiffusion));
        if (!study.Coefficients.SpeedsVary)
            return least;
        return Math.Max(least, LeastShareOfDiffusion * Math.Exp(potential.Samples.Max(potential.LogDiffusion)));
    }

    private IEnumerable<string> WarningsOfReduction(Question question)
    {
        bool jumps = HasPotential ? Diagnosis.Potential.HasJumps || SensedFieldJumps() : JumpsInSpace(Shapes);
        if (jumps && !PassesJumpsExactly)
        {
            string subject = study.Coefficients.MotionVaries
                ? "The field, a rate, a speed or a Dr"
                : "The field or a rate";
            yield return $"{subject} jumps. The reduction takes a jump as the limit of a gentle ramp, "
                + "so it can differ from the master equation however short the runs.";
        }
        if (question != Question.Stationary && Start.State is not null && study.Coefficients.States > 1)
            yield return "The start state has no effect on the reduced equation, which takes states as in equilibrium.";
    }

    /// <summary>Whether the field jumps in space, and the robot responds to it.</summary>
    private bool SensedFieldJumps() =>
        Arena.Fields.MayJump && study.Coefficients.FieldDependent.Any() && JumpsInSpace([Arena.Fields.Only.Formula]);

    private bool JumpsInSpace(Formula[] formulas) =>
        new Features(formulas, SpaceTime.Variables, Arena.Domain.Extent(Horizon)).JumpInSpace;
}
