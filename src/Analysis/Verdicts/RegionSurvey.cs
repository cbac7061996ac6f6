namespace MarkovianRobots;

/// <summary>
/// A motif's <see cref="Structure"/> in the regions of the arena. Several fields take only some combinations of their
/// values, and one field may rest on a single value over a region, so a <see cref="StretchSurvey"/> cannot tell.
/// </summary>
/// <remarks>
/// It probes points that meet no lattice, and so miss lines and points at which a coefficient vanishes. They fill the
/// arena, and smaller boxes round the place where each such coefficient is least. The numbers are empirical.
/// </remarks>
internal sealed class RegionSurvey
{
    private const int PointsInArena = 1024;
    private const int PointsBesideZero = 16;

    /// <summary>Each costs a search, so only the first so many coefficients that vanish are examined.</summary>
    private const int MostZerosExamined = 20;

    /// <summary>The boxes round a zero reach these shares of the arena to each side.</summary>
    private static readonly double[] Reaches = [1e-2, 1e-3];

    private readonly Study study;
    private readonly List<Probe> probes;

    public RegionSurvey(Study study, Exposure exposure)
    {
        this.study = study;
        var structures = new LocalStructures(study, exposure);
        var extent = study.Domain.Extent(exposure.Horizon);
        var points = Scattered(extent, PointsInArena).Concat(BesideZeros(exposure, extent));
        probes = [.. points.Select(point => new Probe(point, structures.At(study.Fields.At(point))))];
    }

    /// <summary>The first region with a fault; null if none has it.</summary>
    public StructuralFault? FirstFault(Func<Structure, bool> isFaulty)
    {
        if (probes.Find(probe => isFaulty(probe.Structure)) is not { } found)
            return null;

        string fields = study.Fields.Describe(study.Fields.At(found.Point));
        return new(found.Structure, $" in a region around {study.Arena.Describe(found.Point)} ({fields})");
    }

    /// <summary>A point where robots stop for want of speed, and one where they move; null without both.</summary>
    public (double[] Stalled, double[] Free)? AcrossEdgeOfStall()
    {
        var stalled = probes.Find(probe => probe.Structure.Stalls);
        var free = probes.Find(probe => !probe.Structure.Traps);
        return stalled is null || free is null ? null : (stalled.Point, free.Point);
    }

    private static IEnumerable<double[]> Scattered(Interval[] box, int count) =>
        Enumerable.Range(0, count).Select(point => SpaceTime.ScatteredPoint(box, point));

    private IEnumerable<double[]> BesideZeros(Exposure exposure, Interval[] extent)
    {
        var coefficients = study.Coefficients;
        var rates = coefficients.Chain.Transitions.Select(transition => transition.Rate);
        var vanishing = rates
            .Concat(coefficients.Speeds)
            .Concat(coefficients.RotationalDiffusivities)
            .Zip([.. exposure.Rates, .. exposure.Speeds, .. exposure.RotationalDiffusivities])
            .Where(pair => LocalStructures.VanishesSomewhere(pair.Second))
            .Select(pair => pair.First);
        foreach (var formula in vanishing.Distinct().Take(MostZerosExamined))
        {
            double[] zero = new Extremes(study.Fields.InSpace(formula), SpaceTime.Variables).Smallest(extent).Point;
            var boxes = Reaches.Select(reach => Neighbourhood.Of(zero, reach, extent));
            foreach (double[] point in boxes.SelectMany(box => Scattered(box, PointsBesideZero)))
                yield return point;
        }
    }

    private sealed record Probe(double[] Point, Structure Structure);
}
