namespace MarkovianRobots;

/// <summary>
/// A straight or circular stretch of a wall in the plane, with the free space on its left. An arc stays within one
/// quadrant of its circle, so along every piece both x and y are monotonic.
/// </summary>
/// <param name="From">Its first end.</param>
/// <param name="To">Its last end.</param>
/// <param name="Wall">Its wall's place in <see cref="Domain.AllWallNames"/>.</param>
/// <param name="Centre">An arc's centre.</param>
/// <param name="Radius">An arc's radius; zero for a straight piece.</param>
internal sealed record WallPiece(
    PlanePoint From,
    PlanePoint To,
    int Wall,
    PlanePoint Centre = default,
    double Radius = 0
)
{
    public bool IsArc => Radius > 0;

    public PlanePoint Chord => To - From;

    public Interval AlongX => new(Math.Min(From.X, To.X), Math.Max(From.X, To.X));

    public Interval AlongY => new(Math.Min(From.Y, To.Y), Math.Max(From.Y, To.Y));

    /// <summary>Whether the free space lies above it, at larger y.</summary>
    public bool IsFloor => To.X > From.X;

    public double Length => IsArc ? Radius * Math.Abs(Sweep) : Chord.Length;

    /// <summary>An arc's angle, which is positive if it runs anticlockwise, with the free space inside.</summary>
    public double Sweep => Math.Atan2((From - Centre).Cross(To - Centre), (From - Centre).Dot(To - Centre));

    /// <summary>From an arc's centre to its chord's middle, which tells its quadrant.</summary>
    private PlanePoint Outwards => From + 0.5 * Chord - Centre;

    /// <summary>The point at a share of the length.</summary>
    public PlanePoint At(double share)
    {
        if (!IsArc)
            return From + share * Chord;

        var (sine, cosine) = Math.SinCos(share * Sweep);
        return Centre + cosine * (From - Centre) + sine * (From - Centre).TurnedLeft();
    }

    /// <summary>The unit normal at one of its points, into the free space.</summary>
    public PlanePoint NormalAt(PlanePoint point) =>
        IsArc ? -Math.Sign(Sweep) * (point - Centre).Unit() : Chord.TurnedLeft().Unit();

    /// <summary>Its y at an x; beyond an end, that end's.</summary>
    public double YAt(double x)
    {
        if (x <= AlongX.Low || x >= AlongX.High)
            return (x <= AlongX.Low) == IsFloor ? From.Y : To.Y;
        return IsArc
            ? Centre.Y + Math.CopySign(Leg(x - Centre.X), Outwards.Y)
            : From.Y + (x - From.X) / Chord.X * Chord.Y;
    }

    /// <summary>Its x at a y; beyond an end, that end's.</summary>
    public double XAt(double y)
    {
        if (y <= AlongY.Low || y >= AlongY.High)
            return (y <= AlongY.Low) == (To.Y > From.Y) ? From.X : To.X;
        return IsArc
            ? Centre.X + Math.CopySign(Leg(y - Centre.Y), Outwards.X)
            : From.X + (y - From.Y) / Chord.Y * Chord.X;
    }

    /// <summary>The area below it in a rectangle that it spans along x.</summary>
    public double AreaBelow(Interval xs, Interval ys)
    {
        // Before it enters the rectangle and after it leaves, it is wholly above or wholly below.
        double atLow = Math.Clamp(XAt(ys.Low), xs.Low, xs.High);
        double atHigh = Math.Clamp(XAt(ys.High), xs.Low, xs.High);
        double Height(double x) => Math.Clamp(YAt(x), ys.Low, ys.High) - ys.Low;
        double Area(Interval stretch)
        {
            double middle = YAt(stretch.Middle);
            if (middle <= ys.Low || middle >= ys.High)
                return stretch.Width * Height(stretch.Middle);
            return stretch.Width * (Height(stretch.Low) + Height(stretch.High)) / 2 + Bulge(stretch);
        }
        return Interval.Between([xs.Low, Math.Min(atLow, atHigh), Math.Max(atLow, atHigh), xs.High]).Sum(Area);
    }

    /// <summary>Whether the bounding boxes of two pieces come within some distance.</summary>
    public bool MayMeet(WallPiece other, double slack) =>
        AlongX.Low <= other.AlongX.High + slack
        && other.AlongX.Low <= AlongX.High + slack
        && AlongY.Low <= other.AlongY.High + slack
        && other.AlongY.Low <= AlongY.High + slack;

    /// <summary>The distance from a point to the piece.</summary>
    public double DistanceTo(PlanePoint point)
    {
        if (!IsArc)
            return (point - At(Math.Clamp((point - From).Dot(Chord) / Chord.Dot(Chord), 0, 1))).Length;

        var ray = point - Centre;
        bool facesArc = (From - Centre).Cross(ray) * ray.Cross(To - Centre) > 0 && ray.Dot(Outwards) > 0;
        return facesArc ? Math.Abs(ray.Length - Radius) : Math.Min((point - From).Length, (point - To).Length);
    }

    private double Leg(double otherLeg) => Math.Sqrt(Math.Max(0, (Radius - otherLeg) * (Radius + otherLeg)));

    /// <summary>The area between an arc and its chord over a stretch of x, which is negative below the chord.</summary>
    private double Bulge(Interval xs)
    {
        if (!IsArc)
            return 0;

        double chord = new PlanePoint(xs.Width, YAt(xs.High) - YAt(xs.Low)).Length;
        double angle = 2 * Math.Asin(chord / (2 * Radius));
        return Math.CopySign(Radius * Radius * (angle - Math.Sin(angle)) / 2, Outwards.Y);
    }
}
