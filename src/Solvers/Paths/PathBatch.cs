using System.Runtime.CompilerServices;

namespace MarkovianRobots;

/// <summary>The paths of one batch of <see cref="SobolPoints"/>, in bundles, and the memory that they need.</summary>
internal sealed unsafe class PathBatch<T> : IDisposable
    where T : struct, ILanes<T>
{
    private readonly List<Scratch> memory = [];
    private readonly double* bundles;

    public PathBatch(PathRules rules, SobolPoints points)
    {
        Rules = rules;
        Points = points;
        memory.Add(new(Count * Unsafe.SizeOf<PathBundle<T>>() / sizeof(double)));
        bundles = memory[0].Start;
    }

    public static int Count => SobolPoints.Batch / T.Count;

    public PathRules Rules { get; }

    public SobolPoints Points { get; }

    public Span<PathBundle<T>> Bundles
    {
        [MethodImpl(Lanes.Inline)]
        get => new(bundles, SobolPoints.Batch / T.Count);
    }

    /// <summary>Rows of zeros with a value for each path, which last as long as the batch.</summary>
    public RowBlock NewRows(int count)
    {
        memory.Add(new((long)count * SobolPoints.Batch));
        return new(memory[^1].AsRow(), SobolPoints.Batch);
    }

    public void Dispose() => memory.ForEach(scratch => scratch.Dispose());
}
