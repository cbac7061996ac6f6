namespace MarkovianRobots;

/// <summary>The scales of differences at each position along a grid axis, for values at centres or on faces.</summary>
/// <param name="OverLength">One over the length that the value stands for.</param>
/// <param name="TowardsNext">That, over the distance to the next value; zero if nothing passes that way.</param>
/// <param name="TowardsPrevious">The same towards the previous value.</param>
internal sealed record Spacing(double[] OverLength, double[] TowardsNext, double[] TowardsPrevious)
{
    public static Spacing Of(BoxGrid grid, int gridAxis, bool onFaces)
    {
        var mesh = grid.Meshes[gridAxis];
        var spacing = new Spacing(new double[mesh.Cells], new double[mesh.Cells], new double[mesh.Cells]);
        double Across(int face) => grid.IsMirror(gridAxis, face) ? 0 : mesh.Gap(face);
        for (int i = 0; i < mesh.Cells; i++)
        {
            double length = onFaces ? mesh.Gap(i) : mesh.Widths[i];
            double toNext = onFaces ? mesh.Widths[i] : Across(i + 1);
            double toPrevious = onFaces ? mesh.Widths[mesh.CellBefore(i)] : Across(i);
            spacing.OverLength[i] = Reciprocal(length);
            spacing.TowardsNext[i] = Reciprocal(length * toNext);
            spacing.TowardsPrevious[i] = Reciprocal(length * toPrevious);
        }
        return spacing;
    }

    private static double Reciprocal(double value) => value > 0 ? 1 / value : 0;
}
