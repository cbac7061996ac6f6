namespace MarkovianRobots;

/// <summary>
/// The vectors of a <see cref="Gmres"/> cycle, and the operations on all of them at once. Sums run over fixed chunks
/// in a fixed order, so they are the same on any number of threads.
/// </summary>
internal sealed class KrylovBasis(int size, int threads)
{
    /// <summary>A chunk of one vector stays in the cache while it meets all the others.</summary>
    private const int ChunkLength = 4096;

    /// <summary>The chunks are dealt into at most this many groups, whatever the number of threads.</summary>
    private const int MostGroups = 32;

    private readonly List<double[]> vectors = [];
    private readonly int chunks = (size + ChunkLength - 1) / ChunkLength;

    private delegate void ChunkSums(int start, int length, double[] sums);

    public int Count => vectors.Count;

    public double[] this[int index] => vectors[index];

    /// <summary>Adds a vector, whose entries are not set.</summary>
    public void Grow() => vectors.Add(GC.AllocateUninitializedArray<double>(size));

    /// <summary>A vector's dot products with the first vectors of the basis.</summary>
    public double[] Project(double[] vector, int count)
    {
        void AddProducts(int start, int length, double[] sums)
        {
            for (int i = 0; i < count; i++)
                sums[i] += Vectors.Dot(vector.AsSpan(start, length), vectors[i].AsSpan(start, length));
        }
        return SumOverChunks(count, AddProducts);
    }

    /// <summary>vector += Σ weights·basis. Returns the vector's new squared norm.</summary>
    public double AddCombination(double[] vector, double[] weights)
    {
        void Combine(int start, int length, double[] sums)
        {
            var chunk = vector.AsSpan(start, length);
            for (int i = 0; i < weights.Length; i++)
                Vectors.AddScaled(chunk, weights[i], vectors[i].AsSpan(start, length));
            sums[0] += Vectors.Dot(chunk, chunk);
        }
        return SumOverChunks(count: 1, Combine)[0];
    }

    public void Scale(double[] vector, double factor)
    {
        void ScaleChunk(int start, int length, double[] sums)
        {
            var chunk = vector.AsSpan(start, length);
            Vectors.Scale(chunk, factor, chunk);
        }
        SumOverChunks(count: 0, ScaleChunk);
    }

    /// <summary>Visits every chunk, and totals the <paramref name="count"/> sums that the visits add to.</summary>
    private double[] SumOverChunks(int count, ChunkSums visit)
    {
        int groups = Math.Min(chunks, MostGroups);
        var groupSums = new double[groups][];
        Workers.For(groups, threads, group =>
        {
            groupSums[group] = new double[count];
            for (int chunk = group * chunks / groups; chunk < (group + 1) * chunks / groups; chunk++)
            {
                int start = chunk * ChunkLength;
                visit(start, Math.Min(ChunkLength, size - start), groupSums[group]);
            }
        });

        double[] totals = groupSums[0];
        for (int group = 1; group < groups; group++)
            Vectors.AddScaled(totals, 1, groupSums[group]);
        return totals;
    }
}
