namespace MarkovianRobots;

/// <summary>Times and places in the titles and legends of figures.</summary>
internal static class Captions
{
    private const int TimeDigits = 4;
    private const int PlaceDigits = 3;

    /// <summary>"t = 2.5".</summary>
    public static string Time(double? time) => $"t = {time?.Text(TimeDigits)}";

    /// <summary>"(0.5, 0.25)".</summary>
    public static string Point(double[] point) => $"({string.Join(", ", point.Select(at => at.Text(PlaceDigits)))})";

    /// <summary>"y = 0.25" and "z = 0.5": a point's coordinates along the axes that a figure does not show.</summary>
    public static IEnumerable<string> HiddenCoordinates(double[] point, params int[] shownAxes) =>
        Enumerable
            .Range(0, point.Length)
            .Except(shownAxes)
            .Select(axis => $"{SpaceTime.AxisNames[axis]} = {point[axis].Text(PlaceDigits)}");

    /// <summary>"Field c, z = 0.5": the title of a map of two axes through a point.</summary>
    public static string OfMap(string title, double[] point, int across, int up) =>
        string.Join(", ", HiddenCoordinates(point, across, up).Prepend(title));
}
