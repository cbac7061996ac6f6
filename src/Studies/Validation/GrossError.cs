namespace MarkovianRobots;

/// <summary>
/// A solver's answer with a tenth of the robots misplaced. A test that passes these as well has shown nothing. Each
/// error comes with its opposite, so that chance in the robots' sample cannot help with both. See "Validation" in
/// docs/methods.md.
/// </summary>
internal static class GrossError
{
    public const double Share = 0.1;

    /// <summary>
    /// Robots moved from the first half of the bins to the second, and back; and where a wall absorbs, out of the
    /// arena and in. There are none for a single bin in a closed arena.
    /// </summary>
    public static IEnumerable<Density> Of(Density right, bool absorbs)
    {
        double[] shares = Significance.Shares(right);
        double inside = shares.Sum();

        // Either half must hold enough to give.
        if (shares.Length > 1 && inside >= 2 * Share)
        {
            yield return WithShares(right, MovedForward(shares));
            yield return WithShares(right, Reversed(MovedForward(Reversed(shares))));
        }
        if (!absorbs)
            yield break;

        // Too many have left, or too few.
        if (inside >= Share)
            yield return WithShares(right, Array.ConvertAll(shares, share => share * (1 - Share / inside)));
        if (inside <= 1 - Share)
            yield return WithShares(right, Array.ConvertAll(shares, share => share + Share / shares.Length));
    }

    /// <summary>
    /// Robots moved to or from the likeliest outcome, and a mean time that is a tenth too long or too short.
    /// </summary>
    public static IEnumerable<Exits> Of(Exits right)
    {
        double meanTime = right.MeanTimeOfLeavers.Value;
        foreach (double shift in new[] { Share, -Share })
        {
            if (double.IsFinite(meanTime))
                yield return Altered(right, right.WallProbabilities, right.Captures, meanTime * (1 + shift));
            if (WithShiftedOutcome(right, shift) is { } shifted)
                yield return shifted;
        }
    }

    private static double[] Reversed(double[] shares) => [.. Enumerable.Reverse(shares)];

    private static Density WithShares(Density right, double[] shares)
    {
        double volume = right.Binning.BinVolume;
        return new(right.Study, right.Binning, Array.ConvertAll(shares, share => share / volume), right.Run)
        {
            Time = right.Time,
            ErrorEstimate = right.ErrorEstimate,
        };
    }

    /// <summary>The bins that hold the first half of the robots give to the others.</summary>
    private static double[] MovedForward(double[] shares)
    {
        double inside = shares.Sum();
        int giversEnd = BinsToReach(inside / 2, shares);

        // If the last bin holds most, it gives to all the others.
        int giversStart = giversEnd == shares.Length ? giversEnd - 1 : 0;
        double ofGivers = shares[giversStart..giversEnd].Sum();
        double ofTakers = inside - ofGivers;
        int takers = shares.Length - (giversEnd - giversStart);

        double Moved(double share, int bin)
        {
            if (bin >= giversStart && bin < giversEnd)
                return share * (1 - Share / ofGivers);

            // The takers gain in proportion to what they hold, or all alike if that is little.
            double gain = ofTakers > Share ? Share * share / ofTakers : Share / takers;
            return share + gain;
        }

        return [.. shares.Select(Moved)];
    }

    private static int BinsToReach(double total, double[] shares)
    {
        int bins = 0;
        double passed = 0;
        while (passed < total)
        {
            passed += shares[bins];
            bins++;
        }
        return bins;
    }

    /// <summary>Shifts the likeliest wall, or else the likeliest capture; null if that is no probability.</summary>
    private static Exits? WithShiftedOutcome(Exits right, double shift)
    {
        var walls = right.WallProbabilities.ToDictionary();
        var captures = right.Captures.ToDictionary();
        var (wall, ofWall) = walls.MaxBy(pair => pair.Value.Value);
        double ofCapture = captures.Values.Select(capture => capture.Probability.Value).DefaultIfEmpty().Max();
        bool anyLeave = ofWall.Value > 0;
        double shifted = (anyLeave ? ofWall.Value : ofCapture) + shift;
        if (shifted is < 0 or > 1)
            return null;

        if (anyLeave)
        {
            walls[wall] = new(shifted);
        }
        else if (captures.Count > 0)
        {
            var (state, capture) = captures.MaxBy(pair => pair.Value.Probability.Value);
            captures[state] = new(new Estimate(shifted), capture.MeanTime);
        }
        return Altered(right, walls, captures, right.MeanTimeOfLeavers.Value);
    }

    private static Exits Altered(
        Exits right,
        IReadOnlyDictionary<string, Estimate> walls,
        IReadOnlyDictionary<string, Capture> captures,
        double meanTime
    ) =>
        new(right.Study, walls.Keys.Zip(walls.Values), right.MeanTime, [.. right.Survival], right.Run)
        {
            MeanTimeOfLeavers = new(meanTime),
            NeverLeaving = right.NeverLeaving,
            Captures = captures,
        };
}
