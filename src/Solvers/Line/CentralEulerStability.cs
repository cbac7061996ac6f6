using System.Numerics;
using MathNet.Numerics.LinearAlgebra;

namespace MarkovianRobots;

/// <summary>
/// Von Neumann's condition for a <see cref="CentralEulerGrid"/>: |1 − step·λ| ≤ 1, or step ≤ 2·Re λ/|λ|², for each
/// decay rate λ of each wave. The coefficients are frozen at values that the fields take.
/// </summary>
internal static class CentralEulerStability
{
    /// <summary>How finely the wave numbers are scanned.</summary>
    private const int Waves = 32;

    /// <summary>A decay rate below this share of its matrix's norm is zero but for rounding.</summary>
    private const double NegligibleRate = 1e-9;

    public static double LongestStep(Study study, double horizon, double cellWidth)
    {
        var theory = new LocalTheory(study.Coefficients);
        double longest = double.PositiveInfinity;
        foreach (double[] fields in FieldProbes.Of(study, horizon).Concat(FieldProbes.AtPeaks(study, horizon)))
        {
            var weights = theory.WeightsAt(fields);
            if (!weights.AreFinite)
                continue;

            double[,] q = theory.Q(weights);
            double[,] m = theory.M(weights);
            for (int wave = 1; wave <= Waves; wave++)
            {
                double phasePerCell = Math.PI * wave / Waves;
                var decay = DecayOfWave(study.Coefficients, weights.Speeds, q, m, phasePerCell, cellWidth);
                longest = Math.Min(longest, LongestStep(decay));
            }
        }
        return longest;
    }

    /// <summary>The matrix by which the amplitudes of P and m decay; real, as m is a quarter wave from P.</summary>
    private static Matrix<double> DecayOfWave(
        Coefficients coefficients,
        double[] speeds,
        double[,] q,
        double[,] m,
        double phasePerCell,
        double width
    )
    {
        int states = coefficients.States;
        double waveNumber = Math.Sin(phasePerCell) / width;
        double diffusion = coefficients.Diffusivity * (2 - 2 * Math.Cos(phasePerCell)) / (width * width);
        var decay = CreateMatrix.Dense<double>(2 * states, 2 * states);
        for (int i = 0; i < states; i++)
        {
            for (int j = 0; j < states; j++)
            {
                double onDiagonal = i == j ? diffusion : 0;
                decay[i, j] = onDiagonal + q[i, j];
                decay[states + i, states + j] = onDiagonal + m[i, j];
            }
            double swimming = waveNumber * speeds[i];
            decay[i, states + i] += swimming;
            decay[states + i, i] -= swimming;
        }
        return decay;
    }

    private static double LongestStep(Matrix<double> decay)
    {
        double negligible = NegligibleRate * decay.L1Norm();
        double longest = double.PositiveInfinity;
        foreach (Complex rate in decay.Evd().EigenValues)
        {
            if (rate.Magnitude > negligible)
                longest = Math.Min(longest, 2 * rate.Real / (rate.Magnitude * rate.Magnitude));
        }
        return longest;
    }
}
