using MathNet.Numerics.Distributions;

namespace MarkovianRobots;

/// <summary>
/// A change of the tracks' speed with a field, or with the place, that their twins do not have. Tracks are short, and
/// robots linger where they are slow, so such a change would pass for a difference between individuals.
/// </summary>
/// <param name="Text">The finding, in words.</param>
/// <param name="Deviation">That of ln(the tracks' mean speed over the twins'), among the steps.</param>
internal sealed record SpeedMisfit(string Text, double Deviation)
{
    private const int Ranges = 6;
    private const int FewestPlaces = 100;

    /// <summary>The slowest and the fastest range must differ by this share, beside the twins.</summary>
    private const double Visible = 0.03;

    /// <summary>A coordinate is named in place of a field only if it explains so many times more.</summary>
    private const double PlaceHandicap = 1.5;

    /// <summary>The scatter among fewer tracks than this says nothing, and stretches stand in for them.</summary>
    private const int FewestTracks = 3;

    /// <summary>The clearest one; null if none is beyond chance.</summary>
    public static SpeedMisfit? Of(FitData data, FitTwins twins, Workforce workforce)
    {
        Covariate[] fields = [.. Covariate.Fields(twins.Trial.Study.Arena)];
        Covariate[] coordinates = [.. Enumerable.Range(0, data.RecordedAxes).Select(Covariate.Coordinate)];
        double level = GoodnessOfFit.FalseAlarmRate / (fields.Length + coordinates.Length);
        SpeedMisfit? Clearest(Covariate[] covariates, string advice) =>
            covariates
                .Select(covariate => new Comparison(data, covariate).Find(twins, level, advice, workforce))
                .MaxBy(misfit => misfit?.Deviation);

        var byField = Clearest(fields, "That may be the speed itself, or how often robots pause or turn.");
        var byPlace = Clearest(coordinates, "The study may lack a field.");
        return byPlace?.Deviation > PlaceHandicap * (byField?.Deviation ?? 0) ? byPlace : byField;
    }

    /// <summary>Whether it accounts for much of a spread of speeds among individuals.</summary>
    public bool Explains(double spread) => Deviation > spread / 2;

    /// <summary>Mean speeds between frames in ranges of one covariate, at the most common frame time.</summary>
    private sealed class Comparison(FitData data, Covariate covariate)
    {
        private readonly StepSizes sizes = data.Clocks[data.MainClock];
        private readonly double[] edges = Covariate.Edges(
            data.SampledPlaces.Select(covariate.At),
            Ranges,
            FewestPlaces
        );

        /// <summary>What is summed over the steps that begin in each range.</summary>
        private enum Sum
        {
            Steps,
            Speeds,
            Values,
            TwinSteps,
            TwinSpeeds,
        }

        private static int Sums => Enum.GetValues<Sum>().Length;

        public SpeedMisfit? Find(FitTwins twins, double level, string advice, Workforce workforce)
        {
            double[][] groups = IndependentSums(twins, workforce);
            double[] total = [.. groups[0].Select((_, entry) => groups.Sum(group => group[entry]))];
            int[] ranges = [.. Enumerable.Range(0, edges.Length + 1).Where(at => double.IsFinite(Excess(total, at)))];
            if (ranges.Length < 2)
                return null;

            int slow = ranges.MinBy(range => Excess(total, range));
            int fast = ranges.MaxBy(range => Excess(total, range));
            var contrast = Estimate.Jackknife(groups, sums => Excess(sums, fast) - Excess(sums, slow));
            if (!(contrast.Value > Visible && contrast.StandardError > 0))
                return null;

            // Bonferroni's correction for the choice of the two.
            double tail = StudentT.CDF(0, 1, groups.Length - 1, -contrast.Value / contrast.StandardError);
            if (tail * ranges.Length * (ranges.Length - 1) > level)
                return null;

            string text =
                $"The speed between frames changes with {covariate.Name} otherwise than the fitted robots': it is "
                + $"{Describe(total, Math.Min(slow, fast))}, and {Describe(total, Math.Max(slow, fast))}. {advice}";
            return new(text, DeviationOver(ranges, total));
        }

        private static int Entry(Sum sum, int range) => range * Sums + (int)sum;

        private static double Mean(double[] sums, Sum of, Sum over, int range) =>
            sums[Entry(of, range)] / sums[Entry(over, range)];

        private static double OfTracks(double[] sums, int range) => Mean(sums, Sum.Speeds, Sum.Steps, range);

        private static double OfTwins(double[] sums, int range) => Mean(sums, Sum.TwinSpeeds, Sum.TwinSteps, range);

        private static double Excess(double[] sums, int range) =>
            Math.Log(OfTracks(sums, range) / OfTwins(sums, range));

        private static double DeviationOver(int[] ranges, double[] total)
        {
            double Steps(int range) => total[Entry(Sum.Steps, range)];
            double Average(Func<int, double> of) => ranges.Sum(range => Steps(range) * of(range)) / ranges.Sum(Steps);

            double mean = Average(range => Excess(total, range));
            return Math.Sqrt(Average(range => Math.Pow(Excess(total, range) - mean, 2)));
        }

        private string Describe(double[] total, int range) =>
            $"{OfTracks(total, range).Text(3)} against {OfTwins(total, range).Text(3)} near "
            + $"{covariate.Name} = {Mean(total, Sum.Values, Sum.Steps, range).Text(3)}";

        /// <summary>By group. Stretches of one track are joined, since that individual may be a slow one.</summary>
        private double[][] IndependentSums(FitTwins twins, Workforce workforce)
        {
            var measured = data.Groups.Divide(data.Tracks);
            var simulated = data.Groups.Divide(twins.Tracks);
            int OwnerOf(int group) => data.Groups.EffectiveTracks >= FewestTracks ? data.Groups.OwnerOf(group) : group;
            var owners = Enumerable.Range(0, measured.Length).GroupBy(OwnerOf).ToList();

            double[] SumsOf(int owner)
            {
                var sums = new double[(edges.Length + 1) * Sums];
                foreach (var (range, speed, value) in owners[owner].SelectMany(group => StepsIn(measured[group])))
                {
                    sums[Entry(Sum.Steps, range)]++;
                    sums[Entry(Sum.Speeds, range)] += speed;
                    sums[Entry(Sum.Values, range)] += value;
                }
                foreach (var (range, speed, _) in owners[owner].SelectMany(group => StepsIn(simulated[group])))
                {
                    sums[Entry(Sum.TwinSteps, range)]++;
                    sums[Entry(Sum.TwinSpeeds, range)] += speed;
                }
                return sums;
            }

            return workforce.Map(owners.Count, SumsOf);
        }

        /// <summary>The steps that show swimming, and begin out of reach of every edge.</summary>
        private IEnumerable<(int Range, double Speed, double Value)> StepsIn(List<Stretch> stretches)
        {
            int frames = 1 << sizes.SwimmingScale;
            double reach = sizes.Reach(frames);
            foreach (var (track, start, end) in stretches.Where(stretch => stretch.Track.Clock == data.MainClock))
            {
                for (int from = start; from < end; from++)
                {
                    int to = track.After(from, frames);
                    if (to == FitTrack.None || track.View.Depth(track, from) < reach)
                        continue;

                    double value = covariate.At(Place.Of(track, from, data.Domain));
                    double speed = track.Distance(data.SeenAxes, new(from, to)) / (frames * sizes.FrameTime);
                    yield return (Covariate.IndexAmong(edges, value), speed, value);
                }
            }
        }
    }
}
