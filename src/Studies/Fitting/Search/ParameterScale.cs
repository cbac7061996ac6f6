namespace MarkovianRobots;

/// <summary>
/// Maps a parameter's bounds onto the shares from 0 to 1: value = knee·sinh(a + b·share). That is even in the logarithm
/// far from zero and in the value near it, so wide bounds and bounds that hold zero are both searched well.
/// </summary>
internal sealed class ParameterScale
{
    /// <summary>Where the bounds hold zero, the knee is this part of the larger one. Empirical.</summary>
    private const double KneeShare = 0.003;

    private readonly double knee;
    private readonly Interval warped;

    public ParameterScale(string name, Interval bounds)
    {
        Name = name;
        Bounds = bounds;
        knee = bounds.Contains(0)
            ? KneeShare * bounds.Magnitude
            : Math.Min(Math.Abs(bounds.Low), Math.Abs(bounds.High));
        warped = new(Math.Asinh(bounds.Low / knee), Math.Asinh(bounds.High / knee));
    }

    public string Name { get; }

    public Interval Bounds { get; }

    public double ValueAt(double share) =>
        share switch
        {
            <= 0 => Bounds.Low,
            >= 1 => Bounds.High,
            _ => Math.Clamp(knee * Math.Sinh(warped.At(share)), Bounds.Low, Bounds.High),
        };

    public double ShareOf(double value) => Math.Clamp((Math.Asinh(value / knee) - warped.Low) / warped.Width, 0, 1);

    /// <summary>The derivative of the value by the share.</summary>
    public double SlopeAt(double share) => knee * Math.Cosh(warped.At(share)) * warped.Width;
}
