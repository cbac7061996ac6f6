using System.Runtime.CompilerServices;

namespace MarkovianRobots;

/// <summary>A multiple of the values that lie some way from a place in a <see cref="BlockMemory"/>.</summary>
internal readonly record struct BlockTerm(int Offset, double Factor);

/// <summary>The same, with a weight for each value. Those lie in the same memory.</summary>
internal readonly record struct WeightedTerm(int Offset, double Factor, int Weights);

/// <summary>
/// All the values that explicit steps touch, in one array that is aligned for vectors, and the two kernels that they
/// spend their time in. Counts are multiples of <see cref="Lanes.Widest"/>.
/// </summary>
internal sealed unsafe class BlockMemory
{
    /// <summary>Terms with a weight of zero may reach this far beyond any block.</summary>
    public const int Margin = 32;

    /// <summary>Four sums at a time hide the latency of each, and share the reading of a term.</summary>
    private const int Unrolled = 4;

    private readonly List<Action> fillings = [];
    private double[] values = [];
    private int aligned;
    private int length = Margin;

    /// <summary>Sets aside so many zeros, and gives their place. It must come before <see cref="Allocate"/>.</summary>
    public int Reserve(int count)
    {
        int place = length;
        length += Lanes.Padded(count);
        return place;
    }

    /// <summary>The same for given values.</summary>
    public int Keep(double[] given)
    {
        int place = Reserve(given.Length);
        fillings.Add(() => given.CopyTo(At(place, given.Length)));
        return place;
    }

    public void Allocate()
    {
        length += Margin;
        values = GC.AllocateArray<double>(length + Lanes.Widest, pinned: true);
        nuint address = (nuint)Unsafe.AsPointer(ref values[0]) / sizeof(double);
        aligned = Lanes.Widest - (int)(address % Lanes.Widest);
        fillings.ForEach(fill => fill());
    }

    public ref double this[int place] => ref values[aligned + place];

    public Span<double> At(int place, int count) => values.AsSpan(aligned + place, count);

    /// <summary>
    /// target = addend + Σ terms, whose offsets count from the source. The target may be any of them.
    /// </summary>
    [MethodImpl(Lanes.Inline)]
    public void Sum(int target, BlockTerm addend, int source, BlockTerm[] terms, int count)
    {
        if (Lanes.HasWide)
            Sum<WideLanes>(target, addend, source, terms, count);
        else
            Sum<PortableLanes>(target, addend, source, terms, count);
    }

    /// <summary>target += Σ terms, whose offsets count from the source.</summary>
    [MethodImpl(Lanes.Inline)]
    public void Add(int target, int source, WeightedTerm[] terms, int count)
    {
        if (Lanes.HasWide)
            Add<WideLanes>(target, source, terms, count);
        else
            Add<PortableLanes>(target, source, terms, count);
    }

    [MethodImpl(Lanes.Inline)]
    private Row Whole() => new((double*)Unsafe.AsPointer(ref values[aligned]), length);

    [MethodImpl(Lanes.Hot)]
    private void Sum<T>(nint target, BlockTerm addend, nint source, BlockTerm[] terms, nint count)
        where T : struct, ILanes<T>
    {
        Row all = Whole();
        nint width = T.Count;
        T scale = addend.Factor;
        nint i = 0;
        for (; i + Unrolled * width <= count; i += Unrolled * width)
        {
            nint from = addend.Offset + i;
            T first = scale * all.Load<T>(from);
            T second = scale * all.Load<T>(from + width);
            T third = scale * all.Load<T>(from + 2 * width);
            T fourth = scale * all.Load<T>(from + 3 * width);
            foreach (ref readonly var term in terms.AsSpan())
            {
                T factor = term.Factor;
                from = source + term.Offset + i;
                first = T.MultiplyAdd(factor, all.Load<T>(from), first);
                second = T.MultiplyAdd(factor, all.Load<T>(from + width), second);
                third = T.MultiplyAdd(factor, all.Load<T>(from + 2 * width), third);
                fourth = T.MultiplyAdd(factor, all.Load<T>(from + 3 * width), fourth);
            }
            all.Store(target + i, first);
            all.Store(target + i + width, second);
            all.Store(target + i + 2 * width, third);
            all.Store(target + i + 3 * width, fourth);
        }
        for (; i < count; i += width)
        {
            T sum = scale * all.Load<T>(addend.Offset + i);
            foreach (ref readonly var term in terms.AsSpan())
                sum = T.MultiplyAdd(term.Factor, all.Load<T>(source + term.Offset + i), sum);
            all.Store(target + i, sum);
        }
    }

    [MethodImpl(Lanes.Hot)]
    private void Add<T>(nint target, nint source, WeightedTerm[] terms, nint count)
        where T : struct, ILanes<T>
    {
        Row all = Whole();
        nint width = T.Count;
        nint i = 0;
        for (; i + Unrolled * width <= count; i += Unrolled * width)
        {
            T first = all.Load<T>(target + i);
            T second = all.Load<T>(target + i + width);
            T third = all.Load<T>(target + i + 2 * width);
            T fourth = all.Load<T>(target + i + 3 * width);
            foreach (ref readonly var term in terms.AsSpan())
            {
                T factor = term.Factor;
                nint from = source + term.Offset + i;
                nint weight = term.Weights + i;
                first = T.MultiplyAdd(factor * all.Load<T>(weight), all.Load<T>(from), first);
                second = T.MultiplyAdd(factor * all.Load<T>(weight + width), all.Load<T>(from + width), second);
                third = T.MultiplyAdd(factor * all.Load<T>(weight + 2 * width), all.Load<T>(from + 2 * width), third);
                fourth = T.MultiplyAdd(factor * all.Load<T>(weight + 3 * width), all.Load<T>(from + 3 * width), fourth);
            }
            all.Store(target + i, first);
            all.Store(target + i + width, second);
            all.Store(target + i + 2 * width, third);
            all.Store(target + i + 3 * width, fourth);
        }
        for (; i < count; i += width)
        {
            T sum = all.Load<T>(target + i);
            foreach (ref readonly var term in terms.AsSpan())
                sum = T.MultiplyAdd(
                    term.Factor * all.Load<T>(term.Weights + i),
                    all.Load<T>(source + term.Offset + i),
                    sum
                );
            all.Store(target + i, sum);
        }
    }
}
