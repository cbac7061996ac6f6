namespace MarkovianRobots;

/// <summary>The power a with which a quantity vanishes, as distance^a.</summary>
/// <remarks>
/// It is a limit: c/(c + K) shows its power of one only well within the distance K. So it is taken as near to the zero
/// as rounding allows, and compared with the power further out.
/// </remarks>
/// <param name="Value">The power at the nearest distance. It is NaN or infinite where it could not be found.</param>
/// <param name="IsSettled">Whether it has stopped rising as the distance shrinks.</param>
internal readonly record struct VanishingPower(double Value, bool IsSettled)
{
    /// <summary>A power within this of a whole number counts as that, which allows for curvature.</summary>
    public const double Margin = 0.01;

    /// <summary>The two distances at which the power is taken differ by this factor.</summary>
    private const double Spacing = 100;

    /// <summary>A settled power rises by less than this share between them. That of x·ln(1/x) rises by more.</summary>
    private const double SettledRise = 0.005;

    /// <param name="valueAt">The quantity at a distance from the zero.</param>
    /// <param name="nearest">The least distance at which it can be trusted.</param>
    public static VanishingPower Of(Func<double, double> valueAt, double nearest)
    {
        double PowerAt(double distance) => Math.Log2(valueAt(2 * distance) / valueAt(distance));

        double power = PowerAt(nearest);
        double rise = power - PowerAt(Spacing * nearest);
        return new(power, IsSettled: rise < SettledRise * power);
    }

    /// <summary>Whether the power counts as a whole number, or as more.</summary>
    public bool Reaches(int whole) => Value >= whole - Margin;

    /// <summary>Whether it certainly stays below one.</summary>
    public bool StaysBelow(int whole) => IsSettled && !Reaches(whole);
}
