namespace MarkovianRobots;

/// <summary>
/// Refuses shapes that are not valid, or do not fit a domain. "Shapes" in docs/study-file.md has the rules.
/// </summary>
internal static class ShapeChecks
{
    private const int LongestName = 100;

    /// <summary>No shape is thinner than so many of the <see cref="ShapeLayout.Tolerance"/>.</summary>
    private const double ThinnestInTolerances = 10;

    /// <summary>Further away or larger, in lengths of the box, a shape's edge would be lost in rounding.</summary>
    private const double FurthestInLengths = 1e4;

    /// <summary>A shape has a copy for each period that it spans.</summary>
    private const int MostPeriods = 4;

    public static void Require(PlacedShape[] shapes, Domain domain, double tolerance)
    {
        if (domain.Dimension == 1)
            throw shapes[0].Error("needs two or three dimensions", "On a line, use its length and its two walls.");

        const string Key = "obstacles";
        Limits.AtMost(shapes.Length, Limits.Shapes, "shapes", "Use fewer.", Key);
        Limits.AtMost(shapes.Count(each => each.Shape.IsBall), Limits.Balls, "balls", "Use fewer.", Key);
        Limits.AtMost(
            shapes.Sum(each => (double)each.Shape.Vertices.Length),
            Limits.Corners,
            "corners",
            "Use fewer.",
            Key
        );

        HashSet<string> names = [.. Enum.GetValues<Side>().Select(NamedWall.NameOf)];
        foreach (var placed in shapes)
        {
            RequireName(placed, names);
            RequireWall(placed);
            RequireNumbers(placed, domain);
            if (placed.Shape.Centre is null)
                RequireSimple(placed);
            RequireThickness(placed, ThinnestInTolerances * tolerance);
            RequireFewPeriods(placed, domain);
        }
    }

    private static void RequireName(PlacedShape placed, HashSet<string> taken)
    {
        if (placed.Name.Length is 0 or > LongestName || !Motif.IsPlainText(placed.Name))
        {
            string remedy = $"Give it a name of 1 to {LongestName} printable characters.";
            throw new StudyException("A shape's name is empty, too long, or not plain text.", remedy, placed.Key);
        }
        if (!taken.Add(placed.Name))
            throw placed.Error("has the name of another wall", "Give each shape a name of its own.");
    }

    private static void RequireWall(PlacedShape placed)
    {
        var wall = placed.Shape.Wall;
        if (Enum.IsDefined(wall) && !wall.Wraps())
            return;

        var valid = Enum.GetValues<Wall>().Where(rule => !rule.Wraps()).Select(WallNames.Of);
        string kind = Enum.IsDefined(wall) ? WallNames.Of(wall) : wall.ToString();
        throw placed.Error($"cannot have the wall {kind}", $"Use {Words.List(valid, "or")}.");
    }

    private static void RequireNumbers(PlacedShape placed, Domain domain)
    {
        var shape = placed.Shape;
        if (shape.Centre is { Count: var count } && (count < 2 || count > domain.Dimension))
        {
            string remedy =
                domain.Dimension == 2 ? "Give x and y." : "Give x and y for a pillar, and z too for a ball.";
            throw placed.Error($"has a centre with {Words.Counted(count, "coordinate")}", remedy);
        }
        if (shape.Radius is { } radius && !(radius > 0))
            throw placed.Error($"has the radius {radius.Text()}", "Give a number above zero.");

        double furthest = FurthestInLengths * domain.Lengths.Max();
        var numbers = shape.Centre?.Append(shape.Radius!.Value)
            ?? shape.Vertices.SelectMany(at => new[] { at.X, at.Y });
        foreach (double number in numbers.Where(number => !(Math.Abs(number) <= furthest)))
        {
            string remedy = $"Keep its size and place below {furthest.Text()}, in the units of the arena.";
            throw placed.Error($"has a coordinate or a radius of {number.Text()}", remedy);
        }
    }

    private static void RequireSimple(PlacedShape placed)
    {
        var corners = placed.Shape.Vertices;
        if (corners.Length < 3)
            throw placed.Error($"has {Words.Counted(corners.Length, "distinct corner")}", "Give three or more.");
        if (Polygons.SelfCrossing(corners) is not var (first, second))
            return;

        static string Place(PlanePoint corner) => $"({corner.X.Text()}, {corner.Y.Text()})";
        throw placed.Error(
            $"crosses itself: its edges from {Place(first)} and from {Place(second)} meet",
            "List the corners in their order round the polygon, or use several shapes."
        );
    }

    private static void RequireThickness(PlacedShape placed, double thinnest)
    {
        var shape = placed.Shape;
        double inwards = shape.Centre is null ? thinnest * Math.Sign(Polygons.SignedArea(shape.Vertices)) : 0;
        bool HasNoInside((PlanePoint From, PlanePoint To) edge)
        {
            var probe = 0.5 * (edge.From + edge.To) + inwards * (edge.To - edge.From).TurnedLeft().Unit();
            return !shape.Contains(probe, z: 0);
        }

        if (shape.Radius < thinnest || Polygons.Edges(shape.Vertices).Any(HasNoInside))
            throw placed.Error($"is thinner than {thinnest.Text(2)}, which rounding would lose", "Make it thicker.");
    }

    private static void RequireFewPeriods(PlacedShape placed, Domain domain)
    {
        foreach (int axis in domain.Axes.Where(domain.IsPeriodic))
        {
            double width = placed.Shape.Extent(axis).Width;
            if (double.IsFinite(width) && width > MostPeriods * domain.Lengths[axis])
            {
                string fault = $"spans more than {MostPeriods} periods along {SpaceTime.AxisNames[axis]}";
                throw placed.Error(fault, "Cut it down to one period: it is repeated anyway.");
            }
        }
    }
}
