using System.Runtime.CompilerServices;

namespace MarkovianRobots;

/// <summary>
/// The master equation in time on a ring in 1D, with static and smooth coefficients, by collocation in Fourier modes.
/// The unknowns are the rows P_i and then the rows m_i, at even nodes:
/// <code>
/// ∂P/∂t = −∂(v·m − U·P − D0·∂P) − K_0·P        ∂m/∂t = −∂(v·P − U·m − D0·∂m) − K_1·m
/// </code>
/// Waves keep their phase exactly, so long runs need only a few dozen nodes.
/// </summary>
internal sealed class SpectralRing : Discretisation, IExplicitSystem
{
    /// <summary>With more work than this, implicit steps on elements do better. Empirical, like all below.</summary>
    private const double MostWork = 5e7;

    // The cost of a product for each unknown, in the units of Work: a constant, and a part for each node.
    private const double WorkPerUnknown = 2;
    private const double WorkPerNode = 0.05;

    /// <summary>Eigenvalues at the very end of the series's range would make its terms grow fast.</summary>
    private const double RadiusMargin = 1.05;

    private const int CellsForPeak = 256;

    /// <summary>The angular orders in 1D: P and m.</summary>
    private const int Orders = 2;

    private readonly Study study;
    private readonly AxisModes modes;
    private readonly int states;
    private readonly int stride;
    private readonly double length;
    private readonly double frameVelocity;
    private readonly double damping;
    private readonly double[][] points;
    private readonly double[][] speeds;
    private readonly Coupling[] couplings;
    private readonly double[] flux;

    public SpectralRing(Problem problem, AxisModes modes)
        : base(problem)
    {
        var equation = (StudyEquation)problem.Equation;
        this.modes = modes;
        study = equation.Study;
        states = study.Coefficients.States;
        stride = Lanes.Padded(modes.Count);
        length = study.Domain.Lengths[0];
        frameVelocity = study.Arena.Velocity[0];
        Unknowns = Orders * states * stride;
        flux = new double[Unknowns];
        (SpectralRadius, damping) = Spectrum(problem, modes.Count);

        // The padding repeats nodes. Its unknowns stay zero.
        points = problem.Points(time: 0);
        points[0] = [.. Enumerable.Range(0, stride).Select(node => length * modes.Nodes[node % modes.Count])];
        double[][] fields = equation.FieldsAt(stride, points);
        speeds = equation.Rows.Motion(fields)?.Speeds
            ?? Array.ConvertAll(study.Coefficients.ConstantSpeeds, speed => Enumerable.Repeat(speed, stride).ToArray());
        couplings = [.. CouplingsOf(equation.Rows, fields)];
    }

    public override int Unknowns { get; }

    public double SpectralRadius { get; }

    private double NodeWidth => length / modes.Count;

    public static bool IsAffordable(Problem problem, int nodes)
    {
        var (radius, damping) = Spectrum(problem, nodes);
        double work = ProductWork(problem.Equation.Study!.Coefficients.States, nodes);
        return work * ChebyshevSeries.Products(radius, damping, problem.Horizon) <= MostWork;
    }

    public override TimeScheme NewTimeScheme() => new ChebyshevSeries(this, damping);

    public override double[] Initial()
    {
        double[] state = NewState();
        double[] density = Problem.StartingDensity(stride, points);
        double[][] fields = study.Fields.Tape.Evaluate(stride, points);
        for (int node = 0; node < modes.Count; node++)
        {
            foreach (var (motifState, share) in study.StartingStates(CoefficientRows.At(fields, node)).Index())
                Row(state, order: 0, motifState)[node] = share * density[node];
        }
        return Normalised(state);
    }

    [MethodImpl(Lanes.Hot)]
    public void Differentiate(double time, double[] state, double[] change)
    {
        FindFlux(state);
        modes.Slopes.ApplyToRows(flux, change, Orders * states);
        Vectors.Scale(change, -1 / length, change);

        var source = new RawSpan<double>(state);
        var target = new RawSpan<double>(change);
        foreach (var (to, from, rates) in couplings)
            Vectors.AddProduct(target.Slice(to * stride, stride), 1, new(rates), source.Slice(from * stride, stride));
        Work += ProductWork(states, modes.Count);
    }

    public override double[] Read(double[] state, double time)
    {
        var values = new double[MasterBlocks.Of(Problem).Count * Problem.Bins.Total];
        var integrals = new BinIntegrals(Problem, values);
        var toBins = modes.Integrals(
            Problem.Bins.Total,
            odd: false,
            offset: study.Arena.InFieldFrame(0, 0, time) / length
        );
        void Add(Span<double> target, double[] inBins) =>
            Vectors.AddScaled(target, length, inBins.AsSpan(0, target.Length));

        FindFlux(state);
        for (int motifState = 0; motifState < states; motifState++)
        {
            var density = Row(state, order: 0, motifState);
            double[] inBins = FromNodes(toBins, density);
            Add(integrals.Total, inBins);
            Add(integrals.InState(motifState), inBins);
            Add(integrals.Polarisation(axisIndex: 0, motifState), FromNodes(toBins, Row(state, order: 1, motifState)));

            // The current is that in the arena, so the frame's part is taken out again.
            var current = Row(flux, order: 0, motifState);
            Vectors.AddScaled(current, frameVelocity, density);
            Add(integrals.Current(axisIndex: 0), FromNodes(toBins, current));
        }
        return values;
    }

    public override CellDensity InCells(double[] state, int? motifState = null)
    {
        var density = new double[stride];
        foreach (int each in motifState is { } one ? [one] : Enumerable.Range(0, states))
            Vectors.AddScaled(density, 1, Row(state, order: 0, each));

        int cells = Math.Max(CellsForPeak, 2 * modes.Count);
        return new(Problem, [Mesh.Even(length, cells)], FromNodes(modes.ToCentres(cells), density)[..cells]);
    }

    public override double Mass(double[] state) => NodeWidth * state.Take(states * stride).Sum();

    public override double Norm(double[] state) => NodeWidth * state.Sum(Math.Abs);

    public override bool HoldsMass(int unknown) => unknown < states * stride && unknown % stride < modes.Count;

    public override double[] Stationary() => throw new NotSupportedException();

    protected override void SolveUnknowns(double time, double step, double[] right, double[] result) =>
        throw new NotSupportedException();

    protected override void Outflow(double[] state, Span<double> throughSide) { }

    private static double ProductWork(int states, int nodes) =>
        Orders * states * nodes * (WorkPerUnknown + WorkPerNode * nodes);

    /// <summary>Bounds on the eigenvalues' magnitude, and on their real part, which is by Gershgorin's discs.</summary>
    private static (double Radius, double Damping) Spectrum(Problem problem, int nodes)
    {
        var study = problem.Equation.Study!;
        var exposure = study.Until(0);
        double kappa = Math.Tau / study.Domain.Lengths[0] * (nodes / 2 - 1);
        var leavingRates = study
            .Chain.From.Zip(exposure.Rates)
            .AggregateBy(transition => transition.First, seed: 0.0, (sum, transition) => sum + transition.Second.High);
        double damping = 2 * leavingRates.Select(rate => rate.Value).Append(0).Max();
        damping += study.Coefficients.Diffusivity * kappa * kappa;
        return (RadiusMargin * kappa * (exposure.TopSpeed + Math.Abs(study.Arena.Velocity[0])) + damping, damping);
    }

    private Span<double> Row(double[] vector, int order, int motifState) =>
        vector.AsSpan((order * states + motifState) * stride, stride);

    /// <summary>Applies a matrix for amplitudes to values at the nodes. The result is padded.</summary>
    private double[] FromNodes(AxisMatrix fromAmplitudes, ReadOnlySpan<double> values)
    {
        var amplitudes = new double[stride];
        var result = new double[Lanes.Padded(fromAmplitudes.Rows)];
        modes.ToModes(odd: false).ApplyToRows(values, amplitudes, rows: 1);
        fromAmplitudes.ApplyToRows(amplitudes, result, rows: 1);
        return result;
    }

    /// <summary>The flux of every row, in the field's frame.</summary>
    [MethodImpl(Lanes.Hot)]
    private void FindFlux(double[] state)
    {
        if (study.Coefficients.Diffusivity > 0)
        {
            modes.Slopes.ApplyToRows(state, flux, Orders * states);
            Vectors.Scale(flux, -study.Coefficients.Diffusivity / length, flux);
            Vectors.AddScaled(flux, -frameVelocity, state);
        }
        else
        {
            Vectors.Scale(flux, -frameVelocity, state);
        }
        for (int motifState = 0; motifState < states; motifState++)
        {
            var speed = new RawSpan<double>(speeds[motifState]);
            Vectors.AddProduct(new(Row(flux, order: 0, motifState)), 1, speed, new(Row(state, order: 1, motifState)));
            Vectors.AddProduct(new(Row(flux, order: 1, motifState)), 1, speed, new(Row(state, order: 0, motifState)));
        }
    }

    /// <summary>The entries of −K_0 and −K_1 that are not zero.</summary>
    private IEnumerable<Coupling> CouplingsOf(CoefficientRows rows, double[][] fields)
    {
        Dictionary<(int To, int From), double[]> entries = [];
        void Add(int to, int from, double factor, double[] rates)
        {
            entries.TryAdd((to, from), new double[stride]);
            Vectors.AddScaled(entries[(to, from)], factor, rates);
        }

        double[][] moments = rows.ConstantMoments(Orders - 1);
        double[][] leaving = rows.Rates(fields, order: 0);
        for (int order = 0; order < Orders; order++)
        {
            foreach (var (transition, arriving) in rows.Rates(fields, order).Index())
            {
                int from = order * states + study.Chain.From[transition];
                Add(from, from, -1, leaving[transition]);
                Add(order * states + study.Chain.To[transition], from, moments[order][transition], arriving);
            }
        }
        return entries.Select(entry => new Coupling(entry.Key.To, entry.Key.From, entry.Value));
    }

    /// <summary>At each node, the row To gains its rate times the row From.</summary>
    private readonly record struct Coupling(int To, int From, double[] Rates);
}
