using static MarkovianRobots.SvgParts;

namespace MarkovianRobots;

/// <summary>A heat map's shades for a range of values, and the bar that explains them. Lengths are in pixels.</summary>
/// <param name="scale">The values of the first and the last shade.</param>
/// <param name="diverging">Whether the shades run from blue to red, rather than along the viridis scale.</param>
internal sealed class ColourBar(Interval scale, bool diverging)
{
    public const double LeastHeight = 120;

    private const int Shades = 64;

    // From the map's right edge.
    private const double BarOffset = 12;
    private const double LabelOffset = 28;

    private const int BarWidth = 12;
    private const int LabelSize = 11;

    /// <summary>From the middle of a label down to its baseline.</summary>
    private const double LabelDrop = 4;

    private const int StepsBetweenLabels = 4;

    /// <summary>A label that is nearer to zero than this share of the range reads 0.</summary>
    private const double ZeroLabel = 1e-4;

    private readonly string[] colours = diverging ? Palette.Diverging(Shades) : Palette.Sequential(Shades);

    /// <summary>The shade of a finite value; the first or the last for one beyond the scale.</summary>
    public int ShadeOf(double value) => (int)Math.Clamp(Shades * (value - scale.Low) / scale.Width, 0, Shades - 1);

    /// <summary>An outline in SVG's path notation, filled with a shade.</summary>
    public string Filled(string outline, int shade) => Tag.Empty("path", ("fill", colours[shade]), ("d", outline));

    /// <summary>Every band hangs from the top of the bar, and each is shorter than the one that it covers.</summary>
    public string Bands(double mapRight, double top, double height)
    {
        string Band(int shade)
        {
            double bottom = top + height * (Shades - shade) / Shades;
            return Filled($"M{Point(mapRight + BarOffset, top)}h{BarWidth}V{Pixels(bottom)}h-{BarWidth}z", shade);
        }
        return string.Concat(Enumerable.Range(0, Shades).Select(Band));
    }

    public string Labels(double mapRight, double top, double height)
    {
        int digits = LabelDigits();
        string Label(int step)
        {
            double value = scale.At((double)step / StepsBetweenLabels);
            double shown = Math.Abs(value) < ZeroLabel * scale.Width ? 0 : value;
            double baseline = top + height * (StepsBetweenLabels - step) / StepsBetweenLabels + LabelDrop;
            return Text(shown.Text(digits), mapRight + LabelOffset, baseline, LabelSize);
        }
        return string.Concat(Enumerable.Range(0, StepsBetweenLabels + 1).Select(Label));
    }

    /// <summary>A narrow range far from zero needs more digits to tell its labels apart.</summary>
    private int LabelDigits()
    {
        const int UsualDigits = 3;
        const int FewestDigits = 2;
        const int MostDigits = 7;
        double sharedDigits = Math.Log10(scale.Magnitude / scale.Width);
        return (int)Math.Clamp(UsualDigits + sharedDigits, FewestDigits, MostDigits);
    }
}
