namespace MarkovianRobots;

/// <summary>
/// A sum of products in about twice the working precision: the rounding error of each step is found exactly, and kept
/// in a second double. The default value is zero.
/// </summary>
/// <remarks>See Ogita, Rump and Oishi, "Accurate sum and dot product" (2005).</remarks>
/// <param name="High">The sum as plain arithmetic gives it.</param>
/// <param name="Low">What plain arithmetic has lost.</param>
internal readonly record struct TwofoldSum(double High, double Low)
{
    public double Value => High + Low;

    public static TwofoldSum Of(double value) => new(value, 0);

    public static double Dot(TwofoldSum[] left, double[] right)
    {
        TwofoldSum sum = default;
        for (int i = 0; i < left.Length; i++)
            sum = sum.Plus(left[i], right[i]);
        return sum.Value;
    }

    /// <summary>This sum plus term·factor.</summary>
    public TwofoldSum Plus(TwofoldSum term, double factor)
    {
        double product = term.High * factor;
        double productError = Math.FusedMultiplyAdd(term.High, factor, -product);

        // Knuth's two-sum.
        double sum = High + product;
        double added = sum - High;
        double sumError = High - (sum - added) + (product - added);

        return new(sum, Low + sumError + productError + term.Low * factor);
    }
}
