namespace MarkovianRobots;

/// <summary>
/// A solver's answer with a tenth of the robots misplaced. A test that passes these as well has shown nothing. Each
/// error comes with its opposite, so that chance in the robots' sample cannot help with both.
/// </summary>
internal static class GrossError
{
    public const double Share = 0.1;

    /// <summary>
    /// Robots moved from the first half of the bins to the second, and back; none if there is no other bin.
    /// </summary>
    public static IEnumerable<Density> Of(Density right, bool absorbs)
    {
        double volume = right.Binning.BinVolume;
        double[] shares = Array.ConvertAll(right.Means, value => value * volume);
        Density Wrong(double[] moved) =>
            new(right.Study, right.Binning, Array.ConvertAll(moved, share => share / volume), right.Run)
            {
                Time = right.Time,
                ErrorEstimate = right.ErrorEstimate,
            };

        double inside = shares.Sum();
        if (shares.Length > 1 && inside >= 2 * Share)
        {
            yield return Wrong(Moved(shares));
            yield return Wrong([.. Enumerable.Reverse(Moved([.. Enumerable.Reverse(shares)]))]);
        }
        if (!absorbs)
            yield break;

        // Too many have left, or too few.
        if (inside >= Share)
            yield return Wrong(Array.ConvertAll(shares, share => share * (1 - Share / inside)));
        if (inside <= 1 - Share)
            yield return Wrong(Array.ConvertAll(shares, share => share + Share / shares.Length));
    }

    /// <summary>
    /// Robots moved to or from the likeliest outcome, and a mean time that is a tenth too long or too short.
    /// </summary>
    public static IEnumerable<Exits> Of(Exits right)
    {
        foreach (int sign in (int[])[1, -1])
        {
            if (double.IsFinite(right.MeanTimeOfLeavers.Value))
                yield return Altered(
                    right,
                    right.Probabilities,
                    right.Captures,
                    right.MeanTimeOfLeavers.Value * (1 + sign * Share)
                );
            if (WithShiftedOutcome(right, sign * Share) is { } shifted)
                yield return shifted;
        }
    }

    private static double[] Moved(double[] shares)
    {
        double inside = shares.Sum();
        int donors = 0;
        for (double passed = 0; passed < inside / 2; donors++)
            passed += shares[donors];

        // If the last bin holds most, it gives to all the others.
        int first = donors == shares.Length ? donors - 1 : 0;
        bool Gives(int bin) => bin >= first && bin < donors;
        double given = shares.Where((_, bin) => Gives(bin)).Sum();
        double rest = inside - given;
        int takers = shares.Length - (donors - first);
        double Gain(double share) => rest > Share ? Share * share / rest : Share / takers;
        return [.. shares.Select((share, bin) => Gives(bin) ? share * (1 - Share / given) : share + Gain(share))];
    }

    private static Exits? WithShiftedOutcome(Exits right, double shift)
    {
        var walls = right.Probabilities.ToDictionary();
        var captures = right.Captures.ToDictionary();
        var (side, ofWall) = walls.MaxBy(pair => pair.Value.Value);
        double likeliest =
            ofWall.Value > 0
                ? ofWall.Value
                : captures.Values.Select(capture => capture.Probability.Value).DefaultIfEmpty().Max();
        if (likeliest + shift is < 0 or > 1)
            return null;

        if (ofWall.Value > 0)
        {
            walls[side] = new(likeliest + shift);
        }
        else if (captures.Count > 0)
        {
            var (state, capture) = captures.MaxBy(pair => pair.Value.Probability.Value);
            captures[state] = new(new(likeliest + shift), capture.MeanTime);
        }
        return Altered(right, walls, captures, right.MeanTimeOfLeavers.Value);
    }

    private static Exits Altered(
        Exits right,
        IReadOnlyDictionary<Side, Estimate> walls,
        IReadOnlyDictionary<string, Capture> captures,
        double meanTime
    ) =>
        new(right.Study, [.. walls.Values], right.MeanTime, [.. right.Survival], right.Run)
        {
            MeanTimeOfLeavers = new(meanTime),
            NeverLeaving = right.NeverLeaving,
            Captures = captures,
        };
}
