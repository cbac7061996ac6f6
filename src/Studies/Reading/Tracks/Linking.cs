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
    private readonly Ledger ledgerOfRepeats;

    private Linking(int dimension, Ledger ledgerOfRepeats)
    {
        this.dimension = dimension;
        this.ledgerOfRepeats = ledgerOfRepeats;
    }

    /// <summary>The tracks, after any cuts.</summary>
    public IReadOnlyList<Track> Pieces => pieces;

    public int TracksCut { get; private set; }

    /// <summary>The spots that share their track and time with another.</summary>
    public LineTally SharingTheirTime { get; } = new();

    /// <param name="spots">The spots, in any order.</param>
    /// <param name="dimension">The number of axes to keep.</param>
    /// <param name="ledgerOfRepeats">Where a spot is counted that is left out because it repeats another.</param>
    public static Linking Link(Spots spots, int dimension, Ledger ledgerOfRepeats)
    {
        var linking = new Linking(dimension, ledgerOfRepeats);
        var (order, starts) = SortByTrack(spots);
        List<Spot> ofTrack = [];
        foreach (int track in InOrderOfName(spots.TrackNames))
        {
            ofTrack.Clear();
            foreach (int index in order.AsSpan(starts[track]..starts[track + 1]))
                ofTrack.Add(spots[index]);

            var inOrderOfTime = linking.SortAndDropRepeats(CollectionsMarshal.AsSpan(ofTrack));
            linking.AddPieces(spots.TrackNames[track], inOrderOfTime);
        }
        return linking;
    }

    /// <summary>The indices of the tracks, with shorter names first, so that 2 comes before 10.</summary>
    private static IEnumerable<int> InOrderOfName(IReadOnlyList<string> names) =>
        Enumerable
            .Range(0, names.Count)
            .OrderBy(track => names[track].Length)
            .ThenBy(track => names[track], StringComparer.Ordinal);

    /// <summary>A counting sort: the indices of the spots of track k are Order[Starts[k]..Starts[k + 1]].</summary>
    private static (int[] Order, int[] Starts) SortByTrack(Spots spots)
    {
        var starts = new int[spots.TrackNames.Count + 1];
        for (int index = 0; index < spots.Count; index++)
            starts[spots[index].Track + 1]++;
        for (int track = 1; track < starts.Length; track++)
            starts[track] += starts[track - 1];

        var order = new int[spots.Count];
        int[] nextFree = [.. starts];
        for (int index = 0; index < spots.Count; index++)
        {
            int track = spots[index].Track;
            order[nextFree[track]] = index;
            nextFree[track]++;
        }
        return (order, starts);
    }

    private static bool TimesIncrease(ReadOnlySpan<Spot> spots)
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

    /// <summary>Sorts a track's spots in place, and returns the first part, which holds each of them once.</summary>
    private Span<Spot> SortAndDropRepeats(Span<Spot> spots)
    {
        if (TimesIncrease(spots))
            return spots;

        spots.Sort();
        int kept = 1;
        foreach (var spot in spots[1..])
        {
            if (spot.Repeats(spots[kept - 1]))
            {
                ledgerOfRepeats.LeaveOut(spot.Line, LeftOutFor.Repeat);
                continue;
            }
            spots[kept] = spot;
            kept++;
        }
        return spots[..kept];
    }

    /// <summary>Adds a track, cut before and after each spot that shares its time.</summary>
    private void AddPieces(string name, ReadOnlySpan<Spot> spots)
    {
        int start = 0;
        int pieceCount = 0;
        for (int i = 0; i < spots.Length; i++)
        {
            bool sharesTime = SharesTime(spots, i);
            if (sharesTime)
                SharingTheirTime.Add(spots[i].Line);

            bool endsPiece = i + 1 == spots.Length || sharesTime || SharesTime(spots, i + 1);
            if (!endsPiece)
                continue;

            var piece = spots[start..(i + 1)];
            pieceCount++;
            bool isWholeTrack = piece.Length == spots.Length;
            pieces.Add(ToTrack(isWholeTrack ? name : $"{name}/{pieceCount}", piece));
            start = i + 1;
        }
        if (pieceCount > 1)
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
