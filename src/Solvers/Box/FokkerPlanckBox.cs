using System.Runtime.CompilerServices;

namespace MarkovianRobots;

/// <summary>
/// The Fokker–Planck equation in two or three directions, ∂P/∂t = −∇·J, with one density in each cell and the J of
/// <see cref="FittedFlux"/> along each axis. See "The Fokker–Planck equation" in docs/methods.md.
/// </summary>
internal sealed class FokkerPlanckBox : BoxSystem
{
    /// <summary>The empirical cost of assembling a cell, in the units of Work.</summary>
    private const double AssemblyWorkPerCell = 900;

    // The ripple on the guess: its height, and its phase for each level and across the box. They are arbitrary.
    private const double RippleHeight = 0.5;
    private const double RipplePhasePerLevel = 2.4;
    private const double RipplePhaseAcross = 3;

    private readonly int samples;
    private readonly int level;
    private readonly FokkerPlanckPreconditioner preconditioner;

    /// <summary>For each grid axis; zero along an unused one.</summary>
    private readonly HopRates[] hops;

    /// <param name="grid">The grid.</param>
    /// <param name="samples">The number of points in each cell at which a starting density is evaluated.</param>
    /// <param name="level">The grid's level of refinement, which only varies the guess.</param>
    public FokkerPlanckBox(BoxGrid grid, int samples, int level)
        : base(grid, components: 1, densities: 1)
    {
        this.samples = samples;
        this.level = level;
        hops = Array.ConvertAll(grid.Meshes, _ => new HopRates(grid.Cells));
        preconditioner = new(grid, Threads);
    }

    public override IPreconditioner Preconditioner => preconditioner;

    public override double[] Initial()
    {
        double[] state = NewState();
        BoxStart.Density(Grid, samples).CopyTo(state, 0);
        return Normalised(state);
    }

    public override double[] Read(double[] state, double time)
    {
        double[] probabilities = BoxBins.Integrate(Grid, state, time);
        if (!Problem.Equation.GivesCurrent)
            return probabilities;

        Prepare(Problem.Equation.Changes ? time : 0);
        var currents = Grid.UsedAxes.SelectMany(gridAxis => BoxBins.Integrate(Grid, Current(gridAxis, state), time));
        return [.. probabilities, .. currents];
    }

    [MethodImpl(Lanes.Hot)]
    public override void Apply(double shift, double[] state, double[] result)
    {
        // The result first gathers the mass that each cell loses in unit time.
        double[] losses = result;
        Array.Clear(losses, 0, Unknowns);
        foreach (int gridAxis in Grid.UsedAxes)
            AddLosses(gridAxis, state, losses);
        for (int cell = 0; cell < Grid.Cells; cell++)
            result[cell] = shift * state[cell] + losses[cell] / Grid.Volumes[cell];
    }

    /// <summary>
    /// Each grid starts from another guess. If a barrier is too high for the residual to show, the grids then disagree
    /// and say so.
    /// </summary>
    protected override double[] Guess()
    {
        double[] state = NewState();
        for (int cell = 0; cell < Grid.Cells; cell++)
        {
            foreach (int gridAxis in Grid.UsedAxes)
            {
                double across = RipplePhaseAcross * Grid.PositionOf(cell, gridAxis) / Grid.Shape[gridAxis];
                state[cell] += 1 + RippleHeight * Math.Cos(RipplePhasePerLevel * level + gridAxis + across);
            }
        }
        return state;
    }

    protected override void Assemble(double time)
    {
        double[][] centres = Array.ConvertAll(Grid.Meshes, mesh => mesh.Centres());
        foreach (int gridAxis in Grid.UsedAxes)
        {
            double[] samplePoints = FittedFlux.SamplePoints(Grid.Meshes[gridAxis]);
            void AssembleLine(int line)
            {
                int firstCell = Grid.LineStart(gridAxis, line);
                double[][] points = Problem.Points(time);
                foreach (int other in Grid.UsedAxes)
                {
                    double centre = centres[other][Grid.PositionOf(firstCell, other)];
                    points[Grid.ArenaAxis(other)] = other == gridAxis ? samplePoints : [centre];
                }
                var transport = Problem.Equation.Transport(Grid.ArenaAxis(gridAxis), samplePoints.Length, points);
                SetHops(gridAxis, line, new(Grid.Meshes[gridAxis], transport));
            }
            Workers.For(Grid.LinesAlong(gridAxis), Grid.SamplingThreads, AssembleLine, Problem.Cancellation);
        }
        preconditioner.Average(hops);
        double samplesPerCell = FittedFlux.SamplesPerCell * Grid.UsedAxes.Length;
        Work += (AssemblyWorkPerCell + samplesPerCell * Problem.Equation.ExtraTransportWork) * Grid.Cells;
    }

    protected override void Outflow(double[] state, Span<double> throughSide)
    {
        foreach (int gridAxis in Grid.UsedAxes)
        {
            if (Grid.Edges[gridAxis].IsRing)
                continue;
            int lowSide = (int)NamedWall.SideAt(Grid.ArenaAxis(gridAxis), End.Low);
            int highSide = (int)NamedWall.SideAt(Grid.ArenaAxis(gridAxis), End.High);
            for (int line = 0; line < Grid.LinesAlong(gridAxis); line++)
            {
                int first = Grid.LineStart(gridAxis, line);
                int last = Grid.LineEnd(gridAxis, line);
                throughSide[lowSide] += hops[gridAxis].Down[first] * state[first];
                throughSide[highSide] += hops[gridAxis].Up[last] * state[last];
            }
        }
    }

    [MethodImpl(Lanes.Inline)]
    private void AddLosses(int gridAxis, double[] density, double[] losses)
    {
        double[] up = hops[gridAxis].Up;
        double[] down = hops[gridAxis].Down;
        bool isRing = Grid.Edges[gridAxis].IsRing;

        // A slab holds `stride` interleaved lines: first all their first cells, and so on.
        int stride = Grid.Strides[gridAxis];
        int slab = stride * Grid.Shape[gridAxis];
        int firstToLast = slab - stride;
        for (int slabStart = 0; slabStart < Grid.Cells; slabStart += slab)
        {
            for (int cell = slabStart; cell < slabStart + firstToLast; cell++)
            {
                double flux = up[cell] * density[cell] - down[cell + stride] * density[cell + stride];
                losses[cell] += flux;
                losses[cell + stride] -= flux;
            }
            for (int first = slabStart; first < slabStart + stride; first++)
            {
                int last = first + firstToLast;
                double leavesHigh = up[last] * density[last];
                double leavesLow = down[first] * density[first];
                losses[last] += isRing ? leavesHigh - leavesLow : leavesHigh;
                losses[first] += isRing ? leavesLow - leavesHigh : leavesLow;
            }
        }
    }

    /// <summary>
    /// The flux along an axis as seen from the arena, at centres: the mean of that through two faces.
    /// </summary>
    private double[] Current(int gridAxis, double[] density)
    {
        double[] up = hops[gridAxis].Up;
        double[] down = hops[gridAxis].Down;
        int stride = Grid.Strides[gridAxis];
        var mesh = Grid.Meshes[gridAxis];
        bool isRing = Grid.Edges[gridAxis].IsRing;
        var current = new double[Grid.Cells];
        for (int cell = 0; cell < current.Length; cell++)
        {
            int position = Grid.PositionOf(cell, gridAxis);
            int below = cell + (mesh.CellBefore(position) - position) * stride;
            int above = cell + ((position + 1) % mesh.Cells - position) * stride;
            double fromBelow = isRing || position > 0 ? up[below] * density[below] : 0;
            double fromAbove = isRing || position < mesh.Cells - 1 ? down[above] * density[above] : 0;
            double throughBothFaces = fromBelow + (up[cell] - down[cell]) * density[cell] - fromAbove;
            double faceArea = Grid.Volumes[cell] / mesh.Widths[position];
            current[cell] = throughBothFaces / (2 * faceArea) + Grid.FieldSpeed(gridAxis) * density[cell];
        }
        return current;
    }

    private void SetHops(int gridAxis, int line, FittedFlux flux)
    {
        double[] up = hops[gridAxis].Up;
        double[] down = hops[gridAxis].Down;
        var edges = Grid.Edges[gridAxis];
        int cells = Grid.Shape[gridAxis];
        int stride = Grid.Strides[gridAxis];
        int first = Grid.LineStart(gridAxis, line);
        double faceArea = Grid.Volumes[first] / Grid.Meshes[gridAxis].Widths[0];

        // On a ring, the link from the last cell to the first then takes the place of these two.
        down[first] = flux.LossThrough(End.Low, edges) * faceArea;
        up[Grid.LineEnd(gridAxis, line)] = flux.LossThrough(End.High, edges) * faceArea;
        int links = edges.IsRing ? cells : cells - 1;
        for (int position = 0; position < links; position++)
        {
            int next = (position + 1) % cells;
            var link = flux.Between(position, next);
            up[first + position * stride] = link.Forward * faceArea;
            down[first + next * stride] = link.Backward * faceArea;
        }
    }
}
