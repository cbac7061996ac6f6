namespace MarkovianRobots;

/// <summary>Φ and ln D over one interval, as Chebyshev series. See <see cref="Potential"/>.</summary>
/// <param name="Span">The interval, which the series' variable covers as it goes from −1 to 1.</param>
/// <param name="PotentialSeries">Φ. It starts at zero until the piece is raised to meet its neighbour.</param>
/// <param name="LogDiffusionSeries">ln D.</param>
/// <param name="Error">An estimate of the error in the rise of Φ over the piece.</param>
internal sealed record PotentialPiece(
    Interval Span,
    double[] PotentialSeries,
    double[] LogDiffusionSeries,
    double Error
)
{
    /// <summary>If set, the series are in the share of the way along it, not in c.</summary>
    public Chord? Chord { get; init; }

    public double PotentialAtLowEnd => Chebyshev.Value(PotentialSeries, -1);

    public double PotentialAtHighEnd => Chebyshev.Value(PotentialSeries, 1);

    /// <summary>A bound on how much Φ and ln D vary: the sizes of all terms but the constants.</summary>
    public double Variation => PotentialSeries.Skip(1).Concat(LogDiffusionSeries.Skip(1)).Sum(Math.Abs);

    /// <summary>Adds a constant to Φ, in place.</summary>
    public void Raise(double amount) => PotentialSeries[0] += amount;

    /// <summary>The point of the piece that is nearest to c.</summary>
    public double Nearest(double c) => Math.Clamp(c, Span.Low, Span.High);
}
