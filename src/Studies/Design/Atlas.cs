namespace MarkovianRobots;

/// <summary>
/// Every irreducible motif of a few states with one rate that depends on the field, once up to relabelling, and what
/// each does in 1D. Two states may be joined by a plain transition, a reversing one or both, and a state may have a
/// reversing transition to itself.
/// </summary>
/// <example>
/// <code>
/// Atlas atlas = Atlas.Build(new AtlasOptions { States = 2 });
/// var climbers = atlas.Entries.Where(entry => entry.Class == MotifClass.Upward);
/// Console.WriteLine(climbers.MaxBy(entry => entry.Contrast));
/// </code>
/// </example>
public sealed class Atlas
{
    private readonly AtlasReport presentation;

    private Atlas(AtlasEntry[] entries, AtlasOptions options)
    {
        Entries = entries.AsReadOnly();
        presentation = new(Entries, options);
    }

    /// <summary>
    /// The motifs, by their number of states and then of transitions. Empty on any MPI rank but the first.
    /// </summary>
    public IReadOnlyList<AtlasEntry> Entries { get; }

    /// <summary>Lists and classifies the motifs.</summary>
    /// <param name="options">Which motifs, and at which rates; by default all of up to three states.</param>
    /// <param name="progress">Receives the share done, from 0 to 1; by default nothing does.</param>
    /// <param name="cancellation">Stops the call; by default nothing does.</param>
    /// <returns>The atlas.</returns>
    /// <exception cref="StudyException">An option is out of range.</exception>
    /// <exception cref="OperationCanceledException">The call was cancelled.</exception>
    /// <example>
    /// <code>
    /// Atlas atlas = Atlas.Build(new AtlasOptions { States = 3, Transitions = 4, HighRate = 100 });
    /// Console.WriteLine(atlas);
    /// </code>
    /// </example>
    public static Atlas Build(
        AtlasOptions? options = null,
        IProgress<double>? progress = null,
        CancellationToken cancellation = default
    )
    {
        options ??= new();
        options.Check();
        double low = options.LowRate;
        double high = options.HighRate;
        var sensitiveRate = (high - low) * Symbols.c + low;
        var motifs = ListMotifs(options);

        Motif MotifAt(int i) => motifs[i].Build(sensitiveRate, options.OtherRate);
        string RowAt(int i) => AtlasVerdict.Of(MotifAt(i), low, high).ToRow();
        AtlasEntry EntryOf(string row, int i) =>
            new(motifs[i].States, motifs[i].Code(), AtlasVerdict.FromRow(row), () => MotifAt(i));

        // Only the first rank is handed the rows.
        AtlasEntry[] entries = [];
        void Finish(string[] rows) => entries = [.. rows.Select(EntryOf)];

        string fingerprint = $"atlas-{motifs.Count}-{low.Exact()}-{high.Exact()}-{options.OtherRate.Exact()}";
        int threads = Limits.ThreadCount(options.Threads);
        var job = new Job(motifs.Count, fingerprint, RowAt);
        job.Run(threads, options.Cluster, folder: null, Finish, progress, cancellation);
        return new(entries, options);
    }

    /// <summary>Presents the atlas as the tool does.</summary>
    /// <returns>The counts by class, the strongest motifs, and every entry as atlas.csv.</returns>
    public Report Report() => presentation.Build();

    /// <summary>Summarises the atlas.</summary>
    /// <returns>The findings, the counts by class, and the strongest motifs.</returns>
    public override string ToString() => presentation.Summary();

    private static List<MarkedMotif> ListMotifs(AtlasOptions options)
    {
        List<MarkedMotif> motifs = [];
        for (int states = 1; states <= options.States; states++)
            motifs.AddRange(new MotifCensus(states).Motifs(options.MostTransitions(states)));
        return motifs;
    }
}
