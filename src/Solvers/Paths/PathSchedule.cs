using System.Runtime.CompilerServices;
using MathNet.Numerics.Distributions;

namespace MarkovianRobots;

/// <summary>
/// The steps in which paths are followed. None crosses a time that is read, or a switch of the field. The noise of a
/// step acts at once, in its middle, which is of second order.
/// </summary>
internal sealed class PathSchedule
{
    /// <summary>
    /// Brownian motion is built from its coarsest features down, so the first coordinates count most.
    /// </summary>
    private readonly List<Bisection> bisections = [];

    /// <param name="problem">The problem.</param>
    /// <param name="times">The times to read, in increasing order and above zero.</param>
    /// <param name="fineness">Into how many steps each span between two times or switches is cut.</param>
    public PathSchedule(Problem problem, double[] times, int fineness)
    {
        List<double> ends = [0];
        SortedSet<double> stops = [.. times, .. problem.Stops.Where(stop => stop > 0 && stop < times[^1])];
        foreach (double stop in stops)
        {
            double from = ends[^1];
            int steps = (int)Math.Ceiling(fineness * (stop - from) / stop);
            ends.AddRange(Enumerable.Range(1, steps - 1).Select(step => from + (stop - from) * step / steps));
            ends.Add(stop);
        }
        Ends = [.. ends];
        StopsAfter = [.. ends.Skip(1).Select(stops.Contains)];

        var spans = new Queue<(int Low, int High)>([(0, Steps)]);
        while (spans.TryDequeue(out var span))
        {
            int middle = (span.Low + span.High) / 2;
            if (middle == span.Low)
                continue;
            double share = (Ends[middle] - Ends[span.Low]) / (Ends[span.High] - Ends[span.Low]);
            double deviation = Math.Sqrt(share * (Ends[span.High] - Ends[middle]));
            bisections.Add(new(span.Low, middle, span.High, share, deviation));
            spans.Enqueue((span.Low, middle));
            spans.Enqueue((middle, span.High));
        }
    }

    /// <summary>Zero, and the end of each step.</summary>
    public double[] Ends { get; }

    public int Steps => Ends.Length - 1;

    /// <summary>Whether each step ends at a time that is read, or at a switch.</summary>
    public bool[] StopsAfter { get; }

    /// <summary>The mean over time of a <see cref="Brownian"/> motion.</summary>
    [MethodImpl(Lanes.Hot)]
    public double Mean(double[] motion)
    {
        double integral = 0;
        for (int step = 0; step < Steps; step++)
            integral += (motion[step] + motion[step + 1]) / 2 * (Ends[step + 1] - Ends[step]);
        return integral / Ends[^1];
    }

    /// <summary>Writes a standard Brownian motion at the <see cref="Ends"/>.</summary>
    /// <param name="motion">Receives it.</param>
    /// <param name="point">Its coordinates first, first + stride, and so on, are used.</param>
    /// <param name="first">The first of them.</param>
    /// <param name="stride">The distance between them.</param>
    [MethodImpl(Lanes.Hot)]
    public void Brownian(double[] motion, SobolPoints point, int first, int stride)
    {
        int coordinate = first;
        motion[^1] = Math.Sqrt(Ends[^1]) * Normal.InvCDF(0, 1, point[coordinate]);
        foreach (var (low, middle, high, share, deviation) in bisections)
        {
            coordinate += stride;
            double mean = motion[low] + share * (motion[high] - motion[low]);
            motion[middle] = mean + deviation * Normal.InvCDF(0, 1, point[coordinate]);
        }
    }

    private readonly record struct Bisection(int Low, int Middle, int High, double Share, double Deviation);
}
