namespace MarkovianRobots;

/// <summary>One detection, in the study's units, with the index of its track and its line in the file.</summary>
internal readonly record struct Spot(double Time, double X, double Y, double Z, int Track, int Line) : IComparable<Spot>
{
    public double Along(int axis) =>
        axis switch
        {
            0 => X,
            1 => Y,
            _ => Z,
        };

    public bool Repeats(Spot other) => (Time, X, Y, Z) == (other.Time, other.X, other.Y, other.Z);

    /// <summary>By time, and then by place, so that the order of rows has no effect on any result.</summary>
    public int CompareTo(Spot other) =>
        Time != other.Time
            ? Time.CompareTo(other.Time)
            : (X, Y, Z, Line).CompareTo((other.X, other.Y, other.Z, other.Line));
}

/// <summary>The spots of one file, in the order of reading. They lie in blocks, so growing copies nothing.</summary>
internal sealed class Spots(string path, TrackFileOptions options)
{
    private const int BlockSize = 1 << 12;

    private readonly List<Spot[]> blocks = [];
    private readonly List<string> names = [];
    private readonly Dictionary<string, int> indices = new(StringComparer.Ordinal);
    private readonly double[] origin =
    [
        .. Enumerable.Range(0, 3).Select(axis => options.Origin?.ElementAtOrDefault(axis) ?? 0),
    ];

    public int Count { get; private set; }

    /// <summary>The tracks' names, by index.</summary>
    public IReadOnlyList<string> Names => names;

    public bool VariesInZ { get; private set; }

    public Spot this[int index] => blocks[index / BlockSize][index % BlockSize];

    /// <summary>Adds a spot as the file gives it, and applies the origin, the scale and the frame time.</summary>
    public void Add(ReadOnlySpan<char> track, double timeOrFrame, ReadOnlySpan<double> position, int line)
    {
        if (Count == Limits.MeasuredPoints)
            throw Error($"The file has more points than the limit of {Count.Count()}.", "Split it.", line);

        var spot = new Spot(
            Bounded(timeOrFrame * (options.FrameTime ?? 1), line),
            Coordinate(position, 0, line),
            Coordinate(position, 1, line),
            Coordinate(position, 2, line),
            IndexOf(track),
            line
        );
        if (Count % BlockSize == 0)
            blocks.Add(new Spot[BlockSize]);
        blocks[^1][Count++ % BlockSize] = spot;
        VariesInZ |= spot.Z != blocks[0][0].Z;
    }

    private double Coordinate(ReadOnlySpan<double> position, int axis, int line) =>
        axis < position.Length ? Bounded((position[axis] - origin[axis]) * options.Scale, line) : 0;

    private double Bounded(double value, int line) =>
        Math.Abs(value) <= Limits.Magnitude
            ? value
            : throw Error($"A time or a position is {value.Text()}.", "Keep them below 1e60, or remove the row.", line);

    private int IndexOf(ReadOnlySpan<char> track)
    {
        if (indices.GetAlternateLookup<ReadOnlySpan<char>>().TryGetValue(track, out int index))
            return index;

        names.Add(track.ToString());
        return indices[names[^1]] = names.Count - 1;
    }

    private StudyException Error(string cause, string remedy, int line) => new(cause, remedy, null, path, line);
}
