namespace MarkovianRobots;

/// <summary>
/// A user's own f and D. In the frame of a field with the velocity U, the flux is J = (f − U)·P − ∇(DP). That is the
/// form of <see cref="TransportSamples"/>, with the potential −ln D and the drift over diffusion (f − U)/D.
/// </summary>
internal sealed class OwnEquation(DriftDiffusion given) : Equation(given.Arena, given.Start, Method.FokkerPlanck)
{
    /// <summary>From the middle of a line of length L, diffusion reaches an end in the mean time L²/(8D).</summary>
    private const double DiffusiveExitFactor = 8;

    /// <summary>Gives the components of f, then D.</summary>
    private readonly Tape tape = new(given.Formulas, SpaceTime.Variables);

    public override Formula[] Shapes => given.Formulas;

    public override double FirstHorizon
    {
        get
        {
            double length = Arena.Domain.Lengths.Min();
            double rateByDrift = given.LargestDrift(horizon: 0) / length;
            double rateByDiffusion = DiffusiveExitFactor * given.LeastDiffusion(horizon: 0).Value / (length * length);
            return 1 / (rateByDrift + rateByDiffusion);
        }
    }

    public override void RequireAnswer(Question question)
    {
        if (question == Question.Stationary)
            Diagnosis.RequireSteadyArena(Arena, Changes);
        if (question == Question.Exit)
            Diagnosis.RequireAbsorbing(Arena);
        Capabilities.Require(Arena, Technique.FokkerPlanck, question);

        // At t = 0 the formulas were checked when they were given.
        if (Horizon > 0)
            given.RequireValid(Horizon);
    }

    public override IEnumerable<string> Warnings(Question question) =>
        Array.Exists(Shapes, shape => shape.IsSampled) ? [Diagnosis.SampledWarning] : [];

    public override Scales EstimateScales() =>
        Scales.OfDriftAndDiffusion(
            given.LargestDrift(Horizon),
            given.LeastDiffusion(Horizon).Value,
            squaredLength: Math.Pow(Arena.Domain.Lengths.Max(), 2)
        );

    public override bool DriftsAlong(int axis) => !given.Drift[axis].Is(0);

    public override TransportSamples Transport(int axis, int count, double[][] points)
    {
        double[][] values = tape.Evaluate(count, points);
        double[] drift = values[axis];
        double[] diffusion = values[^1];

        var potential = new double[count];
        var logDiffusion = new double[count];
        var driftOverDiffusion = new double[count];
        for (int i = 0; i < count; i++)
        {
            logDiffusion[i] = Math.Log(diffusion[i]);
            potential[i] = -logDiffusion[i];
            driftOverDiffusion[i] = (drift[i] - Arena.Velocity[axis]) / diffusion[i];
            if (!double.IsFinite(potential[i] + driftOverDiffusion[i]))
            {
                throw new StudyException(
                    "The drift is not finite, or the diffusion not above zero, at a point of the grid.",
                    "Give both valid values everywhere in the arena."
                );
            }
        }
        return new(potential, logDiffusion, driftOverDiffusion);
    }
}
