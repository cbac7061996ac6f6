using MathNet.Numerics;

namespace MarkovianRobots;

/// <summary>
/// The robots with adaptive motif 2 that an inverse design chooses from. They differ in β(c), and in the ratio
/// r = β₊/β₋ of its limits. See "Adaptive motif 2" in docs/theory.md.
/// </summary>
/// <remarks>
/// Their drift is −Λ∇ln β, with Λ and D set by r alone. So the shape S of a <see cref="DesignWish"/> is −gain·ln β plus
/// a constant, where the gain is Λ/D for a density and Λ for a response. S can span at most gain·ln r.
/// </remarks>
internal sealed class AdaptiveFamily
{
    private readonly DesignOptions options;
    private readonly DesignWish wish;
    private readonly int dimension;
    private readonly double speed;
    private readonly Turn turn;

    /// <exception cref="StudyException">The low rate, the turn or the speed is not valid.</exception>
    public AdaptiveFamily(DesignWish wish, int dimension, double speed, DesignOptions options)
    {
        Limits.Positive(options.LowRate, "low rate");
        bool reversalsMix = dimension == 1 || options.RotationalDiffusivity > 0;
        turn = options.Turn ?? (reversalsMix ? Turn.Reverse : Turn.Uniform);
        if (turn.IsNone || turn.Parameter.Number is null)
        {
            throw new StudyException(
                "An inverse design needs a turn that does not depend on the field.",
                "Give a reversal, a uniform turn, an angle, a cone or a fixed mean cosine."
            );
        }

        this.speed = Limits.Positive(speed, "speed", "speed");
        this.wish = wish;
        this.dimension = dimension;
        this.options = options;
    }

    public Robot RobotWith(Formula beta, double ratio)
    {
        var motif = Catalogue.Adaptive(beta, options.LowRate, options.LowRate * ratio, turn);
        return new(motif, speed, options.Diffusivity, options.RotationalDiffusivity);
    }

    /// <summary>√(β₊β₋), the centre of the range of ln β.</summary>
    public double MiddleRate(double ratio) => options.LowRate * Math.Sqrt(ratio);

    /// <summary>The r at which the shape can span most.</summary>
    public double BestRatio()
    {
        // The search is in ln r, for r from about 1.01 to 3,000. These limits are empirical.
        const double LowestLogRatio = 0.01;
        const double HighestLogRatio = 8;
        const double Tolerance = 1e-7;
        const int Digits = 4;

        // Dividing by the gain at some one ratio takes the units out of the cost.
        const double ReferenceRatio = 2;
        double Cost(double logRatio) => -Gain(Math.Exp(logRatio)) / Gain(ReferenceRatio) * logRatio;

        double best = FindMinimum.OfScalarFunctionConstrained(Cost, LowestLogRatio, HighestLogRatio, Tolerance);
        return Math.Exp(best).Rounded(Digits);
    }

    /// <summary>The rise of the shape for a unit fall of ln β.</summary>
    public double Gain(double ratio)
    {
        var (mobility, diffusion) = TransportAt(ratio);
        return wish switch
        {
            DesignWish.Density => mobility / diffusion,
            DesignWish.Response => mobility,
        };
    }

    /// <summary>The rise of ln P for a unit rise of the shape.</summary>
    public double LogDensityPerShape(double ratio) =>
        wish switch
        {
            DesignWish.Density => 1,
            DesignWish.Response => 1 / TransportAt(ratio).Diffusion,
        };

    // With β = c, χ = −Λ/c. Both Λ and D come from the general reduction.
    private Transport TransportAt(double ratio)
    {
        var reduction = RobotWith(Symbols.c, ratio).Reduce(dimension);
        var local = reduction.At(MiddleRate(ratio));
        return new(-local.DriftCoefficient * local.C, local.Diffusion);
    }

    /// <summary>Λ and D.</summary>
    private readonly record struct Transport(double Mobility, double Diffusion);
}
