namespace MarkovianRobots;

/// <summary>Detail of a wanted density that is finer than the bins on which a design is checked.</summary>
/// <param name="Finding">A sentence on how much the bins hide.</param>
/// <param name="Flag">The flag that asks for bins which show it, or at least more of it.</param>
internal sealed record HiddenDetail(string Finding, string Flag)
{
    /// <summary>Null if the bins resolve the density.</summary>
    public static HiddenDetail? Of(Landscape wanted, Binning bins)
    {
        var binned = new BinnedField(wanted, bins);
        if (binned.IsResolved)
            return null;

        var finer = FinerBins.Resolving(bins, wanted);
        string flag = finer.Total > bins.Total ? FinerBins.Flag(finer) : FinerBins.Flag(bins, binned.CoarsestAxes());
        string finding =
            $"The {string.Join(" × ", bins.Counts)} bins hide {binned.HiddenShare.Percent()} of the wanted density's "
            + "variance, and the master equation has not checked that detail.";
        return new(finding, flag);
    }
}
