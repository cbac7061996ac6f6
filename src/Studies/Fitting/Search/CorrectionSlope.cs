using MathNet.Numerics.LinearAlgebra;

namespace MarkovianRobots;

/// <summary>
/// How the whitened correction changes with the shares. Where the field changes much within a few steps, the tracks
/// answer to a rate less than the theory of a flat field says, and errors from that theory alone would be too small.
/// </summary>
/// <remarks>
/// It is measured with twins at one shifted point along each principal axis of the errors. Only its part along the
/// Jacobian is kept: that alone moves the estimate, and the twins' noise in the rest would pass for information.
/// </remarks>
/// <param name="Slope">A column for each share.</param>
/// <param name="Origin">The point at which the correction itself was measured.</param>
internal sealed record CorrectionSlope(Matrix<double> Slope, double[] Origin)
{
    /// <summary>A correction is large if it moves the estimate by this share, and so many standard errors.</summary>
    private const double LargeShare = 0.01;

    private const double LargeDeviations = 5;

    /// <summary>A shift is so many times the twins' noise, but no longer than this share.</summary>
    private const double WantedSignal = 20;

    private const double LongestShift = 0.1;

    /// <summary>A shift of less than so many times that noise is lost in it, and is left out.</summary>
    private const double LeastSignal = 4;

    public static bool IsNeeded(Mismatch mismatch, Candidate at, Matrix<double> jacobian)
    {
        var white = CreateVector.Dense(mismatch.Weights.Whiten(mismatch.Correction!.Total));
        var shift = Sandwich.Inverse(jacobian) * jacobian.TransposeThisAndMultiply(white);
        double deviations = (jacobian * shift).L2Norm() / Math.Sqrt(mismatch.Inflation(at.Point));
        bool isLarge = shift.AbsoluteMaximum() > LargeShare && deviations > LargeDeviations;
        return isLarge || mismatch.Measured.Layout.Memory.IsCoarse;
    }

    /// <summary>Measures the slope.</summary>
    /// <param name="mismatch">The mismatch, with its correction at the point.</param>
    /// <param name="point">The point.</param>
    /// <param name="jacobian">The derivatives of the mismatch there.</param>
    /// <param name="noise">That of the difference between two corrections, in the estimate's standard errors.</param>
    /// <param name="correctionAt">Measures the correction at another valid point.</param>
    public static CorrectionSlope Measure(
        Mismatch mismatch,
        double[] point,
        Matrix<double> jacobian,
        double noise,
        Func<double[], Correction> correctionAt
    )
    {
        Vector<double> White(Correction correction) => CreateVector.Dense(mismatch.Weights.Whiten(correction.Total));
        bool IsValid(Vector<double> shares) =>
            shares.ForAll(share => share is >= 0 and <= 1) && mismatch.At(shares.ToArray()) is not null;

        var origin = CreateVector.DenseOfArray(point);
        var nominal = Sandwich.Inverse(jacobian);
        var slope = CreateMatrix.Dense<double>(jacobian.RowCount, point.Length);
        foreach (var axis in nominal.Evd(Symmetricity.Symmetric).EigenVectors.EnumerateColumns())
        {
            double signalPerShare = (jacobian * axis).L2Norm() / noise;
            double wanted = Math.Min(WantedSignal / signalPerShare, LongestShift);
            double[] lengths = [wanted, -wanted, wanted / 2, -wanted / 2];
            double length = lengths.FirstOrDefault(tried => IsValid(origin + tried * axis));
            if (Math.Abs(length) * signalPerShare < LeastSignal)
                continue;

            var change = White(correctionAt((origin + length * axis).ToArray())) - White(mismatch.Correction!);
            var alongJacobian = jacobian * (nominal * jacobian.TransposeThisAndMultiply(change));
            slope += alongJacobian.OuterProduct(axis) / length;
        }
        return new(slope, point);
    }

    /// <summary>The change of the whitened correction from its origin to a point.</summary>
    public double[] ChangeAt(double[] point) =>
        (Slope * (CreateVector.Dense(point) - CreateVector.Dense(Origin))).ToArray();
}
