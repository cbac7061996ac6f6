namespace MarkovianRobots.Tests;

/// <summary>
/// Seeded arenas among shapes. Their numbers lie on a coarse lattice, so walls often touch, coincide or share corners.
/// The free space may be in separate pieces.
/// </summary>
internal static class RandomShapes
{
    private const double Pitch = 0.05;

    /// <param name="seed">Even seeds have a periodic x, and every third an outline.</param>
    /// <param name="dimension">2 or 3.</param>
    /// <param name="field">The field.</param>
    /// <param name="walls">The kinds of wall from which each shape draws its own.</param>
    public static Arena Arena(int seed, int dimension, Formula field, params Wall[] walls)
    {
        var random = new Random(seed);
        double Draw(int fewest, int most) => Pitch * random.Next(fewest, most + 1);
        Shape Obstacle()
        {
            var (atX, atY, width, height) = (Draw(0, 20), Draw(0, 20), Draw(1, 4), Draw(1, 4));
            return random.Next(dimension + 1) switch
            {
                0 => Shape.Disk(atX, atY, width),
                1 => Shape.Polygon((atX, atY), (atX + width, atY), (atX + width, atY + height), (atX, atY + height)),
                2 => Shape.Polygon((atX, atY), (atX - width, atY + height), (atX + width, atY + 2 * height)),
                _ => Shape.Ball(atX, atY, Draw(0, 20), width),
            };
        }
        Shape WithWall(Shape shape) => shape.WithWall(walls[random.Next(walls.Length)]);

        var box = SolverHelpers.Cube(dimension, field);
        if (seed % 2 == 0)
            box = box.WithWalls(Axis.X, Wall.Periodic, Wall.Periodic);
        if (seed % 3 == 0)
            box = box.WithOutline(WithWall(Shape.Disk(0.5, 0.5, Draw(10, 12))));
        return box.WithObstacles(Enumerable.Range(0, random.Next(2, 9)).Select(_ => WithWall(Obstacle())));
    }
}
