namespace MarkovianRobots;

/// <summary>Pictures of an arena's field at one time, as seen from the arena.</summary>
internal static class FieldFigures
{
    private const int MapCells = 48;
    private const double ChartHeight = 220;

    /// <summary>A curve starts from so many equal pieces, which are halved where the field bends.</summary>
    private const int CurvePieces = 300;

    /// <summary>The field may leave a piece by this share of its range: less than a pixel.</summary>
    private const double MostSag = 0.003;

    /// <summary>No piece is halved below this share of the arena, as one at a jump would be for ever.</summary>
    private const double ShortestPiece = 1e-7;

    /// <summary>A curve in 1D, and otherwise a map of x and y through the middle of the arena.</summary>
    public static Figure Draw(Arena arena, double time)
    {
        if (arena.Dimension == 1)
            return Profile(arena, time);

        double[] middle = Array.ConvertAll(arena.Domain.Lengths, length => length / 2);
        return Map(arena, time, middle, across: 0, up: 1);
    }

    /// <summary>A map of the plane of two axes through a point.</summary>
    public static Figure Map(Arena arena, double time, double[] through, int across, int up)
    {
        double[] lengths = arena.Domain.Lengths;
        double FieldAt(int column, int row)
        {
            double[] point = [.. through];
            point[across] = (column + 0.5) / MapCells * lengths[across];
            point[up] = (row + 0.5) / MapCells * lengths[up];
            return arena.FieldAt(point, time);
        }

        var map = new HeatMap(
            Captions.OfMap(Title(arena, time), through, across, up),
            SpaceTime.AxisNames[across],
            SpaceTime.AxisNames[up],
            HeatMap.Edges(lengths[across], MapCells),
            HeatMap.Edges(lengths[up], MapCells)
        );
        return map.Draw(FieldAt);
    }

    private static Figure Profile(Arena arena, double time)
    {
        double[] x = SamplePoints(arena, time);
        double[] values = Array.ConvertAll(x, at => arena.FieldAt([at], time));
        var chart = new Chart(Title(arena, time), "x", "c")
        {
            Height = ChartHeight,
            XRange = new(0, arena.Domain.Lengths[0]),
        };
        return chart.Draw(new Curve("c", x, values) { Colour = Palette.Green });
    }

    /// <summary>Increasing positions on a line, close enough to show the field's peaks and jumps.</summary>
    private static double[] SamplePoints(Arena arena, double time)
    {
        var field = arena.Fields.Only.Formula.Substitute("t", time);
        var features = new Features([field], SpaceTime.Variables, arena.Domain.Extent(0));
        double[] even = HeatMap.Edges(arena.Domain.Lengths[0], CurvePieces);
        var inFieldFrame = features.Refine(0, [.. even], MostSag, ShortestPiece);

        // The opposite time leads from the field's frame back to the arena's.
        return [.. inFieldFrame.Select(at => arena.InFieldFrame(0, at, -time)).Order()];
    }

    private static string Title(Arena arena, double time)
    {
        bool timeMatters = arena.Changes || (arena.Travels && time > 0);
        return timeMatters ? $"Field c at {Captions.Time(time)}" : "Field c";
    }
}
