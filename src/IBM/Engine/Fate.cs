namespace MarkovianRobots;

/// <summary>How a robot's run ends: a number of <see cref="Side"/>, a capture, or one of the two codes here.</summary>
internal static class Fate
{
    /// <summary>It will provably never leave.</summary>
    public const int Stuck = 6;

    /// <summary>It is still free when the run ends.</summary>
    public const int Unfinished = 7;

    /// <summary>The capture by the first of the capturing states; the others follow.</summary>
    public const int FirstCapture = 8;

    /// <summary>For each state, the fate of a robot that enters it; zero if it goes on.</summary>
    public static int[] ByState(Traps? traps, int states)
    {
        var fates = new int[states];
        foreach (var (index, state) in (traps?.CaptureStates ?? []).Index())
            fates[state] = FirstCapture + index;
        return fates;
    }
}
