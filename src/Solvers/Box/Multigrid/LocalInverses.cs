namespace MarkovianRobots;

/// <summary>
/// The matrices with which <see cref="MultigridLevel"/> corrects each harmonic, cell by cell. Swimming couples only
/// even orders to odd ones. So for an odd order the matrix is the inverse of the equation's own local part
/// C = shift + K_l, and for an even one that of C plus the diagonal of the diffusion −∇·v·C_odd⁻¹·∇v which the odd
/// orders leave when they are eliminated.
/// </summary>
/// <remarks>D0, the frame's travel and open walls enter by bounds on their diagonals.</remarks>
internal sealed class LocalInverses
{
    /// <summary>The diagonal of D0's Laplacian is taken this many times, which damps Jacobi's step as usual.</summary>
    private const double DiffusionWeight = 1.25;

    /// <summary>
    /// The diagonal of the swimming is taken this many times for each axis. Along its own heading a robot spreads d
    /// times as fast as the mean over headings, and a smaller weight would amplify those modes.
    /// </summary>
    private const double SwimmingWeightPerAxis = 1.1;

    private readonly BoxGrid grid;
    private readonly MasterBoxLayout layout;
    private readonly MasterOperator equation;
    private readonly Coefficients coefficients;
    private readonly double shift;
    private readonly Dictionary<(int Order, Parity Parity), CellMatrices> ofOddOrders = [];

    private LocalInverses(MasterOperator equation, double shift)
    {
        this.equation = equation;
        this.shift = shift;
        grid = equation.Grid;
        layout = equation.Layout;
        coefficients = grid.Problem.Equation.Study!.Coefficients;
    }

    private StaggeredCoefficients Means => equation.Means;

    /// <summary>One set of matrices for each of the layout's kept harmonics. Some are shared.</summary>
    public static CellMatrices[] Of(MasterOperator equation, double shift)
    {
        var inverses = new LocalInverses(equation, shift);
        return Array.ConvertAll(equation.Layout.KeptHarmonics, inverses.For);
    }

    private CellMatrices For(int index)
    {
        var harmonic = layout.Harmonics.All[index];
        if (harmonic.Order % 2 == 1)
            return OfOddOrder(harmonic.Order, harmonic.Parity);

        var matrices = MotionPart(harmonic.Parity);
        foreach (int gridAxis in grid.UsedAxes)
            AddSwimming(matrices, index, gridAxis);

        // The last density's row is the sum of all, in which the transitions cancel.
        for (int row = 0; harmonic.Order == 0 && row < layout.MassRow; row++)
        {
            for (int column = 0; column < layout.States; column++)
                Vectors.AddScaled(matrices[layout.MassRow, column], 1, matrices[row, column]);
        }
        AddDecay(matrices, harmonic.Order, harmonic.Parity);
        matrices.Invert(grid.Mask(harmonic.Parity));
        return matrices;
    }

    private CellMatrices OfOddOrder(int order, Parity parity)
    {
        if (ofOddOrders.TryGetValue((order, parity), out var known))
            return known;

        var matrices = MotionPart(parity);
        AddDecay(matrices, order, parity);
        matrices.Invert(grid.Mask(parity));
        return ofOddOrders[(order, parity)] = matrices;
    }

    /// <summary>The shift, and the diagonals of diffusion, travel and open walls.</summary>
    private CellMatrices MotionPart(Parity parity)
    {
        var diagonal = new double[grid.Cells];
        Array.Fill(diagonal, shift);
        foreach (int gridAxis in grid.UsedAxes)
        {
            var spacing = Spacing.Of(grid, gridAxis, parity.IsOddAlong(gridAxis));
            var byPosition = new double[grid.Shape[gridAxis]];
            Vectors.AddScaled(byPosition, DiffusionWeight * coefficients.Diffusivity, spacing.TowardsNext);
            Vectors.AddScaled(byPosition, DiffusionWeight * coefficients.Diffusivity, spacing.TowardsPrevious);
            Vectors.AddScaled(byPosition, Math.Abs(grid.FieldSpeed(gridAxis)), spacing.OverLength);
            Vectors.AddScaled(diagonal, 1, grid.InEveryCell(gridAxis, byPosition));
        }

        var matrices = new CellMatrices(grid, layout.States);
        for (int motifState = 0; motifState < layout.States; motifState++)
        {
            var onWalls = new double[grid.Cells];
            equation.Walls.AddBound(parity, onWalls);
            Means.Speed(motifState, parity).Multiply(onWalls);

            int rank = layout.RankOf(motifState);
            diagonal.CopyTo(matrices[rank, rank]);
            Vectors.AddScaled(matrices[rank, rank], 1, onWalls);
        }
        return matrices;
    }

    /// <summary>Adds K_l.</summary>
    private void AddDecay(CellMatrices matrices, int order, Parity parity)
    {
        void Add(int toState, int fromState, int sign, StaggeredCoefficients.Coefficient rate)
        {
            if (order > 0 || layout.RankOf(toState) != layout.MassRow)
                matrices.Add(layout.RankOf(toState), layout.RankOf(fromState), sign, rate);
        }

        var chain = coefficients.Chain;
        for (int transition = 0; transition < chain.Count; transition++)
        {
            int from = chain.From[transition];
            Add(from, from, 1, Means.Leaving(transition, parity));
            Add(chain.To[transition], from, -1, Means.Arriving(transition, order, parity));
        }
        for (int motifState = 0; motifState < layout.States; motifState++)
        {
            Add(motifState, motifState, 1, Means.RotationalDecay(motifState, order, parity));
            Add(motifState, motifState, 1, Means.Filter(motifState, order, parity));
        }
    }

    /// <summary>Adds the diagonal that an even harmonic gets from its partners on both sides along an axis.</summary>
    private void AddSwimming(CellMatrices matrices, int harmonic, int gridAxis)
    {
        var parity = layout.Harmonics.All[harmonic].Parity;
        var partnerParity = parity.FlippedAlong(gridAxis);
        bool onFaces = parity.IsOddAlong(gridAxis);
        var spacing = Spacing.Of(grid, gridAxis, onFaces);

        // One partner is stored in the same cell. The other is in the cell below a face, or above a centre.
        double[] towardsOwn = grid.InEveryCell(gridAxis, onFaces ? spacing.TowardsNext : spacing.TowardsPrevious);
        double[] towardsOther = grid.InEveryCell(gridAxis, onFaces ? spacing.TowardsPrevious : spacing.TowardsNext);
        var partners = layout.Harmonics.Streaming(gridAxis, harmonic);
        double weight = SwimmingWeightPerAxis * grid.UsedAxes.Length;

        var own = new double[grid.Cells];
        var other = new double[grid.Cells];
        foreach (var (toState, fromState) in StatePairs())
        {
            int row = layout.RankOf(toState);
            int column = layout.RankOf(fromState);
            Array.Clear(own);
            foreach (var partner in partners)
            {
                var inverse = OfOddOrder(layout.Harmonics.All[partner.Column].Order, partnerParity);
                Vectors.AddScaled(own, weight * partner.Value * partner.Value, inverse[row, column]);
            }
            Means.Speed(toState, partnerParity).Multiply(own);

            Array.Clear(other);
            grid.AddShifted(other, 1, own, gridAxis, cells: onFaces ? 1 : -1);
            for (int cell = 0; cell < own.Length; cell++)
                own[cell] = towardsOwn[cell] * own[cell] + towardsOther[cell] * other[cell];
            Means.Speed(fromState, parity).Multiply(own);
            Vectors.AddScaled(matrices[row, column], 1, own);
        }
    }

    private IEnumerable<(int To, int From)> StatePairs() =>
        Enumerable.Range(0, layout.States * layout.States).Select(pair => (pair / layout.States, pair % layout.States));
}
