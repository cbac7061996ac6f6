using System.Runtime.CompilerServices;

namespace MarkovianRobots;

/// <summary>
/// The master equation's A on a <see cref="WindowGrid"/>, block by block. <see cref="MasterBox"/> gives the equation.
/// Here a travelling field passes the nodes. A turn takes the robots that paths follow to the next generation, and all
/// others to the last.
/// </summary>
internal sealed class WindowOperator
{
    private readonly WindowGrid grid;
    private readonly BlockMemory memory;
    private readonly Dictionary<Parity, NodeCoefficients> coefficients;
    private readonly Dictionary<SparseAxisMatrix, AxisKernel> kernels = [];
    private readonly Dictionary<(int Index, End End), int[]> wallSlabs = [];
    private readonly BlockRule[] rules;
    private double sampledAt = double.NaN;

    public WindowOperator(WindowGrid grid, BlockMemory memory)
    {
        this.grid = grid;
        this.memory = memory;
        var parities = grid.Layout.Parities.Distinct();
        coefficients = parities.ToDictionary(parity => parity, parity => new NodeCoefficients(grid, memory, parity));
        foreach (var (index, axis) in grid.Axes.Index())
        {
            foreach (var end in Enum.GetValues<End>().Where(axis.SwimsOut))
                wallSlabs[(index, end)] = grid.Slab(index, axis.NodeAt(end));
        }

        rules = new BlockRule[grid.Blocks];
        foreach (int harmonic in grid.Layout.KeptHarmonics)
        {
            for (int state = 0; state < grid.States; state++)
                AddRules(harmonic, state);
        }
    }

    public NodeCoefficients.Coefficient Speed(int harmonic, int state) =>
        coefficients[grid.ParityOf(harmonic)].Speed(state);

    /// <summary>Makes the coefficients those of a time.</summary>
    public void Prepare(double time)
    {
        time = grid.Plan.Changes ? time : 0;
        if (time == sampledAt)
            return;

        sampledAt = time;
        NodeCoefficients[] all = [.. coefficients.Values];
        Workers.For(all.Length, grid.Problem.Threads, parity => all[parity].Sample(time));
    }

    /// <summary>Writes one block of A·u.</summary>
    /// <param name="block">Its number.</param>
    /// <param name="source">The place of u.</param>
    /// <param name="slope">The place for the result.</param>
    /// <param name="flux">The place of a block of working space.</param>
    [MethodImpl(Lanes.Hot)]
    public void Apply(int block, int source, int slope, int flux)
    {
        var rule = rules[block];
        int nodes = grid.Nodes;
        memory.Sum(slope, new(slope, 0), source, rule.Constant, nodes);
        if (rule.Varying.Length > 0)
            memory.Add(slope, source, rule.Varying, nodes);
        foreach (var swim in rule.Swims)
        {
            memory.Sum(flux, new(flux, 0), source, swim.Sources, nodes);
            if (swim.Speeds is { } speeds)
                Vectors.Multiply(memory.At(flux, nodes), memory.At(speeds, nodes));
            swim.Derivative.Add(slope, flux);
        }
        foreach (var diffusion in rule.Diffusions)
            diffusion.Add(slope, source + block * nodes);
        foreach (var wall in rule.Walls)
            AddWall(wall, source, slope);
    }

    [MethodImpl(Lanes.Hot)]
    private void AddWall(WallRule wall, int source, int slope)
    {
        foreach (int node in wall.Slab)
        {
            double sum = 0;
            foreach (var term in wall.Sources)
                sum += term.Factor * memory[source + term.Offset + node];
            memory[slope + node] += wall.Speed.At(memory, node) * sum;
        }
    }

    private void AddRules(int harmonic, int state)
    {
        var parity = grid.ParityOf(harmonic);
        double diffusivity = grid.Plan.Coefficients.Diffusivity;
        AxisKernel Diffusion(StaggeredAxis axis, int index) =>
            KernelOf(IsOdd(parity, index) ? axis.SecondOfOdd : axis.SecondOfEven, diffusivity, index);

        AxisKernel[] diffusions = diffusivity > 0 ? [.. grid.Axes.Select(Diffusion)] : [];
        for (int generation = 0; generation <= grid.LastGeneration; generation++)
        {
            var local = LocalTerms(harmonic, generation, state).Where(term => term.Rate.Factor != 0).ToList();
            var merged = local
                .GroupBy(term => (term.Source, term.Rate.Block), term => term.Rate.Factor)
                .Select(same => (same.Key.Source, same.Key.Block, Factor: same.Sum()))
                .ToLookup(term => term.Block is not null);
            rules[grid.Offset(harmonic, generation, state) / grid.Nodes] = new(
                [.. merged[false].Select(term => new BlockTerm(term.Source, term.Factor))],
                [.. merged[true].Select(term => new WeightedTerm(term.Source, term.Factor, term.Block!.Value))],
                [.. Swims(harmonic, generation, state)],
                diffusions,
                [.. Walls(harmonic, generation, state)]
            );
        }
    }

    /// <summary>−K_l: rotational noise, and the transitions out of and into a state.</summary>
    private IEnumerable<(int Source, NodeCoefficients.Coefficient Rate)> LocalTerms(
        int harmonic,
        int generation,
        int state
    )
    {
        var chain = grid.Plan.Coefficients.Chain;
        var local = coefficients[grid.ParityOf(harmonic)];
        int order = grid.Layout.Harmonics.All[harmonic].Order;
        int own = grid.Offset(harmonic, generation, state);
        yield return (own, local.Rotation(state).Times(-grid.Plan.Coefficients.DecayPerRotation(order)));

        for (int transition = 0; transition < chain.Count; transition++)
        {
            if (chain.From[transition] == state)
                yield return (own, local.Rate(transition, order: 0).Times(-1));
            if (chain.To[transition] != state)
                continue;

            for (int from = 0; from <= generation; from++)
            {
                int source = grid.Offset(harmonic, from, chain.From[transition]);
                foreach (var (moment, weight) in Passage(transition, order, from, generation))
                    yield return (source, local.Rate(transition, moment).Times(weight));
            }
        }
    }

    /// <summary>What a transition carries from one generation to another, as weights of its turn's moments.</summary>
    private IEnumerable<(int Moment, double Weight)> Passage(int transition, int order, int from, int to)
    {
        int last = grid.LastGeneration;
        if (grid.Plan.Paths is not { } paths || !paths.Turns[transition])
            return from == to ? [(order, 1)] : [];
        if (from >= paths.MostTurns)
            return to == last ? [(order, 1)] : [];

        var followed = paths.MomentOfShare(order).Index().Where(term => term.Item != 0);
        if (to == last)
            return [(order, 1), .. followed.Select(term => (term.Index, -term.Item))];
        return to == from + 1 ? followed : [];
    }

    private IEnumerable<SwimRule> Swims(int harmonic, int generation, int state)
    {
        foreach (var (index, axis) in grid.Axes.Index())
        {
            var entries = grid.Layout.Harmonics.Streaming(grid.GridAxis(index), harmonic);
            if (entries.Length == 0 || Speed(entries[0].Column, state) is not { Factor: not 0 } speed)
                continue;

            var derivative = IsOdd(grid.ParityOf(harmonic), index) ? axis.OfEven : axis.OfOdd;
            yield return new(
                TermsOf(entries, speed.Factor, generation, state),
                speed.Block,
                KernelOf(derivative, -1, index)
            );
        }
    }

    /// <summary>Marshak's conditions, as in <see cref="OpenWalls"/>.</summary>
    private IEnumerable<WallRule> Walls(int harmonic, int generation, int state)
    {
        foreach (var ((index, end), slab) in wallSlabs)
        {
            var axis = grid.Axes[index];
            var entries = grid.Layout.Harmonics.Outflow(grid.GridAxis(index), harmonic);
            double factor = -1 / axis.Odd.Weights[axis.NodeAt(end)];
            if (entries.Length > 0)
                yield return new(slab, TermsOf(entries, factor, generation, state), Speed(harmonic, state));
        }
    }

    private BlockTerm[] TermsOf(Harmonics.Entry[] entries, double factor, int generation, int state) =>
        Array.ConvertAll(entries, entry => new BlockTerm(
            grid.Offset(entry.Column, generation, state),
            factor * entry.Value
        ));

    private bool IsOdd(Parity parity, int index) => parity.IsOddAlong(grid.GridAxis(index));

    private AxisKernel KernelOf(SparseAxisMatrix matrix, double factor, int index)
    {
        if (!kernels.TryGetValue(matrix, out var kernel))
            kernels[matrix] = kernel = new(memory, matrix, factor, grid.Stride(index), grid.Nodes);
        return kernel;
    }

    /// <summary>All that changes one block. Offsets count from the first unknown.</summary>
    private sealed record BlockRule(
        BlockTerm[] Constant,
        WeightedTerm[] Varying,
        SwimRule[] Swims,
        AxisKernel[] Diffusions,
        WallRule[] Walls
    );

    /// <summary>−∂(v·Σ sources) along one axis. The speeds are a block if they vary, and else in the sources.</summary>
    private sealed record SwimRule(BlockTerm[] Sources, int? Speeds, AxisKernel Derivative);

    private sealed record WallRule(int[] Slab, BlockTerm[] Sources, NodeCoefficients.Coefficient Speed);
}
