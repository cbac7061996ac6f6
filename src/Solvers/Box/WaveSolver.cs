using System.Numerics;
using System.Runtime.CompilerServices;

namespace MarkovianRobots;

/// <summary>
/// Inverts the master equation with constant rates, wave by wave. Rotating the harmonics until the wave vector κ is their axis
/// leaves, for each m, a chain in l: (s + K_l)·b_l − κv·a_{l−1}·b_{l−1} + κv·a_l·b_{l+1} = f_l, eliminated from the top.
/// </summary>
internal sealed unsafe class WaveSolver
{
    private readonly BoxGrid grid;
    private readonly Harmonics harmonics;
    private readonly int[] kept;
    private readonly int n,
        top;
    private readonly double diffusivity;
    private readonly double[] speeds,
        signs,
        travel,
        length;
    private readonly (double[] Cos, double[] Sin)[] angles;

    // For each m: the couplings a_l, and the harmonics of its one or two chains from l = m upward.
    private readonly (double[] Couplings, int[][] Chains)[] families;

    public WaveSolver(
        BoxGrid grid,
        Harmonics harmonics,
        int[] kept,
        double[] speeds,
        double diffusivity,
        double[][] kappa,
        double[] travel
    )
    {
        (this.grid, this.harmonics, this.kept, this.speeds, this.diffusivity, this.travel, n, top) = (
            grid,
            harmonics,
            kept,
            speeds,
            diffusivity,
            travel,
            speeds.Length,
            harmonics.Top
        );
        int dimension = grid.Problem.Arena.Dimension;
        // An amplitude carries (−i) to the number of odd axes, and the chain wants (−i) to the order.
        signs =
        [
            .. harmonics.All.Select(harmonic =>
                (harmonic.Order - BitOperations.PopCount((uint)harmonic.Parity)) % 4 == 0 ? 1.0 : -1
            ),
        ];
        double[] across = [.. kappa[1].Zip(kappa[2], (a, b) => Math.Sqrt(a * a + b * b))];
        length = [.. across.Zip(kappa[0], (a, b) => Math.Sqrt(a * a + b * b))];
        static (double[], double[]) Angle(double[] adjacent, double[] opposite, double[] whole) =>
            (
                [.. adjacent.Zip(whole, (a, h) => h > 0 ? a / h : 1)],
                [.. opposite.Zip(whole, (a, h) => h > 0 ? a / h : 0)]
            );
        angles =
            dimension == 2
                ? [Angle(kappa[1], kappa[2], across)]
                : [Angle(kappa[1], kappa[2], across), Angle(across, kappa[0], length)];
        var all = harmonics.All.Index();
        families =
        [
            .. Enumerable
                .Range(0, dimension == 2 ? 2 : top + 1)
                .Select(m =>
                    (
                        Enumerable
                            .Range(0, top + 1)
                            .Select(l => l < m ? 0 : Harmonics.Coupling(dimension, l, m))
                            .ToArray(),
                        all.Where(item => dimension == 2 ? item.Item.Sine == (m == 1) : item.Item.M == m)
                            .GroupBy(item => item.Item.Sine)
                            .Select(chain => chain.Select(item => item.Index).ToArray())
                            .ToArray()
                    )
                ),
        ];
    }

    /// <summary>K_l with averaged rates, row by row, for each order.</summary>
    public double[][] Decays { get; set; } = [];

    public void Solve(double shift, double* real, double* imaginary, int threads)
    {
        int vectors = grid.Stride / Lanes.Widest,
            parts = Math.Min(vectors, 8 * threads);
        Workers.For(parts, threads, part =>
        {
            using var scratch = new Scratch(
                2 * Vector<double>.Count * (2 * harmonics.All.Length * n + (top + 1) * (n * n + 2) + n)
            );
            int from = (int)((long)part * vectors / parts) * Lanes.Widest,
                to = (int)((part + 1L) * vectors / parts) * Lanes.Widest;
            if (imaginary == null)
                Waves(shift, real, imaginary, from, to, (RealAmplitudes*)scratch.Start);
            else
                Waves(shift, real, imaginary, from, to, (ComplexAmplitudes*)scratch.Start);
        });
    }

    [MethodImpl(Lanes.Hot)]
    private void Waves<T>(double shift, double* real, double* imaginary, int from, int to, T* values)
        where T : unmanaged, IAmplitudes<T>
    {
        int count = harmonics.All.Length * n;
        T* spare = values + count,
            inverses = spare + count;
        for (int wave = from; wave < to; wave += Vector<double>.Count)
        {
            for (int i = 0; i < count && kept.Length < harmonics.All.Length; i++)
                values[i] = default;
            for (int h = 0; h < kept.Length; h++)
            {
                for (int i = 0; i < n; i++)
                    values[kept[h] * n + i] =
                        T.Load(real, imaginary, (long)(h * n + i) * grid.Stride + wave)
                        * new Vector<double>(signs[kept[h]]);
            }
            // Turn κ into the plane of slots 0 and 1; in 3D go on to make it the polar axis. The buffers swap twice.
            Rotate(values, 0, wave, 1);
            if (angles.Length == 2)
            {
                Swap(0, values, spare);
                Rotate(spare, 1, wave, 1);
                Swap(1, spare, values);
            }
            var kappa = new Vector<double>(length, wave);
            T diagonal = T.Of(
                new Vector<double>(shift) + diffusivity * kappa * kappa,
                new Vector<double>(travel, wave)
            );
            for (int m = 0; m < families.Length; m++)
            {
                Factor(m, diagonal, kappa, inverses);
                foreach (int[] chain in families[m].Chains)
                    Substitute(m, chain, kappa, inverses, values, spare);
            }
            if (angles.Length == 2)
            {
                Swap(1, values, spare);
                Rotate(spare, 1, wave, -1);
                Swap(0, spare, values);
            }
            Rotate(values, 0, wave, -1);
            for (int h = 0; h < kept.Length; h++)
            {
                for (int i = 0; i < n; i++)
                    T.Store(
                        real,
                        imaginary,
                        (long)(h * n + i) * grid.Stride + wave,
                        values[kept[h] * n + i] * new Vector<double>(signs[kept[h]])
                    );
            }
        }
    }

    // S_l = s + K_l + κ²a_l²·v·S_{l+1}⁻¹·v, inverted in place. The last row of order 0 is the sum of all, in which K_0 cancels.
    [MethodImpl(Lanes.Hot)]
    private void Factor<T>(int m, T diagonal, Vector<double> kappa, T* inverses)
        where T : unmanaged, IAmplitudes<T>
    {
        for (int l = top; l >= m; l--)
        {
            T* block = inverses + l * n * n;
            var coupling = kappa * kappa * (families[m].Couplings[l] * families[m].Couplings[l]);
            for (int i = 0, at = 0; i < n; i++)
            {
                for (int j = 0; j < n; j++, at++)
                    block[at] = l == top ? default : block[n * n + at] * (coupling * (speeds[i] * speeds[j]));
                block[i * n + i] += diagonal;
            }
            for (int at = 0; l == 0 && at < n * n - n; at++)
                block[n * n - n + at % n] += block[at];
            double[] decay = Decays[l];
            for (int at = 0; at < n * n - (l == 0 ? n : 0); at++)
                block[at] += T.Of(new(decay[at]));
            for (int k = 0; k < n; k++)
            {
                T* row = block + k * n;
                T pivot = T.Reciprocal(row[k]);
                row[k] = T.Of(Vector<double>.One);
                for (int j = 0; j < n; j++)
                    row[j] *= pivot;
                for (int i = 0; i < n; i++)
                {
                    if (i == k)
                        continue;
                    T factor = block[i * n + k];
                    block[i * n + k] = default;
                    for (int j = 0; j < n; j++)
                        block[i * n + j] -= factor * row[j];
                }
            }
        }
    }

    [MethodImpl(Lanes.Hot)]
    private void Substitute<T>(int m, int[] chain, Vector<double> kappa, T* inverses, T* values, T* solved)
        where T : unmanaged, IAmplitudes<T>
    {
        double[] couplings = families[m].Couplings;
        for (int l = top; l > m; l--)
        {
            T* below = values + chain[l - m - 1] * n;
            Multiply(inverses + l * n * n, values + chain[l - m] * n, solved);
            for (int i = 0; i < n; i++)
            {
                T flux = solved[i] * (kappa * (couplings[l - 1] * speeds[i]));
                below[i] -= flux;
                if (l == 1 && i < n - 1)
                    below[n - 1] -= flux;
            }
        }
        for (int l = m; l <= top; l++)
        {
            T* own = values + chain[l - m] * n;
            for (int i = 0; i < n; i++)
                solved[i] =
                    l == m
                        ? own[i]
                        : own[i] + values[chain[l - m - 1] * n + i] * (kappa * (couplings[l - 1] * speeds[i]));
            Multiply(inverses + l * n * n, solved, own);
        }
    }

    [MethodImpl(Lanes.Inline)]
    private void Multiply<T>(T* matrix, T* vector, T* result)
        where T : unmanaged, IAmplitudes<T>
    {
        for (int i = 0; i < n; i++, matrix += n)
        {
            T sum = matrix[0] * vector[0];
            for (int j = 1; j < n; j++)
                sum += matrix[j] * vector[j];
            result[i] = sum;
        }
    }

    [MethodImpl(Lanes.Hot)]
    private void Rotate<T>(T* values, int angle, int wave, double direction)
        where T : unmanaged, IAmplitudes<T>
    {
        Vector<double> stepCos = new(angles[angle].Cos, wave),
            stepSin = direction * new Vector<double>(angles[angle].Sin, wave),
            cos = stepCos,
            sin = stepSin;
        var all = harmonics.All;
        for (int h = 1, reached = 1; h < all.Length; h++)
        {
            if (!all[h].Sine)
                continue;
            if (all[h].M < reached)
                (cos, sin, reached) = (stepCos, stepSin, 1);
            for (; reached < all[h].M; reached++)
                (cos, sin) = (cos * stepCos - sin * stepSin, sin * stepCos + cos * stepSin);
            for (T* sine = values + h * n, end = sine + n; sine < end; sine++)
                (sine[-n], sine[0]) = (sine[-n] * cos + sine[0] * sin, sine[0] * cos - sine[-n] * sin);
        }
    }

    [MethodImpl(Lanes.Hot)]
    private void Swap<T>(int which, T* source, T* target)
        where T : unmanaged, IAmplitudes<T>
    {
        for (int i = 0; i < harmonics.All.Length * n; i++)
            target[i] = default;
        foreach (var (row, column, value) in harmonics.Swaps[which])
        {
            for (int i = 0; i < n; i++)
                target[row * n + i] += source[column * n + i] * new Vector<double>(value);
        }
    }
}
