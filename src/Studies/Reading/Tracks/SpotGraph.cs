namespace MarkovianRobots;

/// <summary>
/// Spots and the edges between them. An edge is followed only if it is the one way out of its earlier spot and the
/// one way into its later spot, so a track is cut wherever it splits or merges, and each spot is in one piece.
/// </summary>
internal sealed class SpotGraph
{
    private readonly Dictionary<string, Node> nodes = [];

    /// <summary>The tracks that the tracker's filters let through; null for all.</summary>
    public HashSet<string>? VisibleTracks { get; set; }

    public int TracksRead { get; private set; }

    public int TracksCut { get; private set; }

    /// <summary>False if the ID is taken.</summary>
    public bool TryAddSpot(string id, double time, double[] position, int line) =>
        nodes.TryAdd(id, new(time, position, line));

    /// <summary>False if a spot is unknown. An edge may run either way in time.</summary>
    public bool TryAddEdge(string track, string source, string target)
    {
        if (!nodes.TryGetValue(source, out var one) || !nodes.TryGetValue(target, out var other))
            return false;

        one.Track = track;
        other.Track = track;

        // An edge within one frame, or to a spot without a time, is no step.
        bool spansTime = one.Time < other.Time || other.Time < one.Time;
        if (!spansTime)
            return true;

        var (earlier, later) = one.Time < other.Time ? (one, other) : (other, one);
        earlier.EdgesOut++;
        later.EdgesIn++;
        later.Previous = earlier;
        return true;
    }

    /// <summary>Adds each piece to the spots as a track of its own, and the other spots to the ledger.</summary>
    public void MoveTo(Spots spots, Ledger ledger)
    {
        foreach (var node in nodes.Values)
        {
            if (ReasonToLeaveOut(node) is { } reason)
                ledger.LeaveOut(node.Line, reason);
        }
        var inOrderOfTime = nodes.Values.Where(IsInVisibleTrack).OrderBy(node => node.Time);
        foreach (var track in inOrderOfTime.GroupBy(node => node.Track!))
        {
            NumberPieces(track);
            AddPieces(track, spots);
        }
    }

    /// <summary>In order of time, each spot continues the piece of the one before it, or begins a new piece.</summary>
    private static void NumberPieces(IEnumerable<Node> track)
    {
        int pieceCount = 0;
        foreach (var node in track)
        {
            if (node.OnlyPredecessor is { } previous)
            {
                node.Piece = previous.Piece;
                continue;
            }
            pieceCount++;
            node.Piece = pieceCount;
        }
    }

    private void AddPieces(IGrouping<string, Node> track, Spots spots)
    {
        var usable = track.Where(node => ReasonToLeaveOut(node) is null);
        var pieces = usable.GroupBy(node => node.Piece).ToList();
        foreach (var (index, piece) in pieces.Index())
        {
            string name = pieces.Count == 1 ? track.Key : $"{track.Key}/{index + 1}";
            foreach (var node in piece)
                spots.Add(name, node.Time, node.Position, node.Line);
        }
        if (pieces.Count > 0)
            TracksRead++;
        if (pieces.Count > 1)
            TracksCut++;
    }

    private bool IsInVisibleTrack(Node node) =>
        node.Track is not null && (VisibleTracks is null || VisibleTracks.Contains(node.Track));

    private string? ReasonToLeaveOut(Node node)
    {
        if (node.Track is null)
            return LeftOutFor.NoTrack;
        if (!IsInVisibleTrack(node))
            return LeftOutFor.HiddenTrack;
        return LeftOutFor.MissingNumber(node.Time, node.Position);
    }

    private sealed class Node(double time, double[] position, int line)
    {
        public double Time => time;

        public double[] Position => position;

        public int Line => line;

        public string? Track { get; set; }

        public int EdgesIn { get; set; }

        public int EdgesOut { get; set; }

        public Node? Previous { get; set; }

        /// <summary>The spot before this one, if neither has another edge on that side.</summary>
        public Node? OnlyPredecessor
        {
            get
            {
                bool isOnlyEdge = EdgesIn == 1 && Previous!.EdgesOut == 1;
                return isOnlyEdge && Previous!.Track == Track ? Previous : null;
            }
        }

        /// <summary>The number of the spot's piece within its track.</summary>
        public int Piece { get; set; }
    }
}
