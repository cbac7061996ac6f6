using System.Numerics;
using System.Runtime.CompilerServices;

namespace MarkovianRobots;

/// <summary>The Fokker–Planck equation in two or three directions, with <see cref="FittedFlux"/> along each.</summary>
internal sealed unsafe class FokkerPlanckBox(BoxGrid grid, int samples, int level) : BoxSystem(grid, [0], 1)
{
    // By slot: the mass that hops up and down from a cell in unit time, for unit density. At an absorbing wall it leaves the box.
    private readonly double[][] up = [.. Enumerable.Range(0, 3).Select(_ => new double[grid.Cells])],
        down = [.. Enumerable.Range(0, 3).Select(_ => new double[grid.Cells])];
    private double[] decay = [],
        travel = [];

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
        Array.Clear(result, 0, Unknowns);
        foreach (int slot in Grid.Slots)
        {
            int stride = Grid.Strides[slot],
                span = stride * Grid.Shape[slot];
            double[] rising = up[slot],
                falling = down[slot];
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
                    double leavesHigh = rising[high] * state[high],
                        leavesLow = falling[low] * state[low];
                    result[high] += periodic ? leavesHigh - leavesLow : leavesHigh;
                    result[low] += periodic ? leavesLow - leavesHigh : leavesLow;
                }
            }
        }
        for (int cell = 0; cell < Grid.Cells; cell++)
            result[cell] = shift * state[cell] + result[cell] / Grid.Volumes[cell];
    }

    /// <summary>Each grid starts from another guess. If a barrier is too high for the residual to show, the grids then disagree and say so.</summary>
    protected override double[] Guess()
    {
        double[] state = NewState();
        for (int cell = 0; cell < Grid.Cells; cell++)
        {
            for (int slot = Grid.First; slot < 3; slot++)
                state[cell] += 1 + 0.5 * Math.Cos(2.4 * level + slot + 3.0 * Grid.Along(cell, slot) / Grid.Shape[slot]);
        }
        return state;
    }

    protected override void Assemble(double time)
    {
        double[][] centres = Array.ConvertAll(Grid.Meshes, mesh => mesh.Points(0.5));
        foreach (int slot in Grid.Slots)
        {
            int cells = Grid.Shape[slot],
                stride = Grid.Strides[slot];
            double[] widths = Grid.Meshes[slot].Widths,
                along = Grid.Meshes[slot].Points(FittedFlux.Shares);
            Workers.For(
                Grid.Cells / cells,
                Grid.Cells < 1000 ? 1 : Problem.Threads,
                line =>
                {
                    int first = Grid.LineStart(slot, line),
                        last = first + (cells - 1) * stride;
                    double[][] points = Problem.Points(time);
                    foreach (int other in Grid.Slots)
                        points[Grid.Axes[other]] = other == slot ? along : [centres[other][Grid.Along(first, other)]];
                    double area = Grid.Volumes[first] / widths[0];
                    var values = Problem.Equation.Transport(Grid.Axes[slot], along.Length, points);
                    for (int j = 0; j < cells - (Grid.IsPeriodic(slot) ? 0 : 1); j++)
                    {
                        var (rise, resistance) = FittedFlux.Between(
                            values,
                            3 * j,
                            widths[j],
                            3 * ((j + 1) % cells),
                            widths[(j + 1) % cells]
                        );
                        (up[slot][first + j * stride], down[slot][first + (j + 1) % cells * stride]) = (
                            Math.Exp(-resistance) * area,
                            Math.Exp(-rise - resistance) * area
                        );
                    }
                    if (Grid.Absorbs(slot, 0))
                        down[slot][first] = Math.Exp(-FittedFlux.Half(values, 0, widths[0], -1)) * area;
                    if (Grid.Absorbs(slot, 1))
                        up[slot][last] = Math.Exp(-FittedFlux.Half(values, 3 * cells - 3, widths[^1], 1)) * area;
                },
                Problem.Cancellation
            );
        }
        // From the hops back to a diffusion and a drift, averaged over the cells.
        double[] Speeds(int slot, double[][] hops) =>
            [
                .. hops[slot]
                    .Select((hop, cell) => hop * Grid.Meshes[slot].Widths[Grid.Along(cell, slot)] / Grid.Volumes[cell]),
            ];
        double[] Diffusions(int slot) =>
            [
                .. Speeds(slot, up)
                    .Zip(Speeds(slot, down))
                    .Select(
                        (pair, cell) =>
                            (pair.First + pair.Second) / 2 * Grid.Meshes[slot].Widths[Grid.Along(cell, slot)]
                    ),
            ];
        double Mean(double[] values) => Vectors.Dot(values, Grid.Volumes) / Grid.Volumes.Sum();
        double[] Scaled(double[] symbols, int power, double factor) =>
            Array.ConvertAll(symbols, symbol => factor * Math.Pow(symbol, power));
        decay = OverWaves(slot => Scaled(Symbols(slot), 2, Mean(Diffusions(slot))));
        travel = OverWaves(slot =>
            Scaled(
                CentralSymbols(slot),
                1,
                Grid.IsComplex(slot) ? Mean(Speeds(slot, up)) - Mean(Speeds(slot, down)) : 0
            )
        );
        Conditioning = Math.Clamp(Mean(Diffusions(2)) / Diffusions(2).Min(), 1, 1e3);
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
                int low = Grid.LineStart(slot, line),
                    high = low + (Grid.Shape[slot] - 1) * Grid.Strides[slot];
                rates[2 * Grid.Axes[slot]] += down[slot][low] * state[low];
                rates[2 * Grid.Axes[slot] + 1] += up[slot][high] * state[high];
            }
        }
        rates[^1] = Mass(state);
    }
}
