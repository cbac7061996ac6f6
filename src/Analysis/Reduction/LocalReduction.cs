using MathNet.Numerics.LinearAlgebra;

namespace MarkovianRobots;

/// <summary>The reduction at one value of the field.</summary>
public sealed class LocalReduction
{
    private readonly Coefficients coefficients;
    private readonly LocalTheory theory;
    private RunTimeDistribution? runTimes;

    internal LocalReduction(Coefficients coefficients, LocalTheory theory, double c)
    {
        (this.coefficients, this.theory, C) = (coefficients, theory, c);
        (double[] occupancy, Diffusion, DriftCoefficient, double gathering) = theory.At(c);
        (Occupancy, DiffusionSlope, Gathering) = (
            occupancy.AsReadOnly(),
            DriftCoefficient - gathering,
            gathering / Diffusion
        );
    }

    /// <summary>The value of the field.</summary>
    public double C { get; }

    /// <summary>Q: minus the rate from j to i at (i, j), with columns that sum to zero.</summary>
    public double[,] Q => theory.Matrix(theory.Weights(C), 0);

    /// <summary>M: the decay of the mean heading, rotational diffusion included.</summary>
    public double[,] M => theory.Matrix(theory.Weights(C), 1);

    /// <summary>M⁻¹.</summary>
    public double[,] InverseM => CreateMatrix.DenseOfArray(M).Inverse().ToArray();

    /// <summary>V: the share of time in each state.</summary>
    public IReadOnlyList<double> Occupancy { get; }

    /// <summary>χ: the Itô drift is f = χ∇c.</summary>
    public double DriftCoefficient { get; }

    /// <summary>D: the diffusion coefficient.</summary>
    public double Diffusion { get; }

    /// <summary>dD/dc.</summary>
    public double DiffusionSlope { get; }

    /// <summary>(χ − dD/dc)/D: the slope in c of the logarithm of the stationary density. Robots gather by its sign, not by that of χ.</summary>
    public double Gathering { get; }

    /// <summary>The times between turns in a flat field of this value.</summary>
    public RunTimeDistribution RunTimes => runTimes ??= new(coefficients, theory.Weights(C), [.. Occupancy]);

    /// <summary>c, χ and D.</summary>
    public override string ToString() =>
        $"At c = {C.Text()}: drift coefficient {DriftCoefficient.Text()}, diffusion {Diffusion.Text()}";
}
