namespace MarkovianRobots;

/// <summary>Turns what a grid reads into a density over all axes.</summary>
internal static class Frames
{
    public static Density ToDensity(Problem problem, Binning binning, RefinedFrame refined, double? time, RunRecord run)
    {
        double[] frame = refined.Values;
        int reduced = problem.Bins.Total;
        double volume = binning.BinVolume * binning.Total / reduced;
        int[] source = new int[binning.Total];
        for (int bin = 0; bin < source.Length; bin++)
        {
            foreach (int axis in problem.Axes)
                source[bin] = source[bin] * binning.Counts[axis] + binning.Along(bin, axis);
        }
        double[] Spread(double[] values, int block) =>
            Array.ConvertAll(source, bin => values[block * reduced + bin] / volume);
        double[] Along(int axis, Func<int, int> block) =>
            Array.IndexOf(problem.Axes, axis) is >= 0 and int at ? Spread(frame, block(at)) : new double[source.Length];

        var study = problem.Equation.Study;
        int n = study?.Coefficients.States ?? 0;
        IEnumerable<int> states = Enumerable.Range(0, n),
            axes = Enumerable.Range(0, binning.Dimension);
        double[] total = problem.Options.KeepsNegatives ? frame[..reduced] : WithoutNegatives(frame[..reduced]);
        return new(study, binning, Spread(total, 0), run)
        {
            Time = time,
            ErrorEstimate = refined.Error,
            Peak = refined.Peak is { } peak ? InArena(problem, peak, time ?? 0) : null,
            Components =
                run.Method != Method.Master
                    ? null
                    : new(
                        study!.Robot.Motif,
                        [.. states.Select(state => Spread(frame, 1 + state))],
                        [
                            .. axes.Select(axis =>
                                states.Select(state => Along(axis, at => 1 + (1 + at) * n + state)).ToArray()
                            ),
                        ],
                        [.. axes.Select(axis => Along(axis, at => 1 + (1 + problem.Axes.Length) * n + at))]
                    ),
        };
    }

    // From the field's frame, and from a density over the problem's axes alone.
    private static Peak InArena(Problem problem, Peak peak, double time)
    {
        var arena = problem.Arena;
        double across = arena.Domain.Volume / problem.Bins.Size.Aggregate((a, b) => a * b);
        double Coordinate(double at, int axis) =>
            problem.Axes.Contains(axis) ? arena.InFieldFrame(axis, at, -time) : double.NaN;

        Extremum Moved(Extremum extremum) =>
            extremum with
            {
                Position = [.. extremum.Position.Select(Coordinate)],
                Value = extremum.Value / across,
            };
        return peak with { Highest = Moved(peak.Highest), Lowest = Moved(peak.Lowest) };
    }

    /// <summary>
    /// Extrapolation can leave an empty bin slightly negative. Each deficit is taken from the next bins that hold mass,
    /// which keeps the sum, and moves no more than the error that was there.
    /// </summary>
    public static double[] WithoutNegatives(double[] probabilities)
    {
        double deficit = 0;
        for (int pass = 0; pass < 2; pass++)
        {
            for (int step = 0; step < probabilities.Length; step++)
            {
                ref double value = ref probabilities[pass == 0 ? step : probabilities.Length - 1 - step];
                (value, deficit) = value < deficit ? (0.0, deficit - value) : (value - deficit, 0.0);
            }
        }
        return probabilities;
    }
}
