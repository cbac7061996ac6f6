namespace MarkovianRobots;

/// <summary>How soon the fields change along the tracks, which limits the theory of a flat field.</summary>
internal sealed class FieldMemory(FitData data, FieldCells cells)
{
    private const int SampledPoints = 20_000;

    /// <summary>A field is coarse if over two steps it loses this share of its correlation. Empirical.</summary>
    private const double CoarseLoss = 0.02;

    /// <summary>
    /// A pattern is too long if from its middle to its end the field loses this share. The theory would count on its
    /// cell far more than the tracks do. Empirical.
    /// </summary>
    private const double MostLoss = 0.15;

    /// <summary>Whether the field changes markedly within the shortest patterns that show a turn.</summary>
    public bool IsCoarse => Loss(data.MainClock, 2 << data.Clocks[data.MainClock].SwimmingScale) > CoarseLoss;

    /// <summary>The most frames that a pattern should span. Three steps always may, for a turn's angle.</summary>
    public int LongestSpan(int clock)
    {
        var sizes = data.Clocks[clock];
        int least = 3 << sizes.SwimmingScale;
        int span = 2 << sizes.SwimmingScale;
        while (span < sizes.LongestSpan && Loss(clock, frames: span) <= MostLoss)
            span *= 2;
        return Math.Min(sizes.LongestSpan, Math.Max(least, span));
    }

    /// <summary>That of the field which changes soonest.</summary>
    private double Loss(int clock, int frames) =>
        cells.FeltFields.Select(felt => Loss(felt, clock, frames)).DefaultIfEmpty(0).Max();

    /// <summary>1 − the correlation of a field over so many frames.</summary>
    private double Loss(Covariate felt, int clock, int frames)
    {
        double At(FitTrack track, int point) => felt.At(Place.Of(track, point, data.Domain));

        int stride = 1 + (int)(data.Points / SampledPoints);
        List<(double Before, double After)> pairs = [];
        foreach (var track in data.Tracks.Where(track => track.Clock == clock))
        {
            for (int from = 0; from < track.Length; from += stride)
            {
                if (track.After(from, frames) is var to and not FitTrack.None)
                    pairs.Add((At(track, from), At(track, to)));
            }
        }

        double change = pairs.Sum(pair => Math.Pow(pair.After - pair.Before, 2));
        if (change == 0 || cells.Count == 1)
            return 0;

        double mean = pairs.Average(pair => pair.Before + pair.After) / 2;
        return change / pairs.Sum(pair => Math.Pow(pair.Before - mean, 2) + Math.Pow(pair.After - mean, 2));
    }
}
