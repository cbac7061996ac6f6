using MathNet.Numerics.LinearAlgebra;

namespace MarkovianRobots;

/// <summary>The reduction in numbers, at one value of the field. <see cref="Reduction.At"/> gives one.</summary>
/// <remarks>
/// Vectors and matrices are in the order of <see cref="Motif.States"/>. See "The reduction" in docs/theory.md.
/// </remarks>
public sealed class LocalReduction
{
    private readonly LocalTheory theory;
    private RunTimeDistribution? runTimes;

    internal LocalReduction(LocalTheory theory, double c)
    {
        this.theory = theory;
        C = c;

        var reduced = theory.At(c);
        Occupancy = reduced.Occupancy.AsReadOnly();
        DriftCoefficient = reduced.DriftCoefficient;
        Diffusion = reduced.Diffusion;
        DiffusionSlope = reduced.DiffusionSlope;
        Gathering = reduced.NetDrift / reduced.Diffusion;
    }

    /// <summary>The value of the field.</summary>
    public double C { get; }

    /// <summary>
    /// Q: minus the rate from j to i at (i, j), with columns that sum to zero; per time. Each call gives a new array.
    /// </summary>
    public double[,] Q => theory.Q(theory.WeightsAt(C));

    /// <summary>
    /// M: the decay of the mean heading, rotational diffusion included; per time. Each call gives a new array.
    /// </summary>
    public double[,] M => theory.M(theory.WeightsAt(C));

    /// <summary>M⁻¹, in units of time. Each call gives a new array.</summary>
    public double[,] InverseM => CreateMatrix.DenseOfArray(M).Inverse().ToArray();

    /// <summary>V: the share of time in each state. The shares sum to one.</summary>
    public IReadOnlyList<double> Occupancy { get; }

    /// <summary>χ, in length² per time and unit of c: the Itô drift is f = χ∇c.</summary>
    public double DriftCoefficient { get; }

    /// <summary>D: the diffusion coefficient, D0 included, in length² per time.</summary>
    public double Diffusion { get; }

    /// <summary>dD/dc, in the unit of χ.</summary>
    public double DiffusionSlope { get; }

    /// <summary>
    /// (χ − dD/dc)/D, per unit of c: the slope in c of the logarithm of the stationary density. Robots gather by its
    /// sign, not by that of χ.
    /// </summary>
    public double Gathering { get; }

    /// <summary>The times between turns in a flat field of this value.</summary>
    public RunTimeDistribution RunTimes => runTimes ??= theory.RunTimes(theory.WeightsAt(C), [.. Occupancy]);

    /// <summary>Describes the reduction here.</summary>
    /// <returns>c, χ and D, on one line.</returns>
    public override string ToString() =>
        $"At c = {C.Text()}: drift coefficient {DriftCoefficient.Text()}, diffusion {Diffusion.Text()}";
}
