namespace MarkovianRobots;

/// <summary>
/// Lists the terms of a <see cref="MasterBox"/>'s equation as a <see cref="Stencil"/>. That is −A, so what damps a
/// component is positive here.
/// </summary>
/// <remarks>
/// The row <see cref="MasterBoxLayout.MassRow"/> is the sum of all the densities' rows. It gets the motion of every
/// density, and no transitions, since they cancel in the sum.
/// </remarks>
internal sealed class MasterStencil(BoxGrid grid, MasterBoxLayout layout, Coefficients coefficients)
{
    /// <summary>By [grid axis][0 at centres, or 1 on faces].</summary>
    private readonly Spacing[][] spacings =
    [
        .. Enumerable
            .Range(0, BoxGrid.AxisCount)
            .Select(axis => new[] { Spacing.Of(grid, axis, false), Spacing.Of(grid, axis, true) }),
    ];

    private readonly Lazy<double[]> workspace = new(() => new double[layout.Components * grid.ComponentLength]);

    public Stencil Build(StaggeredCoefficients means)
    {
        var stencil = new Stencil(grid, layout.Parities, workspace);
        foreach (int harmonic in layout.KeptHarmonics)
        {
            AddTransitions(stencil, harmonic, means);
            AddDamping(stencil, harmonic, means);
            foreach (int gridAxis in grid.UsedAxes)
                AddMotion(stencil, harmonic, gridAxis, means);
        }
        return stencil;
    }

    /// <summary>A transition takes k·u from one state, and gives k·g_l·u to another.</summary>
    private void AddTransitions(Stencil stencil, int harmonic, StaggeredCoefficients means)
    {
        var chain = coefficients.Chain;
        int order = layout.Harmonics.All[harmonic].Order;
        var parity = layout.Harmonics.All[harmonic].Parity;
        for (int transition = 0; transition < chain.Count; transition++)
        {
            int from = layout.ComponentOf(harmonic, chain.From[transition]);
            int to = layout.ComponentOf(harmonic, chain.To[transition]);
            var leaving = means.Leaving(transition, parity);
            var arriving = means.Arriving(transition, order, parity);
            if (from != layout.MassRow)
                stencil.AddLocal(from, from, leaving.Factor, leaving.Weights);
            if (to != layout.MassRow)
                stencil.AddLocal(to, from, -arriving.Factor, arriving.Weights);
        }
    }

    private void AddDamping(Stencil stencil, int harmonic, StaggeredCoefficients means)
    {
        var damped = layout.Harmonics.All[harmonic];
        for (int motifState = 0; motifState < layout.States; motifState++)
        {
            int component = layout.ComponentOf(harmonic, motifState);
            var decay = means.RotationalDecay(motifState, damped.Order, damped.Parity);
            stencil.AddLocal(component, component, decay.Factor, decay.Weights);
            var filter = means.Filter(motifState, damped.Order, damped.Parity);
            stencil.AddLocal(component, component, filter.Factor, filter.Weights);
        }
    }

    /// <summary>Swimming, diffusion and the frame's travel along one axis.</summary>
    private void AddMotion(Stencil stencil, int harmonic, int gridAxis, StaggeredCoefficients means)
    {
        bool onFaces = layout.Harmonics.All[harmonic].Parity.IsOddAlong(gridAxis);
        var spacing = spacings[gridAxis][onFaces ? 1 : 0];

        // Face i lies between the centres i − 1 and i, and centre i between the faces i and i + 1.
        var staggered = onFaces
            ? new Stencil.Difference(gridAxis, spacing.OverLength, Plus: 0, Minus: -1)
            : new Stencil.Difference(gridAxis, spacing.OverLength, Plus: 1, Minus: 0);

        // These two add up to −∂².
        var dropToNext = new Stencil.Difference(gridAxis, spacing.TowardsNext, Plus: 0, Minus: 1);
        var dropToPrevious = new Stencil.Difference(gridAxis, spacing.TowardsPrevious, Plus: 0, Minus: -1);
        var twiceCentral = new Stencil.Difference(gridAxis, spacing.OverLength, Plus: 1, Minus: -1);

        var couplings = layout.Harmonics.Streaming(gridAxis, harmonic);
        for (int motifState = 0; motifState < layout.States; motifState++)
        {
            int row = layout.ComponentOf(harmonic, motifState);
            foreach (var coupling in couplings)
            {
                int partner = layout.ComponentOf(coupling.Column, motifState);
                var speed = means.Speed(motifState, layout.Parities[partner]);
                AddDifference(stencil, row, partner, speed.Factor * coupling.Value, staggered, speed.Weights);
            }
            AddDifference(stencil, row, row, coefficients.Diffusivity, dropToNext);
            AddDifference(stencil, row, row, coefficients.Diffusivity, dropToPrevious);
            AddDifference(stencil, row, row, -grid.FieldSpeed(gridAxis) / 2, twiceCentral);
        }
    }

    private void AddDifference(
        Stencil stencil,
        int row,
        int column,
        double factor,
        Stencil.Difference difference,
        double[]? speed = null
    )
    {
        stencil.AddDifference(row, column, factor, difference, speed);
        bool isOtherDensity = row < layout.MassRow;
        if (isOtherDensity)
            stencil.AddDifference(layout.MassRow, column, factor, difference, speed);
    }
}
