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

/// <summary>How a transition changes the heading. In 1D a turn of mean cosine g reverses it with probability (1 − g)/2.</summary>
public sealed class Turn
{
    private const int Slices = 2048;

    private Turn(TurnKind kind, Formula parameter, double[]? cumulative = null) =>
        (Kind, Parameter, Cumulative) = (kind, parameter, cumulative);

    /// <summary>The heading stays.</summary>
    public static Turn None { get; } = new(TurnKind.MeanCosine, 1);

    /// <summary>The heading is reversed.</summary>
    public static Turn Reverse { get; } = new(TurnKind.MeanCosine, -1);

    /// <summary>The new heading is drawn from all directions alike.</summary>
    public static Turn Uniform { get; } = new(TurnKind.MeanCosine, 0);

    internal TurnKind Kind { get; }

    /// <summary>The mean cosine, or the angle in degrees.</summary>
    internal Formula Parameter { get; }

    /// <summary>For a user's distribution: the probability below each of equally spaced angles from 0 to π.</summary>
    internal double[]? Cumulative { get; }

    internal double Radians => Parameter.Value * Math.PI / 180;

    internal bool IsNone => Parameter.Is(Kind == TurnKind.MeanCosine ? 1 : 0) && Kind != TurnKind.Distribution;

    /// <summary>
    /// The turn with moments g^l: wrapped Cauchy in 2D, Henyey–Greenstein in 3D. The mean cosine g lies from −1 to 1;
    /// it may depend on c, or be a symbol for closed forms.
    /// </summary>
    public static Turn MeanCosine(Formula g) =>
        g.Number switch
        {
            null => new(TurnKind.MeanCosine, g),
            1 => None,
            -1 => Reverse,
            0 => Uniform,
            > -1 and < 1 => new(TurnKind.MeanCosine, g),
            double value => throw new StudyException(
                $"The mean cosine of a turn is {value.Text()}.",
                "Give a value from -1 to 1."
            ),
        };

    /// <summary>A turn by exactly this angle, 0 to 180 degrees, to a random side. For 2D and 3D.</summary>
    public static Turn Angle(double degrees) => new(TurnKind.Angle, Degrees(degrees));

    /// <summary>A new heading drawn evenly from the directions within this angle, 0 to 180 degrees, of the old one. For 2D and 3D.</summary>
    public static Turn Cone(double degrees) => new(degrees == 0 ? TurnKind.Angle : TurnKind.Cone, Degrees(degrees));

    /// <summary>
    /// A turn to a random side by an angle θ of your own distribution, for 2D and 3D. The density is per unit of θ, in radians
    /// from 0 to π, and need not be normalised; in 3D, include the factor sin θ yourself. It is taken as constant over each of 2,048 slices.
    /// </summary>
    public static Turn Distribution(Func<double, double> density)
    {
        var cumulative = new double[Slices + 1];
        double Checked(double angle) =>
            density(angle) is >= 0 and < double.PositiveInfinity and double value
                ? value
                : throw new StudyException(
                    $"The density of turning angles is {density(angle).Text()} at {angle.Text(4)}.",
                    "Make it finite and zero or above from 0 to π."
                );
        for (int i = 0; i < Slices; i++)
            cumulative[i + 1] =
                cumulative[i]
                + GaussLegendreRule.Integrate(Checked, Math.PI * i / Slices, Math.PI * (i + 1) / Slices, 4);
        double total = cumulative[^1];
        return total > 0
            ? new(TurnKind.Distribution, 0, Array.ConvertAll(cumulative, below => below / total))
            : throw new StudyException(
                "The density of turning angles is zero everywhere.",
                "Make it positive somewhere from 0 to π; for one exact angle use Turn.Angle."
            );
    }

    /// <summary>The turn in a few words.</summary>
    public override string ToString() =>
        Kind switch
        {
            TurnKind.Angle => $"angle {Parameter}°",
            TurnKind.Cone => $"cone {Parameter}°",
            TurnKind.Distribution => "own distribution",
            _ => IsNone ? "none"
            : Parameter.Is(-1) ? "reverse"
            : Parameter.Is(0) ? "uniform"
            : $"mean cosine {Parameter}",
        };

    /// <summary>g_l: the mean of cos(lθ) in 2D, of P_l(cos θ) in 3D. Exact where it is a simple number.</summary>
    internal Formula Moment(int order, int dimension)
    {
        if (order == 0)
            return 1;
        if (Kind == TurnKind.MeanCosine)
            return Parameter.Is(0) || Parameter.Is(1) || Parameter.Is(-1)
                ? Math.Pow(Parameter.Value, order)
                : Symbols.Pow(Parameter, order);
        double Harmonic(double angle) => dimension == 3 ? Legendre(order, Math.Cos(angle)) : Math.Cos(order * angle);
        double a = Radians,
            moment = Kind switch
            {
                TurnKind.Angle => Harmonic(a),
                TurnKind.Cone when dimension < 3 => Math.Sin(order * a) / (order * a),
                TurnKind.Cone => GaussLegendreRule.Integrate(
                    share => Legendre(order, 1 - share * (1 - Math.Cos(a))),
                    0,
                    1,
                    order / 2 + 2
                ),
                _ => Enumerable
                    .Range(0, Slices)
                    .Sum(i =>
                        (Cumulative![i + 1] - Cumulative[i])
                        * GaussLegendreRule.Integrate(share => Harmonic(Math.PI * (i + share) / Slices), 0, 1, 4)
                    ),
            };
        return Math.Abs(moment - Math.Round(moment * 8) / 8) < 1e-15 * (order + 1)
            ? Math.Round(moment * 8) / 8
            : moment;
    }

    private static double Legendre(int order, double x)
    {
        double below = 1,
            value = x;
        for (int l = 1; l < order; l++)
            (below, value) = (value, ((2 * l + 1) * x * value - l * below) / (l + 1));
        return value;
    }

    private static double Degrees(double degrees) =>
        degrees is >= 0 and <= 180
            ? degrees
            : throw new StudyException(
                $"The angle of a turn is {degrees.Text()} degrees.",
                "Give a value from 0 to 180."
            );
}
