namespace MarkovianRobots;

/// <summary>
/// The stationary master equation in a box with smooth coefficients, by Galerkin's method in the modes of a
/// <see cref="ModeBox"/> and in harmonics of the heading. Its error falls faster than any power of the number of modes.
/// The components are those of a <see cref="MasterBox"/>. See "The master equation" in docs/methods.md.
/// </summary>
internal sealed class SpectralBox : Discretisation
{
    /// <summary>If the averaged equation needs more iterations, multigrid on cells does better. Empirical.</summary>
    private const int Patience = 150;

    /// <summary>
    /// No extrapolation amplifies the iteration's error here, so it may be this many times the usual.
    /// </summary>
    private const double AccuracyRelief = 40;

    /// <summary>Rounding keeps a residual from falling much below this share of the solution.</summary>
    private const double RoundingFloor = 1e-13;

    // The empirical cost of an iteration for each unknown, in the units of Work: a constant, and a part for each mode.
    private const double WorkPerIteration = 12;
    private const double WorkPerMode = 0.1;

    /// <summary>The peak is looked for on at least so many cells in all, and two for each mode along an axis.</summary>
    private const double CellsForPeak = 2300;

    private readonly SpectralGrids family;
    private readonly ModeBox box;
    private readonly MasterBoxLayout layout;
    private readonly SpectralOperator equation;
    private readonly int threads;

    /// <param name="problem">The problem.</param>
    /// <param name="family">The grids that this one belongs to, which keep the last solution as the next guess.</param>
    /// <param name="box">The modes.</param>
    /// <param name="topOrder">The highest angular order that is kept.</param>
    public SpectralBox(Problem problem, SpectralGrids family, ModeBox box, int topOrder)
        : base(problem)
    {
        this.family = family;
        this.box = box;
        layout = new((StudyEquation)problem.Equation, problem.Axes.Length, topOrder);
        Unknowns = layout.Components * box.Length;
        threads = BoxSystem.ThreadsFor(Unknowns, problem);
        equation = new(problem, box, layout, threads);
    }

    public override int Unknowns { get; }

    public override double[] Stationary()
    {
        double[] state = Normalised(Guess());
        var gmres = new Gmres(Unknowns, Problem.MemoryLimit, threads, Problem.Cancellation)
        {
            Share = Problem.Options.Share,
        };
        void Residual(double[] guess, double[] result)
        {
            equation.Apply(guess, result);
            Vectors.Scale(result, -1, result);
        }

        // The modes are orthonormal, so a Euclidean norm is a root mean square over the box.
        double goal = Math.Max(RoundingFloor, AccuracyRelief * Accuracy / equation.Conditioning) / box.Volume;
        bool isSolved = gmres.Solve(Residual, equation.Apply, state, () => goal, Patience);
        Work += (WorkPerIteration + WorkPerMode * box.Shape.Sum()) * Unknowns * (gmres.Iterations + 2);
        if (!isSolved)
            throw new ConvergenceException("The coefficients vary too widely for their means to stand in for them.");

        family.Latest = new(box, Normalised(state), layout.Components);
        return state;
    }

    public override double[] Read(double[] state, double time)
    {
        var values = new double[MasterBlocks.Of(Problem).Count * Problem.Bins.Total];
        var integrals = new BinIntegrals(Problem, values);
        double[] total = TotalDensity(state);
        box.Integrate(Parity.Even, total, integrals.Total);
        for (int motifState = 0; motifState < layout.States; motifState++)
            box.Integrate(
                Parity.Even,
                box.Component(state, layout.DensityOf(motifState)),
                integrals.InState(motifState)
            );

        for (int index = 0; index < box.Axes.Length; index++)
        {
            var heading = layout.HeadingAlong(box.GridAxisOf(index));
            var parity = layout.Harmonics.All[heading.Column].Parity;

            // −D0·∂φ = D0·κ·ψ
            double[] current = box.WaveNumbers(index);
            Vectors.Multiply(current, total);
            Vectors.Scale(current, Problem.Equation.Study!.Coefficients.Diffusivity, current);
            for (int motifState = 0; motifState < layout.States; motifState++)
            {
                int component = layout.ComponentOf(heading.Column, motifState);
                var polarisation = integrals.Polarisation(index, motifState);
                box.Integrate(parity, box.Component(state, component), polarisation);
                Vectors.Scale(polarisation, heading.Value, polarisation);
                Vectors.AddScaled(current, heading.Value, equation.TimesSpeed(state, component));
            }
            box.Integrate(parity, current, integrals.Current(index));
        }
        return values;
    }

    public override CellDensity InCells(double[] state, int? motifState = null)
    {
        int fewest = (int)Math.Pow(CellsForPeak, 1.0 / box.Axes.Length);
        var amplitudes = motifState is { } one ? box.Component(state, layout.DensityOf(one)) : TotalDensity(state);
        return box.InCells(amplitudes, Array.ConvertAll(box.Shape, modes => Math.Max(fewest, 2 * modes)));
    }

    /// <summary>Only the first mode of each density, the constant, has a mass.</summary>
    public override double Mass(double[] state) =>
        box.Volume * Enumerable.Range(0, layout.States).Sum(density => state[density * box.Length]);

    public override double Norm(double[] state) => throw new NotSupportedException();

    public override bool HoldsMass(int unknown) => throw new NotSupportedException();

    public override double[] Initial() => throw new NotSupportedException();

    protected override void SolveUnknowns(double time, double step, double[] right, double[] result) =>
        throw new NotSupportedException();

    protected override void Outflow(double[] state, Span<double> throughSide) => throw new NotSupportedException();

    private double[] TotalDensity(double[] state)
    {
        var total = new double[box.Length];
        for (int density = 0; density < layout.States; density++)
            Vectors.AddScaled(total, 1, box.Component(state, density));
        return total;
    }

    /// <summary>
    /// The last solution, whose components begin with these or these with its; or else a flat density.
    /// </summary>
    private double[] Guess()
    {
        double[] state = NewState();
        if (family.Latest is { } latest)
        {
            var shared = layout.Parities[..Math.Min(layout.Components, latest.Components)];
            if (latest.Box == box)
                Array.Copy(latest.State, state, shared.Length * box.Length);
            else
                box.Project(latest.Box, latest.State, shared, state);
            return state;
        }

        double[]? occupancy = Problem.Equation.Study!.Chain.Occupancy(equation.MeanRates);
        for (int motifState = 0; motifState < layout.States; motifState++)
            state[layout.DensityOf(motifState) * box.Length] = occupancy?[motifState] ?? 1;
        return state;
    }
}
