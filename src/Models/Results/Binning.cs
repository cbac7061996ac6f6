using System.Runtime.CompilerServices;

namespace MarkovianRobots;

/// <summary>Equal bins over a box, numbered with x slowest.</summary>
internal sealed class Binning(double[] size, int[] counts)
{
    public double[] Size { get; } = size;

    public int[] Counts { get; } = counts;

    public int Dimension => Size.Length;

    public int Total { get; } = counts.Aggregate(1, (a, b) => a * b);

    public double BinVolume => Size.Aggregate((a, b) => a * b) / Total;

    /// <summary>The smallest side of a bin.</summary>
    public double Finest => Enumerable.Range(0, Dimension).Min(Width);

    /// <summary>The bins asked for: none for the default, one number for every axis, or one for each.</summary>
    public static Binning For(Arena arena, IReadOnlyList<int>? bins)
    {
        int d = arena.Dimension;
        if (bins is null || bins.Count == 0)
        {
            double longest = arena.Domain.Lengths.Max(),
                each = d == 1 ? 40
                : d == 2 ? 16
                : 8,
                mean = Math.Pow(arena.Domain.Volume, 1.0 / d);
            return new(
                arena.Domain.Lengths,
                [
                    .. arena.Domain.Lengths.Select(length =>
                        d == 1
                            ? 40
                            : 2 * (int)Math.Clamp(Math.Round(each * length / Math.Max(mean, longest / 2) / 2), 2, each)
                    ),
                ]
            );
        }
        if (bins.Count != 1 && bins.Count != d)
            throw new StudyException(
                $"There are {bins.Count} bin counts, and the arena has {d} axes.",
                "Give one count for each axis, or one for all."
            );
        if (bins.Min() < 1)
            throw new StudyException($"The number of bins is {bins.Min()}.", "Give at least one along each axis.");
        int[] counts = [.. Enumerable.Range(0, d).Select(axis => bins[axis % bins.Count])];
        Limits.AtMost(counts.Aggregate(1.0, (a, b) => a * b), Limits.Bins, "bins");
        return new(arena.Domain.Lengths, counts);
    }

    /// <summary>Times in increasing order, each once.</summary>
    public static double[] SortedTimes(IEnumerable<double> times, double valuesEach, int most = Limits.Frames)
    {
        double[] sorted = [.. times.Take(most + 1).Select(time => Limits.NonNegative(time, "time") + 0.0)];
        if (sorted.Length > most)
            throw new StudyException($"There are more times than the limit of {most.Count()}.", "Ask for fewer.");
        if (sorted.Length == 0)
            throw new StudyException("The list of times is empty.", "Give at least one time.");
        Limits.AtMost(sorted.Length * valuesEach, Limits.StoredValues, "stored values", "Ask for fewer times or bins.");
        return [.. sorted.Distinct().Order()];
    }

    /// <summary>For each bin, its place in a coarse partition into at most 24 blocks of neighbouring bins.</summary>
    public int[] Blocks()
    {
        int[] cuts = [.. Counts.Select(_ => 1)];
        while (
            Enumerable
                .Range(0, Dimension)
                .Where(axis =>
                    cuts[axis] < Counts[axis] && cuts.Aggregate((a, b) => a * b) / cuts[axis] * (cuts[axis] + 1) <= 24
                )
                .OrderBy(axis => cuts[axis])
                .FirstOrDefault(-1)
                is >= 0
                    and int finer
        )
        {
            cuts[finer]++;
        }
        return
        [
            .. Enumerable
                .Range(0, Total)
                .Select(bin =>
                    Enumerable
                        .Range(0, Dimension)
                        .Aggregate(0, (block, axis) =>
                            block * cuts[axis] + Along(bin, axis) * cuts[axis] / Counts[axis]
                        )
                ),
        ];
    }

    public double Width(int axis) => Size[axis] / Counts[axis];

    /// <summary>A bin's number along one axis.</summary>
    public int Along(int bin, int axis)
    {
        for (int later = Dimension - 1; later > axis; later--)
            bin /= Counts[later];
        return bin % Counts[axis];
    }

    public double[] Centre(int bin) =>
        [.. Enumerable.Range(0, Dimension).Select(axis => (Along(bin, axis) + 0.5) * Width(axis))];

    /// <summary>A function's mean over each bin, by Gauss's rule of three points along each axis.</summary>
    public double[] Means(Func<double[], double> function) =>
        [
            .. Enumerable
                .Range(0, Total)
                .Select(Centre)
                .Select(centre =>
                    Enumerable
                        .Range(0, (int)Math.Pow(3, Dimension))
                        .Sum(index =>
                        {
                            int[] nodes = [.. centre.Select((_, axis) => index / (int)Math.Pow(3, axis) % 3 - 1)];
                            return nodes.Aggregate(1.0, (weight, node) => weight * (node == 0 ? 8 : 5) / 18)
                                * function([
                                    .. centre.Select((at, axis) => at + nodes[axis] * Math.Sqrt(0.15) * Width(axis)),
                                ]);
                        })
                ),
        ];

    /// <summary>The bin that holds a position; the nearest one for a position outside.</summary>
    [MethodImpl(Lanes.Hot)]
    public int Locate(ReadOnlySpan<double> position)
    {
        int bin = 0;
        for (int axis = 0; axis < Dimension; axis++)
            bin =
                bin * Counts[axis] + Math.Clamp((int)(position[axis] / Size[axis] * Counts[axis]), 0, Counts[axis] - 1);
        return bin;
    }
}
