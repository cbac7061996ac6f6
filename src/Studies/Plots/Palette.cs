using OxyPlot;

namespace MarkovianRobots;

/// <summary>The colours of curves and of maps. The colour-blind can tell them all apart.</summary>
internal static class Palette
{
    // Places in the palette, for Curve.Colour.
    public const int Blue = 0;
    public const int Vermilion = 1;
    public const int Green = 2;
    public const int Charcoal = 6;

    /// <summary>Okabe and Ito's colours, and a dark grey.</summary>
    private static readonly string[] Colours =
    [
        "#0072B2",
        "#D55E00",
        "#009E73",
        "#CC79A7",
        "#E69F00",
        "#56B4E9",
        "#333333",
    ];

    /// <summary>The colour at a place, as #RRGGBB. The palette repeats in both directions.</summary>
    public static string Hex(int place) => Colours[(place % Colours.Length + Colours.Length) % Colours.Length];

    /// <summary>Shades of the viridis scale, from the lowest value up.</summary>
    public static string[] Sequential(int shades) => Hex(OxyPalettes.Viridis(shades));

    /// <summary>Shades from blue through white to red.</summary>
    public static string[] Diverging(int shades)
    {
        var blue = OxyColor.Parse("#2166AC");
        var white = OxyColor.Parse("#F7F7F7");
        var red = OxyColor.Parse("#B2182B");
        return Hex(OxyPalette.Interpolate(shades, blue, white, red));
    }

    private static string[] Hex(OxyPalette palette) =>
        [.. palette.Colors.Select(colour => $"#{colour.R:x2}{colour.G:x2}{colour.B:x2}")];
}
