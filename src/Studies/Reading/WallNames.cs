namespace MarkovianRobots;

/// <summary>The names of the wall rules in a study file. A new rule stops the build here until it has one.</summary>
internal static class WallNames
{
    public static string Of(Wall rule) =>
        rule switch
        {
            Wall.Reflecting => "reflecting",
            Wall.Periodic => "periodic",
            Wall.Absorbing => "absorbing",
        };

    public static Wall Read(Entry entry) => entry.Choice("wall", Enum.GetValues<Wall>(), Of);
}
