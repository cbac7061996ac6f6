namespace MarkovianRobots;

/// <summary>Runs in which each robot counts once, so that every robot is an independent group of its own.</summary>
internal static class TimedRuns
{
    /// <summary>
    /// Travel and strides blur the spread of a point start, by which robots on a bin's edge count half on either side.
    /// They are then read this share of a bin to one side and the other in turn. It exceeds the error of a stride.
    /// </summary>
    private const double Nudge = 1e-3;

    /// <summary>
    /// The most robots that take turns in the lanes of one crowd. A longer queue keeps the lanes full for longer, but
    /// shares out less evenly among threads. It is empirical.
    /// </summary>
    private const int LongestQueue = 64 * Crowd.Size;

    /// <summary>The density at each time, as the share of all robots that is in each bin.</summary>
    public static Evolution Densities(Ensemble ensemble, Binning binning, double[] times)
    {
        ensemble.CheckLength(times[^1]);
        int states = ensemble.Study.Coefficients.States;
        var frames = Array.ConvertAll(times, time => new Frame(time, new long[binning.Total], new long[states]));
        void Count(List<Hit> hits)
        {
            foreach (var hit in hits)
            {
                frames[hit.Frame].InBins[hit.Bin]++;
                frames[hit.Frame].InStates[hit.State]++;
            }
        }

        int crowds = CountCrowds(ensemble.Robots, Crowd.Size);
        ensemble.Run(crowds, (first, count) => Observe(ensemble, first, count, binning, times), Count);
        var run = ensemble.Record() with { Precision = Precision(frames[^1], ensemble.Robots) };
        return new(frames.Select(frame => ToDensity(frame, ensemble, binning, run)));
    }

    /// <summary>Follows every robot to its fate, or to the horizon.</summary>
    public static FateTally Fates(Ensemble ensemble, double[] times, double horizon)
    {
        List<MetFate> Follow(long first, long count)
        {
            List<MetFate> fates = new((int)count);
            ensemble.WithCrowd(first, count, crowd =>
            {
                crowd.FateMet = (fate, time) => fates.Add(new(fate, time));
                crowd.RunToFates(horizon);
            });
            return fates;
        }

        var tally = new FateTally(ensemble.Study, times, horizon);
        void Count(List<MetFate> fates)
        {
            foreach (var met in fates)
                tally.Add(met.Fate, met.Time);
        }

        long robotsInCrowd = Math.Clamp(ensemble.Robots / Ensemble.Groups, Crowd.Size, LongestQueue);
        ensemble.Run(CountCrowds(ensemble.Robots, robotsInCrowd), Follow, Count);
        return tally;
    }

    private static int CountCrowds(long robots, long robotsInCrowd) =>
        (int)((robots + robotsInCrowd - 1) / robotsInCrowd);

    private static List<Hit> Observe(Ensemble ensemble, long first, long count, Binning binning, double[] times)
    {
        var arena = ensemble.Study.Arena;
        List<Hit> hits = new((int)count * times.Length);
        int frame = 0;
        bool blursPoint = arena.Travels || ensemble.Study.Coefficients.SpeedsVary;
        double nudge = blursPoint && ensemble.Study.Start.Point is not null ? Nudge : 0;
        void Note(ReadOnlySpan<double> position, Sighting sighting)
        {
            // Going back in time undoes the travel of the field's frame.
            Span<double> inArena = [0, 0, 0];
            for (int axis = 0; axis < arena.Dimension; axis++)
            {
                double side = (hits.Count >> axis) % 2 == 0 ? 1 : -1;
                double nudged = position[axis] + side * nudge * binning.Width(axis);
                inArena[axis] = arena.InFieldFrame(axis, nudged, -sighting.Time);
            }
            hits.Add(new(frame, binning.Locate(inArena), sighting.State));
        }

        Observer observer = Note;
        ensemble.WithCrowd(first, count, crowd =>
        {
            for (; frame < times.Length; frame++)
            {
                bool anyInside = crowd.AdvanceTo(times[frame]);
                if (!anyInside)
                    return;
                crowd.Report(observer);
            }
        });
        return hits;
    }

    /// <summary>The standard error of a typical bin, relative to its value; null if no robot is inside.</summary>
    private static double? Precision(Frame frame, long robots)
    {
        double inside = frame.InBins.Sum(hits => Estimate.ShareOf(hits, robots).Value);
        double errors = frame.InBins.Where(hits => hits > 0).Sum(hits => Estimate.ShareOf(hits, robots).StandardError);
        return inside > 0 ? errors / inside : null;
    }

    private static Density ToDensity(Frame frame, Ensemble ensemble, Binning binning, RunRecord run)
    {
        Estimate Share(long hits) => Estimate.ShareOf(hits, ensemble.Robots);
        var study = ensemble.Study;
        double binVolume = binning.BinVolume;
        return new(study, binning, Array.ConvertAll(frame.InBins, hits => Share(hits).Value / binVolume), run)
        {
            Time = frame.Time,
            Errors = Array.ConvertAll(frame.InBins, hits => Share(hits).StandardError / binVolume),
            StateShares = study.Robot.Motif.States.Zip(frame.InStates.Select(Share)).ToDictionary(),
        };
    }

    /// <summary>The robots in each bin and in each state, at one time.</summary>
    private sealed record Frame(double Time, long[] InBins, long[] InStates);

    /// <summary>One robot, as seen at one time.</summary>
    private readonly record struct Hit(int Frame, int Bin, int State);

    /// <summary>How and when one robot's run ended.</summary>
    private readonly record struct MetFate(int Fate, double Time);
}
