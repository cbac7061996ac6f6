using MathNet.Numerics.LinearAlgebra;

namespace MarkovianRobots;

/// <summary>
/// A robot's motion in a flat field without walls, exactly and at any time, with its states in equilibrium. The
/// velocity correlation is C(t) = vᵀ·exp(−Mt)·w, with w_i = v_i·V_i, and the mean-square displacement is
/// 2d·D0·t + 2∫(t − s)·C(s) ds. Neither needs a reduction, so ballistic motifs have them too.
/// </summary>
/// <remarks>
/// Here v holds the speeds, V is the occupancy of the states, M is the decay of the mean heading, and d is the
/// dimension. See "The model" in docs/theory.md.
/// </remarks>
/// <example>
/// <code>
/// var robot = new Robot(Catalogue.Memoryless(2, Turn.Uniform), speed: 3);
/// var motion = new FreeMotion(robot, dimension: 2, c: 0);
/// Console.WriteLine(motion.MeanSquareDisplacement(10));
/// </code>
/// </example>
public sealed class FreeMotion
{
    private readonly Coefficients coefficients;

    /// <summary>M.</summary>
    private readonly Matrix<double> decay;

    /// <summary>v.</summary>
    private readonly Vector<double> speeds;

    /// <summary>w.</summary>
    private readonly Vector<double> weightedSpeeds;

    /// <summary>Takes a robot at one value of the field.</summary>
    /// <param name="robot">The robot, with numbers for all its symbols but c.</param>
    /// <param name="dimension">1, 2 or 3.</param>
    /// <param name="c">The value of the field; any finite number at which the rates are valid.</param>
    /// <exception cref="StudyException">
    /// The robot has symbols or does not fit the dimension, a rate is not valid at this c, or the chain has no one
    /// equilibrium there.
    /// </exception>
    public FreeMotion(Robot robot, int dimension, double c)
        : this(robot, dimension, (FieldSet.UsualName, c)) { }

    /// <summary>Takes a robot at one value of each of some named fields.</summary>
    /// <param name="robot">The robot, with numbers for all its symbols but the fields.</param>
    /// <param name="dimension">1, 2 or 3.</param>
    /// <param name="fields">Each field's name, and a finite value at which the rates and the speeds are valid.</param>
    /// <exception cref="StudyException">
    /// The robot has other symbols or does not fit the dimension, a rate or a speed is not valid at these values, or
    /// the chain has no one equilibrium there.
    /// </exception>
    public FreeMotion(Robot robot, int dimension, params (string Name, double Value)[] fields)
    {
        double[] values = Array.ConvertAll(fields, field => field.Value);
        coefficients = new Coefficients(robot, dimension, FieldSet.CheckedNames(fields.Select(field => field.Name)));
        var local = coefficients.CheckedAt(values);
        double[] occupancy = local.Occupancy() ?? throw coefficients.Chain.NoOccupancy(values);

        var theory = new LocalTheory(coefficients);
        decay = CreateMatrix.DenseOfArray(theory.M(theory.WeightsAt(values)));
        speeds = CreateVector.DenseOfArray(local.Speeds);
        weightedSpeeds = speeds.PointwiseMultiply(CreateVector.DenseOfArray(occupancy));
    }

    /// <summary>The mean of u(0)·u(t), where u is the velocity of swimming, without D0.</summary>
    /// <param name="time">The time between the two velocities: zero, or from 1e-60 to 1e60.</param>
    /// <returns>C(t), in length² per time².</returns>
    /// <exception cref="StudyException">The time is out of range.</exception>
    public double VelocityCorrelation(double time)
    {
        Limits.NonNegative(time, "time");
        return speeds * (MatrixExponential.Of(-decay, time) * weightedSpeeds);
    }

    /// <summary>The mean of |r(t) − r(0)|², summed over the axes.</summary>
    /// <param name="time">The time between the two positions: zero, or from 1e-60 to 1e60.</param>
    /// <returns>The mean-square displacement by swimming and by D0 together, in length².</returns>
    /// <exception cref="StudyException">The time is out of range.</exception>
    public double MeanSquareDisplacement(double time)
    {
        Limits.NonNegative(time, "time");
        double byDiffusion = 2 * coefficients.Dimension * coefficients.Diffusivity * time;
        return byDiffusion + SpreadBySwimming(time);
    }

    /// <summary>
    /// The mean product of two velocities as a camera measures them: each is one frame's step over its time.
    /// </summary>
    /// <param name="frames">The frames from the first step to the second, zero or more.</param>
    /// <param name="frameTime">The time between frames, from 1e-60 to 1e60.</param>
    /// <returns>The mean scalar product, in length² per time².</returns>
    /// <exception cref="StudyException">An argument is out of range.</exception>
    public double FrameCorrelation(int frames, double frameTime)
    {
        Limits.NonNegative(frames, "number of frames");
        Limits.Positive(frameTime, "time between frames");

        double Spread(int count) => MeanSquareDisplacement(Math.Abs(count) * frameTime);
        double secondDifference = Spread(frames + 1) - 2 * Spread(frames) + Spread(frames - 1);
        return secondDifference / (2 * frameTime * frameTime);
    }

    /// <summary>
    /// 2∫(t − s)·C(s) ds. Two more unknowns beside y′ = −M·y do the integrals: p′ = v·y, and q′ = p. Times are in units
    /// of t, and speeds in units of the largest.
    /// </summary>
    private double SpreadBySwimming(double time)
    {
        int states = coefficients.States;
        int rowOfP = states;
        int rowOfQ = states + 1;
        double fastest = Math.Max(speeds.Maximum(), double.Epsilon);

        var generator = CreateMatrix.Dense<double>(states + 2, states + 2);
        generator.SetSubMatrix(0, 0, -time * decay);
        generator.SetSubMatrix(rowOfP, 0, (speeds / fastest).ToRowMatrix());
        generator[rowOfQ, rowOfP] = 1;

        var propagator = MatrixExponential.Of(generator, 1);
        double twiceIntegrated = propagator.Row(rowOfQ).SubVector(0, states) * weightedSpeeds;
        return 2 * twiceIntegrated * fastest * time * time;
    }
}
