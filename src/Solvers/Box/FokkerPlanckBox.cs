using System.Numerics;
using System.Runtime.CompilerServices;

namespace MarkovianRobots;

/// <summary>The Fokker–Planck equation in two or three directions, with <see cref="FittedFlux"/> along each.</summary>
internal sealed unsafe class FokkerPlanckBox(BoxGrid grid, int samples, int level) : BoxSystem(grid, [0], 1)
{
    // By slot: the rates at which a cell's mass hops up and down. At an absorbing wall the hop leaves the box.
    private readonly double[][] up = [.. Enumerable.Range(0, 3).Select(_ => new double[grid.Cells])], down = [.. Enumerable.Range(0, 3).Select(_ => new double[grid.Cells])];
    private double[] decay = [], travel = [];

    public override double[] Initial()
    {
        double[] state = NewState();
        Grid.StartingDensity(samples).CopyTo(state, 0);
        return Normalised(state);
    }

    public override double[] Read(double[] state, double time) => Grid.Binned(state, time);

    [MethodImpl(Lanes.Hot)]
    public override void Apply(double shift, double[] state, double[] result)
    {
        Vectors.Scale(result.AsSpan(0, Unknowns), shift, state);
        foreach (int slot in Grid.Slots)
        {
            int stride = Grid.Strides[slot], span = stride * Grid.Shape[slot];
            double[] rising = up[slot], falling = down[slot];
            bool periodic = Grid.IsPeriodic(slot);
            for (int first = 0; first < Grid.Cells; first += span)
            {
                for (int cell = first; cell < first + span - stride; cell++)
                {
                    double flux = rising[cell] * state[cell] - falling[cell + stride] * state[cell + stride];
                    result[cell] += flux;
                    result[cell + stride] -= flux;
                }
                for (int low = first, high = first + span - stride; low < first + stride; low++, high++)
                {
                    double leavesHigh = rising[high] * state[high], leavesLow = falling[low] * state[low];
                    result[high] += periodic ? leavesHigh - leavesLow : leavesHigh;
                    result[low] += periodic ? leavesLow - leavesHigh : leavesLow;
                }
            }
        }
    }

    /// <summary>Each grid starts from another guess. If a barrier is too high for the residual to show, the grids then disagree and say so.</summary>
    protected override double[] Guess()
    {
        double[] state = NewState();
        for (int cell = 0; cell < Grid.Cells; cell++)
        {
            for (int slot = Grid.First; slot < 3; slot++) state[cell] += 1 + 0.5 * Math.Cos(2.4 * level + slot + 3.0 * Grid.Along(cell, slot) / Grid.Shape[slot]);
        }
        return state;
    }

    protected override void Assemble(double time)
    {
        foreach (int slot in Grid.Slots)
        {
            int cells = Grid.Shape[slot], stride = Grid.Strides[slot];
            double width = Grid.Widths[slot];
            double[] along = [.. Enumerable.Range(0, 3 * cells).Select(i => (i / 3 + FittedFlux.Shares[i % 3]) * width)];
            Workers.For(Grid.Cells / cells, Grid.Cells < 1000 ? 1 : Problem.Threads, line =>
            {
                int first = Grid.LineStart(slot, line), last = first + (cells - 1) * stride;
                double[][] points = Problem.Points(time);
                foreach (int other in Grid.Slots) points[Grid.Axes[other]] = other == slot ? along : [(Grid.Along(first, other) + 0.5) * Grid.Widths[other]];
                var values = Problem.Equation.Transport(Grid.Axes[slot], along.Length, points);
                for (int j = 0; j < cells - (Grid.IsPeriodic(slot) ? 0 : 1); j++)
                {
                    var (rise, resistance) = FittedFlux.Between(values, 3 * j, width, 3 * ((j + 1) % cells), width);
                    (up[slot][first + j * stride], down[slot][first + (j + 1) % cells * stride]) = (Math.Exp(-resistance) / width, Math.Exp(-rise - resistance) / width);
                }
                if (Grid.Absorbs(slot, 0)) down[slot][first] = Math.Exp(-FittedFlux.Half(values, 0, width, -1)) / width;
                if (Grid.Absorbs(slot, 1)) up[slot][last] = Math.Exp(-FittedFlux.Half(values, 3 * cells - 3, width, 1)) / width;
            }, Problem.Cancellation);
        }
        double Mean(double[] rates) => rates.Where(rate => rate > 0).DefaultIfEmpty().Average();
        double[] Scaled(int slot, double[] symbols, int power, double rate) => Array.ConvertAll(symbols, symbol => rate * Math.Pow(symbol * Grid.Widths[slot], power));
        decay = OverWaves(slot => Scaled(slot, Symbols(slot), 2, (Mean(up[slot]) + Mean(down[slot])) / 2));
        travel = OverWaves(slot => Scaled(slot, CentralSymbols(slot), 1, Grid.IsPeriodic(slot) ? Mean(up[slot]) - Mean(down[slot]) : 0));
        var totals = up[2].Zip(down[2], (a, b) => a + b).Where(total => total > 0).ToList();
        Conditioning = Math.Min(1e3, totals.Average() / totals.Min());
        Work += 900.0 * Grid.Cells;
    }

    [MethodImpl(Lanes.Hot)]
    protected override void SolveWaves(double shift, double* real, double* imaginary)
    {
        for (int wave = 0; wave < Grid.Cells; wave++)
        {
            if (imaginary == null)
            {
                real[wave] /= shift + decay[wave];
                continue;
            }
            var solved = new Complex(real[wave], imaginary[wave]) / new Complex(shift + decay[wave], travel[wave]);
            (real[wave], imaginary[wave]) = (solved.Real, solved.Imaginary);
        }
    }

    protected override void Outflow(double[] state, Span<double> rates)
    {
        foreach (int slot in Grid.Slots.Where(slot => !Grid.IsPeriodic(slot)))
        {
            for (int line = 0; line < Grid.Cells / Grid.Shape[slot]; line++)
            {
                int low = Grid.LineStart(slot, line), high = low + (Grid.Shape[slot] - 1) * Grid.Strides[slot];
                rates[2 * Grid.Axes[slot]] += down[slot][low] * state[low] * Grid.CellVolume;
                rates[2 * Grid.Axes[slot] + 1] += up[slot][high] * state[high] * Grid.CellVolume;
            }
        }
        rates[^1] = Mass(state);
    }
}
