using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace MarkovianRobots;

/// <summary>
/// A heading, and two directions across it that are carried along without twist. A path then depends smoothly on its
/// turns, which a quadrature needs. In 1D and 2D every azimuth is zero, and an angle has a sign.
/// </summary>
internal struct Bearing()
{
    private Vector256<double> left = Vector256.Create(0.0, 1, 0, 0);
    private Vector256<double> up = Vector256.Create(0.0, 0, 1, 0);

    public Vector256<double> Heading { get; private set; } = Vector256.Create(1.0, 0, 0, 0);

    /// <summary>Turns by the angle that has a given share of a turn's angles below it.</summary>
    /// <param name="turn">The turn.</param>
    /// <param name="meanCosine">Its parameter here, if it is given by a mean cosine.</param>
    /// <param name="dimension">The arena's.</param>
    /// <param name="share">From 0 to 1; in 2D it runs over both sides.</param>
    /// <param name="azimuthShare">From 0 to 1; only for 3D.</param>
    [MethodImpl(Lanes.Hot)]
    public void TurnBy(Turn turn, double meanCosine, int dimension, double share, double azimuthShare)
    {
        if (dimension == 3)
        {
            var (towardsUp, towardsLeft) = double.SinCosPi(2 * azimuthShare);
            Rotate(Quantile(turn, meanCosine, dimension, share), towardsLeft, towardsUp);
            return;
        }
        double signed = 2 * share - 1;
        double angle = Quantile(turn, meanCosine, dimension, Math.Abs(signed));
        Rotate(Math.CopySign(angle, signed), towardsLeft: 1, towardsUp: 0);
    }

    /// <summary>Turns by a small angle, given by its components across the heading.</summary>
    [MethodImpl(Lanes.Inline)]
    public void Deflect(double towardsLeft, double towardsUp)
    {
        double angle = Math.Sqrt(towardsLeft * towardsLeft + towardsUp * towardsUp);
        if (angle > 0)
            Rotate(angle, towardsLeft / angle, towardsUp / angle);
    }

    /// <summary>Spins about the heading, by a share of a full turn.</summary>
    public void Twist(double share)
    {
        var (sin, cos) = double.SinCosPi(2 * share);
        (left, up) = (cos * left + sin * up, cos * up - sin * left);
    }

    [MethodImpl(Lanes.Inline)]
    private void Rotate(double angle, double towardsLeft, double towardsUp)
    {
        var (sin, cos) = Math.SinCos(angle);
        var side = towardsLeft * left + towardsUp * up;
        var changeOfSide = (cos - 1) * side - sin * Heading;
        Heading = cos * Heading + sin * side;
        left += towardsLeft * changeOfSide;
        up += towardsUp * changeOfSide;
    }

    private static double Quantile(Turn turn, double meanCosine, int dimension, double share) =>
        turn.Kind switch
        {
            TurnKind.MeanCosine => OfMeanCosine(meanCosine, dimension, share),
            TurnKind.Angle => turn.Radians,
            TurnKind.Cone when dimension == 3 => Math.Acos(1 - share * (1 - Math.Cos(turn.Radians))),
            TurnKind.Cone => share * turn.Radians,
            TurnKind.Distribution => OfTable(turn.Cumulative!, share),
        };

    // The inverses of the wrapped Cauchy and the Henyey–Greenstein distributions, in forms that hold at g = 0 and ±1.
    private static double OfMeanCosine(double g, int dimension, double share)
    {
        if (dimension == 1)
            return share < (1 + g) / 2 ? 0 : Math.PI;
        if (dimension == 2 && g == 0)
            return Math.PI * share;
        if (dimension == 2)
            return 2 * Math.Atan2((1 - g) * double.SinPi(share / 2), (1 + g) * double.CosPi(share / 2));

        double even = 1 - 2 * share;
        double divisor = 1 + g * even;
        double cosine = (even + g) / divisor + g * (1 - g * g) * (1 - even * even) / (2 * divisor * divisor);
        return Math.Acos(Math.Clamp(cosine, -1, 1));
    }

    private static double OfTable(double[] cumulative, double share)
    {
        int found = Array.BinarySearch(cumulative, share);
        if (found >= 0)
            return Math.PI * found / Turn.Slices;

        int slice = ~found - 1;
        double within = (share - cumulative[slice]) / (cumulative[slice + 1] - cumulative[slice]);
        return Math.PI * (slice + within) / Turn.Slices;
    }
}
