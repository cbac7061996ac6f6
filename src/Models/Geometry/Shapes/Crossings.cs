namespace MarkovianRobots;

/// <summary>Where two pieces of wall cross or touch.</summary>
internal static class Crossings
{
    /// <summary>
    /// The points within a tolerance of both. Pieces that run together share the ends of that stretch.
    /// </summary>
    public static IEnumerable<PlanePoint> Of(WallPiece a, WallPiece b, double tolerance)
    {
        PlanePoint[] ofCurves = (a.IsArc, b.IsArc) switch
        {
            (false, false) => OfLines(a, b),
            (false, true) => OfLineAndCircle(a.From, a.Chord.Unit(), b, tolerance),
            (true, false) => OfLineAndCircle(b.From, b.Chord.Unit(), a, tolerance),
            (true, true) => OfCircles(a, b, tolerance),
        };
        PlanePoint[] candidates = [.. ofCurves, a.From, a.To, b.From, b.To];
        return candidates.Where(point => a.DistanceTo(point) <= tolerance && b.DistanceTo(point) <= tolerance);
    }

    private static PlanePoint[] OfLines(WallPiece a, WallPiece b)
    {
        double turn = a.Chord.Cross(b.Chord);
        return turn == 0 ? [] : [a.At((b.From - a.From).Cross(b.Chord) / turn)];
    }

    /// <summary>A line within the tolerance of a tangent touches in one point.</summary>
    private static PlanePoint[] OfLineAndCircle(PlanePoint onLine, PlanePoint along, WallPiece arc, double tolerance)
    {
        var nearest = onLine + (arc.Centre - onLine).Dot(along) * along;
        double distance = (nearest - arc.Centre).Length;
        if (distance >= arc.Radius - tolerance / 2)
            return [nearest];

        double halfChord = Math.Sqrt((arc.Radius - distance) * (arc.Radius + distance));
        return [nearest - halfChord * along, nearest + halfChord * along];
    }

    /// <summary>Two circles cross on their radical axis, and touch on the line through their centres.</summary>
    private static PlanePoint[] OfCircles(WallPiece a, WallPiece b, double tolerance)
    {
        double distance = (b.Centre - a.Centre).Length;
        if (distance <= tolerance)
            return [];

        var towards = (b.Centre - a.Centre).Unit();
        double overlap = Math.Min(a.Radius + b.Radius - distance, distance - Math.Abs(a.Radius - b.Radius));
        if (overlap <= tolerance / 2)
            return [a.Centre + a.Radius * towards, a.Centre - a.Radius * towards];

        double toAxis = (distance + (a.Radius - b.Radius) * (a.Radius + b.Radius) / distance) / 2;
        return OfLineAndCircle(a.Centre + toAxis * towards, towards.TurnedLeft(), a, tolerance: 0);
    }
}
