namespace MarkovianRobots;

/// <summary>The size of the rectangle between a figure's axes, in pixels.</summary>
internal readonly record struct PlotArea(double Width, double Height)
{
    /// <summary>The longer side is at most this many times that of the square.</summary>
    private const double MostStretch = 1.8;

    /// <summary>A sliver is widened to this, to stay visible.</summary>
    private const double ShortestSide = 12;

    /// <summary>An area of a given width over height, about as large as a square of a given side.</summary>
    public static PlotArea WithAspect(double aspect, double side)
    {
        double elongation = Math.Max(aspect, 1 / aspect);
        double longer = side * Math.Min(MostStretch, Math.Sqrt(elongation));
        if (aspect >= 1)
            return new(longer, Math.Max(ShortestSide, longer / aspect));
        return new(Math.Max(ShortestSide, longer * aspect), longer);
    }
}
