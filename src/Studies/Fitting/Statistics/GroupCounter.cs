namespace MarkovianRobots;

/// <summary>
/// Sums the probes over one group's stretches of tracks. A pattern counts wherever all its positions were seen and its
/// first lies out of reach of every edge; whether it counts thus never depends on how the robot then moves. It goes to
/// the cell of the field at its middle.
/// </summary>
internal sealed class GroupCounter
{
    /// <summary>A batch has at least so many steps, so that batches are nearly independent.</summary>
    private const int LeastBatchSteps = 32;

    private readonly ProbeLayout layout;
    private readonly int[] seenAxes;
    private readonly IsotropicWave wave;
    private readonly double sampledShare;
    private readonly Tally[] openBatches;
    private double samplingPhase;

    /// <param name="layout">The statistics.</param>
    /// <param name="group">The group's number.</param>
    /// <param name="sampledShare">The share of the points that become samples of their cells.</param>
    public GroupCounter(ProbeLayout layout, int group, double sampledShare)
    {
        this.layout = layout;
        this.sampledShare = sampledShare;
        samplingPhase = SpaceTime.ScatteredShare(group, coordinate: 0);
        seenAxes = layout.Data.SeenAxes;
        wave = IsotropicWave.Along(seenAxes.Length);
        openBatches = [.. layout.Blocks.Select(block => new Tally(block.Count))];
        Totals = [.. layout.Blocks.Select(block => new Tally(block.Count))];
        Batches = [.. layout.Blocks.Select(_ => new List<Tally>())];
        Samples = [.. layout.Blocks.Select(_ => new List<SortedPlace>())];
    }

    /// <summary>By block.</summary>
    public Tally[] Totals { get; }

    /// <summary>By block: the same in smaller parts, from whose scatter the weights come.</summary>
    public List<Tally>[] Batches { get; }

    /// <summary>By block: some of the places at which its steps were taken.</summary>
    public List<SortedPlace>[] Samples { get; }

    public void Count(IEnumerable<Stretch> stretches)
    {
        foreach (var stretch in stretches)
            Count(stretch);
        CloseBatches(leastSteps: 1);
    }

    private void Count(Stretch stretch)
    {
        var track = stretch.Track;
        int firstBlock = layout.FirstBlockOf(track);
        var patterns = layout.Blocks[firstBlock].Probes.Patterns;
        int longestSpan = patterns.Max(pattern => pattern.Span);
        int pointsInBatch = 2 * Math.Max(LeastBatchSteps, longestSpan);

        var sorted = new SortedPlace[Math.Min(track.Length, stretch.End + longestSpan) - stretch.Start];
        for (int i = 0; i < sorted.Length; i++)
            sorted[i] = layout.Cells.Sort(track, stretch.Start + i);
        int[] blocks = Array.ConvertAll(sorted, place => firstBlock + place.Cell);

        for (int from = stretch.Start; from < stretch.End; from++)
        {
            int offset = from - stretch.Start;
            if (offset > 0 && offset % pointsInBatch == 0)
                CloseBatches(LeastBatchSteps);

            double depth = track.View.Depth(track, from);
            if (depth >= patterns[0].Reach && IsSampled())
                Samples[blocks[offset]].Add(sorted[offset]);

            for (int i = 0; i < patterns.Count; i++)
            {
                if (depth >= patterns[i].Reach)
                    Count(patterns[i], track, from, blocks.AsSpan(offset));
            }
        }
        CloseBatches(LeastBatchSteps);
    }

    /// <summary>Adds a pattern that begins at a point, given the blocks of the points from there on.</summary>
    private void Count(Pattern pattern, FitTrack track, int from, ReadOnlySpan<int> blocks)
    {
        var terms = pattern.Shape.Terms;
        Span<int> points = stackalloc int[terms.Length];
        for (int i = terms.Length - 1; i >= 0; i--)
        {
            points[i] = track.After(from, terms[i].Step * pattern.StepFrames);
            if (points[i] == FitTrack.None)
                return;
        }

        double squaredLength = 0;
        foreach (int axis in seenAxes)
        {
            double[] along = track.Axes[axis];
            double sum = 0;
            for (int i = 1; i < terms.Length; i++)
                sum += terms[i].Weight * (along[points[i]] - along[from]);
            squaredLength += sum * sum;
        }

        double length = Math.Sqrt(squaredLength);
        var batch = openBatches[blocks[(points[^1] - from) / 2]];
        for (int i = 0; i < pattern.WaveNumbers.Length; i++)
        {
            batch.Sums[pattern.FirstProbe + i] += wave.At(pattern.WaveNumbers[i] * length);
            batch.Counts[pattern.FirstProbe + i]++;
        }
    }

    /// <summary>An irrational step, so that the sample keeps in time with no field and no length of tracks.</summary>
    private bool IsSampled()
    {
        const double GoldenSection = 0.6180339887498949;
        samplingPhase += GoldenSection;
        samplingPhase -= Math.Floor(samplingPhase);
        return samplingPhase < sampledShare;
    }

    private void CloseBatches(int leastSteps)
    {
        for (int block = 0; block < openBatches.Length; block++)
        {
            var batch = openBatches[block];
            if (batch.Steps < leastSteps)
                continue;

            Totals[block].Add(batch);
            Batches[block].Add(batch);
            openBatches[block] = new(batch.Sums.Length);
        }
    }
}
