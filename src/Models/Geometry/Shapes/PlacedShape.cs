namespace MarkovianRobots;

/// <summary>
/// A shape in its role in a domain. A copy beyond a periodic wall differs only in where its shape is.
/// </summary>
/// <param name="Shape">The shape, which has its name.</param>
/// <param name="Wall">Its place in <see cref="Domain.AllWallNames"/>, which is its number in tallies.</param>
/// <param name="Key">Its entry in a study file, as a subject of errors: "outline", or "obstacle 0".</param>
internal sealed record PlacedShape(Shape Shape, int Wall, string Key)
{
    public const string OutlineKey = "outline";

    public string Name => Shape.Name!;

    /// <summary>Whether robots stay inside it, and not outside.</summary>
    public bool IsOutline => Key == OutlineKey;

    /// <summary>The outline and then the obstacles, with the default names for those that have none.</summary>
    public static PlacedShape[] All(Shape? outline, IEnumerable<Shape> obstacles, int firstWall)
    {
        List<PlacedShape> placed = [];
        if (outline is not null)
            placed.Add(new(outline.Named(outline.Name?.Trim() ?? OutlineKey), firstWall, OutlineKey));
        foreach (var (index, obstacle) in obstacles.Index())
        {
            var named = obstacle.Named(obstacle.Name?.Trim() ?? DefaultName(index));
            placed.Add(new(named, firstWall + placed.Count, ObstacleKey(index)));
        }
        return [.. placed];
    }

    public static string DefaultName(int obstacle) => $"obstacle_{obstacle + 1}";

    public static string ObstacleKey(int obstacle) => $"obstacle {obstacle}";

    /// <summary>An error that begins with the shape's name, for the caller to throw.</summary>
    public StudyException Error(string fault, string remedy) =>
        new($"The shape {Words.Quoted(Name)} {fault}.", remedy, Key);
}
