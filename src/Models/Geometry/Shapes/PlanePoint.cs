namespace MarkovianRobots;

/// <summary>A point or a direction in the plane of x and y.</summary>
internal readonly record struct PlanePoint(double X, double Y)
{
    public double Length => Math.Sqrt(Dot(this));

    public static PlanePoint operator +(PlanePoint a, PlanePoint b) => new(a.X + b.X, a.Y + b.Y);

    public static PlanePoint operator -(PlanePoint a, PlanePoint b) => new(a.X - b.X, a.Y - b.Y);

    public static PlanePoint operator *(double factor, PlanePoint a) => new(factor * a.X, factor * a.Y);

    public double Dot(PlanePoint other) => X * other.X + Y * other.Y;

    /// <summary>Positive if the other direction is to the left of this one.</summary>
    public double Cross(PlanePoint other) => X * other.Y - Y * other.X;

    /// <summary>This direction, a quarter of a turn anticlockwise.</summary>
    public PlanePoint TurnedLeft() => new(-Y, X);

    public PlanePoint Unit() => 1 / Length * this;
}
