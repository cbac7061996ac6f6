namespace MarkovianRobots;

/// <summary>The spots of one file, in the order of reading. They lie in blocks, so growing copies nothing.</summary>
internal sealed class Spots(string path, TrackFileOptions options)
{
    private const int BlockSize = 1 << 12;

    private readonly List<Spot[]> blocks = [];
    private readonly List<string> trackNames = [];
    private readonly Dictionary<string, int> trackIndices = new(StringComparer.Ordinal);
    private readonly double[] origin = options.OriginIn(SpaceTime.MostAxes);

    public int Count { get; private set; }

    /// <summary>The tracks' names, by index.</summary>
    public IReadOnlyList<string> TrackNames => trackNames;

    public bool VariesInZ { get; private set; }

    public Spot this[int index] => blocks[index / BlockSize][index % BlockSize];

    /// <summary>Adds a spot as the file gives it, and applies the origin, the scale and the frame time.</summary>
    public void Add(ReadOnlySpan<char> track, double timeOrFrame, ReadOnlySpan<double> position, int line)
    {
        if (Count == Limits.MeasuredPoints)
            throw Error($"The file has more points than the limit of {Count.Count()}.", "Split it.", line);

        var spot = new Spot(
            Time: Bounded(timeOrFrame * (options.FrameTime ?? 1), line),
            X: Coordinate(position, axis: 0, line),
            Y: Coordinate(position, axis: 1, line),
            Z: Coordinate(position, axis: 2, line),
            Track: IndexOrAdd(track),
            Line: line
        );
        int placeInBlock = Count % BlockSize;
        if (placeInBlock == 0)
            blocks.Add(new Spot[BlockSize]);
        blocks[^1][placeInBlock] = spot;
        Count++;

        double firstZ = blocks[0][0].Z;
        VariesInZ |= spot.Z != firstZ;
    }

    /// <summary>
    /// How many of the file's axes the tracks have. A z that never changes is none, unless asked for.
    /// </summary>
    public int Dimension(int axesInFile)
    {
        bool keepsZ = VariesInZ || options.KeepsConstantZ || options.Choice(TrackRoles.Z) is not null;
        return keepsZ ? axesInFile : Math.Min(axesInFile, 2);
    }

    /// <summary>Refuses a file without spots, and tells from its ledger where its rows went.</summary>
    public void RequireAny(Ledger ledger, int line)
    {
        if (Count > 0)
            return;

        var reasons = ledger.LeftOut.Select(rows => $"{rows.Count.Count()} for {rows.Reason}");
        string cause =
            ledger.LeftOut.Count == 0
                ? "The file has no spots."
                : $"No row belongs to a track. All are left out: {Words.List(reasons)}.";
        throw Error(cause, "Link the spots into tracks first, and check the columns.", line);
    }

    /// <summary>A coordinate in the study's units; zero along an axis that the file lacks.</summary>
    private double Coordinate(ReadOnlySpan<double> position, int axis, int line) =>
        axis < position.Length ? Bounded((position[axis] - origin[axis]) * options.Scale, line) : 0;

    private double Bounded(double value, int line)
    {
        if (!(Math.Abs(value) <= Limits.Magnitude))
            throw TooLarge(value, line);
        return value;
    }

    /// <summary>The index of a track. Only a new name becomes a string.</summary>
    private int IndexOrAdd(ReadOnlySpan<char> track)
    {
        if (trackIndices.GetAlternateLookup<ReadOnlySpan<char>>().TryGetValue(track, out int index))
            return index;

        string name = track.ToString();
        int newIndex = trackNames.Count;
        trackNames.Add(name);
        trackIndices.Add(name, newIndex);
        return newIndex;
    }

    private StudyException TooLarge(double value, int line) =>
        Error($"A time or a position is {value.Text()}.", "Keep them below 1e60, or remove the row.", line);

    private StudyException Error(string cause, string remedy, int line) => new(cause, remedy, file: path, line: line);
}
