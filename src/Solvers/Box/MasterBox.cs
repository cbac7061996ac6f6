namespace MarkovianRobots;

/// <summary>
/// The master equation in two or three directions, in harmonics of the heading. Each harmonic lives on faces along the axes
/// in which it is odd, and at centres along the others, so mirror walls are exact (as in Seibold and Frank's StaRMAP).
/// </summary>
internal sealed unsafe class MasterBox : BoxSystem
{
    private readonly StudyEquation equation;
    private readonly Coefficients coefficients;
    private readonly Harmonics harmonics;
    private readonly int[] kept,
        place;
    private readonly int n,
        samples;
    private readonly WaveSolver waves;

    // By slot, and for centres and faces: one over the own width, and that over the distance to the next and to the previous value.
    private readonly double[][][][] scales;

    public MasterBox(BoxGrid grid, int top, int samples)
        : this(
            grid,
            Harmonics.Of(grid.Problem.Arena.Dimension, top),
            grid.Problem.Equation.Study!.Coefficients,
            samples
        ) { }

    private MasterBox(BoxGrid grid, Harmonics harmonics, Coefficients coefficients, int samples)
        : base(grid, Parities(grid, harmonics, coefficients.States), coefficients.States)
    {
        (equation, this.coefficients, this.harmonics, n, this.samples) = (
            (StudyEquation)grid.Problem.Equation,
            coefficients,
            harmonics,
            coefficients.States,
            samples
        );
        kept = [.. Enumerable.Range(0, harmonics.All.Length).Where(h => IsKept(grid, harmonics.All[h]))];
        // The busiest state comes last: its row holds the balance of all the mass, and the others are eliminated before it.
        double[] occupancy = coefficients.Chain.Occupancy([
            .. equation.Diagnosis.Exposure.Rates.Select(rate => rate.Middle),
        ]) ?? new double[n];
        place = [.. Enumerable.Range(0, n)];
        int busiest = Array.IndexOf(occupancy, occupancy.Max());
        (place[busiest], place[n - 1]) = (n - 1, busiest);
        double[][] kappa =
        [
            .. Enumerable
                .Range(0, 3)
                .Select(slot => OverWaves(other => other == slot ? Symbols(slot) : new double[grid.Shape[other]])),
        ];
        waves = new(
            grid,
            harmonics,
            kept,
            [.. place.Select(state => coefficients.ConstantSpeeds[state])],
            coefficients.Diffusivity,
            kappa,
            OverWaves(slot => Array.ConvertAll(CentralSymbols(slot), symbol => -grid.Velocity(slot) * symbol))
        );
        scales =
        [
            .. grid.Meshes.Select(mesh =>
                new Func<int, double>[][]
                {
                    [i => mesh.Widths[i], i => mesh.Widths[i] * mesh.Gap(i + 1), i => mesh.Widths[i] * mesh.Gap(i)],
                    [
                        mesh.Gap,
                        i => mesh.Gap(i) * mesh.Widths[i],
                        i => mesh.Gap(i) * mesh.Widths[(i + mesh.Cells - 1) % mesh.Cells],
                    ],
                }
                    .Select(lengths =>
                        Array.ConvertAll(lengths, length =>
                            Enumerable.Range(0, mesh.Cells).Select(i => 1 / length(i)).ToArray()
                        )
                    )
                    .ToArray()
            ),
        ];
        Stencil = new(grid, []);
    }

    public Stencil Stencil { get; private set; }

    public override double[] Initial() =>
        Normalised(InStates(Grid.StartingDensity(samples), equation.Study.StartingStates));

    public override void Apply(double shift, double[] state, double[] result)
    {
        Stencil.Apply(shift, state, result, Threads);
        for (int i = 0; i < n - 1 && shift != 0; i++)
            Vectors.AddScaled(Component(result, n - 1), shift, Component(state, i));
    }

    public override double[] Read(double[] state, double time)
    {
        double[] total = new double[Grid.Cells];
        for (int i = 0; i < n; i++)
            Vectors.AddScaled(total, 1, Component(state, i));
        List<double> frame = [.. Grid.Binned(total, time)],
            currents = [];
        for (int i = 0; i < n; i++)
            frame.AddRange(Grid.Binned(Component(state, place[i]), time));
        double[] AtCentres(ReadOnlySpan<double> onFaces, int slot, double factor)
        {
            var values = new double[Grid.Cells];
            for (int shift = -1; shift <= 0; shift++)
                Grid.AddShifted(values, factor / 2, onFaces, slot, shift);
            return values;
        }

        foreach (int slot in Grid.Slots)
        {
            var (_, first, coupling) = harmonics.Streaming[slot].First(entry => entry.Row == 0);
            var flux = new double[Grid.Cells];
            Grid.AddShifted(flux, 1, total, slot, 1);
            Vectors.AddScaled(flux, -1, total);
            Grid.Scale(flux, slot, face => coefficients.Diffusivity / Grid.Meshes[slot].Gap(face));
            for (int line = 0; line < Grid.Cells / Grid.Shape[slot] && !Grid.IsPeriodic(slot); line++)
                flux[Grid.LineStart(slot, line)] = 0;
            for (int i = 0; i < n; i++)
            {
                var moment = Component(state, Array.IndexOf(kept, first) * n + place[i]);
                frame.AddRange(Grid.Binned(AtCentres(moment, slot, coupling), time));
                Vectors.AddScaled(flux, coupling * coefficients.ConstantSpeeds[i], moment);
            }
            currents.AddRange(Grid.Binned(AtCentres(flux, slot, 1), time));
        }
        return [.. frame, .. currents];
    }

    protected override int ComponentOf(int motifState) => place[motifState];

    protected override double[] Guess() =>
        InStates([.. Enumerable.Repeat(1.0, Grid.Cells)], c =>
            coefficients.Chain.Occupancy(coefficients.Chain.Rates(c)) ?? [.. place.Select(_ => 1.0 / n)]
        );

    protected override void SolveWaves(double shift, double* real, double* imaginary) =>
        waves.Solve(shift, real, imaginary, Threads);

    protected override void Outflow(double[] state, Span<double> rates) => rates[^1] = Mass(state);

    protected override void Assemble(double time)
    {
        var chain = coefficients.Chain;
        var rates = new StaggeredRates(Grid, equation, time, samples);
        double[][] moments = equation.Moments(harmonics.Top);
        Stencil = new(Grid, Parities(Grid, harmonics, n));
        foreach (var (row, h) in kept.Index())
        {
            var (l, parity) = (harmonics.All[h].Order, harmonics.All[h].Parity);
            for (int k = 0; k < chain.Count; k++)
            {
                int from = row * n + place[chain.From[k]],
                    to = row * n + place[chain.To[k]];
                var (leaving, arriving) = (rates.At(k, 0, parity), rates.At(k, l, parity));
                if (from != n - 1)
                    Stencil.AddLocal(from, from, leaving.Factor, leaving.Weights);
                if (to != n - 1)
                    Stencil.AddLocal(to, from, -moments[l][k] * arriving.Factor, arriving.Weights);
            }
            for (int i = 0; i < n; i++)
                Stencil.AddLocal(row * n + place[i], row * n + place[i], coefficients.ConstantDecay(i, l));
            foreach (int slot in Grid.Slots)
                Motion(row, h, slot);
        }
        waves.Decays =
        [
            .. moments.Select(
                (moment, l) =>
                {
                    var decay = new double[n * n];
                    for (int i = 0; i < n; i++)
                        decay[place[i] * (n + 1)] = coefficients.ConstantDecay(i, l);
                    for (int k = 0; k < chain.Count; k++)
                    {
                        decay[place[chain.From[k]] * (n + 1)] += rates.Mean(k, 0);
                        decay[place[chain.To[k]] * n + place[chain.From[k]]] -= moment[k] * rates.Mean(k, l);
                    }
                    return decay;
                }
            ),
        ];
        // Where a rate is far below its mean, the preconditioner understates the error by that factor.
        double contrast = equation
            .Diagnosis.Exposure.Rates.Select(
                (rate, k) => rate.High > 0 ? rates.Mean(k, 0) / Math.Max(rate.Low, 0.01 * rate.High) : 1
            )
            .DefaultIfEmpty(1)
            .Max();
        Conditioning = Math.Max(1, contrast);
        Work += 40.0 * Grid.Cells * samples * Math.Pow(2, 3 - Grid.First);
    }

    // In 3D, what is odd along an axis on which nothing depends stays zero.
    private static bool IsKept(BoxGrid grid, Harmonic harmonic) => grid.First == 0 || (harmonic.Parity & 1) == 0;

    private static int[] Parities(BoxGrid grid, Harmonics harmonics, int states) =>
        [
            .. harmonics
                .All.Where(harmonic => IsKept(grid, harmonic))
                .SelectMany(harmonic => Enumerable.Repeat(harmonic.Parity, states)),
        ];

    private Span<double> Component(double[] state, int index) => state.AsSpan(index * Grid.Stride, Grid.Cells);

    private void Motion(int row, int harmonic, int slot)
    {
        int odd = harmonics.All[harmonic].Parity >> slot & 1;
        double[][] scale = scales[slot][odd];
        for (int i = 0; i < n; i++)
        {
            int own = row * n + place[i];
            void Add(int column, double factor, int kind, int ahead, int behind)
            {
                Stencil.AddDifference(own, column, factor, scale[kind], slot, ahead, behind);
                if (own < n - 1)
                    Stencil.AddDifference(n - 1, column, factor, scale[kind], slot, ahead, behind);
            }

            foreach (var (_, other, coupling) in harmonics.Streaming[slot].Where(entry => entry.Row == harmonic))
                Add(
                    Array.IndexOf(kept, other) * n + place[i],
                    coefficients.ConstantSpeeds[i] * coupling,
                    0,
                    1 - odd,
                    -odd
                );
            Add(own, coefficients.Diffusivity, 1, 0, 1);
            Add(own, coefficients.Diffusivity, 2, 0, -1);
            Add(own, -Grid.Velocity(slot) / 2, 0, 1, -1);
        }
    }

    private double[] InStates(double[] density, Func<double, double[]> sharesAt)
    {
        double[] state = NewState(),
            field = equation.FieldAt(Grid.Cells, Grid.Points(0, 0.5, 0.5, 0.5));
        double[]? common = Problem.Start.Point is { } point ? sharesAt(Problem.Arena.FieldAt(point)) : null;
        Workers.For(Grid.Shape[1], Threads, part =>
        {
            for (
                int cell = part * (Grid.Cells / Grid.Shape[1]);
                cell < (part + 1) * (Grid.Cells / Grid.Shape[1]);
                cell++
            )
            {
                if (density[cell] == 0)
                    continue;
                double[] shares = common ?? sharesAt(field[cell]);
                for (int i = 0; i < n; i++)
                    state[place[i] * Grid.Stride + cell] = density[cell] * shares[i];
            }
        });
        return state;
    }
}
