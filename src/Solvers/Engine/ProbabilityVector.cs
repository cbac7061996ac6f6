namespace MarkovianRobots;

/// <summary>Operations on the probabilities of bins, or of outcomes.</summary>
internal static class ProbabilityVector
{
    /// <summary>The L1 distance Σ|a_i − b_i|.</summary>
    public static double Distance(ReadOnlySpan<double> a, ReadOnlySpan<double> b)
    {
        double sum = 0;
        for (int i = 0; i < a.Length; i++)
            sum += Math.Abs(a[i] - b[i]);
        return sum;
    }

    /// <summary>
    /// A copy without negative values. Extrapolation can leave an empty bin slightly negative. Each deficit is taken
    /// from the next bins that hold mass, which keeps the sum, and moves no more than the error that was there.
    /// </summary>
    public static double[] WithoutNegatives(ReadOnlySpan<double> probabilities)
    {
        double[] mended = [.. probabilities];
        double deficit = 0;
        for (int i = 0; i < mended.Length; i++)
            Settle(ref mended[i], ref deficit);

        // A deficit that is left at the end is carried back.
        for (int i = mended.Length - 1; i >= 0; i--)
            Settle(ref mended[i], ref deficit);
        return mended;
    }

    private static void Settle(ref double probability, ref double deficit)
    {
        if (probability < deficit)
        {
            deficit -= probability;
            probability = 0;
        }
        else
        {
            probability -= deficit;
            deficit = 0;
        }
    }
}
