namespace MarkovianRobots;

/// <summary>What each coordinate of the <see cref="SobolPoints"/> decides. The first go to what matters most.</summary>
internal static class PathCoordinates
{
    public const int StartAngle = 0;
    public const int StartWait = 1;
    public const int StartAzimuth = 4;
    public const int StartState = 6;
    public const int StartTwist = 15;

    /// <summary>This and the next two: the place in a start density, or the side of a bin's edge.</summary>
    public const int FirstOfPlace = 8;

    /// <summary>This and all later ones.</summary>
    public const int FirstOfNoise = 16;

    // For the first and the second event of their kind. Later events have hashed coordinates.
    public static readonly (int First, int Second) TurnAngle = (2, 11);
    public static readonly (int First, int Second) NextWait = (3, 7);
    public static readonly (int First, int Second) TurnAzimuth = (5, 13);
    public static readonly (int First, int Second) Choice = (12, 14);
}
