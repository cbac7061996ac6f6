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
    /// <summary>The field is coarse if over two steps it loses this share of its correlation. Empirical.</summary>
    private const double CoarseLoss = 0.02;

    /// <summary>A correction is large if it moves the estimate by this share, and so many standard errors.</summary>
    private const double LargeShare = 0.01;

    private const double LargeDeviations = 5;

    /// <summary>A shift is of so many standard errors, as far as the range of shares that follows allows.</summary>
    private const double WantedDeviations = 12;

    private static readonly Interval ShiftShares = new(0.03, 0.15);

    /// <summary>A shift of fewer standard errors than this is lost in the twins' noise, and is left out.</summary>
    private const double FewestDeviations = 4;

    public static bool IsNeeded(Mismatch mismatch, Candidate at, Matrix<double> jacobian)
    {
        var white = CreateVector.Dense(mismatch.Weights.Whiten(mismatch.Correction!.Total));
        var shift = Sandwich.Inverse(jacobian) * jacobian.TransposeThisAndMultiply(white);
        double deviations = (jacobian * shift).L2Norm() / Math.Sqrt(mismatch.Inflation(at.Point));
        bool isLarge = shift.AbsoluteMaximum() > LargeShare && deviations > LargeDeviations;
        return isLarge || CorrelationLoss(mismatch.Measured.Layout) > CoarseLoss;
    }

    /// <summary>Measures the slope.</summary>
    /// <param name="mismatch">The mismatch, with its correction at the point.</param>
    /// <param name="point">The point.</param>
    /// <param name="jacobian">The derivatives of the mismatch there.</param>
    /// <param name="correctionAt">Measures the correction at another valid point.</param>
    public static CorrectionSlope Measure(
        Mismatch mismatch,
        double[] point,
        Matrix<double> jacobian,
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
            double deviationsPerShare = (jacobian * axis).L2Norm();
            double wanted = Math.Clamp(WantedDeviations / deviationsPerShare, ShiftShares.Low, ShiftShares.High);
            double[] lengths = [wanted, -wanted, wanted / 2, -wanted / 2];
            double length = lengths.FirstOrDefault(tried => IsValid(origin + tried * axis));
            if (Math.Abs(length) * deviationsPerShare < FewestDeviations)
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

    /// <summary>1 − the correlation of c over two steps.</summary>
    private static double CorrelationLoss(ProbeLayout layout)
    {
        const int SampledPoints = 20_000;
        var data = layout.Data;
        int stride = 1 + (int)(data.Points / SampledPoints);
        List<(double Before, double After)> pairs = [];
        foreach (var track in data.Tracks)
        {
            int frames = 2 << data.Clocks[track.Clock].SwimmingScale;
            for (int from = 0; from < track.Length; from += stride)
            {
                if (track.After(from, frames) is var to and not FitTrack.None)
                    pairs.Add((layout.Cells.FieldAt(track, from), layout.Cells.FieldAt(track, to)));
            }
        }

        double mean = pairs.Select(pair => pair.Before).DefaultIfEmpty().Average();
        double spread = pairs.Sum(pair => Math.Pow(pair.Before - mean, 2));
        return layout.Cells.Count > 1 ? pairs.Sum(pair => Math.Pow(pair.After - pair.Before, 2)) / (2 * spread) : 0;
    }
}
