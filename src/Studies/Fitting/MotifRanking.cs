namespace MarkovianRobots;

/// <summary>One motif's place in a <see cref="MotifRanking"/>.</summary>
public sealed class RankedMotif
{
    internal RankedMotif(MotifFit fit, double score, double deviations)
    {
        Fit = fit;
        Score = score;
        Deviations = deviations;
    }

    /// <summary>Its fit.</summary>
    public MotifFit Fit { get; }

    /// <summary>
    /// Its misfit in units of χ², with a penalty for each parameter, less the best motif's: from zero up.
    /// </summary>
    public double Score { get; }

    /// <summary>By how many standard errors it fits worse than the best motif, without the penalty.</summary>
    public double Deviations { get; }

    /// <summary>Whether it fits worse than the best motif beyond chance: by more than two standard errors.</summary>
    public bool IsToldApart => Deviations > Contest.Significant;
}

/// <summary>Several motifs fitted to the same tracks, from the best down.</summary>
public sealed class MotifRanking
{
    internal MotifRanking(List<RankedMotif> motifs) => Motifs = motifs.AsReadOnly();

    /// <summary>The motifs, from the best down.</summary>
    public IReadOnlyList<RankedMotif> Motifs { get; }

    /// <summary>The fit of the best motif, which may still fail its own test.</summary>
    public MotifFit Best => Motifs[0].Fit;

    /// <summary>Whether the tracks tell the best motif from every other.</summary>
    public bool IsDecisive => Motifs.Skip(1).All(motif => motif.IsToldApart);

    /// <summary>Presents the ranking as the tool does.</summary>
    /// <returns>The ranking, the best motif's whole report, and the others' values.</returns>
    public Report Report() => RankingReport.Of(this);

    /// <summary>Summarises the ranking.</summary>
    /// <returns>The order, the verdict, the best fit and any warnings.</returns>
    public override string ToString() => Report().ToString();
}
