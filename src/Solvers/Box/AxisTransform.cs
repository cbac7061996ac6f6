using System.Numerics;
using System.Runtime.CompilerServices;

namespace MarkovianRobots;

/// <summary>
/// The change, along one slot, to or from the waves that fit its walls: cosines for what is even at a wall, sines for what is odd,
/// complex waves on a periodic axis. On an even mesh each is one Fourier sum between two sets of phases; on a graded one, a matrix.
/// </summary>
internal sealed unsafe class AxisTransform
{
    private readonly BoxGrid grid;
    private readonly int slot,
        cells;
    private readonly bool periodic,
        inverse;
    private readonly Fourier fourier;
    private readonly double[]? matrix;
    private readonly Complex[] before,
        after;

    public AxisTransform(BoxGrid grid, int slot, bool onFaces, bool inverse, GradedWaves? graded)
    {
        matrix = graded?.Matrix(onFaces, inverse);
        (this.grid, this.slot, this.inverse, cells, periodic) = (
            grid,
            slot,
            inverse,
            grid.Shape[slot],
            grid.IsComplex(slot)
        );
        fourier = new(periodic ? cells : 2 * cells);
        (before, after) = (new Complex[cells], new Complex[cells]);
        double shift = onFaces ? 0 : 0.5,
            first = FirstWave(grid, slot);
        static Complex Turn(double halves) => new(double.CosPi(halves), double.SinPi(halves));
        for (int j = 0; j < cells; j++)
        {
            if (periodic)
            {
                // The factor i on faces makes the equations between the waves real, as they are for sines and cosines.
                var phase = Turn(
                    -Wave(grid, slot, j) * grid.Meshes[slot].Widths[0] * shift / Math.PI + (onFaces ? 0.5 : 0)
                );
                (before[j], after[j]) = inverse
                    ? (Complex.Conjugate(phase) / cells, Complex.One)
                    : (Complex.One, Complex.Conjugate(phase));
                continue;
            }
            // cos or sin of π(j + first)(i + shift)/N.
            Complex ofCell = Turn(first * j / cells),
                ofWave = Turn((j + first) * shift / cells - (onFaces || grid.Absorbs(slot, 0) ? 0.5 : 0));
            (before[j], after[j]) = !inverse
                ? (ofCell, ofWave)
                : (
                    Turn((j + first) * shift / cells) * ((j + first) % cells == 0 ? 1.0 : 2.0) / cells,
                    ofCell * Turn(onFaces || grid.Absorbs(slot, 0) ? -0.5 : 0)
                );
        }
    }

    /// <summary>The wave number of the j-th wave along a slot.</summary>
    public static double Wave(BoxGrid grid, int slot, int j) =>
        slot < grid.First
            ? 0
            : Math.PI
                / grid.Meshes[slot].Faces[^1]
                * (
                    !grid.IsPeriodic(slot)
                        ? j + FirstWave(grid, slot)
                        : 2 * (2 * j > grid.Shape[slot] ? j - grid.Shape[slot] : j)
                );

    /// <summary>Transforms one component in place. Only a periodic axis touches the imaginary parts.</summary>
    public void Run(double* real, double* imaginary, int threads)
    {
        int lines = grid.Cells / cells,
            parts = threads == 1 ? 1 : Math.Min(4 * threads, (lines + 63) / 64),
            each = Lanes.Padded((lines + parts - 1) / parts);
        Workers.For(parts, threads, part =>
        {
            using var scratch = new Scratch(4 * Lanes.Widest * fourier.Length);
            if (Lanes.HasWide)
                Lines<WideLanes>(real, imaginary, part * each, Math.Min(lines, (part + 1) * each), scratch.Start);
            else
                Lines<PortableLanes>(real, imaginary, part * each, Math.Min(lines, (part + 1) * each), scratch.Start);
        });
    }

    private static double FirstWave(BoxGrid grid, int slot) =>
        (grid.Absorbs(slot, 0) ? 0.5 : 0) + (grid.Absorbs(slot, 1) ? 0.5 : 0);

    [MethodImpl(Lanes.Hot)]
    private void Lines<T>(double* real, double* imaginary, int from, int to, double* data)
        where T : struct, ILanes<T>
    {
        int w = T.Count;
        int* starts = stackalloc int[Lanes.Widest];
        // The forward sum on a periodic axis has the other sign in its exponent: conjugate on the way in and out.
        double sign = periodic && !inverse ? -1 : 1;
        for (int line = from; line < to; line += w)
        {
            int count = Math.Min(w, to - line);
            for (int lane = 0; lane < w; lane++)
                starts[lane] = grid.LineStart(slot, line + Math.Min(lane, count - 1));
            Move<T>(real, starts, data, gather: true);
            if (matrix is not null)
            {
                Multiply<T>(data, data + w);
                Move<T>(real, starts, data + w, gather: false);
                continue;
            }
            if (periodic)
                Move<T>(imaginary, starts, data + w, gather: true);
            for (int j = 0; j < cells; j++)
            {
                T xr = T.Load(data + 2 * w * j),
                    xi = periodic ? T.Load(data + 2 * w * j + w) * sign : 0;
                T.Store(data + 2 * w * j, xr * before[j].Real - xi * before[j].Imaginary);
                T.Store(data + 2 * w * j + w, xr * before[j].Imaginary + xi * before[j].Real);
            }
            for (int i = 2 * w * cells; i < 2 * w * fourier.Length; i += w)
                T.Store(data + i, 0);
            double* result = fourier.Run<T>(data, data + 2 * w * fourier.Length);
            for (int j = 0; j < cells; j++)
            {
                T xr = T.Load(result + 2 * w * j),
                    xi = T.Load(result + 2 * w * j + w);
                T.Store(result + 2 * w * j, xr * after[j].Real - xi * after[j].Imaginary);
                if (periodic)
                    T.Store(result + 2 * w * j + w, (xr * after[j].Imaginary + xi * after[j].Real) * sign);
            }
            Move<T>(real, starts, result, gather: false);
            if (periodic)
                Move<T>(imaginary, starts, result + w, gather: false);
        }
    }

    // Four rows at a time, to keep the multipliers busy. The matrix and the buffer have room for the rows past the end.
    [MethodImpl(Lanes.Hot)]
    private void Multiply<T>(double* source, double* target)
        where T : struct, ILanes<T>
    {
        nint apart = 2 * T.Count,
            n = cells;
        fixed (double* entries = matrix)
        {
            for (double* row = entries; row < entries + n * n; row += 4 * n, target += 4 * apart)
            {
                T a = 0,
                    b = 0,
                    c = 0,
                    d = 0;
                for (nint j = 0; j < n; j++)
                {
                    T value = T.Load(source + j * apart);
                    (a, b, c, d) = (
                        T.MultiplyAdd(value, row[j], a),
                        T.MultiplyAdd(value, row[n + j], b),
                        T.MultiplyAdd(value, row[2 * n + j], c),
                        T.MultiplyAdd(value, row[3 * n + j], d)
                    );
                }
                T.Store(target, a);
                T.Store(target + apart, b);
                T.Store(target + 2 * apart, c);
                T.Store(target + 3 * apart, d);
            }
        }
    }

    // Copies lines between the grid and the lanes of every second vector of a buffer.
    [MethodImpl(Lanes.Hot)]
    private void Move<T>(double* values, int* starts, double* buffer, bool gather)
        where T : struct, ILanes<T>
    {
        nint w = T.Count,
            stride = grid.Strides[slot];
        if (starts[w - 1] - starts[0] == w - 1 && starts[w - 1] != starts[w - 2] && stride > 1)
        {
            values += starts[0];
            for (nint j = 0; j < cells && gather; j++)
                T.Store(buffer + 2 * w * j, T.Load(values + j * stride));
            for (nint j = 0; j < cells && !gather; j++)
                T.Store(values + j * stride, T.Load(buffer + 2 * w * j));
            return;
        }
        for (int lane = 0; lane < w; lane++)
        {
            double* line = values + starts[lane],
                own = buffer + lane,
                end = own + 2 * w * cells;
            if (gather)
                for (; own < end; own += 2 * w, line += stride)
                    *own = *line;
            else
                for (; own < end; own += 2 * w, line += stride)
                    *line = *own;
        }
    }
}
