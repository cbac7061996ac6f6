namespace MarkovianRobots;

/// <summary>Runs in which each robot counts once, so that every robot is an independent group of its own.</summary>
internal static class TimedRuns
{
    public static Evolution Densities(Ensemble ensemble, Binning binning, double[] times)
    {
        ensemble.CheckLength(times[^1]);
        var arena = ensemble.Setup.Rules.Arena;
        long[][] counts = [.. times.Select(_ => new long[binning.Total])];
        ensemble.Run((int)((ensemble.Robots + Crowd.Size - 1) / Crowd.Size), (first, count) =>
        {
            List<(int Frame, int Bin)> found = new((int)count * times.Length);
            ensemble.WithCrowd(first, count, crowd =>
            {
                for (int frame = 0; frame < times.Length && crowd.AdvanceTo(times[frame]); frame++)
                {
                    crowd.Report((position, time, _) =>
                    {
                        Span<double> seen = [0, 0, 0];
                        for (int axis = 0; axis < arena.Dimension; axis++) seen[axis] = arena.InFieldFrame(axis, position[axis], -time);
                        found.Add((frame, binning.Locate(seen)));
                    });
                }
            });
            return found;
        }, found => found.ForEach(hit => counts[hit.Frame][hit.Bin]++));
        var run = ensemble.Record();
        return new(counts.Select((frame, i) => new Density(ensemble.Setup.Rules.Study, binning, Array.ConvertAll(frame, hits => (double)hits / ensemble.Robots / binning.BinVolume), run)
        {
            Time = times[i],
            Errors = Array.ConvertAll(frame, hits => Estimate.ShareOf(hits, ensemble.Robots).StandardError / binning.BinVolume),
        }));
    }

    /// <summary>Follows every robot to its exit. Null if one is still inside at the horizon.</summary>
    public static Exits? Exits(Ensemble ensemble, double[] times, double horizon)
    {
        int sides = 2 * ensemble.Setup.Rules.Arena.Dimension;
        // By the first of the times at which the robot is gone, then by side.
        double[][] gone = [.. Enumerable.Range(0, times.Length + 1).Select(_ => new double[sides])];
        double total = 0, mean = 0, squares = 0;
        bool unfinished = false;
        long each = Math.Clamp(ensemble.Robots / Ensemble.Groups, Crowd.Size, 64 * Crowd.Size);
        ensemble.Run((int)((ensemble.Robots + each - 1) / each), (first, count) =>
        {
            List<(int Side, double Time)> exits = new((int)count);
            if (Volatile.Read(ref unfinished)) return exits;
            ensemble.WithCrowd(first, count, crowd =>
            {
                crowd.Exited = (side, time) => exits.Add((side, time));
                if (crowd.AdvanceTo(horizon)) Volatile.Write(ref unfinished, true);
            });
            return exits;
        }, exits =>
        {
            foreach (var (side, time) in exits)
            {
                int found = Array.BinarySearch(times, time);
                gone[found < 0 ? ~found : found][side]++;
                double step = time - mean;
                mean += step / ++total;
                squares += step * (time - mean);
            }
        });
        if (unfinished) return null;
        for (int i = 1; i < gone.Length; i++) gone[i] = [.. gone[i].Zip(gone[i - 1], (now, before) => now + before)];
        var walls = ensemble.Setup.Rules.Arena.Sides;
        return new(ensemble.Setup.Rules.Study, [.. gone[^1].Select((hits, side) => walls[side] == Wall.Absorbing ? Estimate.ShareOf(hits, total) : default)], new(mean, Math.Sqrt(squares / (total - 1) / total)),
            [.. times.Select((time, i) => new SurvivalPoint(time, Estimate.ShareOf(total - gone[i].Sum(), total), gone[i].Select(hits => hits / total)))], ensemble.Record());
    }
}
