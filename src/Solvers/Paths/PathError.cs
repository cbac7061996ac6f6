namespace MarkovianRobots;

/// <summary>The error of the mean over the replicates of a <see cref="PathQuadrature"/>, at one time.</summary>
/// <param name="Total">With a margin.</param>
/// <param name="StepsShow">Whether the steps have a part in it that is beyond doubt.</param>
internal readonly record struct PathError(double Total, bool StepsShow)
{
    /// <summary>
    /// The margin, in standard deviations of the error itself. A sum over many bins hardly varies, and needs little.
    /// </summary>
    private const double Deviations = 3;

    /// <param name="fine">The replicates in fine steps.</param>
    /// <param name="coarse">As many in steps twice as long.</param>
    /// <param name="distance">The distance between two of them.</param>
    /// <param name="biasOverChange">The steps' error in the mean of both halves, over what those differ by.</param>
    public static PathError Of(double[][] fine, double[][] coarse, FrameDistance distance, double biasOverChange)
    {
        IEnumerable<double> Within(double[][] half) =>
            half.SelectMany((own, i) => half[..i].Select(other => distance(own, other)));
        double[] pairs = [.. Within(fine), .. Within(coarse)];
        double usual = pairs.Average();
        double deviation = Math.Sqrt(pairs.Sum(pair => (pair - usual) * (pair - usual)) / (pairs.Length - 1));

        // By scatter alone the halves are so far apart, and their mean is half as far from the truth.
        double usuallyApart = usual / Math.Sqrt(fine.Length);
        double atMostApart = (usual + Deviations * deviation) / Math.Sqrt(fine.Length);
        double apart = distance(Mean(coarse), Mean(fine));
        double bias = biasOverChange * Math.Sqrt(Math.Max(0, apart * apart - usuallyApart * usuallyApart));
        double total = Math.Max(atMostApart / 2, double.Hypot(usuallyApart / 2, bias));
        return new(total, StepsShow: bias > 0 && apart > atMostApart);
    }

    public static double[] Mean(double[][] snapshots)
    {
        var mean = new double[snapshots[0].Length];
        foreach (double[] snapshot in snapshots)
            Vectors.AddScaled(mean, 1.0 / snapshots.Length, snapshot);
        return mean;
    }
}
