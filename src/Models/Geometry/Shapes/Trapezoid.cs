namespace MarkovianRobots;

/// <summary>The free space over a stretch of x, between one piece of wall below and one above.</summary>
internal sealed record Trapezoid(Interval AlongX, WallPiece Floor, WallPiece Ceiling)
{
    /// <summary>The range of y that it reaches anywhere.</summary>
    public Interval AlongY =>
        new(
            Math.Min(Floor.YAt(AlongX.Low), Floor.YAt(AlongX.High)),
            Math.Max(Ceiling.YAt(AlongX.Low), Ceiling.YAt(AlongX.High))
        );

    public double Area => AreaIn(AlongX, AlongY);

    /// <summary>A point well inside.</summary>
    public PlanePoint Middle => new(AlongX.Middle, SpanAt(AlongX.Middle).Middle);

    /// <summary>The range of y at an x.</summary>
    public Interval SpanAt(double x) => new(Floor.YAt(x), Ceiling.YAt(x));

    public bool Contains(PlanePoint point) => AlongX.Contains(point.X) && SpanAt(point.X).Contains(point.Y);

    /// <summary>The area that it shares with a rectangle.</summary>
    public double AreaIn(Interval xs, Interval ys)
    {
        var shared = new Interval(Math.Max(xs.Low, AlongX.Low), Math.Min(xs.High, AlongX.High));
        return shared.Width > 0 ? Math.Max(0, Ceiling.AreaBelow(shared, ys) - Floor.AreaBelow(shared, ys)) : 0;
    }
}
