namespace MarkovianRobots;

/// <summary>
/// The stationary master equation A·u = 0 in the modes of a <see cref="ModeBox"/>, preconditioned. Let Ā be A with its
/// coefficients averaged, which couples no two modes and which <see cref="AveragedEquation"/> inverts. Then
/// <code>
/// (σ − Ā)⁻¹·(−A)·u = u + (σ − Ā)⁻¹·(δK·u + ∇·(δv·e·u) − σ·u)
/// </code>
/// for a small shift σ. Only the rests δK and δv are applied at the nodes. As in a <see cref="MasterBox"/>, the last
/// density's row is the sum of all the densities' rows.
/// </summary>
internal sealed class SpectralOperator
{
    private readonly ModeBox box;
    private readonly MasterBoxLayout layout;
    private readonly NodalCoefficients coefficients;
    private readonly AveragedEquation averaged;
    private readonly double shift;
    private readonly int threads;

    /// <summary>κ of every mode along each of the problem's axes.</summary>
    private readonly double[][] waveNumbers;

    /// <summary>For each component, the amplitudes of δv·u; empty if no speed varies.</summary>
    private readonly double[] carried;

    /// <summary>Working space for each thread's share of the harmonics.</summary>
    private readonly double[][] rooms;

    public SpectralOperator(Problem problem, ModeBox box, MasterBoxLayout layout, int threads)
    {
        var equation = (StudyEquation)problem.Equation;
        this.box = box;
        this.layout = layout;
        this.threads = threads;
        coefficients = new(box, layout, equation);
        shift = BoxSystem.StationaryShift / problem.Scales.SlowTime;
        waveNumbers = [.. box.Axes.Select((_, index) => box.WaveNumbers(index))];
        carried = equation.Study.Coefficients.SpeedsVary ? new double[layout.Components * box.Length] : [];
        rooms = [.. Enumerable.Range(0, threads).Select(_ => new double[(layout.States + 1) * box.Length + box.Room])];

        double[] none = new double[box.Length];
        double[][] alongGridAxes = [.. Enumerable.Repeat(none, box.GridAxisOf(0)), .. waveNumbers];
        averaged = new(layout, equation.Study.Coefficients.Diffusivity, alongGridAxes, frequencies: none, threads);
        foreach (var (motifState, speed) in coefficients.Speeds.Index())
            averaged.Chains.SetSpeed(layout.RankOf(motifState), speed.Mean);
        foreach (var (order, decay) in coefficients.Decays.Index())
            averaged.Chains.SetDecay(order, Array.ConvertAll(decay, entry => entry.Mean));

        double[] MeansOf(NodalCoefficients.Split[] splits) => Array.ConvertAll(splits, split => split.Mean);
        Conditioning = AveragedEquation.Contrast(
            equation.Diagnosis.Exposure,
            MeansOf(coefficients.Leaving),
            MeansOf(coefficients.Speeds)
        );
    }

    /// <inheritdoc cref="IPreconditioner.Conditioning"/>
    public double Conditioning { get; }

    /// <summary>The mean rate of each transition.</summary>
    public double[] MeanRates => Array.ConvertAll(coefficients.Leaving, rate => rate.Mean);

    public void Apply(double[] state, double[] result)
    {
        int harmonics = layout.KeptHarmonics.Length;
        Workers.For(threads, threads, part =>
        {
            for (int place = part; place < harmonics; place += threads)
                ApplyAtNodes(place, state, result, rooms[part]);
        });
        if (carried.Length > 0)
            Workers.For(harmonics, threads, place => AddStreaming(place, result));

        int unknowns = layout.Components * box.Length;
        Vectors.AddScaled(result.AsSpan(0, unknowns), -shift, state);
        for (int density = 0; density < layout.MassRow; density++)
            Vectors.AddScaled(box.Component(result, layout.MassRow), -shift, box.Component(state, density));
        averaged.Solve(shift, new(result, Imaginary: []));
        Vectors.AddScaled(result.AsSpan(0, unknowns), 1, state);
    }

    /// <summary>The amplitudes of v·u for one component.</summary>
    public double[] TimesSpeed(double[] state, int component)
    {
        var speed = coefficients.Speeds[layout.StateOf(component)];
        var product = new double[box.Length];
        if (speed.Rest is not null)
        {
            var values = new double[box.Length];
            box.ToNodes(
                layout.Parities[component],
                box.Component(state, component),
                values,
                rooms[0].AsSpan(0, box.Room)
            );
            Vectors.Multiply(values, speed.Rest);
            box.ToModes(layout.Parities[component], values, product, rooms[0].AsSpan(0, box.Room));
        }
        Vectors.AddScaled(product, speed.Mean, box.Component(state, component));
        return product;
    }

    /// <summary>Writes δK·u for one of the kept harmonics, and δv·u.</summary>
    private void ApplyAtNodes(int place, double[] state, double[] result, double[] room)
    {
        int states = layout.States;
        int first = place * states;
        var parity = layout.Parities[first];
        var decay = coefficients.Decays[layout.Harmonics.All[layout.KeptHarmonics[place]].Order];
        var sum = box.Component(room, states);
        var between = room.AsSpan((states + 1) * box.Length);

        for (int rank = 0; rank < states; rank++)
        {
            var values = box.Component(room, rank);
            box.ToNodes(parity, box.Component(state, first + rank), values, between);
            if (coefficients.Speeds[layout.StateOf(rank)].Rest is not { } speed)
                continue;

            values.CopyTo(sum);
            Vectors.Multiply(sum, speed);
            box.ToModes(parity, sum, box.Component(carried, first + rank), between);
        }

        for (int row = 0; row < states; row++)
        {
            bool hasTerms = false;
            sum.Clear();
            for (int column = 0; first + row != layout.MassRow && column < states; column++)
            {
                if (decay[row * states + column].Rest is not { } rate)
                    continue;

                Vectors.AddProduct(new(sum), 1, new(rate), new(box.Component(room, column)));
                hasTerms = true;
            }

            if (hasTerms)
                box.ToModes(parity, sum, box.Component(result, first + row), between);
            else
                box.Component(result, first + row).Clear();
        }
    }

    /// <summary>Adds ∇·(δv·e·u) for one of the kept harmonics.</summary>
    private void AddStreaming(int place, double[] result)
    {
        int harmonic = layout.KeptHarmonics[place];
        foreach (var (index, kappa) in waveNumbers.Index())
        {
            // ∂φ = −κ·ψ, and ∂ψ = κ·φ.
            int gridAxis = box.GridAxisOf(index);
            int sign = layout.Harmonics.All[harmonic].Parity.IsOddAlong(gridAxis) ? -1 : 1;
            foreach (var coupling in layout.Harmonics.Streaming(gridAxis, harmonic))
            {
                for (int motifState = 0; motifState < layout.States; motifState++)
                {
                    var flux = new RawSpan<double>(
                        box.Component(carried, layout.ComponentOf(coupling.Column, motifState))
                    );
                    int row = layout.ComponentOf(harmonic, motifState);
                    Vectors.AddProduct(new(box.Component(result, row)), sign * coupling.Value, new(kappa), flux);
                    if (row < layout.MassRow)
                        Vectors.AddProduct(
                            new(box.Component(result, layout.MassRow)),
                            sign * coupling.Value,
                            new(kappa),
                            flux
                        );
                }
            }
        }
    }
}
