namespace MarkovianRobots.Gallery;

/// <summary>An example's picture, and one number that it is checked by.</summary>
internal sealed record Exhibit(Figure Figure, string Measure, double Value);

/// <summary>
/// Draws every example into a folder: <c>dotnet run --project examples/Gallery -- out/gallery</c>.
/// Names after the folder, such as <c>clock</c>, choose among them.
/// Expect an SVG file and a printed number for each; the top of each example gives the number to expect.
/// </summary>
internal static class Gallery
{
    private static void Main(string[] arguments)
    {
        string folder = arguments.FirstOrDefault() ?? Path.Combine("out", "gallery");
        (string Name, Func<Exhibit> Run)[] examples =
        [
            ("fig2-bacterium", Bacterium.Run),
            ("fig3-ramp", () => Ramp.Run()),
            ("fig4-tasks", Tasks.Run),
            ("fig4-chase", Chase.Run),
            ("fig5-plane", () => Plane.Run()),
            ("fig6-space", () => Space.Run()),
            ("fig7-real-robot", RealRobot.Run),
            ("clock", Clock.Run),
            ("painted", () => Painted.Run()),
        ];
        var chosen = arguments.Length > 1 ? examples.IntersectBy(arguments.Skip(1), each => each.Name) : examples;
        foreach (var (name, run) in chosen)
        {
            var exhibit = run();
            exhibit.Figure.Save(Path.Combine(folder, name + ".svg"));
            Console.WriteLine(FormattableString.Invariant($"{name}.svg: {exhibit.Measure} is {exhibit.Value:G4}"));
        }
    }
}
