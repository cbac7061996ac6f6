using System.Runtime.InteropServices;

namespace MarkovianRobots;

/// <summary>
/// Joins the spots of each track in order of time. Where a track has several spots at one time it has split or is
/// about to merge, and nothing says which spot leads to which: each of them stands alone, and no step crosses them.
/// </summary>
internal sealed class Linking
{
    private readonly List<Track> pieces = [];
    private readonly int dimension;
    private readonly Action<int> onRepeat;

    /// <param name="spots">The spots.</param>
    /// <param name="dimension">The number of axes to keep.</param>
    /// <param name="onRepeat">Told the line of each spot that is dropped because it repeats another.</param>
    public Linking(Spots spots, int dimension, Action<int> onRepeat)
    {
        this.dimension = dimension;
        this.onRepeat = onRepeat;
        var (order, starts) = ByTrack(spots);
        List<Spot> ofTrack = [];
        // Shorter names first, so that 2 comes before 10.
        var tracks = spots
            .Names.Index()
            .OrderBy(each => each.Item.Length)
            .ThenBy(each => each.Item, StringComparer.Ordinal);
        foreach (var (track, name) in tracks)
        {
            ofTrack.Clear();
            foreach (int index in order.AsSpan(starts[track]..starts[track + 1]))
                ofTrack.Add(spots[index]);
            Cut(name, SortedWithoutRepeats(CollectionsMarshal.AsSpan(ofTrack)));
        }
    }

    public IReadOnlyList<Track> Pieces => pieces;

    public int TracksCut { get; private set; }

    /// <summary>The spots that share their track and time with another.</summary>
    public Ledger.Tally Doubtful { get; } = new();

    // A counting sort: the spots of track k are order[starts[k]..starts[k + 1]].
    private static (int[] Order, int[] Starts) ByTrack(Spots spots)
    {
        var starts = new int[spots.Names.Count + 1];
        for (int index = 0; index < spots.Count; index++)
            starts[spots[index].Track + 1]++;
        for (int track = 1; track < starts.Length; track++)
            starts[track] += starts[track - 1];

        var order = new int[spots.Count];
        int[] next = [.. starts];
        for (int index = 0; index < spots.Count; index++)
            order[next[spots[index].Track]++] = index;
        return (order, starts);
    }

    private static bool Increases(ReadOnlySpan<Spot> spots)
    {
        for (int i = 1; i < spots.Length; i++)
        {
            if (spots[i].Time <= spots[i - 1].Time)
                return false;
        }
        return true;
    }

    private static bool SharesTime(ReadOnlySpan<Spot> spots, int i) =>
        (i > 0 && spots[i - 1].Time == spots[i].Time) || (i + 1 < spots.Length && spots[i + 1].Time == spots[i].Time);

    private Span<Spot> SortedWithoutRepeats(Span<Spot> spots)
    {
        if (Increases(spots))
            return spots;

        spots.Sort();
        int kept = 1;
        foreach (var spot in spots[1..])
        {
            if (spot.Repeats(spots[kept - 1]))
                onRepeat(spot.Line);
            else
                spots[kept++] = spot;
        }
        return spots[..kept];
    }

    private void Cut(string name, ReadOnlySpan<Spot> spots)
    {
        int start = 0,
            count = 0;
        for (int i = 0; i < spots.Length; i++)
        {
            bool isDoubtful = SharesTime(spots, i);
            if (isDoubtful)
                Doubtful.Add(spots[i].Line);
            if (i + 1 < spots.Length && !isDoubtful && !SharesTime(spots, i + 1))
                continue;

            var piece = spots[start..(i + 1)];
            count++;
            pieces.Add(ToTrack(piece.Length == spots.Length ? name : $"{name}/{count}", piece));
            start = i + 1;
        }
        if (count > 1)
            TracksCut++;
    }

    private Track ToTrack(string name, ReadOnlySpan<Spot> spots)
    {
        var times = new double[spots.Length];
        for (int i = 0; i < spots.Length; i++)
            times[i] = spots[i].Time;

        var axes = new double[dimension][];
        for (int axis = 0; axis < dimension; axis++)
        {
            axes[axis] = new double[spots.Length];
            for (int i = 0; i < spots.Length; i++)
                axes[axis][i] = spots[i].Along(axis);
        }
        return new(name, times, axes, trusted: true);
    }
}
