namespace MarkovianRobots;

/// <summary>
/// Combines solves whose angular order falls as their grids get finer (the combination technique of Griebel,
/// Schneider and Zenger). See "What a tolerance means" in docs/methods.md.
/// </summary>
/// <remarks>
/// With u(k, n) the answer on level k at the order n, and n_0 ≥ n_1 ≥ ... ≥ n_L the highest order of each level,
/// <code>
/// answer = u(·, n_L) + Σ [u(·, n_k) − u(·, n_{k+1})]
/// </code>
/// Each term is extrapolated over the levels that have it. What higher orders add is small, so it needs no fine grid.
/// </remarks>
/// <param name="grids">The grids.</param>
/// <param name="solves">The solves, which have one frame. Each level has all rungs from the first to its own.</param>
/// <param name="distance">Measures the difference between two answers.</param>
/// <param name="rungs">The highest rung of each level, as places in <see cref="AngularLadder.Rungs"/>.</param>
internal sealed class Staircase(IGrids grids, GridSolves solves, FrameDistance distance, IReadOnlyList<int> rungs)
{
    /// <summary>A correction that only one grid has is in doubt by at least this share of itself. Empirical.</summary>
    private const double LeastDoubtOnOneGrid = 0.5;

    /// <summary>The same for two grids, which can agree by chance.</summary>
    private const double LeastDoubtOnTwoGrids = 0.05;

    /// <summary>
    /// Judged by the amount that a lower rung is off, a correction is off by at most so many times itself.
    /// </summary>
    private const double MostDoubtByAmount = 2;

    /// <summary>
    /// The margin on an error that is judged by a lower rung's, since higher orders have thinner layers. It is
    /// calibrated on slabs.
    /// </summary>
    private const double MarginOfAnalogy = 4;

    /// <summary>
    /// Beside a wall that absorbs, the error falls with a power of the angular order between 1 and 2.
    /// </summary>
    private const double WaryOrder = 1.25;

    /// <summary>A rung's gain may be small by chance, so this share of the one before counts too. Empirical.</summary>
    private const double LeastShareOfGainBefore = 0.05;

    private int Finest => rungs.Count - 1;

    /// <summary>
    /// An answer to which corrections are added so that they can be measured: distances are relative.
    /// </summary>
    private double[] Anchor => Values(Finest, rungs[Finest]);

    /// <summary>The answer, and the parts of its error, each with the step that would reduce it.</summary>
    public (RefinedFrame Frame, ErrorPart[] Parts) Combine()
    {
        var lowest = Extrapolated(Finest, level => Values(level, rungs[Finest]));
        double[] values = [.. lowest.Best];
        var peak = PeakAtLowestOrder();
        List<ErrorPart> parts =
        [
            new(lowest.Error, Level: Finest + 1, StaircaseSearch.FirstRung),
            new(ErrorOfHighestOrder(), Level: 0, rungs[0] + 1),
        ];
        foreach (int level in Enumerable.Range(0, Finest).Where(level => rungs[level] > rungs[level + 1]))
        {
            int low = rungs[level + 1];
            var correction = Extrapolated(level, coarser => Corrected(coarser, low, rungs[level]));
            Vectors.AddScaled(values, 1, correction.Best);
            Vectors.AddScaled(values, -1, Anchor);
            peak = CorrectedPeak(peak, Frame(level, low).Peak, Frame(level, rungs[level]).Peak);

            double error = Math.Max(ErrorByOwnGrids(correction, level), ErrorByRungBelow(level));
            parts.Add(new(error, level + 1, low + 1));
        }
        return (new(values, parts.Sum(part => part.Error), peak), [.. parts]);
    }

    private static Peak? CorrectedPeak(Peak? peak, Peak? low, Peak? high)
    {
        static Extremum Moved(Extremum extremum, Extremum from, Extremum to) =>
            from.Value > 0 && to.Value > 0
                ? extremum with
                {
                    Value = extremum.Value * to.Value / from.Value,
                }
                : extremum;

        if (peak is null)
            return null;
        return peak with
        {
            Highest = Moved(peak.Highest, low!.Highest, high!.Highest),
            Lowest = Moved(peak.Lowest, low.Lowest, high.Lowest),
        };
    }

    private GridFrame Frame(int level, int rung) => solves[new(level, AngularLadder.Rungs[rung])].Frames[0];

    private double[] Values(int level, int rung) => Frame(level, rung).Values;

    /// <summary>The anchor, plus what a level gains from one rung to another.</summary>
    private double[] Corrected(int level, int lowRung, int highRung)
    {
        double[] values = [.. Anchor];
        Vectors.AddScaled(values, 1, Values(level, highRung));
        Vectors.AddScaled(values, -1, Values(level, lowRung));
        return values;
    }

    private double Gain(int level, int lowRung, int highRung) => distance(Corrected(level, lowRung, highRung), Anchor);

    private double CellRatio(int level) => grids.Cells(level)[0] / grids.Cells(level - 1)[0];

    private Extrapolation Extrapolated(int lastLevel, Func<int, double[]> valuesAt)
    {
        var table = new Extrapolation(distance, grids.Smoothness);
        for (int level = 0; level <= lastLevel; level++)
            table.Add(grids.Cells(level)[0], valuesAt(level));
        return table;
    }

    /// <summary>The anchor, plus one rung's gain as extrapolated from the levels up to one.</summary>
    private double[] GainUpTo(int lastLevel, int rung) =>
        Extrapolated(lastLevel, level => Corrected(level, rung - 1, rung)).Best;

    private Peak? PeakAtLowestOrder() =>
        Frame(Finest, rungs[Finest]).Peak is { } fine
            ? GridPeak.Extrapolated(Frame(Finest - 1, rungs[Finest]).Peak!, fine, CellRatio(Finest))
            : null;

    /// <summary>The error of a correction that ends on a level, by the changes from grid to grid.</summary>
    private double ErrorByOwnGrids(Extrapolation correction, int level)
    {
        if (level >= Extrapolation.FirstEstimatedLevel)
            return correction.Error;

        int low = rungs[level + 1];
        double gain = Gain(level, low, rungs[level]);
        if (level == 0)
            return LeastDoubtOnOneGrid * gain;

        // This presumes only the first order in the cells.
        double change = distance(Corrected(0, low, rungs[1]), Corrected(1, low, rungs[1]));
        return Math.Max(LeastDoubtOnTwoGrids * gain, AngularLadder.Margin * change / (CellRatio(1) - 1));
    }

    /// <summary>
    /// Finer grids may show what coarse ones agree in missing, such as a sharp shadow. So a correction counts as
    /// wrong as the rung below it would be if that too had ended on its level.
    /// </summary>
    private double ErrorByRungBelow(int level)
    {
        int rung = rungs[level + 1];
        int finest = LastLevelWithBoth(rung);
        if (finest <= level)
            return 0;

        double missed = distance(GainUpTo(level, rung), GainUpTo(finest, rung));

        // It may be off by the same share, or by the same amount as far as its own size allows.
        double gain = Gain(level, rung, rungs[level]);
        double byShare = MarginOfAnalogy * gain * Share(missed, Gain(level, rung - 1, rung));
        return Math.Max(byShare, Math.Min(missed, MostDoubtByAmount * gain));
    }

    /// <summary>What all higher orders would add, from the last rung's gain.</summary>
    private double ErrorOfHighestOrder()
    {
        int top = rungs[0];
        int level = LastLevelWithBoth(top);
        double ratio = (AngularLadder.Rungs[top] + 1.0) / (AngularLadder.Rungs[top - 1] + 1);
        double margin = Math.Max(AngularLadder.Margin, 1 / (Math.Pow(ratio, WaryOrder) - 1));
        double error = margin * Gain(level, top - 1, top);
        error = Math.Max(error, LeastShareOfGainBefore * Gain(level: 0, top - 2, top - 1));

        // A finer grid sees more of the layers. The gains of its own rungs grow, and higher ones more so.
        for (; level < Finest && HasRungBelow(level + 1, rungs[level + 1]); level++)
        {
            int rung = rungs[level + 1];
            double finer = distance(GainUpTo(level + 1, rung), Anchor);
            double growth = Math.Max(1, Share(finer, distance(GainUpTo(level, rung), Anchor)));
            error *= growth * growth;
        }
        return error;
    }

    private int LastLevelWithBoth(int rung) =>
        Enumerable.Range(0, rungs.Count).Last(level => rungs[level] >= rung && HasRungBelow(level, rung));

    private bool HasRungBelow(int level, int rung) => solves.Has(new(level, AngularLadder.Rungs[rung - 1]));

    private static double Share(double part, double whole) => whole > 0 ? part / whole : 1;
}

/// <summary>
/// A part of a <see cref="Staircase"/>'s error, and the level and the rung of the solve that reduces it.
/// </summary>
internal readonly record struct ErrorPart(double Error, int Level, int Rung);
