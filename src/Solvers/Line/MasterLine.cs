namespace MarkovianRobots;

/// <summary>
/// The master equation along one axis, in angular moments u_l, each with a value for every state:
/// <code>
/// ∂u_l/∂t = −∂(v·a_{l−1}·u_{l−1} + v·a_l·u_{l+1}) + D0·∂²u_l + U·∂u_l − K_l·u_l
/// </code>
/// Here v is the state's speed, a_l is <see cref="Harmonics.Coupling"/>, U is the field's speed, and K_l holds the
/// transitions and the rotational diffusion. In 1D, u_0 = P⁺ + P⁻ and u_1 = P⁺ − P⁻.
/// </summary>
/// <remarks>
/// Even moments live at centres and odd ones on faces (<see cref="MasterLineLayout"/>), so every ∂ is a difference over
/// one cell. <see cref="MasterLineMotion"/> assembles the first three terms, and <see cref="MasterLineTransitions"/>
/// the last. See "The model" in docs/theory.md, and "The master equation" in docs/methods.md.
/// </remarks>
internal sealed class MasterLine : LineSystem
{
    // Inverse iteration for the stationary state. Steps are in units of the slow time; the rest is empirical.
    private const double EndlessStep = 1e14;
    private const double FiniteStep = 1e3;
    private const int MostIterations = 300;
    private const double ChangesPerAccuracy = 10;
    private const double SmallestChange = 1e-11;
    private const double LargestRounding = 1e-7;

    private readonly StudyEquation equation;
    private readonly MasterLineLayout moments;
    private readonly HalfCellMeans means;
    private readonly MasterLineTransitions transitions;
    private readonly MasterLineMotion motion;

    /// <param name="problem">A problem with one axis.</param>
    /// <param name="mesh">The cells along it.</param>
    /// <param name="topOrder">The highest angular order that is kept.</param>
    /// <param name="samples">The number of points in each half cell over which coefficients are averaged.</param>
    public MasterLine(Problem problem, Mesh mesh, int topOrder, int samples)
        : base(problem, new MasterLineLayout(problem, mesh, problem.Equation.Study!.Coefficients, topOrder))
    {
        equation = (StudyEquation)problem.Equation;
        moments = (MasterLineLayout)Layout;
        means = new(moments, samples);
        transitions = new(equation, moments, means, Operator);
        motion = new(equation.Study.Coefficients, problem.Arena.Velocity[Axis], moments, Operator);
    }

    private int States => Layout.Densities;

    /// <summary>Inverse iteration: very long implicit steps from a uniform start, until they change nothing.</summary>
    public override double[] Stationary()
    {
        // Where headings are conserved, a finite step keeps those of the uniform start.
        double step = (equation.Diagnosis.ConservesHeadings ? FiniteStep : EndlessStep) * Problem.Scales.SlowTime;
        double[] current = Uniform();
        double[] next = NewState();
        double lastChange = double.PositiveInfinity;
        for (int iteration = 0; iteration < MostIterations; iteration++)
        {
            Solve(0, step, current, next);

            // The current state is needed no more, so its storage takes the difference.
            double[] difference = current;
            Vectors.AddScaled(difference, -1, Normalised(next));
            double change = Norm(difference);
            if (HasSettled(change, lastChange))
                return next;
            (current, next) = (next, current);
            lastChange = change;
        }
        throw new ConvergenceException(
            "The master equation does not settle on one stationary state. Ask for densities at given times instead."
        );
    }

    public override double[] Read(double[] state, double time)
    {
        double[] current = Current(state, time);

        // The polarisation is u_1/√d, taken to the centre as the mean of two faces.
        double polarisationDivisor = 2 * Math.Sqrt(equation.Study.Coefficients.Dimension);

        var blocks = new MasterBlocks(States, axes: 1);
        void ReadCell(int cell, double[] values)
        {
            int densities = moments.DensityAt(cell);
            int onLeftFace = moments.MomentAt(1, cell);
            int onRightFace = moments.MomentAt(1, cell + 1);
            values[MasterBlocks.Total] = moments.Total(state, cell);
            for (int i = 0; i < States; i++)
            {
                double onBothFaces = state[onLeftFace + i] + state[onRightFace + i];
                values[MasterBlocks.InState(i)] = state[densities + i];
                values[blocks.Polarisation(axisIndex: 0, i)] = onBothFaces / polarisationDivisor;
            }
            values[blocks.Current(axisIndex: 0)] = current[cell];
        }

        return Binned(quantities: blocks.Count, time, ReadCell);
    }

    protected override void Assemble(double time)
    {
        double[][] points = Problem.Points(time);
        points[Axis] = means.Points;
        var samples = transitions.Sample(points);
        if (equation.Study.Coefficients.SpeedsVary)
            motion.AverageSpeeds(samples.Motion!, means);
        for (int order = 0; order <= moments.TopOrder; order++)
        {
            transitions.Add(order, samples);
            motion.Add(order);
        }
    }

    private double[] Uniform()
    {
        double[] state = NewState();
        for (int cell = 0; cell < Mesh.Cells; cell++)
            state.AsSpan(moments.DensityAt(cell), States).Fill(1 / (States * Mesh.Length));
        return state;
    }

    private bool HasSettled(double change, double lastChange)
    {
        if (change < Math.Max(SmallestChange, Accuracy / ChangesPerAccuracy))
            return true;

        // A small change that has stopped shrinking is rounding, which the differences between grids go on to measure.
        return change >= lastChange && change < LargestRounding;
    }
}
