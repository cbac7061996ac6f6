namespace MarkovianRobots;

/// <summary>
/// One grid of <see cref="MasterMultigrid"/>, with its vectors and its smoother. A sweep corrects the even orders and
/// then the odd ones by their <see cref="LocalInverses"/>. Without D0 the second step is exact, so a sweep is a step of
/// Jacobi's method on the equation that is left for the even orders.
/// </summary>
internal sealed class MultigridLevel
{
    private readonly int threads;
    private readonly OrderClass even;
    private readonly OrderClass odd;

    /// <summary>(shift − A) times the solution so far.</summary>
    private readonly double[] image;

    private CellMatrices[] inverses = [];
    private double shift = double.NaN;

    public MultigridLevel(MasterOperator equation)
    {
        Equation = equation;
        int unknowns = Layout.Components * Grid.ComponentLength;
        threads = BoxSystem.ThreadsFor(unknowns, Grid.Problem);
        Right = new double[unknowns];
        Solution = new double[unknowns];
        image = new double[unknowns];
        even = OrderClass.Of(Layout, remainder: 0);
        odd = OrderClass.Of(Layout, remainder: 1);
    }

    public MasterOperator Equation { get; }

    public BoxGrid Grid => Equation.Grid;

    public double[] Right { get; }

    public double[] Solution { get; }

    private MasterBoxLayout Layout => Equation.Layout;

    /// <summary>To be called when the <see cref="Equation"/> has been assembled again.</summary>
    public void Forget() => shift = double.NaN;

    /// <summary>Starts on (shift − A)·Solution = Right, from zero.</summary>
    public void Begin(double newShift)
    {
        if (newShift != shift)
            inverses = LocalInverses.Of(Equation, newShift);
        shift = newShift;

        Array.Clear(Solution);
        Array.Clear(image);
        CorrectByImage(odd);
    }

    public void Sweep(int count)
    {
        for (int sweep = 0; sweep < count; sweep++)
        {
            Correct(even);
            Correct(odd);
        }
    }

    /// <summary>Makes the residual the right-hand side of a coarser level.</summary>
    public void Restrict(GridTransfer transfer, MultigridLevel coarse)
    {
        Equation.Apply(shift, Solution, image, Layout.AllComponents, threads);
        Workers.For(Layout.Components, threads, component =>
        {
            var residual = Grid.Component(image, component);
            Vectors.Scale(residual, -1, residual);
            Vectors.AddScaled(residual, 1, Grid.Component(Right, component));
            transfer.Restrict(residual, Layout.Parities[component], coarse.Grid.Component(coarse.Right, component));
        });
    }

    /// <summary>Adds a coarser level's solution. Where robots are spread as 1/v, it is v·u that is carried.</summary>
    public void AddCorrection(GridTransfer transfer, MultigridLevel coarse)
    {
        Workers.For(Layout.Components, threads, component =>
        {
            var parity = Layout.Parities[component];
            int motifState = Layout.StateOf(component);
            var correction = coarse.Grid.Component(coarse.Solution, component);
            var spread = Grid.Component(image, component);
            bool hasProfile = Equation.Means.HasProfile(motifState);
            if (hasProfile)
                coarse.Equation.Means.Speed(motifState, parity).Multiply(correction);
            transfer.Prolong(correction, parity, spread);
            if (hasProfile)
                Equation.Means.Speed(motifState, parity).Divide(spread);

            var mask = new RawSpan<double>(Grid.Mask(parity)).Slice(0, Grid.Cells);
            Vectors.AddProduct(new(Grid.Component(Solution, component)), 1, mask, new(spread));
        });
        Correct(odd);
    }

    private void Correct(OrderClass orders)
    {
        Equation.Apply(shift, Solution, image, orders.Components, threads);
        CorrectByImage(orders);
    }

    private void CorrectByImage(OrderClass orders) => Workers.For(orders.Places.Length, threads, index =>
        {
            int place = orders.Places[index];
            inverses[place].AddCorrection(place * Layout.States, Right, image, Solution);
        });

    /// <summary>The even orders or the odd ones: their places among the kept harmonics, and their components.</summary>
    private sealed record OrderClass(int[] Places, int[] Components)
    {
        public static OrderClass Of(MasterBoxLayout layout, int remainder)
        {
            bool Belongs(int harmonic) => layout.Harmonics.All[harmonic].Order % 2 == remainder;
            int[] places =
            [
                .. layout.KeptHarmonics.Index().Where(kept => Belongs(kept.Item)).Select(kept => kept.Index),
            ];
            return new(places, Array.FindAll(layout.AllComponents, component => Belongs(layout.HarmonicOf(component))));
        }
    }
}
