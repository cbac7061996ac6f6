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
    // For each grid axis.
    private readonly Spacing[] ofCentres = Array.ConvertAll(grid.Meshes, Spacing.OfCentres);
    private readonly Spacing[] ofFaces = Array.ConvertAll(grid.Meshes, Spacing.OfFaces);

    private readonly Lazy<double[]> workspace = new(() => new double[layout.Components * grid.ComponentLength]);

    public Stencil Build(StaggeredCoefficients means)
    {
        var stencil = new Stencil(grid, layout.Parities, workspace);
        foreach (int harmonic in layout.KeptHarmonics)
        {
            AddTransitions(stencil, harmonic, means);
            AddRotationalDiffusion(stencil, harmonic, means);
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

    private void AddRotationalDiffusion(Stencil stencil, int harmonic, StaggeredCoefficients means)
    {
        var damped = layout.Harmonics.All[harmonic];
        for (int motifState = 0; motifState < layout.States; motifState++)
        {
            int component = layout.ComponentOf(harmonic, motifState);
            var decay = means.RotationalDecay(motifState, damped.Order, damped.Parity);
            stencil.AddLocal(component, component, decay.Factor, decay.Weights);
        }
    }

    /// <summary>Swimming, diffusion and the frame's travel along one axis.</summary>
    private void AddMotion(Stencil stencil, int harmonic, int gridAxis, StaggeredCoefficients means)
    {
        bool onFaces = layout.Harmonics.All[harmonic].Parity.IsOddAlong(gridAxis);
        var spacing = onFaces ? ofFaces[gridAxis] : ofCentres[gridAxis];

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

    private void AddDifference(Stencil stencil, int row, int column, double factor, Stencil.Difference difference, double[]? speed = null)
    {
        stencil.AddDifference(row, column, factor, difference, speed);
        bool isOtherDensity = row < layout.MassRow;
        if (isOtherDensity)
            stencil.AddDifference(layout.MassRow, column, factor, difference, speed);
    }

    /// <summary>The scales of differences at each position along an axis, for values at centres or on faces.</summary>
    /// <param name="OverLength">One over the length that the value stands for.</param>
    /// <param name="TowardsNext">That, over the distance to the next value.</param>
    /// <param name="TowardsPrevious">That, over the distance to the previous value.</param>
    private sealed record Spacing(double[] OverLength, double[] TowardsNext, double[] TowardsPrevious)
    {
        public static Spacing OfCentres(Mesh mesh) =>
            Of(mesh, length: cell => mesh.Widths[cell], toNext: cell => mesh.Gap(cell + 1), toPrevious: mesh.Gap);

        public static Spacing OfFaces(Mesh mesh) =>
            Of(
                mesh,
                length: mesh.Gap,
                toNext: face => mesh.Widths[face],
                toPrevious: face => mesh.Widths[mesh.CellBefore(face)]
            );

        private static Spacing Of(
            Mesh mesh,
            Func<int, double> length,
            Func<int, double> toNext,
            Func<int, double> toPrevious
        )
        {
            var spacing = new Spacing(new double[mesh.Cells], new double[mesh.Cells], new double[mesh.Cells]);
            for (int i = 0; i < mesh.Cells; i++)
            {
                spacing.OverLength[i] = 1 / length(i);
                spacing.TowardsNext[i] = 1 / (length(i) * toNext(i));
                spacing.TowardsPrevious[i] = 1 / (length(i) * toPrevious(i));
            }
            return spacing;
        }
    }
}
