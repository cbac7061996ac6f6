namespace MarkovianRobots;

/// <summary>Pictures of an arena's fields at one time, as seen from the arena.</summary>
internal static class FieldFigures
{
    private const double ChartHeight = 220;

    /// <summary>A curve starts from so many equal pieces, which are halved where the field bends.</summary>
    private const int CurvePieces = 300;

    /// <summary>The field may leave a piece by this share of its range: less than a pixel.</summary>
    private const double MostSag = 0.003;

    /// <summary>No piece is halved below this share of the arena, as one at a jump would be for ever.</summary>
    private const double ShortestPiece = 1e-7;

    /// <summary>For each field a curve in 1D, and otherwise a map through the middle of the arena.</summary>
    public static Figure Draw(Arena arena, double time)
    {
        bool isLine = arena.Dimension == 1;
        Figure FigureOf(NamedField field) =>
            isLine ? Profile(arena, field, time) : Map(arena, field.Name, time, PlaneCut.Showing(field, arena.Domain));

        Figure[] figures = [.. arena.Fields.All.Select(FigureOf)];
        return figures is [var only] ? only : Figure.Grid(columns: isLine ? 1 : 2, figures);
    }

    /// <summary>A map of one field on a plane.</summary>
    public static Figure Map(Arena arena, string name, double time, PlaneCut plane) =>
        plane.Frame(Title(arena, name, time)).Draw((column, row) => arena.FieldAt(name, plane.At(column, row), time));

    private static Figure Profile(Arena arena, NamedField field, double time)
    {
        double[] x = SamplePoints(arena, field, time);
        double[] values = Array.ConvertAll(x, at => arena.FieldAt(field.Name, [at], time));
        var chart = new Chart(Title(arena, field.Name, time), "x", field.Name)
        {
            Height = ChartHeight,
            XRange = new(0, arena.Domain.Lengths[0]),
        };
        return chart.Draw(new Curve(field.Name, x, values) { Colour = Palette.Green });
    }

    /// <summary>Increasing positions on a line, close enough to show the field's peaks and jumps.</summary>
    private static double[] SamplePoints(Arena arena, NamedField field, double time)
    {
        var formula = field.Formula.Substitute("t", time);
        var features = new Features([formula], SpaceTime.Variables, arena.Domain.Extent(0));
        double[] even = HeatMap.Edges(arena.Domain.Lengths[0], CurvePieces);
        var inFieldFrame = features.Refine(0, [.. even], MostSag, ShortestPiece);

        // The opposite time leads from the field's frame back to the arena's.
        return [.. inFieldFrame.Select(at => arena.InFieldFrame(0, at, -time)).Order()];
    }

    private static string Title(Arena arena, string name, double time)
    {
        bool timeMatters = arena.Changes || (arena.Travels && time > 0);
        return timeMatters ? $"Field {name} at {Captions.Time(time)}" : $"Field {name}";
    }
}
