using MathNet.Numerics.LinearAlgebra;

namespace MarkovianRobots;

/// <summary>How far the layer of a jump reaches: the longest way over which a state or a heading is kept.</summary>
internal static class LayerReach
{
    /// <summary>The places that are tried.</summary>
    public const int Points = 512;

    /// <summary>The orders up to this one shape the layer.</summary>
    private const int TopOrder = 2;

    /// <summary>Without D0 a rest takes no way, which this share of the top speed stands for.</summary>
    private const double ShareOfSpeedAtRest = 1e-6;

    /// <summary>Whether the reach is within a limit, a formula in the fields, at points all over the arena.</summary>
    public static bool IsWithin(StudyEquation equation, Formula limit)
    {
        var study = equation.Study;
        var extent = study.Domain.Extent(0);
        var limitTape = new Tape([limit], study.Coefficients.FieldNames);
        bool IsWithinAt(double[] fields)
        {
            double[][] rows = Array.ConvertAll(fields, value => new[] { value });
            return At(equation, fields, rows) <= limitTape.Evaluate(1, rows)[0][0];
        }

        return Enumerable
            .Range(0, Points)
            .Select(point => study.Fields.At(SpaceTime.ScatteredPoint(extent, point)))
            .DistinctBy(fields => string.Join(' ', fields))
            .All(IsWithinAt);
    }

    private static double At(StudyEquation equation, double[] fields, double[][] rows)
    {
        var coefficients = equation.Study.Coefficients;
        var local = coefficients.At(fields);
        double speed = local.Speeds.Max();
        double[][] moments = equation.Rows.ConstantMoments(TopOrder);

        // The real parts of the eigenvalues of K_l, in rising order, with each state's clock set to the top speed.
        double[] Decays(int order)
        {
            var chain = coefficients.Chain;
            double[][] arriving = equation.Rows.Rates(rows, order);
            var decay = Matrix<double>.Build.DenseOfDiagonalArray(local.RotationalDiffusivities);
            decay *= coefficients.DecayPerRotation(order);
            for (int k = 0; k < chain.Count; k++)
            {
                decay[chain.From[k], chain.From[k]] += local.Rates[k];
                decay[chain.To[k], chain.From[k]] -= arriving[k][0] * moments[order][k];
            }
            for (int state = 0; coefficients.Diffusivity == 0 && state < coefficients.States; state++)
                decay.SetColumn(state, decay.Column(state) / Math.Max(ShareOfSpeedAtRest, local.Speeds[state] / speed));
            return [.. decay.Evd().EigenValues.Select(value => Math.Abs(value.Real)).Order()];
        }

        double turning = Decays(order: 1)[0];
        double byHeadings = speed / Math.Min(turning, Decays(TopOrder)[0]);
        if (coefficients.States == 1)
            return byHeadings;

        // The first eigenvalue of K_0 is zero, and belongs to the mass.
        double diffusion = coefficients.Diffusivity + speed * speed / (turning * coefficients.Dimension);
        return Math.Max(byHeadings, Math.Sqrt(diffusion / Decays(order: 0)[1]));
    }
}
