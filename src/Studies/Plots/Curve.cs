namespace MarkovianRobots;

/// <summary>One curve of a figure: a line, or points if it has error bars.</summary>
/// <remarks>A curve of 4,000 points or more is thinned evenly when it is drawn.</remarks>
/// <param name="Name">The name in the legend, cut to 48 characters. An empty name keeps the curve out of it.</param>
/// <param name="X">The abscissae, in your own units.</param>
/// <param name="Y">The ordinates: one for each abscissa. A point that is not finite leaves a gap.</param>
/// <param name="Errors">
/// One standard error for each point, in the units of <paramref name="Y"/>: the bar reaches that far up and down.
/// By default null, for a line.
/// </param>
public sealed record Curve(
    string Name,
    IReadOnlyList<double> X,
    IReadOnlyList<double> Y,
    IReadOnlyList<double>? Errors = null
)
{
    /// <summary>
    /// The place in the palette: blue, vermilion, green, purple, orange, sky blue and dark grey from 0 to 6, and then
    /// the same again. By default null, for the curve's own place in the figure.
    /// </summary>
    public int? Colour { get; init; }

    /// <summary>Whether the line is dashed; by default false. It has no effect on points.</summary>
    public bool Dashed { get; init; }
}
