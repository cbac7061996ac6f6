namespace MarkovianRobots.Gallery;

/// <summary>A picture of our own, in tones from 0 to 1 on the unit square: the moon over hills and a lake.</summary>
internal static class Landscape
{
    /// <summary>The width of an edge, which is about that of a pixel.</summary>
    private const double Softness = 0.006;

    private const double Shore = 0.3;
    private const double MoonX = 0.66;
    private const double MoonY = 0.72;
    private const double MoonRadius = 0.125;

    /// <summary>From the farthest to the nearest, as the mist thins.</summary>
    private static readonly Ridge[] Ridges =
    [
        new(Height: 0.53, Relief: 0.11, Waves: 7.3, Phase: 0.1, Tone: 0.3),
        new(Height: 0.42, Relief: 0.075, Waves: 9.1, Phase: 3.6, Tone: 0.15),
        new(Height: 0.335, Relief: 0.04, Waves: 6.1, Phase: 1.2, Tone: 0.02),
    ];

    private static readonly Pine[] Pines =
    [
        new(X: 0.09, Top: 0.56, Width: 0.085),
        new(X: 0.21, Top: 0.41, Width: 0.065),
        new(X: 0.3, Top: 0.24, Width: 0.045),
    ];

    public static double ToneAt(double x, double y)
    {
        double tone = Over(Scenery(x, y), Lake(x, y), depthInside: Shore - y);
        double bank = 0.11 - 0.55 * x * x;
        tone = Over(tone, 0, depthInside: bank - y);
        foreach (var pine in Pines)
            tone = Over(tone, 0, pine.DepthInside(x, y));
        return tone;
    }

    /// <summary>Lays a shape over what is behind it, given how deep inside the shape a point lies.</summary>
    private static double Over(double behind, double tone, double depthInside) =>
        double.Lerp(behind, tone, (1 + Math.Tanh(depthInside / Softness)) / 2);

    private static double Scenery(double x, double y)
    {
        double fromMoon = double.Hypot(x - MoonX, y - MoonY);
        double sky = 0.08 + 0.95 * (1 - y) + 0.3 * Math.Exp(-fromMoon * fromMoon / 0.06);
        double tone = Over(sky, 1, MoonRadius - fromMoon);
        foreach (var ridge in Ridges)
        {
            double belowCrest = ridge.CrestAt(x) - y;
            double mist = 1.1 * Math.Clamp(belowCrest, 0, 0.2);
            tone = Over(tone, ridge.Tone + mist, belowCrest);
        }
        return tone;
    }

    /// <summary>The water darkens towards us, and ripples break up the moon's path.</summary>
    private static double Lake(double x, double y)
    {
        double nearness = Math.Max(0, Shore - y);
        double ripple = Math.Sin(70 * Math.Sqrt(nearness + 0.02));
        double offPath = (x - MoonX - 0.02 * Math.Sin(43 * y)) / (0.07 + 0.3 * nearness);
        return 0.5 - 0.9 * nearness + 0.03 * ripple + (0.3 + 0.2 * ripple) * Math.Exp(-offPath * offPath);
    }

    private sealed record Ridge(double Height, double Relief, double Waves, double Phase, double Tone)
    {
        public double CrestAt(double x)
        {
            double angle = Waves * x + Phase;
            double peaks = Math.Asin(0.97 * Math.Sin(angle)) + 0.3 * Math.Sin(2.7 * angle) + 0.08 * Math.Sin(7 * angle);
            return Height + 0.7 * Relief * peaks;
        }
    }

    private sealed record Pine(double X, double Top, double Width)
    {
        public double DepthInside(double x, double y)
        {
            double belowTop = Top - y;
            double boughs = 1 + 0.3 * Math.Sin(95 * belowTop);
            return Width * boughs * belowTop / Top - Math.Abs(x - X);
        }
    }
}
