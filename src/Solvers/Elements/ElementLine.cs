using System.Diagnostics;
using System.Runtime.CompilerServices;

namespace MarkovianRobots;

/// <summary>
/// The master equation along one axis, on spectral elements. The unknown u is the density of a <see cref="Channel"/>:
/// <code>
/// ∂u/∂t = −∂((μ·v − U)·u − D0·∂u) + transitions and rotational diffusion
/// </code>
/// These terms are <see cref="ElementTransport"/> and <see cref="ElementTransitions"/>. Masses, exits and bins count
/// only the last generation. See "Along one axis" in docs/methods.md.
/// </summary>
internal sealed class ElementLine : Discretisation, IExplicitSystem
{
    /// <summary>The state vectors that a time scheme and its integrator hold.</summary>
    private const int WorkingVectors = 14;

    private readonly StudyEquation equation;
    private readonly ElementLayout layout;
    private readonly ElementTransport transport;
    private readonly ElementTransitions transitions;
    private readonly ElementCosts costs;
    private readonly int axis;
    private readonly bool changes;
    private readonly bool keepsTallies;
    private ElementFactors? factors;
    private bool factorsKnowSpeeds;
    private double[][]? speeds;
    private double updatedAt = double.NaN;
    private double factoredStep = double.NaN;
    private double? spectralRadius;

    public ElementLine(Problem problem, ElementLayout layout)
        : base(problem)
    {
        this.layout = layout;
        equation = (StudyEquation)problem.Equation;
        axis = problem.Axes[0];
        changes = equation.Changes;
        keepsTallies = problem.Arena.Domain.Absorbs || problem.Question == Question.Exit;
        transport = new(layout, equation.Study.Coefficients.Diffusivity);
        transitions = new(equation, layout);
        costs = new(problem, layout, transitions.Cost);
    }

    public override int Unknowns => layout.Unknowns;

    public double SpectralRadius => spectralRadius ??= PowerIteration.SpectralRadius(this);

    /// <summary>The work that an answer is expected to take.</summary>
    public double ExpectedWork =>
        Problem.StepsInTime
            ? Math.Min(costs.ExplicitSteps(SpectralRadius), costs.ImplicitSteps())
            : costs.Factorisation + costs.Solution;

    public double Bytes =>
        (double)sizeof(double) * WorkingVectors * Unknowns
        + (StepsExplicitly && Problem.Question != Question.Exit ? 0 : costs.FactorBytes);

    private bool StepsExplicitly => Problem.StepsInTime && costs.ExplicitSteps(SpectralRadius) < costs.ImplicitSteps();

    public override TimeScheme NewTimeScheme()
    {
        if (!StepsExplicitly)
            return base.NewTimeScheme();
        return changes ? new DormandPrince(this) : new ShiftedTaylor(this);
    }

    public override double[] Initial()
    {
        double[] state = NewState();
        UpdateTo(0);
        ElementStart.Fill(state, Problem, layout, speeds!);
        return state;
    }

    public override double[] Stationary() =>
        throw new UnreachableException("Stationary densities are solved by differences.");

    public override bool HoldsMass(int unknown) => layout.Lengths[unknown % layout.Points] > 0;

    public override double Mass(double[] state) => MassOf(state, layout.FirstCounted, layout.Channels.Length);

    [MethodImpl(Lanes.Hot)]
    public override double Norm(double[] state)
    {
        double[] lengths = layout.Lengths;
        double sum = 0;
        for (int channel = 0; channel < layout.Channels.Length; channel++)
        {
            var values = layout.Of(state, channel);
            for (int point = 0; point < values.Length; point++)
                sum += lengths[point] * Math.Abs(values[point]);
        }
        return sum;
    }

    /// <summary>
    /// Exit totals, and the sources that fronts leave behind, see only an error's sum over an element.
    /// </summary>
    [MethodImpl(Lanes.Hot)]
    public override double VisibleNorm(double[] error)
    {
        int firstSharp = Problem.Question == Question.Exit ? layout.Channels.Length : layout.FirstCounted;
        double sum = 0;
        for (int channel = 0; channel < layout.Channels.Length; channel++)
        {
            var values = layout.Of(error, channel);
            for (int element = 0; channel < firstSharp && element < layout.Elements; element++)
                sum += layout.Mesh.Widths[element] * Math.Abs(layout.Combine(values, element, layout.Basis.Weights));
            for (int point = 0; channel >= firstSharp && point < values.Length; point++)
                sum += layout.Lengths[point] * Math.Abs(values[point]);
        }
        return sum;
    }

    public override CellDensity InCells(double[] state, int? motifState = null) =>
        new ElementReading(Problem, layout).InCells(state, motifState);

    public override double[] Read(double[] state, double time)
    {
        UpdateTo(time);
        return new ElementReading(Problem, layout).InBins(state, speeds!, time);
    }

    public override double MassIn(double[] state, int motifState)
    {
        int first = layout.IndexOf(new(motifState, Ordinate: 0, layout.Generations.Last));
        return MassOf(state, first, first + layout.Ordinates.Count);
    }

    [MethodImpl(Lanes.Hot)]
    public void Differentiate(double time, double[] state, double[] change)
    {
        UpdateTo(time);
        transport.Apply(state, change);
        transitions.Apply(state, change);
        if (keepsTallies)
            FindTallyRates(state, TalliesOf(change));
        Work += costs.Product;
    }

    protected override void SolveUnknowns(double time, double step, double[] right, double[] result)
    {
        UpdateTo(time);
        factors ??= new(layout, transport, transitions);
        if (step != factoredStep)
        {
            if (!factorsKnowSpeeds)
                factors.ReadTransport();
            factorsKnowSpeeds = true;
            factors.Factor(step);
            factoredStep = step;
            Work += costs.Factorisation;
        }
        factors.Solve(right, result);
        Work += costs.Solution;
    }

    protected override void Outflow(double[] state, Span<double> throughSide)
    {
        throughSide[(int)NamedWall.SideAt(axis, End.Low)] = transport.Outflow(state, End.Low);
        throughSide[(int)NamedWall.SideAt(axis, End.High)] = transport.Outflow(state, End.High);
    }

    private double MassOf(double[] state, int firstChannel, int endChannel)
    {
        double mass = 0;
        for (int channel = firstChannel; channel < endChannel; channel++)
            mass += Vectors.Dot(layout.Lengths, layout.Of(state, channel));
        return mass;
    }

    [MethodImpl(Lanes.Inline)]
    private void UpdateTo(double time)
    {
        if (speeds is null || (changes && time != updatedAt))
            Update(time);
    }

    private void Update(double time)
    {
        double[][] points = Problem.Points(time);
        points[axis] = layout.Positions;
        double[][] fields = equation.FieldsAt(layout.Points, points);
        var motion = equation.Rows.Motion(fields);
        transitions.Update(fields, motion);

        var coefficients = equation.Study.Coefficients;
        bool speedsAreNew = speeds is null || coefficients.SpeedsVary;
        if (speedsAreNew)
        {
            double[] Constant(double speed) => [.. Enumerable.Repeat(speed, layout.Points)];
            speeds = motion?.Speeds ?? Array.ConvertAll(coefficients.ConstantSpeeds, Constant);
            transport.SetSpeeds(speeds, Problem.Arena.Velocity[axis]);
            factorsKnowSpeeds = false;
        }
        transitions.WakeSource?.Update(speeds!, speedsAreNew);
        updatedAt = time;
        factoredStep = double.NaN;
        Work += costs.Update;
    }
}
