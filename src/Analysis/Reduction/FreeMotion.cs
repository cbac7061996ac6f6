using MathNet.Numerics.LinearAlgebra;

namespace MarkovianRobots;

/// <summary>
/// A robot's motion in a flat field without walls, exactly and at any time, with its states in equilibrium. The
/// velocity correlation is C(t) = vᵀ·exp(−Mt)·w, with w_i = v_i·V_i, and the mean-square displacement is
/// 2d·D0·t + 2∫(t − s)·C(s) ds. Neither needs a reduction, so ballistic motifs have them too.
/// </summary>
public sealed class FreeMotion
{
    private readonly Coefficients coefficients;
    private readonly Matrix<double> decay;
    private readonly Vector<double> speeds,
        weightedSpeeds;

    /// <summary>Takes a robot at one value of the field.</summary>
    /// <param name="robot">The robot, with numbers for all its symbols.</param>
    /// <param name="dimension">1, 2 or 3.</param>
    /// <param name="c">The value of the field.</param>
    /// <exception cref="StudyException">
    /// A rate is not valid at this c, or the chain has no one equilibrium there.
    /// </exception>
    public FreeMotion(Robot robot, int dimension, double c)
    {
        coefficients = new Coefficients(robot, dimension);
        double[] occupancy = coefficients.Chain.Occupancy(coefficients.Chain.CheckedRates(c))
            ?? throw Chain.NoOccupancy(c);

        var theory = new LocalTheory(coefficients);
        decay = CreateMatrix.DenseOfArray(theory.Matrix(theory.Weights(c), 1));
        speeds = CreateVector.DenseOfArray(coefficients.ConstantSpeeds);
        weightedSpeeds = speeds.PointwiseMultiply(CreateVector.DenseOfArray(occupancy));
    }

    /// <summary>The mean of u(0)·u(t), where u is the velocity of swimming, without D0.</summary>
    /// <param name="time">The time between the two velocities, zero or above.</param>
    public double VelocityCorrelation(double time) =>
        speeds * (MatrixExponential.Of(-decay, Limits.NonNegative(time, "time")) * weightedSpeeds);

    /// <summary>The mean of |r(t) − r(0)|², summed over the axes.</summary>
    /// <param name="time">The time between the two positions, zero or above.</param>
    public double MeanSquareDisplacement(double time)
    {
        // In units of the time asked for, y′ = −M·y carries two more unknowns: p′ = v·y, and q′ = p.
        int n = coefficients.States;
        double fastest = Math.Max(speeds.Maximum(), double.Epsilon);
        var generator = CreateMatrix.Dense<double>(n + 2, n + 2);
        generator.SetSubMatrix(0, 0, -Limits.NonNegative(time, "time") * decay);
        generator.SetSubMatrix(n, 0, (speeds / fastest).ToRowMatrix());
        generator[n + 1, n] = 1;

        double twiceIntegrated = MatrixExponential.Of(generator, 1).Row(n + 1).SubVector(0, n) * weightedSpeeds;
        return 2 * coefficients.Dimension * coefficients.Diffusivity * time
            + 2 * twiceIntegrated * fastest * time * time;
    }

    /// <summary>
    /// The mean product of two velocities as a camera measures them: each is one frame's step over its time.
    /// </summary>
    /// <param name="frames">The frames from the first step to the second, zero or more.</param>
    /// <param name="frameTime">The time between frames.</param>
    public double FrameCorrelation(int frames, double frameTime)
    {
        Limits.NonNegative(frames, "number of frames");
        Limits.Positive(frameTime, "time between frames");
        double Spread(int count) => MeanSquareDisplacement(Math.Abs(count) * frameTime);
        return (Spread(frames + 1) - 2 * Spread(frames) + Spread(frames - 1)) / (2 * frameTime * frameTime);
    }
}
