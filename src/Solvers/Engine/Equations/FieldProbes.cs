namespace MarkovianRobots;

/// <summary>Values of the fields that a robot meets up to a time, at which rough scales are found.</summary>
internal static class FieldProbes
{
    private const int AcrossOneField = 9;
    private const int ScatteredPoints = 64;

    /// <summary>A peak only sets a scale, so it is found roughly.</summary>
    private const double PeakPrecision = 1e-6;

    /// <summary>
    /// Even steps across the range of one field, or several fields at points scattered over the arena.
    /// </summary>
    public static IEnumerable<double[]> Of(Study study, double horizon)
    {
        if (study.Until(horizon).Ranges is [var range])
            return Enumerable.Range(0, AcrossOneField).Select(i => new[] { range.At((i + 0.5) / AcrossOneField) });

        var extent = study.Domain.Extent(horizon);
        return Enumerable.Range(0, ScatteredPoints).Select(i => study.Fields.At(SpaceTime.ScatteredPoint(extent, i)));
    }

    /// <summary>The fields where each coefficient is highest, and where it is lowest.</summary>
    public static IEnumerable<double[]> AtPeaks(Study study, double horizon)
    {
        var extent = study.Domain.Extent(horizon);
        foreach (var coefficient in study.Composed)
        {
            var search = new Extremes(coefficient, SpaceTime.Variables);
            yield return study.Fields.At(search.Largest(extent, PeakPrecision).Point);
            yield return study.Fields.At(search.Smallest(extent, PeakPrecision).Point);
        }
    }
}
