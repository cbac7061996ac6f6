namespace MarkovianRobots;

/// <summary>The names of the wall rules, in study files and in descriptions.</summary>
internal static class WallNames
{
    public static string Of(Wall rule) =>
        rule switch
        {
            Wall.Reflecting => "reflecting",
            Wall.Periodic => "periodic",
            Wall.Absorbing => "absorbing",
            Wall.Sliding => "sliding",
            Wall.Scattering => "scattering",
        };
}
