using System.Runtime.CompilerServices;

namespace MarkovianRobots;

/// <summary>
/// The sums Σ_j x_j·exp(2πi·jk/N) of many lines at once, one line to a lane, by Stockham's mixed-radix passes.
/// A buffer holds, for each j, a vector of real parts and then one of imaginary parts.
/// </summary>
internal sealed unsafe class Fourier
{
    private readonly double[] roots;
    private readonly List<int> radices = [];

    public Fourier(int length)
    {
        Length = length;
        roots =
        [
            .. Enumerable
                .Range(0, 2 * length)
                .Select(i => i % 2 == 0 ? double.CosPi(2.0 * (i / 2) / length) : double.SinPi(2.0 * (i / 2) / length)),
        ];
        for (
            int rest = length, radix = 4;
            rest > 1;
            radix =
                    radix == 4 ? 2
                    : radix == 2 ? 3
                    : radix + 2
        )
        {
            for (; rest % radix == 0; rest /= radix)
                radices.Add(radix);
        }
    }

    public int Length { get; }

    /// <summary>Transforms <paramref name="data"/>, and returns whichever of the two buffers holds the result.</summary>
    [MethodImpl(Lanes.Hot)]
    public double* Run<T>(double* data, double* spare)
        where T : struct, ILanes<T>
    {
        fixed (double* root = roots)
        {
            int done = 1;
            foreach (int radix in radices)
            {
                if (radix == 4)
                    Four<T>(data, spare, root, done, Length / done / 4);
                else if (radix == 2)
                    Two<T>(data, spare, root, done, Length / done / 2);
                else if (radix == 3)
                    Three<T>(data, spare, root, done, Length / done / 3);
                else
                    Any<T>(data, spare, root, done, Length / done / radix, radix);
                double* swapped = data;
                data = spare;
                spare = swapped;
                done *= radix;
            }
        }
        return data;
    }

    [MethodImpl(Lanes.Inline)]
    private static void Put<T>(double* target, T real, T imaginary, double* root)
        where T : struct, ILanes<T>
    {
        T.Store(target, real * root[0] - imaginary * root[1]);
        T.Store(target + T.Count, T.MultiplyAdd(real, root[1], imaginary * root[0]));
    }

    [MethodImpl(Lanes.Hot)]
    private static void Four<T>(double* source, double* target, double* roots, int done, int left)
        where T : struct, ILanes<T>
    {
        nint w = T.Count,
            apart = 2 * w * done * left,
            next = 2 * w * done;
        for (nint p = 0; p < left; p++, target += 3 * next)
        {
            double* root = roots + 2 * p * done;
            for (double* end = source + next; source < end; source += 2 * w, target += 2 * w)
            {
                T ar = T.Load(source),
                    ai = T.Load(source + w),
                    cr = T.Load(source + 2 * apart),
                    ci = T.Load(source + 2 * apart + w);
                T br = T.Load(source + apart),
                    bi = T.Load(source + apart + w),
                    dr = T.Load(source + 3 * apart),
                    di = T.Load(source + 3 * apart + w);
                T sr = ar + cr,
                    si = ai + ci,
                    mr = ar - cr,
                    mi = ai - ci,
                    tr = br + dr,
                    ti = bi + di,
                    nr = br - dr,
                    ni = bi - di;
                T.Store(target, sr + tr);
                T.Store(target + w, si + ti);
                Put(target + next, mr - ni, mi + nr, root);
                Put(target + 2 * next, sr - tr, si - ti, root + 2 * p * done);
                Put(target + 3 * next, mr + ni, mi - nr, root + 4 * p * done);
            }
        }
    }

    [MethodImpl(Lanes.Hot)]
    private static void Three<T>(double* source, double* target, double* roots, int done, int left)
        where T : struct, ILanes<T>
    {
        const double Sine = 0.8660254037844386;
        nint w = T.Count,
            apart = 2 * w * done * left,
            next = 2 * w * done;
        for (nint p = 0; p < left; p++, target += 2 * next)
        {
            for (double* end = source + next; source < end; source += 2 * w, target += 2 * w)
            {
                T br = T.Load(source + apart),
                    bi = T.Load(source + apart + w),
                    cr = T.Load(source + 2 * apart),
                    ci = T.Load(source + 2 * apart + w);
                T mr = T.MultiplyAdd(br + cr, -0.5, T.Load(source)),
                    mi = T.MultiplyAdd(bi + ci, -0.5, T.Load(source + w)),
                    nr = (br - cr) * Sine,
                    ni = (bi - ci) * Sine;
                T.Store(target, T.Load(source) + (br + cr));
                T.Store(target + w, T.Load(source + w) + (bi + ci));
                Put(target + next, mr - ni, mi + nr, roots + 2 * p * done);
                Put(target + 2 * next, mr + ni, mi - nr, roots + 4 * p * done);
            }
        }
    }

    [MethodImpl(Lanes.Hot)]
    private static void Two<T>(double* source, double* target, double* roots, int done, int left)
        where T : struct, ILanes<T>
    {
        nint w = T.Count,
            apart = 2 * w * done * left,
            next = 2 * w * done;
        for (nint p = 0; p < left; p++, target += next)
        {
            for (double* end = source + next; source < end; source += 2 * w, target += 2 * w)
            {
                T.Store(target, T.Load(source) + T.Load(source + apart));
                T.Store(target + w, T.Load(source + w) + T.Load(source + apart + w));
                Put(
                    target + next,
                    T.Load(source) - T.Load(source + apart),
                    T.Load(source + w) - T.Load(source + apart + w),
                    roots + 2 * p * done
                );
            }
        }
    }

    [MethodImpl(Lanes.Hot)]
    private static void Any<T>(double* source, double* target, double* roots, int done, int left, int radix)
        where T : struct, ILanes<T>
    {
        nint w = T.Count,
            apart = 2 * w * done * left,
            next = 2 * w * done;
        for (nint p = 0; p < left; p++, target += (radix - 1) * next)
        {
            for (double* end = source + next; source < end; source += 2 * w, target += 2 * w)
            {
                for (int k = 0; k < radix; k++)
                {
                    T real = T.Load(source),
                        imaginary = T.Load(source + w);
                    for (int j = 1, turn = k; j < radix; j++, turn += turn + k >= radix ? k - radix : k)
                    {
                        double* root = roots + 2 * turn * done * left;
                        T xr = T.Load(source + j * apart),
                            xi = T.Load(source + j * apart + w);
                        (real, imaginary) = (
                            real + (xr * root[0] - xi * root[1]),
                            imaginary + T.MultiplyAdd(xr, root[1], xi * root[0])
                        );
                    }
                    Put(target + k * next, real, imaginary, roots + 2 * k * p * done);
                }
            }
        }
    }
}
