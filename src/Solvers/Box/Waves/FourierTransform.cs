using System.Numerics;
using System.Runtime.CompilerServices;

namespace MarkovianRobots;

/// <summary>
/// The transform of <see cref="EvenWaves"/>: y_k = after_k·Σ_j before_j·x_j·exp(2πi·jk/M). On a ring of N cells,
/// M = N. Between walls, M = 2N, with zeros for the second half, and only the real part is kept.
/// </summary>
/// <remarks>A pair of vectors in the buffer is the real and the imaginary parts.</remarks>
internal sealed unsafe class FourierTransform : AxisTransform
{
    private readonly Phases[] phases;
    private readonly bool isComplex;
    private readonly Fourier fourier;

    /// <summary>
    /// The sum towards complex waves has the other sign in its exponent, so it conjugates on the way in and out.
    /// </summary>
    private readonly double imaginarySign;

    public FourierTransform(BoxGrid grid, int gridAxis, Phases[] phases, bool isComplex, TransformDirection direction)
        : base(grid, gridAxis)
    {
        this.phases = phases;
        this.isComplex = isComplex;
        fourier = new(isComplex ? Cells : 2 * Cells);
        imaginarySign = isComplex && direction == TransformDirection.ToWaves ? -1 : 1;
    }

    /// <summary>The terms of the sum, and as much again for its passes to write to.</summary>
    protected override int BufferPairs => 2 * fourier.Length;

    protected override void TransformLines(
        Span<double> real,
        Span<double> imaginary,
        int fromLine,
        int toLine,
        Span<double> buffer
    )
    {
        if (Lanes.HasWide)
            TransformLines<WideLanes>(real, imaginary, fromLine, toLine, buffer);
        else
            TransformLines<PortableLanes>(real, imaginary, fromLine, toLine, buffer);
    }

    [MethodImpl(Lanes.Hot)]
    private void TransformLines<T>(
        Span<double> real,
        Span<double> imaginary,
        int fromLine,
        int toLine,
        Span<double> buffer
    )
        where T : struct, ILanes<T>
    {
        Span<int> lineStarts = stackalloc int[T.Count];
        int sumLength = 2 * T.Count * fourier.Length;
        Span<double> terms = buffer[..sumLength];
        Span<double> spare = buffer.Slice(sumLength, sumLength);
        for (int line = fromLine; line < toLine; line += T.Count)
        {
            FindBatch(line, toLine, lineStarts);
            Gather<T>(real, lineStarts, terms);
            if (isComplex)
                Gather<T>(imaginary, lineStarts, terms[T.Count..]);

            PrepareTerms<T>(terms);
            Span<double> sums = fourier.Run<T>(terms, spare);
            FinishSums<T>(sums);

            Scatter<T>(real, lineStarts, sums);
            if (isComplex)
                Scatter<T>(imaginary, lineStarts, sums[T.Count..]);
        }
    }

    /// <summary>Multiplies by the phases before the sum, and fills the rest of the terms with zeros.</summary>
    [MethodImpl(Lanes.Inline)]
    private void PrepareTerms<T>(Span<double> terms)
        where T : struct, ILanes<T>
    {
        int width = T.Count;
        Phases[] phases = this.phases;
        double sign = imaginarySign;
        Kernel.AssertWithin(0, 2 * width * phases.Length, terms.Length);
        fixed (double* start = terms)
        {
            for (int j = 0; j < phases.Length; j++)
            {
                double* pair = start + 2 * width * j;
                Complex phase = phases[j].Before;
                T real = T.Load(pair);
                T imaginary = isComplex ? T.Load(pair + width) * sign : 0;
                T.Store(pair, real * phase.Real - imaginary * phase.Imaginary);
                T.Store(pair + width, real * phase.Imaginary + imaginary * phase.Real);
            }
            for (int i = 2 * width * phases.Length; i < terms.Length; i += width)
                T.Store(start + i, 0);
        }
    }

    /// <summary>Multiplies by the phases after the sum.</summary>
    [MethodImpl(Lanes.Inline)]
    private void FinishSums<T>(Span<double> sums)
        where T : struct, ILanes<T>
    {
        int width = T.Count;
        Phases[] phases = this.phases;
        double sign = imaginarySign;
        Kernel.AssertWithin(0, 2 * width * phases.Length, sums.Length);
        fixed (double* start = sums)
        {
            for (int k = 0; k < phases.Length; k++)
            {
                double* pair = start + 2 * width * k;
                Complex phase = phases[k].After;
                T real = T.Load(pair);
                T imaginary = T.Load(pair + width);
                T.Store(pair, real * phase.Real - imaginary * phase.Imaginary);
                if (isComplex)
                    T.Store(pair + width, (real * phase.Imaginary + imaginary * phase.Real) * sign);
            }
        }
    }

    /// <summary>The factors of one position: for the term there, and for the sum that takes its place.</summary>
    public readonly record struct Phases(Complex Before, Complex After);
}
