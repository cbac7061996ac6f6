using MathNet.Numerics.Distributions;

namespace MarkovianRobots;

/// <summary>
/// The mean change of a field from a track's first point to its last, beside that of the twins. The probes have no
/// direction, so only this tells apart motifs with the same runs and opposite drifts, such as motif 1 with α and β
/// exchanged.
/// </summary>
/// <param name="Field">The name of the field.</param>
/// <param name="Measured">In the tracks.</param>
/// <param name="Predicted">In the twins.</param>
/// <param name="Deviations">Their difference, in standard errors.</param>
/// <param name="PValue">The chance of a larger difference.</param>
internal sealed record Climb(string Field, double Measured, double Predicted, double Deviations, double PValue)
{
    /// <summary>Not where edges choose which tracks are seen, nor where the tracks are too few.</summary>
    public static bool Applies(FitData data) => !data.HasOpenEdges && data.Groups.AreWholeTracks;

    /// <summary>
    /// That of the field in which the two differ most, with Bonferroni's correction for the choice. Null in flat
    /// fields, and where the comparison does not apply.
    /// </summary>
    public static Climb? Of(FitData data, FitTwins twins)
    {
        if (!Applies(data))
            return null;

        var arena = twins.Trial.Study.Arena;
        var uneven = arena.Fields.All.Where(each => SpaceTime.AxisNames.Any(each.Formula.DependsOn));
        var climbs = uneven.Select(each => Along(Covariate.Of(each, arena), data, twins)).OfType<Climb>().ToList();
        if (climbs.MaxBy(climb => Math.Abs(climb.Deviations)) is not { } clearest)
            return null;
        return clearest with { PValue = Math.Min(1, climbs.Count * clearest.PValue) };
    }

    private static Climb? Along(Covariate climbed, FitData data, FitTwins twins)
    {
        double FieldAt(FitTrack track, int point) => climbed.At(Place.Of(track, point, data.Domain));
        double Rise(Stretch stretch) => FieldAt(stretch.Track, stretch.End - 1) - FieldAt(stretch.Track, stretch.Start);
        double[] ByGroup(IReadOnlyList<FitTrack> tracks) =>
            Array.ConvertAll(data.Groups.Divide(tracks), group => group.Sum(Rise) / tracks.Count);

        double[] measured = ByGroup(data.Tracks);
        double[] predicted = ByGroup(twins.Tracks);
        var difference = Estimate.MeanOf(measured.Zip(predicted, (seen, expected) => seen - expected));
        if (!(difference.StandardError > 0))
            return null;

        double deviations = difference.Value / difference.StandardError;
        double tail = StudentT.CDF(0, 1, measured.Length - 1, -Math.Abs(deviations));
        return new(climbed.Name, measured.Sum(), predicted.Sum(), deviations, 2 * tail);
    }
}
