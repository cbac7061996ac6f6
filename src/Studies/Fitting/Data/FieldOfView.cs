using MathNet.Numerics.Distributions;

namespace MarkovianRobots;

/// <summary>
/// The edges of one recording, from which a fit keeps its distance: the arena's walls, and the sides of a microscope's
/// window. An edge is open if tracks end there. The tracks that stay in view are then the slow and the crooked ones,
/// and would bias a fit that took every step.
/// </summary>
internal sealed class FieldOfView
{
    /// <summary>At an open side, tracks end at least so many times as often as elsewhere.</summary>
    private const double OpenEndRatio = 2;

    /// <summary>The chance that a closed side is taken for an open one, which only costs some steps.</summary>
    private const double FalseAlarmRate = 1e-3;

    private readonly Edge[] edges;

    private FieldOfView(Edge[] edges) => this.edges = edges;

    /// <summary>A view without edges.</summary>
    public static FieldOfView Boundless { get; } = new([]);

    public IEnumerable<Edge> OpenEdges => edges.Where(edge => edge.IsOpen);

    /// <summary>Finds the edges.</summary>
    /// <param name="tracks">The tracks of one recording.</param>
    /// <param name="arena">The arena.</param>
    /// <param name="reach">How far a robot gets in one frame.</param>
    public static FieldOfView Of(IReadOnlyList<FitTrack> tracks, Arena arena, double reach)
    {
        List<Edge> edges = [];
        foreach (var wall in arena.Domain.Walls.Where(wall => wall.Axis < tracks[0].Axes.Length))
        {
            var side = WindowSide(tracks, wall, arena.Domain);
            bool isWindow = !wall.Absorbs && arena.Velocity[wall.Axis] == 0 && TracksEndAt(side, tracks, reach);
            if ((isWindow ? side : EdgeOf(wall, arena.Domain)) is { } edge)
                edges.Add(edge);
        }
        return new([.. edges]);
    }

    /// <summary>The same view with only the edges across some axes.</summary>
    public FieldOfView Across(int[] axes) => new([.. edges.Where(edge => axes.Contains(edge.Axis))]);

    /// <summary>The distance from a track's point to the nearest edge; infinite without one.</summary>
    public double Depth(FitTrack track, int point)
    {
        double depth = double.PositiveInfinity;
        foreach (var edge in edges)
            depth = Math.Min(depth, edge.Depth(track.Axes[edge.Axis][point]));
        return depth;
    }

    private static Edge? EdgeOf(NamedWall wall, Domain domain) =>
        wall.Rule switch
        {
            Wall.Reflecting or Wall.Sliding or Wall.Scattering => new(
                wall.Axis,
                wall.End,
                domain.PositionOf(wall),
                IsOpen: false
            ),
            Wall.Absorbing => new(wall.Axis, wall.End, domain.PositionOf(wall), IsOpen: true),
            Wall.Periodic => null,
        };

    /// <summary>The side of the tracks' bounding box that faces a wall, as if it were open.</summary>
    private static Edge WindowSide(IReadOnlyList<FitTrack> tracks, NamedWall wall, Domain domain)
    {
        var coordinates = tracks.SelectMany(track => track.Axes[wall.Axis]);
        double furthest = wall.End == End.Low ? coordinates.Min() : coordinates.Max();
        double position = wall.Wraps ? furthest : Math.Clamp(furthest, 0, domain.Lengths[wall.Axis]);
        return new(wall.Axis, wall.End, position, IsOpen: true);
    }

    private static bool TracksEndAt(Edge side, IReadOnlyList<FitTrack> tracks, double reach)
    {
        bool IsNear(double coordinate) => side.Depth(coordinate) < reach;
        double points = tracks.Sum(track => (double)track.Length);
        double nearPoints = tracks.Sum(track => (double)track.Axes[side.Axis].Count(IsNear));
        int nearEnds = tracks.Count(track => IsNear(track.Axes[side.Axis][^1]));
        if (nearEnds == 0 || nearPoints == points)
            return false;

        double endsPerPoint = (tracks.Count - nearEnds + 1) / (points - nearPoints);
        return 1 - Poisson.CDF(OpenEndRatio * endsPerPoint * nearPoints, nearEnds - 1) < FalseAlarmRate;
    }

    /// <summary>An edge across an axis, at its low or its high end.</summary>
    internal sealed record Edge(int Axis, End End, double Position, bool IsOpen)
    {
        /// <summary>How far inside the edge a coordinate lies.</summary>
        public double Depth(double coordinate) => End == End.Low ? coordinate - Position : Position - coordinate;
    }
}
