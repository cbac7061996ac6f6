namespace MarkovianRobots;

/// <summary>
/// Finds the edge of the free space at one height. The box's sides and the shapes' edges are cut wherever they meet,
/// and a piece is kept if a point just to its left is free and one just to its right lies behind its own wall.
/// </summary>
internal sealed class Arrangement(Domain domain, ShapeLayout layout, double z)
{
    /// <summary>
    /// Those points are this share of the tolerance from the piece, so that no near miss can cover them.
    /// </summary>
    private const double ProbeShare = 0.1;

    /// <summary>The directions at which circles are cut into quadrants, anticlockwise.</summary>
    private static readonly PlanePoint[] Compass = [new(1, 0), new(0, 1), new(-1, 0), new(0, -1)];

    private readonly double tolerance = layout.Tolerance;

    /// <summary>The pieces. Those of a periodic side are where robots can pass it.</summary>
    public WallPiece[] Pieces()
    {
        WallPiece[] curves = [.. Sides().Concat(layout.Bodies.SelectMany(EdgesOf)).OrderBy(curve => curve.AlongX.Low)];
        return [.. curves.Zip(Cuts(curves), Split).SelectMany(pieces => pieces).Where(IsExposed)];
    }

    /// <summary>A point just off the middle of a piece: on its free side for +1, and behind it for −1.</summary>
    public PlanePoint Beside(WallPiece piece, int side)
    {
        var middle = piece.At(0.5);
        return middle + side * ProbeShare * tolerance * piece.NormalAt(middle);
    }

    private IEnumerable<WallPiece> Sides()
    {
        var (width, height) = (domain.Lengths[0], domain.Lengths[1]);
        PlanePoint[] corners = [new(0, 0), new(width, 0), new(width, height), new(0, height)];
        Side[] sides = [Side.YLow, Side.XHigh, Side.YHigh, Side.XLow];
        return Polygons.Edges(corners).Zip(sides, (edge, side) => new WallPiece(edge.From, edge.To, (int)side));
    }

    /// <summary>An outline runs anticlockwise, and an obstacle clockwise.</summary>
    private IEnumerable<WallPiece> EdgesOf(PlacedShape body)
    {
        var shape = body.Shape;
        double radius = shape.Centre is null ? 0 : shape.RadiusAt(z);
        var centre = shape.Centre is null ? default : new PlanePoint(shape.Centre[0], shape.Centre[1]);
        var corners = radius > tolerance ? Array.ConvertAll(Compass, way => centre + radius * way) : shape.Vertices;
        bool keepsOrder = (Polygons.SignedArea(corners) > 0) == body.IsOutline;
        return Polygons
            .Edges(keepsOrder ? corners : [.. Enumerable.Reverse(corners)])
            .Select(edge => new WallPiece(edge.From, edge.To, body.Wall, centre, radius));
    }

    /// <summary>Where others meet each of some curves, which are sorted by their least x.</summary>
    private List<PlanePoint>[] Cuts(WallPiece[] curves)
    {
        var cuts = Array.ConvertAll(curves, _ => new List<PlanePoint>());
        long count = 0;
        for (int first = 0; first < curves.Length; first++)
        {
            double reach = curves[first].AlongX.High + tolerance;
            for (int second = first + 1; second < curves.Length && curves[second].AlongX.Low <= reach; second++)
            {
                if (!curves[first].MayMeet(curves[second], tolerance))
                    continue;

                foreach (var point in Crossings.Of(curves[first], curves[second], tolerance))
                {
                    cuts[first].Add(point);
                    cuts[second].Add(point);
                    count++;
                }
            }
            Limits.AtMost(count, Limits.WallCrossings, "crossings of walls", "Let fewer shapes overlap.", "obstacles");
        }
        return cuts;
    }

    private IEnumerable<WallPiece> Split(WallPiece curve, List<PlanePoint> cuts)
    {
        var from = curve.From;
        foreach (var cut in cuts.OrderBy(cut => cut.Dot(curve.Chord)))
        {
            if ((cut - from).Length <= tolerance || (cut - curve.To).Length <= tolerance)
                continue;

            yield return curve with
            {
                From = from,
                To = cut,
            };
            from = cut;
        }
        yield return curve with
        {
            From = from,
        };
    }

    private bool IsExposed(WallPiece piece)
    {
        var before = Beside(piece, side: 1);
        if (!domain.Spans(0, before.X) || !domain.Spans(1, before.Y) || !layout.IsFree([before.X, before.Y, z]))
            return false;

        var behind = Beside(piece, side: -1);
        int? blocker = layout.Blocker([behind.X, behind.Y, z]);
        return domain.RuleOf(piece.Wall).Wraps() ? blocker is null : blocker == piece.Wall;
    }
}
