using System.Numerics;
using System.Runtime.CompilerServices;

namespace MarkovianRobots;

/// <summary>
/// The few vector operations that the solvers spend their time in. Each runs over whole SIMD vectors, and then over
/// the entries that are left. Those on <see cref="RawSpan{T}"/> are inlined into kernels, and need equal lengths.
/// </summary>
internal static class Vectors
{
    /// <summary>The least length of whole SIMD vectors that holds so many entries.</summary>
    public static int Padded(int count) =>
        (count + Vector<double>.Count - 1) / Vector<double>.Count * Vector<double>.Count;

    /// <summary>target += factor·source, over the shorter of the two.</summary>
    [MethodImpl(Lanes.Hot)]
    public static void AddScaled(Span<double> target, double factor, ReadOnlySpan<double> source)
    {
        int count = Math.Min(target.Length, source.Length);
        AddScaled(new RawSpan<double>(target).Slice(0, count), factor, new RawSpan<double>(source).Slice(0, count));
    }

    /// <summary>target += factor·source.</summary>
    [MethodImpl(Lanes.Inline | Lanes.Hot)]
    public static void AddScaled(RawSpan<double> target, double factor, RawSpan<double> source)
    {
        int count = target.Length;
        Kernel.Assert(source.Length == count);
        nint i = 0;
        for (; i <= count - Vector<double>.Count; i += Vector<double>.Count)
            target.Store(i, target.Load(i) + factor * source.Load(i));
        for (; i < count; i++)
            target[i] += factor * source[i];
    }

    /// <summary>target += factor·weights·source.</summary>
    [MethodImpl(Lanes.Inline)]
    public static void AddProduct(
        RawSpan<double> target,
        double factor,
        RawSpan<double> weights,
        RawSpan<double> source
    )
    {
        int count = target.Length;
        Kernel.Assert(weights.Length == count && source.Length == count);
        nint i = 0;
        for (; i <= count - Vector<double>.Count; i += Vector<double>.Count)
            target.Store(i, target.Load(i) + factor * weights.Load(i) * source.Load(i));
        for (; i < count; i++)
            target[i] += factor * weights[i] * source[i];
    }

    /// <summary>target += factor·(ahead − behind).</summary>
    [MethodImpl(Lanes.Inline)]
    public static void AddDifference(
        RawSpan<double> target,
        double factor,
        RawSpan<double> ahead,
        RawSpan<double> behind
    )
    {
        int count = target.Length;
        Kernel.Assert(ahead.Length == count && behind.Length == count);
        nint i = 0;
        for (; i <= count - Vector<double>.Count; i += Vector<double>.Count)
            target.Store(i, target.Load(i) + factor * (ahead.Load(i) - behind.Load(i)));
        for (; i < count; i++)
            target[i] += factor * (ahead[i] - behind[i]);
    }

    /// <summary>target += factor·weights·(ahead − behind).</summary>
    [MethodImpl(Lanes.Inline)]
    public static void AddDifference(
        RawSpan<double> target,
        double factor,
        RawSpan<double> weights,
        RawSpan<double> ahead,
        RawSpan<double> behind
    )
    {
        int count = target.Length;
        Kernel.Assert(weights.Length == count && ahead.Length == count && behind.Length == count);
        nint i = 0;
        for (; i <= count - Vector<double>.Count; i += Vector<double>.Count)
            target.Store(i, target.Load(i) + factor * weights.Load(i) * (ahead.Load(i) - behind.Load(i)));
        for (; i < count; i++)
            target[i] += factor * weights[i] * (ahead[i] - behind[i]);
    }

    /// <summary>target = factor·source, over the length of the target. The two may be the same.</summary>
    [MethodImpl(Lanes.Hot)]
    public static void Scale(Span<double> target, double factor, ReadOnlySpan<double> source)
    {
        int i = 0;
        for (; i <= target.Length - Vector<double>.Count; i += Vector<double>.Count)
            (factor * new Vector<double>(source[i..])).CopyTo(target[i..]);
        for (; i < target.Length; i++)
            target[i] = factor * source[i];
    }

    /// <summary>target ·= weights, over the length of the target.</summary>
    [MethodImpl(Lanes.Hot)]
    public static void Multiply(Span<double> target, ReadOnlySpan<double> weights)
    {
        int i = 0;
        for (; i <= target.Length - Vector<double>.Count; i += Vector<double>.Count)
            (new Vector<double>(target[i..]) * new Vector<double>(weights[i..])).CopyTo(target[i..]);
        for (; i < target.Length; i++)
            target[i] *= weights[i];
    }

    /// <summary>Σ a·b, over the length of <paramref name="a"/>.</summary>
    [MethodImpl(Lanes.Hot)]
    public static double Dot(ReadOnlySpan<double> a, ReadOnlySpan<double> b)
    {
        int count = a.Length;
        var left = new RawSpan<double>(a);
        var right = new RawSpan<double>(b).Slice(0, count);

        // Two running sums, so that an addition need not wait for the one before.
        var evenSum = Vector<double>.Zero;
        var oddSum = Vector<double>.Zero;
        nint width = Vector<double>.Count;
        nint i = 0;
        for (; i <= count - 2 * width; i += 2 * width)
        {
            evenSum += left.Load(i) * right.Load(i);
            oddSum += left.Load(i + width) * right.Load(i + width);
        }
        double sum = Vector.Sum(evenSum + oddSum);
        for (; i < count; i++)
            sum += left[i] * right[i];
        return sum;
    }
}
