namespace MarkovianRobots;

/// <summary>Polygons as lists of corners, of which the last joins the first.</summary>
internal static class Polygons
{
    public static IEnumerable<(PlanePoint From, PlanePoint To)> Edges(PlanePoint[] corners) =>
        corners.Select((corner, index) => (corner, corners[(index + 1) % corners.Length]));

    /// <summary>The area, which is negative if the corners run clockwise.</summary>
    public static double SignedArea(PlanePoint[] corners) =>
        Edges(corners).Sum(edge => (edge.From - corners[0]).Cross(edge.To - corners[0])) / 2;

    /// <summary>Whether a ray from the point crosses an odd number of edges.</summary>
    public static bool Contains(PlanePoint[] corners, PlanePoint point)
    {
        bool isInside = false;
        var from = corners[^1];
        foreach (var to in corners)
        {
            bool spansHeight = (from.Y > point.Y) != (to.Y > point.Y);
            if (spansHeight && point.X < from.X + (point.Y - from.Y) / (to.Y - from.Y) * (to.X - from.X))
                isInside = !isInside;
            from = to;
        }
        return isInside;
    }

    /// <summary>Two edges that cross, touch or fold back, each by its first corner; null if there are none.</summary>
    public static (PlanePoint First, PlanePoint Second)? SelfCrossing(PlanePoint[] corners)
    {
        WallPiece[] edges = [.. Edges(corners).Select(edge => new WallPiece(edge.From, edge.To, Wall: 0))];
        for (int first = 0; first < edges.Length; first++)
        {
            for (int second = first + 1; second < edges.Length; second++)
            {
                bool areNeighbours = second == first + 1 || second - first == edges.Length - 1;
                if (areNeighbours ? FoldBack(edges[first], edges[second]) : Meet(edges[first], edges[second]))
                    return (edges[first].From, edges[second].From);
            }
        }
        return null;
    }

    private static bool FoldBack(WallPiece a, WallPiece b) => a.Chord.Cross(b.Chord) == 0 && a.Chord.Dot(b.Chord) < 0;

    private static bool Meet(WallPiece a, WallPiece b) => a.MayMeet(b, slack: 0) && Straddles(a, b) && Straddles(b, a);

    private static bool Straddles(WallPiece edge, WallPiece line) =>
        Math.Sign(line.Chord.Cross(edge.From - line.From)) * Math.Sign(line.Chord.Cross(edge.To - line.From)) <= 0;
}
