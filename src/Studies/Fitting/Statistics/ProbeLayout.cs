namespace MarkovianRobots;

/// <summary>
/// All statistics of a fit, as one vector. It has a block for each frame time and each cell of the fields, and a block
/// has an entry for each probe.
/// </summary>
internal sealed class ProbeLayout
{
    private readonly List<Block> blocks = [];

    private ProbeLayout(FitData data, FieldCells cells, bool isGentle)
    {
        Data = data;
        Cells = cells;
        Memory = new(data, cells);
        foreach (var (clock, sizes) in data.Clocks.Index())
        {
            var probes = new ProbeSet(sizes, data.Dimension, Memory.LongestSpan(clock), isGentle);
            for (int cell = 0; cell < cells.Count; cell++)
            {
                blocks.Add(new(probes, cell, Count));
                Count += probes.Count;
            }
        }
    }

    public FitData Data { get; }

    public FieldCells Cells { get; }

    public FieldMemory Memory { get; }

    /// <summary>By frame time, and within that by cell.</summary>
    public IReadOnlyList<Block> Blocks => blocks;

    /// <summary>The length of the vector.</summary>
    public int Count { get; }

    /// <summary>Few cells and long waves: cheap to predict, and with few false minima.</summary>
    public static ProbeLayout Gentle(FitData data, Study study, bool fieldIsFitted) =>
        new(data, FieldCells.For([study], data, isGentle: true, fieldIsFitted), isGentle: true);

    /// <summary>All that the estimates use, for one study or in common for several.</summary>
    public static ProbeLayout Sharp(FitData data, IReadOnlyList<Study> studies, bool fieldIsFitted = false) =>
        new(data, FieldCells.For(studies, data, isGentle: false, fieldIsFitted), isGentle: false);

    /// <summary>The place in <see cref="Blocks"/> of a track's block for the lowest cell.</summary>
    public int FirstBlockOf(FitTrack track) => track.Clock * Cells.Count;

    /// <param name="Probes">The probes.</param>
    /// <param name="Cell">The cell of the field.</param>
    /// <param name="Start">The place of its first probe in the vector.</param>
    internal sealed record Block(ProbeSet Probes, int Cell, int Start)
    {
        public int Count => Probes.Count;

        public Span<double> In(double[] vector) => vector.AsSpan(Start, Count);
    }
}
