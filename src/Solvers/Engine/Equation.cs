namespace MarkovianRobots;

/// <summary>The thinnest layer at a wall, and at a jump; the slowest diffusion; the fastest speed; and a rough time to cross the arena.</summary>
internal readonly record struct Scales(double Layer, double JumpLayer, double Diffusion, double Speed, double SlowTime);

/// <summary>
/// A drift and a diffusion at many points, as J = −D·e^Φ·∂(e^−Φ·P) with Φ = level + ∫push. Splitting Φ like this lets
/// the part that is a function of position be differenced exactly, even across a jump.
/// </summary>
internal readonly record struct TransportSamples(double[] Level, double[] LogDiffusion, double[] Push);

/// <summary>An equation to be solved: a study's master or reduced equation, or a user's own.</summary>
internal abstract class Equation(Arena arena, Start start, Method method)
{
    public Arena Arena { get; } = arena;

    public Start Start { get; } = start;

    public Method Method { get; } = method;

    public virtual Study? Study => null;

    /// <summary>The formulas in x, y, z and t that shape the solution.</summary>
    public abstract Formula[] Shapes { get; }

    public bool Changes => Array.Exists(Shapes, shape => shape.DependsOn("t"));

    /// <summary>An error that no grid reduces.</summary>
    public virtual double OwnError => 0;

    /// <summary>The states whose entry is a capture.</summary>
    public virtual int[] CaptureStates => [];

    /// <summary>A time that is short beside the time to leave: where the search for that begins.</summary>
    public abstract double FirstHorizon { get; }

    /// <summary>Checks that the question has an answer, makes ready for times up to the horizon, and returns the warnings.</summary>
    public abstract IEnumerable<string> Prepare(Question question, double horizon);

    public abstract Scales Scales();

    public virtual bool Pushes(int axis) => false;

    public abstract TransportSamples Transport(int axis, int count, double[][] points);
}

/// <summary>A user's own f and D.</summary>
internal sealed class OwnEquation(DriftDiffusion given) : Equation(given.Arena, given.Start, Method.FokkerPlanck)
{
    private readonly Tape tape = new(given.Formulas, SpaceTime.Variables);
    private (double Diffusion, double Drift) extremes;

    public override Formula[] Shapes => given.Formulas;

    public override double FirstHorizon
    {
        get
        {
            var (diffusion, drift) = given.Check(0);
            double length = Arena.Domain.Lengths.Min();
            return 1 / (drift / length + 8 * diffusion / (length * length));
        }
    }

    public override IEnumerable<string> Prepare(Question question, double horizon)
    {
        if (question == Question.Stationary)
            Diagnosis.RequireSteadyArena(Arena, Changes);
        if (question == Question.Exit)
            Diagnosis.RequireAbsorbing(Arena);
        Capabilities.Require(Arena, Technique.FokkerPlanck, question);
        extremes = given.Check(horizon);
        return Array.Exists(Shapes, shape => shape.IsSampled) ? [Diagnosis.SampledWarning] : [];
    }

    public override Scales Scales() =>
        new(
            extremes.Diffusion / extremes.Drift,
            double.PositiveInfinity,
            extremes.Diffusion,
            double.PositiveInfinity,
            Math.Pow(Arena.Domain.Lengths.Max(), 2) / extremes.Diffusion
        );

    public override bool Pushes(int axis) => !Shapes[axis].Is(0);

    public override TransportSamples Transport(int axis, int count, double[][] points)
    {
        double[][] values = tape.Evaluate(count, points);
        var samples = new TransportSamples(new double[count], new double[count], new double[count]);
        for (int i = 0; i < count; i++)
        {
            samples.Level[i] = -(samples.LogDiffusion[i] = Math.Log(values[^1][i]));
            samples.Push[i] = (values[axis][i] - Arena.Velocity[axis]) / values[^1][i];
            if (!double.IsFinite(samples.Level[i] + samples.Push[i]))
                throw new StudyException(
                    "The drift is not finite, or the diffusion not above zero, at a point of the grid.",
                    "Give both valid values everywhere in the arena."
                );
        }
        return samples;
    }
}
