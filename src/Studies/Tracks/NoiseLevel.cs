namespace MarkovianRobots;

/// <summary>The localisation noise of one coordinate.</summary>
/// <param name="Variance">σ² with its error, from zero upward. It is kept even if it is faint.</param>
/// <param name="Source">How it is known.</param>
internal sealed record NoiseLevel(Estimate Variance, NoiseSource Source)
{
    /// <summary>σ² lies within so many standard errors of its estimate in all but 0.05 % of experiments.</summary>
    private const double Plausible = 3.5;

    /// <summary>The values of σ that stand for its plausible range.</summary>
    private const int RangePoints = 5;

    /// <summary>The σ² that the steps leave room for, whatever the motion.</summary>
    public double Ceiling { get; init; } = double.PositiveInfinity;

    /// <summary>
    /// The σ² that D loses and twins get. One that may be chance would bias the D of exact tracks, and blur a sharp
    /// peak of speeds.
    /// </summary>
    public double ClearVariance =>
        Source switch
        {
            NoiseSource.Given or NoiseSource.Shown => Variance.Value,
            NoiseSource.Faint or NoiseSource.Hidden or NoiseSource.Unknown => 0,
        };

    /// <summary>
    /// <see cref="ClearVariance"/>, with its root-mean-square distance from the true σ² as its error. So D's error
    /// covers a faint noise that stays in D.
    /// </summary>
    public Estimate RemovedVariance =>
        new(ClearVariance, double.Hypot(Variance.StandardError, Variance.Value - ClearVariance));

    /// <summary>The largest σ² that the tracks cannot rule out.</summary>
    public double LargestVariance =>
        Source switch
        {
            NoiseSource.Given or NoiseSource.Shown or NoiseSource.Faint => Math.Min(HighestPlausible, Ceiling),
            NoiseSource.Hidden or NoiseSource.Unknown => Ceiling,
        };

    /// <summary>σ; zero unless it is given or shown.</summary>
    public Estimate Deviation
    {
        get
        {
            double deviation = Math.Sqrt(ClearVariance);
            return deviation > 0 ? new(deviation, Variance.StandardError / (2 * deviation)) : default;
        }
    }

    private double HighestPlausible => Variance.Value + Plausible * Variance.StandardError;

    /// <exception cref="StudyException">σ is negative or not finite.</exception>
    public static NoiseLevel Given(double deviation)
    {
        Limits.NonNegative(deviation, "localisation noise");
        return new(new Estimate(Math.Pow(deviation, 2)), NoiseSource.Given);
    }

    /// <summary>Values of σ² over the range that the tracks allow, even in σ; none if σ² has no error.</summary>
    public double[] PlausibleVariances()
    {
        if (Variance.StandardError == 0)
            return [];

        double lowest = Math.Sqrt(Math.Max(0, Variance.Value - Plausible * Variance.StandardError));
        double highest = Math.Sqrt(HighestPlausible);
        double spacing = (highest - lowest) / (RangePoints - 1);
        return [.. Enumerable.Range(0, RangePoints).Select(point => Math.Pow(lowest + point * spacing, 2))];
    }
}
