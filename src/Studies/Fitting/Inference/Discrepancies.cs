namespace MarkovianRobots;

/// <summary>
/// Says in words how tracks differ from their twins. The probes find a misfit but do not describe it, so plain features
/// of the steps are compared, with errors from the groups. A step lasts as long as swimming needs to stand out from
/// the noise, and only the most common frame time is looked at.
/// </summary>
internal sealed class Discrepancies
{
    /// <summary>A difference is named from so many standard errors, and this share of the value, upward.</summary>
    private const double Significant = 3;

    private const double Visible = 0.03;

    /// <summary>A step is slow below this part of the typical one.</summary>
    private const double SlowPart = 1.0 / 3;

    /// <summary>Steps are far apart at so many steps, if the tracks are long enough.</summary>
    private const int FarSteps = 16;

    private static readonly double CosineOf45 = Math.Sqrt(0.5);

    private readonly FitData data;
    private readonly int clock;
    private readonly StepSizes sizes;
    private readonly int frames;
    private readonly int farFrames;

    private Discrepancies(FitData data)
    {
        this.data = data;
        clock = data.MainClock;
        sizes = data.Clocks[clock];
        frames = 1 << sizes.SwimmingScale;
        farFrames = Math.Min(FarSteps * frames, sizes.LongestSpan / 2);
    }

    private enum Sum
    {
        Steps,
        Lengths,
        Squares,
        Slow,
        Pairs,
        Bends,
        Turns,
        Reversals,
        FarPairs,
        FarProducts,
        FarLengths,
        FarLengthProducts,
    }

    private static int Sums => Enum.GetValues<Sum>().Length;

    /// <summary>A sentence for each feature that differs, from the clearest.</summary>
    public static List<string> Between(FitData data, FitTwins twins, Workforce workforce)
    {
        var finder = new Discrepancies(data);
        var measured = data.Groups.Divide(data.Tracks);
        var simulated = data.Groups.Divide(twins.Tracks);
        double[] Both(int group) => [.. finder.SumsOf(measured[group]), .. finder.SumsOf(simulated[group])];
        double[][] groups = workforce.Map(measured.Length, Both);

        var found = finder.Features().Select(feature => feature.Compare(groups));
        return
        [
            .. found.OfType<Finding>().OrderByDescending(finding => finding.Deviations).Select(finding => finding.Text),
        ];
    }

    private Feature[] Features()
    {
        string far = (farFrames * sizes.FrameTime).Text(3);
        double MeanLength(Func<Sum, double> sum) => sum(Sum.Lengths) / sum(Sum.Steps);
        double MeanSquare(Func<Sum, double> sum) => sum(Sum.Squares) / sum(Sum.Steps);
        double Variance(Func<Sum, double> sum) => MeanSquare(sum) - Math.Pow(MeanLength(sum), 2);
        double FarCovariance(Func<Sum, double> sum) =>
            sum(Sum.FarLengthProducts) / sum(Sum.FarPairs) - Math.Pow(sum(Sum.FarLengths) / sum(Sum.FarPairs) / 2, 2);

        return
        [
            new("move faster", "move slower", "mean speed between frames", sum =>
                MeanLength(sum) / (frames * sizes.FrameTime)
            ),
            new("have a wider range of speeds", "have a narrower range of speeds", "deviation over mean", sum =>
                Math.Sqrt(Variance(sum)) / MeanLength(sum)
            ),
            new("pause more", "pause less", "share of slow steps", sum => sum(Sum.Slow) / sum(Sum.Steps)),
            new("wobble more as they run", "run straighter", "mean turn, in degrees, of those below 45°", sum =>
                double.RadiansToDegrees(sum(Sum.Bends)) / (sum(Sum.Pairs) - sum(Sum.Turns) - sum(Sum.Reversals))
            ),
            new("turn sideways more often", "turn sideways less often", "share of turns from 45° to 135°", sum =>
                sum(Sum.Turns) / sum(Sum.Pairs)
            ),
            new("reverse more often", "reverse less often", "share of turns over 135°", sum =>
                sum(Sum.Reversals) / sum(Sum.Pairs)
            ),
            new(
                "keep their direction for longer",
                "lose their direction sooner",
                $"correlation of steps a time {far} apart",
                sum => sum(Sum.FarProducts) / sum(Sum.FarPairs) / MeanSquare(sum)
            ),
            new(
                "stay fast or slow for longer",
                "change their speed sooner",
                $"correlation of speeds a time {far} apart",
                sum => FarCovariance(sum) / Variance(sum)
            ),
        ];
    }

    private double[] SumsOf(List<Stretch> stretches)
    {
        var sums = new double[Sums];
        foreach (var (track, start, end) in stretches.Where(stretch => stretch.Track.Clock == clock))
        {
            for (int from = start; from < end; from++)
                Add(sums, track, from);
        }
        return sums;
    }

    private void Add(double[] sums, FitTrack track, int from)
    {
        if (StepAt(track, from, delay: 0) is not { } step)
            return;

        int[] axes = data.SeenAxes;
        double length = track.Distance(axes, step);
        sums[(int)Sum.Steps]++;
        sums[(int)Sum.Lengths] += length;
        sums[(int)Sum.Squares] += length * length;
        sums[(int)Sum.Slow] += length < SlowPart * sizes.Typical(sizes.SwimmingScale) ? 1 : 0;

        if (StepAt(track, from, delay: frames) is { } next)
            AddTurn(sums, track.Product(axes, step, next) / (length * track.Distance(axes, next)));
        if (StepAt(track, from, delay: farFrames) is not { } far)
            return;

        double farLength = track.Distance(axes, far);
        sums[(int)Sum.FarPairs]++;
        sums[(int)Sum.FarProducts] += track.Product(axes, step, far);
        sums[(int)Sum.FarLengths] += length + farLength;
        sums[(int)Sum.FarLengthProducts] += length * farLength;
    }

    private static void AddTurn(double[] sums, double cosine)
    {
        if (double.IsNaN(cosine))
            return;

        sums[(int)Sum.Pairs]++;
        if (cosine > CosineOf45)
            sums[(int)Sum.Bends] += Math.Acos(Math.Min(1, cosine));
        else
            sums[(int)(cosine < -CosineOf45 ? Sum.Reversals : Sum.Turns)]++;
    }

    /// <summary>
    /// The step that begins some frames after a point; null if it was not seen, or an edge is in reach.
    /// </summary>
    private TrackStep? StepAt(FitTrack track, int point, int delay)
    {
        int span = delay + frames;
        if (span > sizes.LongestSpan || track.View.Depth(track, point) < sizes.Reach(span))
            return null;

        int from = track.After(point, delay);
        int to = track.After(point, span);
        return from == FitTrack.None || to == FitTrack.None ? null : new(from, to);
    }

    private sealed record Finding(string Text, double Deviations);

    /// <summary>What the tracks do if the feature is above the twins' or below, its name, and its formula.</summary>
    private sealed record Feature(string IfAbove, string IfBelow, string Name, Func<Func<Sum, double>, double> Formula)
    {
        /// <summary>Each group has the sums of its tracks, and then those of their twins.</summary>
        public Finding? Compare(double[][] groups)
        {
            double OfTracks(double[] sums) => Formula(sum => sums[(int)sum]);
            double OfTwins(double[] sums) => Formula(sum => sums[Sums + (int)sum]);
            double measured = Estimate.Jackknife(groups, OfTracks).Value;
            var difference = Estimate.Jackknife(groups, sums => OfTracks(sums) - OfTwins(sums));

            double size = Math.Abs(difference.Value);
            if (!(size > Significant * difference.StandardError && size > Visible * Math.Abs(measured)))
                return null;

            string figures = $"{measured.Text(3)} against {(measured - difference.Value).Text(3)}";
            string verb = difference.Value > 0 ? IfAbove : IfBelow;
            return new(
                $"The tracks {verb} than the fitted robots ({Name}: {figures}).",
                size / difference.StandardError
            );
        }
    }
}
