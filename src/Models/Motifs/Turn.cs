using MathNet.Numerics.Integration;

namespace MarkovianRobots;

/// <summary>The families of turns.</summary>
internal enum TurnKind
{
    MeanCosine,
    Angle,
    Cone,
    Distribution,
}

/// <summary>
/// How a transition changes the heading. In 1D a turn of mean cosine g reverses it with probability (1 − g)/2.
/// </summary>
public sealed class Turn
{
    /// <summary>A density of angles is taken as constant over each of this many equal ranges of the angle.</summary>
    internal const int Slices = 2048;

    /// <summary>A spread below this, in degrees, is about half a slice, and counts as none.</summary>
    private const double LeastSpread = 0.05;

    /// <summary>The nodes of Gauss's rule in one slice.</summary>
    internal const int NodesInSlice = 4;

    private Turn(TurnKind kind, Formula parameter, double[]? cumulative = null)
    {
        Kind = kind;
        Parameter = parameter;
        Cumulative = cumulative;
    }

    /// <summary>The heading stays.</summary>
    public static Turn None { get; } = new(TurnKind.MeanCosine, 1);

    /// <summary>The heading is reversed.</summary>
    public static Turn Reverse { get; } = new(TurnKind.MeanCosine, -1);

    /// <summary>The new heading is drawn from all directions alike.</summary>
    public static Turn Uniform { get; } = new(TurnKind.MeanCosine, 0);

    internal TurnKind Kind { get; }

    /// <summary>The mean cosine, or the angle in degrees.</summary>
    internal Formula Parameter { get; }

    /// <summary>For a distribution: the probability below each of equally spaced angles from 0 to π.</summary>
    internal double[]? Cumulative { get; }

    /// <summary>What a distribution was made from, unless it is a user's own.</summary>
    internal AngleSpread? Spread { get; private init; }

    internal double Radians => Parameter.Number!.Value * Math.PI / 180;

    internal bool IsNone =>
        Kind switch
        {
            TurnKind.MeanCosine => Parameter.Is(1),
            TurnKind.Angle or TurnKind.Cone => Parameter.Is(0),
            TurnKind.Distribution => false,
        };

    /// <summary>Builds the turn with moments g^l: wrapped Cauchy in 2D, and Henyey–Greenstein in 3D.</summary>
    /// <param name="g">
    /// The mean cosine of the turning angle, from −1 to 1. It may depend on the fields, or be a symbol.
    /// </param>
    /// <returns>The turn, for any dimension.</returns>
    /// <exception cref="StudyException">g is a number outside −1 to 1.</exception>
    public static Turn MeanCosine(Formula g) =>
        g.Number switch
        {
            1 => None,
            -1 => Reverse,
            0 => Uniform,
            null or (> -1 and < 1) => new(TurnKind.MeanCosine, g),
            double value => throw new StudyException(
                $"The mean cosine of a turn is {value.Text()}.",
                "Give a value from -1 to 1."
            ),
        };

    /// <summary>Builds a turn by exactly one angle, to a random side.</summary>
    /// <param name="degrees">The angle, from 0 to 180 degrees.</param>
    /// <returns>The turn, for 2D and 3D.</returns>
    /// <exception cref="StudyException">The angle is out of range.</exception>
    public static Turn Angle(double degrees) => new(TurnKind.Angle, CheckedDegrees(degrees));

    /// <summary>Builds a turn to a random side, by an angle with a mean and a spread, as in 68° ± 36°.</summary>
    /// <param name="degrees">The mean of the angle between the old heading and the new, from 0 to 180 degrees.</param>
    /// <param name="spreadDegrees">
    /// The angle's standard deviation, from 0 to below √(mean·(180 − mean)) degrees. Below 0.05 it counts as none.
    /// </param>
    /// <returns>The turn, for 2D and 3D. Its angle has a beta distribution from 0 to 180 degrees.</returns>
    /// <exception cref="StudyException">The mean or the spread is out of range.</exception>
    public static Turn MeanAngle(double degrees, double spreadDegrees)
    {
        var spread = new AngleSpread(CheckedDegrees(degrees), spreadDegrees);
        if (spreadDegrees < LeastSpread)
            return Angle(degrees);
        return new(TurnKind.Distribution, 0, spread.Cumulative()) { Spread = spread };
    }

    /// <summary>Builds a turn whose new heading is drawn evenly from the directions near the old one.</summary>
    /// <param name="degrees">The largest angle from the old heading, from 0 to 180 degrees.</param>
    /// <returns>The turn, for 2D and 3D.</returns>
    /// <exception cref="StudyException">The angle is out of range.</exception>
    public static Turn Cone(double degrees) =>
        degrees == 0 ? Angle(degrees) : new(TurnKind.Cone, CheckedDegrees(degrees));

    /// <summary>Builds a turn to a random side, by an angle θ of your own distribution.</summary>
    /// <param name="density">
    /// The density per unit of θ, in radians from 0 to π. It need not be normalised; in 3D, include the factor sin θ
    /// yourself. It is taken as constant over each of 2,048 slices.
    /// </param>
    /// <returns>The turn, for 2D and 3D.</returns>
    /// <exception cref="StudyException">The density is negative or not finite somewhere, or always zero.</exception>
    public static Turn Distribution(Func<double, double> density) =>
        new(TurnKind.Distribution, 0, CumulativeOf(density));

    /// <summary>Describes the turn.</summary>
    /// <returns>A few words, such as "reverse" or "cone 60°".</returns>
    public override string ToString() =>
        Kind switch
        {
            TurnKind.Angle => $"angle {Parameter}°",
            TurnKind.Cone => $"cone {Parameter}°",
            TurnKind.Distribution when Spread is { } given => $"angle {given.Mean.Exact()}° ± {given.Spread.Exact()}°",
            TurnKind.Distribution => "own distribution",
            TurnKind.MeanCosine when IsNone => "none",
            TurnKind.MeanCosine when Parameter.Is(-1) => "reverse",
            TurnKind.MeanCosine when Parameter.Is(0) => "uniform",
            TurnKind.MeanCosine => $"mean cosine {Parameter}",
        };

    /// <summary>g_l: the mean of cos(lθ) in 2D, and of P_l(cos θ) in 3D.</summary>
    internal Formula Moment(int order, int dimension) => TurnMoments.Of(this, order, dimension);

    /// <summary>The probability below each edge of the slices, for a density per radian.</summary>
    internal static double[] CumulativeOf(Func<double, double> density)
    {
        var cumulative = new double[Slices + 1];
        for (int slice = 0; slice < Slices; slice++)
        {
            double from = Math.PI * slice / Slices;
            double to = Math.PI * (slice + 1) / Slices;
            double mass = GaussLegendreRule.Integrate(angle => Checked(density, angle), from, to, NodesInSlice);
            cumulative[slice + 1] = cumulative[slice] + mass;
        }

        double total = cumulative[^1];
        if (!(total > 0))
        {
            throw new StudyException(
                "The density of turning angles is zero everywhere.",
                "Make it positive somewhere from 0 to π; for one exact angle use Turn.Angle."
            );
        }
        return Array.ConvertAll(cumulative, below => below / total);
    }

    private static double Checked(Func<double, double> density, double angle)
    {
        double value = density(angle);
        if (value >= 0 && double.IsFinite(value))
            return value;
        throw new StudyException(
            $"The density of turning angles is {value.Text()} at {angle.Text(4)}.",
            "Make it finite and zero or above from 0 to π."
        );
    }

    private static double CheckedDegrees(double degrees)
    {
        if (degrees is >= 0 and <= 180)
            return degrees;
        throw new StudyException($"The angle of a turn is {degrees.Text()} degrees.", "Give a value from 0 to 180.");
    }
}
