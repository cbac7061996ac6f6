using System.Collections.Concurrent;
using MathNet.Numerics.Integration;

namespace MarkovianRobots;

/// <summary>Where robots can be among a domain's shapes. Building one checks the shapes.</summary>
/// <remarks>
/// Areas are exact. Among balls, a volume is Gauss's rule over sections between their poles, which is good to about
/// 1e-4 of a bin.
/// </remarks>
internal sealed class FreeSpace
{
    // Among balls, volumes take about so many sections in all, and within these limits between two poles.
    private const int SectionsForVolumes = 512;
    private const int FewestNodes = 2;
    private const int MostNodes = 32;

    private readonly Domain domain;

    /// <summary>The section at every height; null among balls.</summary>
    private readonly Section? onlySection;

    private readonly ConcurrentDictionary<(int, int, int), double[]> knownShares = new();

    public FreeSpace(Domain domain)
    {
        this.domain = domain;
        Layout = new(domain);
        HasBalls = Array.Exists(domain.Shapes, placed => placed.Shape.IsBall);
        onlySection = HasBalls ? null : new(domain, Layout, z: 0);
        Compartments = Compartments.Of(domain, this);
        if (Compartments.All.Length == 0)
            throw NoRoom();
    }

    public ShapeLayout Layout { get; }

    /// <summary>Whether sections differ from height to height.</summary>
    public bool HasBalls { get; }

    public Compartments Compartments { get; }

    /// <summary>The free area or volume.</summary>
    public double Volume => domain.Volume * Shares(new(domain.Lengths, Array.ConvertAll(domain.Lengths, _ => 1)))[0];

    /// <summary>The heights of the balls' poles and equators within the box.</summary>
    public IEnumerable<double> BallHeights =>
        Layout
            .Bodies.Where(body => body.Shape.IsBall)
            .Select(body => body.Shape.Extent((int)Axis.Z))
            .SelectMany(extent => new[] { extent.Low, extent.Middle, extent.High })
            .Where(z => domain.Spans((int)Axis.Z, z));

    public Section SectionAt(double z) => onlySection ?? new(domain, Layout, z);

    /// <summary>
    /// Whether robots may meet a wall. Sections could miss a ball's cap, so every ball counts as met.
    /// </summary>
    public bool IsExposed(int wall) =>
        Array.Exists(Compartments.All, compartment => compartment.Walls.Contains(wall))
        || (wall >= domain.Walls.Count && domain.ShapeOf(wall).Shape.IsBall);

    /// <summary>The free share of each bin, from 0 to 1. The caller must not change it.</summary>
    public double[] Shares(Binning bins)
    {
        int layers = bins.Dimension == SpaceTime.MostAxes ? bins.Counts[(int)Axis.Z] : 1;
        return knownShares.GetOrAdd((bins.Counts[0], bins.Counts[1], layers), _ => FindShares(bins, layers));
    }

    private double[] FindShares(Binning bins, int layers)
    {
        var plane = new Binning(bins.Size[..2], bins.Counts[..2]);
        var shares = new double[bins.Total];
        double[]? commonAreas = onlySection?.Areas(plane);
        for (int layer = 0; layer < layers; layer++)
        {
            double[] areas = commonAreas ?? MeanAreas(plane, layer, layers);
            for (int bin = 0; bin < plane.Total; bin++)
                shares[bin * layers + layer] = Math.Min(1, areas[bin] / plane.BinVolume);
        }
        return shares;
    }

    /// <summary>The free areas of some bins in the plane, averaged over one of equal layers along z.</summary>
    private double[] MeanAreas(Binning plane, int layer, int layers)
    {
        double thickness = domain.Lengths[(int)Axis.Z] / layers;
        var heights = new Interval(layer * thickness, (layer + 1) * thickness);
        List<double> ends = [.. BallHeights.Where(heights.Contains).Union([heights.Low, heights.High]).Order()];
        int nodes = Math.Clamp(SectionsForVolumes / (layers * ends.Count), FewestNodes, MostNodes);

        var means = new double[plane.Total];
        foreach (var stretch in Interval.Between(ends))
        {
            var rule = new GaussLegendreRule(stretch.Low, stretch.High, nodes);
            foreach (var (z, weight) in rule.Abscissas.Zip(rule.Weights))
            {
                foreach (var (bin, area) in SectionAt(z).Areas(plane).Index())
                    means[bin] += weight / thickness * area;
            }
        }
        return means;
    }

    private StudyException NoRoom()
    {
        double[] centre = Array.ConvertAll(domain.Lengths, length => length / 2);
        var culprit = Layout.Blocker(centre) is { } wall ? domain.ShapeOf(wall) : domain.Shapes[0];
        string others = domain.Shapes.Length > 1 ? ", together with the other shapes" : "";
        return culprit.Error(
            $"leaves no free space{others}",
            "Robots stay inside the box and the outline, and outside the obstacles: check their sizes and places."
        );
    }
}
