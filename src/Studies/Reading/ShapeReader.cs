namespace MarkovianRobots;

/// <summary>Reads the outline and the obstacles of a section [arena].</summary>
internal sealed class ShapeReader(EntryResolver resolver)
{
    private const string Example = "{ centre = [1, 1], radius = 0.5 }";

    /// <summary>A count may be a formula, and so miss a whole number by this.</summary>
    private const double CountSlack = 1e-9;

    private static readonly string[] Keys = ["name", "wall", "centre", "center", "radius", "corners"];

    public static Wall ReadWall(Entry entry) => entry.Choice("wall", Enum.GetValues<Wall>(), WallNames.Of);

    /// <summary>The arena's box with its shapes. An error about one of them gets the line of its entry.</summary>
    public Domain AddShapes(Domain box, Entry arena)
    {
        var outline = arena["outline"] is { } given ? ReadShape(given.Table(Keys)) : null;
        List<Shape> obstacles = [];
        Dictionary<string, Entry> entries = [];
        foreach (var entry in arena["obstacles"]?.List ?? [])
        {
            foreach (var copy in ReadObstacles(entry.Table([.. Keys, "count", "spacing"])))
            {
                entries[PlacedShape.ObstacleKey(obstacles.Count)] = entry;
                obstacles.Add(copy);
            }
            Limits.AtMost(obstacles.Count, Limits.Shapes, "shapes", "Use fewer.", "obstacles");
        }

        try
        {
            return box.WithShapes(outline, obstacles);
        }
        catch (StudyException error) when (entries.TryGetValue(error.Subject ?? "", out var entry))
        {
            throw error.At(file: null, entry.Line);
        }
    }

    private Shape[] ReadObstacles(Entry entry)
    {
        var shape = ReadShape(entry);
        if ((entry["count"] ?? entry["spacing"]) is null)
            return [shape];

        int[] counts = [.. entry.Required("count", "count = [10, 10]").List.Select(ReadCount)];
        double[] spacing = resolver.Numbers(entry.Required("spacing", "spacing = 0.1"));
        return entry.Locating(() => shape.Repeated(counts, spacing));
    }

    private int ReadCount(Entry entry)
    {
        double count = resolver.Number(entry);
        if (!(Math.Abs(count - Math.Round(count)) <= CountSlack))
            throw entry.Error($"The count is {count.Text()}.", "Give a whole number.");
        return (int)Math.Round(count);
    }

    private Shape ReadShape(Entry entry)
    {
        var shape = ReadForm(entry);
        if (entry["name"] is { } name)
            shape = shape.Named(name.Word);
        return entry["wall"] is { } wall ? shape.WithWall(ReadWall(wall)) : shape;
    }

    private Shape ReadForm(Entry entry)
    {
        if (entry["centre"] is not null && entry["center"] is { } twice)
            throw twice.Error("The shape has both a centre and a center.", "Keep one.");

        var centre = entry["centre"] ?? entry["center"];
        if (entry["corners"] is { } corners)
        {
            if ((centre ?? entry["radius"]) is { } round)
                throw round.Error(
                    $"The shape has both corners and a {round.Name}.",
                    "Give a polygon or a disk, not both."
                );
            return Shape.Polygon(corners.List.Select(ReadCorner));
        }
        if (centre is null)
            throw entry.Error(
                "The shape has neither a centre nor corners.",
                $"Write it as {Example}, or give corners."
            );

        double[] coordinates = resolver.Numbers(centre);
        if (coordinates.Length is < 2 or > SpaceTime.MostAxes)
            throw centre.Error(
                $"The centre has {Words.Counted(coordinates.Length, "coordinate")}.",
                "Give x and y, and for a ball z."
            );
        return new(coordinates, resolver.Number(entry.Required("radius", "radius = 0.5")));
    }

    private (double X, double Y) ReadCorner(Entry corner) =>
        corner.Items is [var x, var y]
            ? (x.Number ?? resolver.Number(x), y.Number ?? resolver.Number(y))
            : throw corner.Error(
                "A corner is not a pair of x and y.",
                "Write corners = [[0, 0], [1, 0], [0, 1]]. In 3D the polygon stands along z."
            );
}
