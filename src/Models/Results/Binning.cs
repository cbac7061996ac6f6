using System.Runtime.CompilerServices;

namespace MarkovianRobots;

/// <summary>Equal bins over a box, numbered with x slowest.</summary>
internal sealed class Binning(double[] size, int[] counts)
{
    // The default bins along an axis: enough to show a shape, and few enough for robots to fill.
    private const int BinsOnALine = 40;
    private const int BinsInAPlane = 16;
    private const int BinsInSpace = 8;

    /// <summary>Few enough blocks that the groups of a simulation give their covariance.</summary>
    private const int MostBlocks = 24;

    /// <summary>Gauss's rule of three points: offsets from a bin's centre in widths, and weights in 18ths.</summary>
    private static readonly (double Offset, int Weight)[] GaussNodes =
    [
        (-Math.Sqrt(0.15), 5),
        (0, 8),
        (Math.Sqrt(0.15), 5),
    ];

    private const int GaussWeights = 18;

    /// <summary>The box's length along each axis.</summary>
    public double[] Size { get; } = size;

    /// <summary>The number of bins along each axis.</summary>
    public int[] Counts { get; } = counts;

    public int Dimension => Size.Length;

    public int Total { get; } = Product(counts);

    public double BinVolume => Size.Aggregate((a, b) => a * b) / Total;

    /// <summary>The smallest side of a bin.</summary>
    public double Finest => Axes.Min(Width);

    private IEnumerable<int> Axes => Enumerable.Range(0, Dimension);

    /// <summary>The bins asked for: none for the default, one number for every axis, or one for each.</summary>
    public static Binning For(Arena arena, IReadOnlyList<int>? bins)
    {
        var domain = arena.Domain;
        if (bins is null || bins.Count == 0)
            return new(domain.Lengths, DefaultCounts(domain));

        if (bins.Count != 1 && bins.Count != domain.Dimension)
        {
            throw new StudyException(
                $"There are {bins.Count} bin counts, and the arena has {domain.Dimension} axes.",
                "Give one count for each axis, or one for all."
            );
        }
        if (bins.Min() < 1)
            throw new StudyException($"The number of bins is {bins.Min()}.", "Give at least one along each axis.");

        int[] counts = [.. domain.Axes.Select(axis => bins[axis % bins.Count])];
        Limits.AtMost(counts.Aggregate(1.0, (a, b) => a * b), Limits.Bins, "bins");
        return new(domain.Lengths, counts);
    }

    /// <summary>Times in increasing order, each once.</summary>
    /// <param name="times">The times as a user gave them.</param>
    /// <param name="valuesEach">How many values will be stored for each.</param>
    /// <param name="most">The most times.</param>
    public static double[] SortedTimes(IEnumerable<double> times, double valuesEach, int most = Limits.Frames)
    {
        // Adding zero turns −0 into 0.
        double[] given = [.. times.Take(most + 1).Select(time => Limits.NonNegative(time, "time") + 0.0)];
        if (given.Length > most)
            throw new StudyException($"There are more times than the limit of {most.Count()}.", "Ask for fewer.");
        if (given.Length == 0)
            throw new StudyException("The list of times is empty.", "Give at least one time.");

        Limits.AtMost(given.Length * valuesEach, Limits.StoredValues, "stored values", "Ask for fewer times or bins.");
        return [.. given.Distinct().Order()];
    }

    /// <summary>For each bin, its place in a coarse partition into blocks of neighbouring bins.</summary>
    public int[] Blocks()
    {
        int[] blocks = BlocksAlongAxes();
        int BlockOf(int bin)
        {
            int block = 0;
            for (int axis = 0; axis < Dimension; axis++)
                block = block * blocks[axis] + Along(bin, axis) * blocks[axis] / Counts[axis];
            return block;
        }
        return [.. Enumerable.Range(0, Total).Select(BlockOf)];
    }

    public double Width(int axis) => Size[axis] / Counts[axis];

    /// <summary>A bin's number along one axis.</summary>
    public int Along(int bin, int axis)
    {
        for (int later = Dimension - 1; later > axis; later--)
            bin /= Counts[later];
        return bin % Counts[axis];
    }

    public double[] Centre(int bin) => [.. Axes.Select(axis => (Along(bin, axis) + 0.5) * Width(axis))];

    /// <summary>A function's mean over each bin, by Gauss's rule of three points along each axis.</summary>
    public double[] Means(Func<double[], double> function) =>
        [.. Enumerable.Range(0, Total).Select(bin => MeanAround(Centre(bin), function))];

    /// <summary>The bin that holds a position; the nearest one for a position outside.</summary>
    [MethodImpl(Lanes.Hot)]
    public int Locate(ReadOnlySpan<double> position)
    {
        int bin = 0;
        for (int axis = 0; axis < Dimension; axis++)
        {
            int along = (int)(position[axis] / Size[axis] * Counts[axis]);
            bin = bin * Counts[axis] + Math.Clamp(along, 0, Counts[axis] - 1);
        }
        return bin;
    }

    private static int Product(int[] factors) => factors.Aggregate(1, (a, b) => a * b);

    // Bins are about as wide as they are long, and their counts are even and from 4 to twice the usual.
    private static int[] DefaultCounts(Domain domain)
    {
        if (domain.Dimension == 1)
            return [BinsOnALine];

        const int FewestPairs = 2;
        double usual = domain.Dimension == 2 ? BinsInAPlane : BinsInSpace;
        double meanLength = Math.Pow(domain.Volume, 1.0 / domain.Dimension);
        double usualLength = Math.Max(meanLength, domain.Lengths.Max() / 2);
        int Count(double length)
        {
            double pairs = Math.Round(usual * length / usualLength / 2);
            return 2 * (int)Math.Clamp(pairs, FewestPairs, usual);
        }
        return Array.ConvertAll(domain.Lengths, Count);
    }

    // The axis with the fewest blocks gets one more, for as long as any can.
    private int[] BlocksAlongAxes()
    {
        int[] blocks = [.. Counts.Select(_ => 1)];
        bool HasRoom(int axis) =>
            blocks[axis] < Counts[axis] && Product(blocks) / blocks[axis] * (blocks[axis] + 1) <= MostBlocks;

        while (Axes.Any(HasRoom))
            blocks[Axes.Where(HasRoom).MinBy(axis => blocks[axis])]++;
        return blocks;
    }

    private double MeanAround(double[] centre, Func<double[], double> function)
    {
        int points = (int)Math.Pow(GaussNodes.Length, Dimension);
        double mean = 0;
        for (int point = 0; point < points; point++)
        {
            var position = new double[Dimension];
            double weight = 1;

            // The point's digits in base 3 name its node along each axis.
            int digits = point;
            for (int axis = 0; axis < Dimension; axis++)
            {
                var node = GaussNodes[digits % GaussNodes.Length];
                position[axis] = centre[axis] + node.Offset * Width(axis);
                weight = weight * node.Weight / GaussWeights;
                digits /= GaussNodes.Length;
            }
            mean += weight * function(position);
        }
        return mean;
    }
}
