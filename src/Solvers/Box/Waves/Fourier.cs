using System.Runtime.CompilerServices;

namespace MarkovianRobots;

/// <summary>
/// The sums Σ_j x_j·exp(2πi·jk/N) of many lines at once, one line to a lane, by Stockham's mixed-radix passes (Van
/// Loan, Computational Frameworks for the Fast Fourier Transform). A buffer holds, for each j, a vector of real parts
/// and then one of imaginary parts.
/// </summary>
/// <remarks>
/// There is a pass for each factor r of N, its radix, from one buffer to the other. Let "done" be the product of the
/// earlier radices, and "groups" be N/(done·r). With ω = exp(2πi/N), for each group p and each q below "done",
/// <code>
/// target[(p·r + k)·done + q] = ω^(k·p·done) · Σ_j source[(j·groups + p)·done + q]·exp(2πi·jk/r)
/// </code>
/// In the passes, a, b, c and d are the inputs j = 0, 1, 2 and 3, and "twiddle" is the power of ω.
/// </remarks>
internal sealed unsafe class Fourier
{
    /// <summary>The powers of ω, each as a cosine and a sine.</summary>
    private readonly double[] powers;

    private readonly int[] radices;

    public Fourier(int length)
    {
        Length = length;
        radices = RadicesOf(length);
        powers = new double[2 * length];
        for (int power = 0; power < length; power++)
        {
            double halfTurns = 2.0 * power / length;
            powers[2 * power] = double.CosPi(halfTurns);
            powers[2 * power + 1] = double.SinPi(halfTurns);
        }
    }

    /// <summary>N.</summary>
    public int Length { get; }

    /// <summary>Transforms <paramref name="data"/>. Returns whichever of the two buffers holds the result.</summary>
    [MethodImpl(Lanes.Hot)]
    public Span<double> Run<T>(Span<double> data, Span<double> spare)
        where T : struct, ILanes<T>
    {
        Kernel.Assert(data.Length == 2 * T.Count * Length && spare.Length == data.Length);
        fixed (double* omega = powers)
        fixed (double* first = data)
        fixed (double* second = spare)
        {
            double* source = first;
            double* target = second;
            int done = 1;
            foreach (int radix in radices)
            {
                int groups = Length / done / radix;
                if (radix == 4)
                    PassOfFour<T>(source, target, omega, done, groups);
                else if (radix == 2)
                    PassOfTwo<T>(source, target, omega, done, groups);
                else if (radix == 3)
                    PassOfThree<T>(source, target, omega, done, groups);
                else
                    PassOfAny<T>(source, target, omega, done, groups, radix);

                double* written = target;
                target = source;
                source = written;
                done *= radix;
            }
            return source == first ? data : spare;
        }
    }

    /// <summary>The factors of a length: fours first, as the cheapest, then a two, then the odd primes.</summary>
    private static int[] RadicesOf(int length)
    {
        List<int> radices = [];
        int rest = length;
        void TakeOut(int radix)
        {
            for (; rest % radix == 0; rest /= radix)
                radices.Add(radix);
        }

        TakeOut(4);
        TakeOut(2);
        for (int odd = 3; rest > 1; odd += 2)
            TakeOut(odd);
        return [.. radices];
    }

    /// <summary>Stores (real + i·imaginary)·twiddle.</summary>
    [MethodImpl(Lanes.Inline)]
    private static void StoreTwiddled<T>(double* target, T real, T imaginary, double* twiddle)
        where T : struct, ILanes<T>
    {
        T.Store(target, real * twiddle[0] - imaginary * twiddle[1]);
        T.Store(target + T.Count, T.MultiplyAdd(real, twiddle[1], imaginary * twiddle[0]));
    }

    [MethodImpl(Lanes.Hot)]
    private static void PassOfFour<T>(double* source, double* target, double* omega, int done, int groups)
        where T : struct, ILanes<T>
    {
        nint width = T.Count;
        nint inputStep = 2 * width * done * groups;
        nint outputStep = 2 * width * done;
        for (nint group = 0; group < groups; group++, target += 3 * outputStep)
        {
            nint twiddleStep = 2 * group * done;
            for (double* end = source + outputStep; source < end; source += 2 * width, target += 2 * width)
            {
                T aReal = T.Load(source);
                T aImaginary = T.Load(source + width);
                T cReal = T.Load(source + 2 * inputStep);
                T cImaginary = T.Load(source + 2 * inputStep + width);
                T bReal = T.Load(source + inputStep);
                T bImaginary = T.Load(source + inputStep + width);
                T dReal = T.Load(source + 3 * inputStep);
                T dImaginary = T.Load(source + 3 * inputStep + width);

                T acSumReal = aReal + cReal;
                T acSumImaginary = aImaginary + cImaginary;
                T acGapReal = aReal - cReal;
                T acGapImaginary = aImaginary - cImaginary;
                T bdSumReal = bReal + dReal;
                T bdSumImaginary = bImaginary + dImaginary;
                T bdGapReal = bReal - dReal;
                T bdGapImaginary = bImaginary - dImaginary;

                // The outputs are (a + c) ± (b + d) for k = 0 and 2, and (a − c) ± i·(b − d) for k = 1 and 3.
                T.Store(target, acSumReal + bdSumReal);
                T.Store(target + width, acSumImaginary + bdSumImaginary);
                StoreTwiddled(
                    target + outputStep,
                    acGapReal - bdGapImaginary,
                    acGapImaginary + bdGapReal,
                    omega + twiddleStep
                );
                StoreTwiddled(
                    target + 2 * outputStep,
                    acSumReal - bdSumReal,
                    acSumImaginary - bdSumImaginary,
                    omega + 2 * twiddleStep
                );
                StoreTwiddled(
                    target + 3 * outputStep,
                    acGapReal + bdGapImaginary,
                    acGapImaginary - bdGapReal,
                    omega + 3 * twiddleStep
                );
            }
        }
    }

    [MethodImpl(Lanes.Hot)]
    private static void PassOfThree<T>(double* source, double* target, double* omega, int done, int groups)
        where T : struct, ILanes<T>
    {
        // exp(2πi/3).
        const double Cosine = -0.5;
        const double Sine = 0.8660254037844386;
        nint width = T.Count;
        nint inputStep = 2 * width * done * groups;
        nint outputStep = 2 * width * done;
        for (nint group = 0; group < groups; group++, target += 2 * outputStep)
        {
            nint twiddleStep = 2 * group * done;
            for (double* end = source + outputStep; source < end; source += 2 * width, target += 2 * width)
            {
                T bReal = T.Load(source + inputStep);
                T bImaginary = T.Load(source + inputStep + width);
                T cReal = T.Load(source + 2 * inputStep);
                T cImaginary = T.Load(source + 2 * inputStep + width);

                // The outputs for k = 1 and 2 are mean ± i·gap.
                T meanReal = T.MultiplyAdd(bReal + cReal, Cosine, T.Load(source));
                T meanImaginary = T.MultiplyAdd(bImaginary + cImaginary, Cosine, T.Load(source + width));
                T gapReal = (bReal - cReal) * Sine;
                T gapImaginary = (bImaginary - cImaginary) * Sine;

                T.Store(target, T.Load(source) + (bReal + cReal));
                T.Store(target + width, T.Load(source + width) + (bImaginary + cImaginary));
                StoreTwiddled(
                    target + outputStep,
                    meanReal - gapImaginary,
                    meanImaginary + gapReal,
                    omega + twiddleStep
                );
                StoreTwiddled(
                    target + 2 * outputStep,
                    meanReal + gapImaginary,
                    meanImaginary - gapReal,
                    omega + 2 * twiddleStep
                );
            }
        }
    }

    [MethodImpl(Lanes.Hot)]
    private static void PassOfTwo<T>(double* source, double* target, double* omega, int done, int groups)
        where T : struct, ILanes<T>
    {
        nint width = T.Count;
        nint inputStep = 2 * width * done * groups;
        nint outputStep = 2 * width * done;
        for (nint group = 0; group < groups; group++, target += outputStep)
        {
            double* twiddle = omega + 2 * group * done;
            for (double* end = source + outputStep; source < end; source += 2 * width, target += 2 * width)
            {
                T aReal = T.Load(source);
                T aImaginary = T.Load(source + width);
                T bReal = T.Load(source + inputStep);
                T bImaginary = T.Load(source + inputStep + width);
                T.Store(target, aReal + bReal);
                T.Store(target + width, aImaginary + bImaginary);
                StoreTwiddled(target + outputStep, aReal - bReal, aImaginary - bImaginary, twiddle);
            }
        }
    }

    /// <summary>The plain sum, for the radices that have no pass of their own.</summary>
    [MethodImpl(Lanes.Hot)]
    private static void PassOfAny<T>(double* source, double* target, double* omega, int done, int groups, int radix)
        where T : struct, ILanes<T>
    {
        nint width = T.Count;
        nint inputStep = 2 * width * done * groups;
        nint outputStep = 2 * width * done;
        for (nint group = 0; group < groups; group++, target += (radix - 1) * outputStep)
        {
            for (double* end = source + outputStep; source < end; source += 2 * width, target += 2 * width)
            {
                for (int k = 0; k < radix; k++)
                {
                    T sumReal = T.Load(source);
                    T sumImaginary = T.Load(source + width);

                    // j·k modulo the radix.
                    int power = k;
                    for (int j = 1; j < radix; j++)
                    {
                        double* root = omega + 2 * power * done * groups;
                        T real = T.Load(source + j * inputStep);
                        T imaginary = T.Load(source + j * inputStep + width);
                        sumReal += real * root[0] - imaginary * root[1];
                        sumImaginary += T.MultiplyAdd(real, root[1], imaginary * root[0]);
                        power += power + k >= radix ? k - radix : k;
                    }
                    StoreTwiddled(target + k * outputStep, sumReal, sumImaginary, omega + 2 * k * group * done);
                }
            }
        }
    }
}
