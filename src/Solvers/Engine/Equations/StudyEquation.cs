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

    private Diagnosis? diagnosis;

    public override Study Study => study;

    public override Formula[] Shapes => study.Composed;

    public override double OwnError => IsReduced ? DensityErrorPerPotentialError * Diagnosis.Potential.Error : 0;

    public override int[] CaptureStates => study.Traps.CaptureStates;

    public override double FirstHorizon => ExitOutlook.CrossingTime(study);

    /// <summary>What is known of the study up to the horizon.</summary>
    public Diagnosis Diagnosis => diagnosis ??= Diagnosis.Of(study, Horizon);

    /// <summary>The rates and the turns, over the values that <see cref="FieldAt"/> gives.</summary>
    public CoefficientRows Rows => new(study.Coefficients, Diagnosis.Exposure.Undershoot);

    private Technique Technique =>
        Method switch
        {
            Method.Master => Technique.Master,
            Method.FokkerPlanck => Technique.FokkerPlanck,
            Method.Simulation => throw new UnreachableException("A simulation solves no equation."),
        };

    private bool IsReduced => Technique == Technique.FokkerPlanck;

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
    }

    public override IEnumerable<string> Warnings(Question question) =>
        IsReduced ? Diagnosis.Warnings.Concat(WarningsOfReduction(question)) : Diagnosis.Warnings;

    public override Scales EstimateScales()
    {
        double length = Arena.Domain.Lengths.Max();
        if (!IsReduced)
            return MasterScales.Of(study.Coefficients, Diagnosis.Exposure.Rates, length);

        // The potential is differenced exactly, so only the field's travel makes a layer.
        var potential = Diagnosis.Potential;
        double leastDiffusion = Math.Exp(potential.Samples.Min(potential.LogDiffusion));
        double fieldSpeed = Arena.Velocity.Max(Math.Abs);
        return Scales.OfDriftAndDiffusion(fieldSpeed, leastDiffusion, length * length);
    }

    // The reduction's drift is all in the potential Φ(c). In the field's frame, its travel adds the drift −U.
    public override TransportSamples Transport(int axis, int count, double[][] points)
    {
        double[] field = FieldAt(count, points);
        var table = Diagnosis.Potential;
        double fieldVelocity = Arena.Velocity[axis];

        // Each value of the potential takes the place of the field's value that it comes from.
        double[] potential = field;
        var logDiffusion = new double[count];
        var driftOverDiffusion = new double[count];
        for (int i = 0; i < count; i++)
        {
            double c = field[i];
            logDiffusion[i] = table.LogDiffusion(c);
            potential[i] = table.At(c);
            if (fieldVelocity != 0)
                driftOverDiffusion[i] = -fieldVelocity * Math.Exp(-logDiffusion[i]);
        }
        return new(potential, logDiffusion, driftOverDiffusion);
    }

    /// <summary>The field at many <see cref="Problem.Points"/>.</summary>
    /// <exception cref="StudyException">
    /// A delegate is not finite, or has left the range over which the reduction was tabulated.
    /// </exception>
    public double[] FieldAt(int count, double[][] points)
    {
        double[] field = Arena.Fields.Only.Tape.Evaluate(count, points)[0];
        var range = Diagnosis.Exposure.Range;
        double slack = SearchSlack * range.Width + RoundingSlack * range.Magnitude;
        foreach (double c in field)
        {
            bool isInRange = c >= range.Low - slack && c <= range.High + slack;
            if (!isInRange && (IsReduced || !double.IsFinite(c)))
            {
                throw new StudyException(
                    $"The field takes the value {c.Text()}, outside the range {range} that a search of it found.",
                    "Write the field as a formula, so that no narrow feature is missed.",
                    "field"
                );
            }
        }
        return field;
    }

    private IEnumerable<string> WarningsOfReduction(Question question)
    {
        if (Diagnosis.Potential.HasJumps || SensedFieldJumps())
        {
            yield return "The field or a rate jumps. The reduction takes a jump as the limit of a gentle ramp, "
                + "so it differs from the master equation however short the runs.";
        }
        if (question != Question.Stationary && Start.State is not null && study.Coefficients.States > 1)
            yield return "The start state has no effect on the reduced equation, which takes states as in equilibrium.";
    }

    /// <summary>Whether the field jumps in space, and the robot responds to it.</summary>
    private bool SensedFieldJumps()
    {
        if (!Arena.Fields.MayJump || !study.Coefficients.FieldDependent.Any())
            return false;

        var features = new Features([Arena.Fields.Only.Formula], SpaceTime.Variables, Arena.Domain.Extent(Horizon));
        return features.HasLooseJumps || Enumerable.Range(0, SpaceTime.MostAxes).Any(features.JumpsAcross);
    }
}
