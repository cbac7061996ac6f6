namespace MarkovianRobots;

/// <summary>The points of a track from one up to before another.</summary>
internal readonly record struct Stretch(FitTrack Track, int Start, int End);

/// <summary>
/// The independent groups from whose scatter error bars and tests come. They are made of whole tracks, so that
/// differences between individuals count. Only where there are too few tracks are these cut into stretches.
/// </summary>
internal sealed class TrackGroups
{
    private const int MostGroups = 256;

    /// <summary>With fewer tracks of equal length, their scatter is too uncertain to stand alone.</summary>
    private const double FewestWholeTracks = 20;

    /// <summary>Tracks that must be cut are cut into about so many stretches in all.</summary>
    private const int WantedStretches = 64;

    /// <summary>For each group, the first group of its track.</summary>
    private readonly int[] owners;

    public TrackGroups(IReadOnlyList<FitTrack> tracks)
    {
        double points = tracks.Sum(track => (double)track.Length);
        EffectiveTracks = points * points / tracks.Sum(track => Math.Pow(track.Length, 2));
        AreWholeTracks = EffectiveTracks >= FewestWholeTracks;

        // The longest come first, so that they get groups of their own.
        var grouped = new FitTrack[tracks.Count];
        List<int> ownerList = [];
        int next = 0;
        foreach (var (index, track) in tracks.Index().OrderByDescending(entry => entry.Item.Length))
        {
            int stretches = AreWholeTracks ? 1 : (int)Math.Max(1, Math.Round(WantedStretches * track.Length / points));
            if (ownerList.Count < MostGroups)
                ownerList.AddRange(Enumerable.Repeat(next, stretches));
            grouped[index] = track with { FirstGroup = next, Stretches = stretches };
            next = (next + stretches) % MostGroups;
        }
        Tracks = grouped;
        owners = [.. ownerList];
        Shares = [.. Divide(grouped).Select(group => group.Sum(part => part.End - part.Start) / points)];
    }

    /// <summary>The tracks in their given order, with their groups.</summary>
    public IReadOnlyList<FitTrack> Tracks { get; }

    public int Count => owners.Length;

    /// <summary>The number of equally long tracks that would tell as much about individuals.</summary>
    public double EffectiveTracks { get; }

    public bool AreWholeTracks { get; }

    /// <summary>Each group's share of the points.</summary>
    public double[] Shares { get; }

    /// <summary>The same for all groups that are stretches of one track.</summary>
    public int OwnerOf(int group) => owners[group];

    /// <summary>Whether two groups are one, or stretches that follow each other, and so not independent.</summary>
    public bool Touch(int group, int other) => owners[group] == owners[other] && Math.Abs(group - other) <= 1;

    /// <summary>By group, the stretches of these tracks or of their twins.</summary>
    public List<Stretch>[] Divide(IEnumerable<FitTrack> tracks)
    {
        List<Stretch>[] groups = [.. owners.Select(_ => new List<Stretch>())];
        foreach (var track in tracks)
        {
            int Border(int stretch) => (int)((long)track.Length * stretch / track.Stretches);
            for (int stretch = 0; stretch < track.Stretches; stretch++)
                groups[track.FirstGroup + stretch].Add(new(track, Border(stretch), Border(stretch + 1)));
        }
        return groups;
    }
}
