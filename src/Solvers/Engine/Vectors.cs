using System.Numerics;
using System.Runtime.CompilerServices;

namespace MarkovianRobots;

/// <summary>The few vector operations that the solvers spend their time in.</summary>
internal static unsafe class Vectors
{
    /// <summary>target += factor·source.</summary>
    public static void AddScaled(Span<double> target, double factor, ReadOnlySpan<double> source)
    {
        fixed (
            double* to = target,
                from = source
        )
            AddScaled(to, factor, from, Math.Min(target.Length, source.Length));
    }

    [MethodImpl(Lanes.Inline | Lanes.Hot)]
    public static void AddScaled(double* target, double factor, double* source, int count)
    {
        nint i = 0;
        for (; i <= count - Vector<double>.Count; i += Vector<double>.Count)
            (Vector.Load(target + i) + factor * Vector.Load(source + i)).Store(target + i);
        for (; i < count; i++)
            target[i] += factor * source[i];
    }

    /// <summary>target += factor·weights·source.</summary>
    [MethodImpl(Lanes.Inline)]
    public static void AddProduct(double* target, double factor, double* weights, double* source, int count)
    {
        nint i = 0;
        for (; i <= count - Vector<double>.Count; i += Vector<double>.Count)
            (Vector.Load(target + i) + factor * Vector.Load(weights + i) * Vector.Load(source + i)).Store(target + i);
        for (; i < count; i++)
            target[i] += factor * weights[i] * source[i];
    }

    /// <summary>target += factor·(ahead − behind).</summary>
    [MethodImpl(Lanes.Inline)]
    public static void AddDifference(double* target, double factor, double* ahead, double* behind, int count)
    {
        nint i = 0;
        for (; i <= count - Vector<double>.Count; i += Vector<double>.Count)
            (Vector.Load(target + i) + factor * (Vector.Load(ahead + i) - Vector.Load(behind + i))).Store(target + i);
        for (; i < count; i++)
            target[i] += factor * (ahead[i] - behind[i]);
    }

    /// <summary>target += factor·weights·(ahead − behind).</summary>
    [MethodImpl(Lanes.Inline)]
    public static void AddDifference(
        double* target,
        double factor,
        double* weights,
        double* ahead,
        double* behind,
        int count
    )
    {
        nint i = 0;
        for (; i <= count - Vector<double>.Count; i += Vector<double>.Count)
            (
                Vector.Load(target + i)
                + factor * Vector.Load(weights + i) * (Vector.Load(ahead + i) - Vector.Load(behind + i))
            ).Store(target + i);
        for (; i < count; i++)
            target[i] += factor * weights[i] * (ahead[i] - behind[i]);
    }

    [MethodImpl(Lanes.Hot)]
    public static void Scale(Span<double> target, double factor, ReadOnlySpan<double> source)
    {
        int i = 0;
        for (; i <= target.Length - Vector<double>.Count; i += Vector<double>.Count)
            (factor * new Vector<double>(source[i..])).CopyTo(target[i..]);
        for (; i < target.Length; i++)
            target[i] = factor * source[i];
    }

    [MethodImpl(Lanes.Hot)]
    public static double Dot(ReadOnlySpan<double> a, ReadOnlySpan<double> b)
    {
        fixed (
            double* left = a,
                right = b
        )
        {
            Vector<double> even = default,
                odd = default;
            nint i = 0,
                width = Vector<double>.Count;
            for (; i <= a.Length - 2 * width; i += 2 * width)
            {
                even += Vector.Load(left + i) * Vector.Load(right + i);
                odd += Vector.Load(left + i + width) * Vector.Load(right + i + width);
            }
            double sum = Vector.Sum(even + odd);
            for (; i < a.Length; i++)
                sum += left[i] * right[i];
            return sum;
        }
    }
}
