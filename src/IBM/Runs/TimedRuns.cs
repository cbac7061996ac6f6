namespace MarkovianRobots;

/// <summary>Runs in which each robot counts once, so that every robot is an independent group of its own.</summary>
internal static class TimedRuns
{
    public static Evolution Densities(Ensemble ensemble, Binning binning, double[] times)
    {
        ensemble.CheckLength(times[^1]);
        var study = ensemble.Setup.Rules.Study;
        long[][] inBins = [.. times.Select(_ => new long[binning.Total])];
        long[][] inStates = [.. times.Select(_ => new long[study.Coefficients.States])];
        void Count(List<Hit> hits)
        {
            foreach (var (frame, bin, state) in hits)
            {
                inBins[frame][bin]++;
                inStates[frame][state]++;
            }
        }
        int crowds = (int)((ensemble.Robots + Crowd.Size - 1) / Crowd.Size);
        ensemble.Run(crowds, (first, count) => Observe(ensemble, first, count, binning, times), Count);

        Estimate Share(long hits) => Estimate.ShareOf(hits, ensemble.Robots);
        double inside = inBins[^1].Sum(hits => Share(hits).Value);
        var run = ensemble.Record() with
        {
            Precision =
                inside > 0 ? inBins[^1].Where(hits => hits > 0).Sum(hits => Share(hits).StandardError) / inside : null,
        };

        Density At(double time, int frame) =>
            new(study, binning, Array.ConvertAll(inBins[frame], hits => Share(hits).Value / binning.BinVolume), run)
            {
                Time = time,
                Errors = Array.ConvertAll(inBins[frame], hits => Share(hits).StandardError / binning.BinVolume),
                StateShares = study.Robot.Motif.States.Zip(inStates[frame].Select(Share)).ToDictionary(),
            };
        return new(times.Select(At));
    }

    /// <summary>Follows every robot to its fate, or to the horizon.</summary>
    public static FateTally Fates(Ensemble ensemble, double[] times, double horizon)
    {
        var tally = new FateTally(ensemble.Setup.Rules.Study, times, horizon);
        List<(int Fate, double Time)> Follow(long first, long count)
        {
            List<(int Fate, double Time)> fates = new((int)count);
            ensemble.WithCrowd(first, count, crowd =>
            {
                crowd.Exited = (fate, time) => fates.Add((fate, time));
                crowd.RunToFates(horizon);
            });
            return fates;
        }

        long each = Math.Clamp(ensemble.Robots / Ensemble.Groups, Crowd.Size, 64 * Crowd.Size);
        int crowds = (int)((ensemble.Robots + each - 1) / each);
        ensemble.Run(crowds, Follow, fates => fates.ForEach(end => tally.Add(end.Fate, end.Time)));
        return tally;
    }

    private static List<Hit> Observe(Ensemble ensemble, long first, long count, Binning binning, double[] times)
    {
        var arena = ensemble.Setup.Rules.Arena;
        List<Hit> hits = new((int)count * times.Length);
        ensemble.WithCrowd(first, count, crowd =>
        {
            for (int frame = 0; frame < times.Length && crowd.AdvanceTo(times[frame]); frame++)
            {
                crowd.Report(
                    (position, sighting) =>
                    {
                        Span<double> seen = [0, 0, 0];
                        for (int axis = 0; axis < arena.Dimension; axis++)
                            seen[axis] = arena.InFieldFrame(axis, position[axis], -sighting.Time);
                        hits.Add(new(frame, binning.Locate(seen), sighting.State));
                    }
                );
            }
        });
        return hits;
    }

    private readonly record struct Hit(int Frame, int Bin, int State);
}
