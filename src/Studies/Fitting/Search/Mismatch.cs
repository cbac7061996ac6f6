using MathNet.Numerics.LinearAlgebra;

namespace MarkovianRobots;

/// <summary>
/// What a fit makes small: z = L⁻¹·(measured − predicted − correction), whose squared length is the cost. This is
/// Hansen's generalised method of moments, with a correction by simulation as in indirect inference.
/// </summary>
/// <param name="Space">The parameters.</param>
/// <param name="Measured">The measured probes.</param>
/// <param name="Weights">L⁻¹.</param>
/// <param name="Correction">What the prediction misses in twins; by default nothing.</param>
internal sealed record Mismatch(ParameterSpace Space, Evidence Measured, Weights Weights, Correction? Correction = null)
{
    /// <summary>How the correction changes with the shares; by default it does not.</summary>
    public CorrectionSlope? Slope { get; init; }

    /// <summary>z; null where the study is not valid.</summary>
    public double[]? At(double[] point)
    {
        if (Predict(point) is not { } predicted)
            return null;

        double[] residuals = Less(Measured.Residuals(predicted), Correction?.Total);
        double[] white = Less(Weights.Whiten(residuals), Slope?.ChangeAt(point));
        return Array.TrueForAll(white, double.IsFinite) ? white : null;
    }

    /// <summary>Each group's part in z at a valid point near the correction's own. The parts are independent.</summary>
    public double[][] ByGroup(double[] point)
    {
        double[][] parts = Measured.GroupResiduals(Predict(point)!);
        return [.. parts.Select((part, group) => Weights.Whiten(Less(part, Correction?.ByGroup[group])))];
    }

    /// <summary>How many times more the groups scatter than the weights expect.</summary>
    public double Inflation(double[] point) =>
        ByGroup(point).Sum(part => part.Sum(entry => entry * entry)) / Math.Max(1, Weights.Count);

    /// <summary>The derivatives of z by the shares, a column for each.</summary>
    /// <param name="at">Where they are taken.</param>
    /// <param name="isCentral">Whether to pay twice the work for an error of second order.</param>
    /// <param name="workforce">The threads.</param>
    /// <param name="held">A share whose column may be left zero.</param>
    public Matrix<double> Jacobian(Candidate at, bool isCentral, Workforce workforce, int? held = null)
    {
        double[] Column(int index) =>
            index == held
                ? new double[at.Residuals.Length]
                : FiniteDifference.Of(At, at.Point, at.Residuals, index, Space.Step, isCentral);
        return CreateMatrix.DenseOfColumnArrays(workforce.Map(Space.Count, Column));
    }

    /// <summary>Subtracts a vector, if there is one, in place.</summary>
    private static double[] Less(double[] values, double[]? subtracted)
    {
        for (int i = 0; i < subtracted?.Length; i++)
            values[i] -= subtracted[i];
        return values;
    }

    private double[]? Predict(double[] point) => Space.TrialAt(point) is { } trial ? Measured.Predict(trial) : null;
}
