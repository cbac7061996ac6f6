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

        one.Track = other.Track = track;
        if (!(one.Time < other.Time || other.Time < one.Time))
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
            if (Fault(node) is { } reason)
                ledger.LeaveOut(node.Line, reason);
        }
        var inOrderOfTime = nodes.Values.Where(IsInVisibleTrack).OrderBy(node => node.Time);
        foreach (var track in inOrderOfTime.GroupBy(node => node.Track!))
        {
            int count = 0;
            foreach (var node in track)
            {
                bool continues = node is { EdgesIn: 1, Previous.EdgesOut: 1 } && node.Previous.Track == track.Key;
                node.Piece = continues ? node.Previous!.Piece : ++count;
            }
            var pieces = track.Where(node => Fault(node) is null).GroupBy(node => node.Piece).ToList();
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
    }

    private bool IsInVisibleTrack(Node node) => node.Track is not null && VisibleTracks?.Contains(node.Track) != false;

    private string? Fault(Node node)
    {
        if (node.Track is null)
            return LeftOutFor.NoTrack;
        if (!IsInVisibleTrack(node))
            return LeftOutFor.HiddenTrack;
        if (double.IsNaN(node.Time))
            return LeftOutFor.NoTime;

        return node.Position.Any(double.IsNaN) ? LeftOutFor.NoPosition : null;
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

        public int Piece { get; set; }
    }
}
