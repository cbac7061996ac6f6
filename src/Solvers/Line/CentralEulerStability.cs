using System.Numerics;
using MathNet.Numerics.LinearAlgebra;

namespace MarkovianRobots;

/// <summary>
/// Von Neumann's condition for a <see cref="CentralEulerGrid"/>: |1 − step·λ| ≤ 1, or step ≤ 2·Re λ/|λ|², for each
/// decay rate λ of each wave. The rates of the transitions are frozen at values across the field's range.
/// </summary>
internal static class CentralEulerStability
{
    // How finely the field's range and the wave numbers are scanned.
    private const int FieldIntervals = 16;
    private const int Waves = 32;

    /// <summary>A decay rate below this share of its matrix's norm is zero but for rounding.</summary>
    private const double NegligibleRate = 1e-9;

    public static double LongestStep(Study study, Interval fieldRange, double cellWidth)
    {
        var theory = new LocalTheory(study.Coefficients);
        double longest = double.PositiveInfinity;
        foreach (double field in FieldValues(study, fieldRange))
        {
            var weights = theory.WeightsAt(field);
            double[,] q = theory.Q(weights);
            double[,] m = theory.M(weights);
            for (int wave = 1; wave <= Waves; wave++)
            {
                double phasePerCell = Math.PI * wave / Waves;
                var decay = DecayOfWave(study.Coefficients, q, m, phasePerCell, cellWidth);
                longest = Math.Min(longest, LongestStep(decay));
            }
        }
        return longest;
    }

    /// <summary>Even steps across the range, and the value at which each rate is highest.</summary>
    private static IEnumerable<double> FieldValues(Study study, Interval range)
    {
        List<double> values = [];
        for (int i = 0; i <= FieldIntervals; i++)
            values.Add(range.At((double)i / FieldIntervals));
        foreach (var transition in study.Chain.Transitions)
            values.Add(new Extremes(transition.Rate, FieldSet.UsualName).Largest([range]).Point[0]);
        return values.Distinct();
    }

    /// <summary>The matrix by which the amplitudes of P and m decay; real, as m is a quarter wave from P.</summary>
    private static Matrix<double> DecayOfWave(
        Coefficients coefficients,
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
            double swimming = waveNumber * coefficients.ConstantSpeeds[i];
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
