namespace MarkovianRobots;

/// <summary>
/// How a robot's run ends, as a number that fits into a vector and indexes a tally. The walls come first, in the order
/// of <see cref="Domain.Walls"/>; then <see cref="Stuck"/> and <see cref="Unfinished"/>; then the captures.
/// </summary>
internal static class Fate
{
    /// <summary>It will provably never leave.</summary>
    public const int Stuck = MostWalls;

    /// <summary>It is still free when the run ends.</summary>
    public const int Unfinished = Stuck + 1;

    /// <summary>The capture by the first of the capturing states; the others follow.</summary>
    public const int FirstCapture = Unfinished + 1;

    /// <summary>In a table by state: the robot goes on. No state is a wall, so a wall's number is free here.</summary>
    public const int NoCapture = 0;

    private const int MostWalls = 2 * SpaceTime.MostAxes;

    /// <summary>The fate of a robot that a side of the box absorbs.</summary>
    public static int Through(Side side) => (int)side;

    public static bool IsWall(int fate) => fate < MostWalls;

    public static bool IsCapture(int fate) => fate >= FirstCapture;

    /// <summary>For each state, the fate of a robot that enters it, or <see cref="NoCapture"/>.</summary>
    public static int[] ByState(Traps? traps, int states)
    {
        var fates = new int[states];
        int[] captureStates = traps?.CaptureStates ?? [];
        for (int capture = 0; capture < captureStates.Length; capture++)
            fates[captureStates[capture]] = FirstCapture + capture;
        return fates;
    }
}
