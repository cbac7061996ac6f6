namespace MarkovianRobots;

/// <summary>What follows if shapes cut the free space into separate pieces.</summary>
internal static class Separation
{
    private const int MostShapesNamed = 4;

    /// <summary>Why there is no unique stationary density; null if the free space is in one piece.</summary>
    public static StudyException? OfStationary(Domain domain)
    {
        if (domain.FreeSpace?.Compartments.All is not { Length: > 1 } pieces)
            return null;

        return Refusal(
            domain,
            pieces[^1],
            $"There is no unique stationary density, because the free space is in {pieces.Length} separate pieces",
            "Open a gap, or fill the piece with an obstacle. Or ask for densities at given times (--times, or Evolve)."
        );
    }

    /// <summary>Refuses exits if robots start in a piece that no absorbing wall bounds.</summary>
    public static void RequireWayOut(Domain domain, Start start)
    {
        if (!domain.Absorbs || domain.FreeSpace?.Compartments is not { All.Length: > 1 } compartments)
            return;

        Compartment[] entered =
            start.Point is { } point && compartments.At(point) is { } own ? [own] : compartments.All;
        if (Array.FindLast(entered, piece => !piece.Walls.Any(wall => domain.RuleOf(wall).Absorbs())) is not { } closed)
            return;

        throw Refusal(
            domain,
            closed,
            "Robots start where they cannot reach an absorbing wall, because the free space is in separate pieces",
            "Open a gap, fill the piece with an obstacle, or give a start position outside it."
        );
    }

    private static StudyException Refusal(Domain domain, Compartment piece, string cause, string remedy)
    {
        PlacedShape[] shapes = [.. domain.Shapes.Where(placed => piece.Walls.Contains(placed.Wall))];
        List<string> names = [.. shapes.Take(MostShapesNamed).Select(placed => Words.Quoted(placed.Name))];
        if (shapes.Length > MostShapesNamed)
            names.Add(Words.Counted(shapes.Length - MostShapesNamed, "other shape"));

        string cutOff = $"the one at {domain.DescribePlace(piece.Place)} is cut off by {Words.List(names)}";
        return new($"{cause}: {cutOff}.", remedy, shapes.LastOrDefault()?.Key);
    }
}
