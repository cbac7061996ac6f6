namespace MarkovianRobots.Tests;

/// <summary>What the tests of the simulation share.</summary>
internal static class SimulationHelpers
{
    /// <summary>The unit line, square or cube, with one kind of wall.</summary>
    public static Arena UnitArena(int dimension, Formula field, Wall walls = Wall.Reflecting) =>
        dimension switch
        {
            1 => Arena.Line(1, field, walls),
            2 => Arena.Plane(1, 1, field, walls),
            _ => Arena.Space(1, 1, 1, field, walls),
        };

    /// <summary>No field and no walls to meet.</summary>
    public static Arena OpenSpace(int dimension) => UnitArena(dimension, 0, Wall.Periodic);
}
