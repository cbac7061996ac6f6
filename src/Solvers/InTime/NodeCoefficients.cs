namespace MarkovianRobots;

/// <summary>
/// The coefficients that vary, at the nodes of one parity. Each is a block of a <see cref="BlockMemory"/>, which is
/// reserved when it is first asked for. A coefficient that is constant has none.
/// </summary>
internal sealed class NodeCoefficients
{
    private readonly WindowGrid grid;
    private readonly BlockMemory memory;
    private readonly Coefficients coefficients;
    private readonly double[][] places;

    /// <summary>From samples to nodes along each axis; null if the samples are at the nodes.</summary>
    private readonly SparseAxisMatrix[]? means;

    // The places of the blocks.
    private readonly Dictionary<(int Transition, int Order), int> rates = [];
    private readonly Dictionary<int, int> speeds = [];
    private readonly Dictionary<int, int> rotations = [];

    public NodeCoefficients(WindowGrid grid, BlockMemory memory, Parity parity)
    {
        this.grid = grid;
        this.memory = memory;
        coefficients = grid.Plan.Coefficients;
        bool bothSides = grid.Plan.Planner.HasJumpsOnFaces;
        var samples = Array.ConvertAll(grid.Spaces(parity), space =>
            space.Samples(grid.Plan.SamplesPerNode, bothSides)
        );
        places = Array.ConvertAll(samples, along => along.Places);
        means = samples[0].Means is null ? null : Array.ConvertAll(samples, along => along.Means!);
    }

    /// <summary>k·g_l, the rate at which a transition carries an angular order into its new state.</summary>
    public Coefficient Rate(int transition, int order)
    {
        var given = coefficients.Chain.Transitions[transition];
        if (order > 0 && given.Turn.Parameter.Varies)
            return new(1, BlockOf(rates, (transition, order)));

        double moment = given.Turn.Moment(order, coefficients.Dimension).Number!.Value;
        return given.Rate.Varies
            ? new(moment, BlockOf(rates, (transition, 0)))
            : new(moment * given.Rate.Number!.Value, null);
    }

    public Coefficient Speed(int state) => Of(coefficients.Speeds[state], speeds, state);

    public Coefficient Rotation(int state) => Of(coefficients.RotationalDiffusivities[state], rotations, state);

    /// <summary>Writes the blocks for a time.</summary>
    public void Sample(double time)
    {
        if (rates.Count + speeds.Count + rotations.Count == 0)
            return;

        var equation = (StudyEquation)grid.Problem.Equation;
        int count = places.Aggregate(1, (product, along) => product * along.Length);
        double[][] fields = equation.FieldsAt(count, grid.Points(places, time));
        var motion = equation.Rows.Motion(fields);
        foreach (var ofOrder in rates.GroupBy(rate => rate.Key.Order))
        {
            double[][] rows = equation.Rows.Rates(fields, ofOrder.Key);
            foreach (var ((transition, _), block) in ofOrder)
                Write(block, rows[transition], motion?.Profiles[coefficients.Chain.From[transition]]);
        }
        foreach (var (state, block) in speeds)
            Write(block, motion!.Speeds[state], motion.Profiles[state]);
        foreach (var (state, block) in rotations)
            Write(block, motion!.RotationalDiffusivities[state], motion.Profiles[state]);
    }

    private Coefficient Of(Formula formula, Dictionary<int, int> blocks, int state) =>
        formula.Varies ? new(1, BlockOf(blocks, state)) : new(formula.Number!.Value, null);

    private int BlockOf<TKey>(Dictionary<TKey, int> blocks, TKey key)
        where TKey : notnull =>
        blocks.TryGetValue(key, out int known) ? known : blocks[key] = memory.Reserve(grid.Nodes);

    /// <summary>Writes the means of some samples, weighted by how robots are spread among them.</summary>
    private void Write(int block, double[] samples, double[]? profile)
    {
        var target = memory.At(block, grid.Nodes);
        if (means is null || profile is null)
        {
            (means is null ? samples : SparseAxisMatrix.ApplyAll(means, samples)).CopyTo(target);
            return;
        }

        Vectors.Multiply(samples, profile);
        double[] sums = SparseAxisMatrix.ApplyAll(means, samples);
        double[] weights = SparseAxisMatrix.ApplyAll(means, profile);
        for (int node = 0; node < target.Length; node++)
            target[node] = weights[node] > 0 ? sums[node] / weights[node] : 0;
    }

    /// <summary>A factor, times the values of a block if there is one.</summary>
    public readonly record struct Coefficient(double Factor, int? Block)
    {
        public Coefficient Times(double factor) => new(Factor * factor, Block);

        public double At(BlockMemory memory, int node) => Block is { } block ? Factor * memory[block + node] : Factor;
    }
}
