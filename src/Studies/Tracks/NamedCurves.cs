namespace MarkovianRobots;

/// <summary>One set of curves among several.</summary>
/// <param name="Name">Its name in a legend; in a table, what its columns end in.</param>
/// <param name="Curves">The curves.</param>
/// <param name="Colour">Its place in the palette.</param>
/// <param name="AsPoints">Whether it is drawn as points with error bars, as measurements are.</param>
internal sealed record NamedCurves(string Name, MotionCurves Curves, int Colour = 0, bool AsPoints = false);
