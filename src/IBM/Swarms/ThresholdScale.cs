namespace MarkovianRobots;

/// <summary>The scale on which a tick's random threshold is compared with the rates of the moves.</summary>
/// <remarks>
/// <para>
/// Lanes are in different states, yet all must run the same comparisons. So each state has a band of its own on one
/// scale of whole numbers. The band of state s starts at the floor 2^52 + s·2^33. Its lower half, of height 2^32,
/// stands for the state's clock. The state's moves are stacked on the floor, each with the height 2^32·rate/clock:
/// </para>
/// <code>
/// floor of s                                     + 2^32       + 1.5·2^32     floor of s + 1
/// | first move | second move | nothing happens   |            no tick        |
/// </code>
/// <para>
/// A robot's threshold is its state's floor plus 32 random bits, so it falls into a move with the chance rate/clock.
/// It has passed the tops of all moves of earlier states, and of none of later states. The number of tops that it has
/// passed, plus s, is therefore its outcome in the order of <see cref="OutcomeTables"/>.
/// </para>
/// <para>From 2^52 on, a double's low bits are a whole number, so a threshold is put together by bit operations.</para>
/// </remarks>
internal static class ThresholdScale
{
    /// <summary>The state stands above 32 random bits, and one bit for the band's upper half.</summary>
    public const int StateShift = 33;

    /// <summary>The height that stands for a state's clock.</summary>
    public const double ClockHeight = 1L << 32;

    /// <summary>In the place of the random bits, this is above all moves of the state, so nothing happens.</summary>
    public const long NoTick = 3L << 31;

    public static double FloorOf(int state) => Lanes.IndexZero + ((long)state << StateShift);

    /// <summary>The threshold of a robot that is to stay as it is.</summary>
    public static double WithoutTick(int state) => FloorOf(state) + NoTick;

    /// <summary>Whether the wait that gave a threshold ended in a tick, rather than being cut short.</summary>
    public static bool IsTick(double threshold, int state) => threshold != WithoutTick(state);
}
