namespace MarkovianRobots;

/// <summary>How a speed changes over each lag, in space or in time, as seen on <see cref="SurveyLines"/>.</summary>
internal sealed class Roughness
{
    /// <summary>The gaps between samples on all lines together. So many take a few milliseconds.</summary>
    private const int AllGaps = 1 << 16;

    // Along one coordinate all lines are much alike, so a few finer ones serve better.
    private const int LinesAlongOne = 8;
    private const int LinesAcrossSeveral = 32;

    /// <summary>Where even the shortest lag hides more than this share, the survey is made finer.</summary>
    private const double UnresolvedShare = 1e-4;

    // Each finer survey has lines that are so many times shorter. Two reach below a millionth of the span.
    private const int Zoom = 64;
    private const int MostZooms = 2;

    /// <summary>Changes are relative to the local speed plus this share of the top one, as it may be zero.</summary>
    private const double LeastShareOfTop = 1.0 / 64;

    /// <summary>From the longest lag down. Each is half the one before.</summary>
    private readonly List<Changes> byLag = [];

    /// <param name="lines">The speed.</param>
    /// <param name="along">The coordinates that the lines run along.</param>
    /// <param name="span">The arena's length along them, or the horizon.</param>
    /// <param name="topSpeed">The speed's largest value.</param>
    public Roughness(SurveyLines lines, int[] along, double span, double topSpeed)
    {
        Span = span;
        int lineCount = along.Length == 1 ? LinesAlongOne : LinesAcrossSeveral;
        int gaps = AllGaps / lineCount;
        double leastSpeed = Math.Max(LeastShareOfTop * topSpeed, double.Epsilon);
        for (int zooms = 0; zooms <= MostZooms; zooms++)
        {
            double spacing = span / gaps / Math.Pow(Zoom, zooms);
            double[][] samples = [.. Enumerable.Range(0, lineCount).Select(i => lines.Sample(i, along, spacing, gaps))];
            for (int lag = zooms == 0 ? gaps / 2 : Zoom; lag > 1; lag /= 2)
                byLag.Add(Measure(samples, lag, spacing, leastSpeed));
            if (byLag[^1].Hidden <= UnresolvedShare)
                break;
        }
    }

    public double Span { get; }

    /// <summary>The longest lag at which samples miss no more than a share of the speed's peaks and dips.</summary>
    public double LongestLagHiding(double share) =>
        byLag.FirstOrDefault(changes => changes.Hidden <= share, byLag[^1]).Lag;

    /// <summary>The mean of the squared change over a lag.</summary>
    public double MeanSquareOver(double lag) => Over(lag, changes => changes.MeanSquare);

    /// <summary>The largest squared change over a lag.</summary>
    public double LargestSquareOver(double lag) => Over(lag, changes => changes.LargestSquare);

    private static Changes Measure(double[][] lines, int lag, double spacing, double leastSpeed)
    {
        double hidden = 0;
        double sumOfSquares = 0;
        double largestSquare = 0;
        foreach (double[] speeds in lines)
        {
            for (int first = 0; first + lag < speeds.Length; first += lag)
            {
                double low = Math.Min(speeds[first], speeds[first + lag]);
                double high = Math.Max(speeds[first], speeds[first + lag]);
                double square = (high - low) * (high - low);
                sumOfSquares += square;
                largestSquare = Math.Max(largestSquare, square);
                foreach (double speed in speeds.AsSpan(first + 1, lag - 1))
                {
                    if (speed < low)
                        hidden += (low - speed) / (speed + leastSpeed);
                    else if (speed > high)
                        hidden += (speed - high) / (high + leastSpeed);
                }
            }
        }
        return new(lag * spacing, hidden / AllGaps, sumOfSquares * lag / AllGaps, largestSquare);
    }

    /// <summary>A power law between the nearest lags that were measured. The shortest two also serve below.</summary>
    private double Over(double lag, Func<Changes, double> square)
    {
        // Longer lags change no less, unless they happen to match a period.
        double UpTo(int index) => byLag.Skip(index).Max(square);

        double halvings = Math.Max(0, Math.Log2(byLag[0].Lag / lag));
        int longer = (int)Math.Min(halvings, byLag.Count - 2);
        double atLonger = UpTo(longer);
        return atLonger == 0 ? 0 : atLonger * Math.Pow(UpTo(longer + 1) / atLonger, halvings - longer);
    }

    /// <summary>What samples that are a lag apart see and miss.</summary>
    /// <param name="Lag">Their distance.</param>
    /// <param name="Hidden">The mean share by which the speed between two of them lies outside their range.</param>
    /// <param name="MeanSquare">The mean of their squared difference.</param>
    /// <param name="LargestSquare">Its largest value.</param>
    private readonly record struct Changes(double Lag, double Hidden, double MeanSquare, double LargestSquare);
}
