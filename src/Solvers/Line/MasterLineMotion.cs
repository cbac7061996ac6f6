using System.Runtime.CompilerServices;

namespace MarkovianRobots;

/// <summary>
/// Assembles the motion of a <see cref="MasterLine"/>, ∂u_l/∂t = −∂F_l, as transfers between neighbours. The flux is
/// <code>
/// F_l = v·a_{l−1}·u_{l−1} + v·a_l·u_{l+1} − D0·∂u_l − U·u_l
/// </code>
/// It passes through faces for an even l, and through centres for an odd l: just where the orders l ± 1 live.
/// </summary>
/// <param name="coefficients">The speeds v and the diffusivity D0.</param>
/// <param name="fieldSpeed">U, the speed of the frame.</param>
/// <param name="layout">Where the moments lie.</param>
/// <param name="matrix">What the terms are added to.</param>
internal sealed class MasterLineMotion(
    Coefficients coefficients,
    double fieldSpeed,
    MasterLineLayout layout,
    LineOperator matrix
)
{
    private const int None = LineLayout.None;

    private readonly double diffusivity = coefficients.Diffusivity;
    private readonly double[] widths = layout.Mesh.Widths;

    private double[,]? outflow;

    // The mean speed by [state][position]. Both are null unless a speed varies.
    private double[][]? speedsAtCentres;
    private double[][]? speedsOnFaces;

    /// <summary>Takes the speeds for the next rows from samples of them.</summary>
    public void AverageSpeeds(MotionRows samples, HalfCellMeans means)
    {
        double[][] MeansAt(int positions, bool onFaces)
        {
            double[] OfState(double[] speeds, double[]? profile) =>
                [
                    .. Enumerable
                        .Range(0, positions)
                        .Select(position => means.Mean(speeds, profile, means.At(position, onFaces))),
                ];
            return [.. samples.Speeds.Zip(samples.Profiles, OfState)];
        }

        speedsAtCentres = MeansAt(layout.Cells, onFaces: false);
        speedsOnFaces = MeansAt(layout.Faces, onFaces: true);
    }

    /// <summary>Adds the rows of one order.</summary>
    public void Add(int order)
    {
        for (int motifState = 0; motifState < coefficients.States; motifState++)
        {
            if (MasterLineLayout.LivesOnFaces(order))
                AddFluxesThroughCentres(order, motifState);
            else
                AddFluxesThroughFaces(order, motifState);
        }
    }

    /// <summary>a_l, by which swimming couples the orders l and l + 1; zero unless both are kept.</summary>
    private double Coupling(int order) =>
        order < 0 || order >= layout.TopOrder ? 0 : Harmonics.Coupling(coefficients.Dimension, order, 0);

    [MethodImpl(Lanes.Inline)]
    private double Speed(double[][]? means, int motifState, int position) =>
        means is null ? coefficients.Speeds[motifState].Value : means[motifState][position];

    [MethodImpl(Lanes.Hot)]
    private void AddFluxesThroughFaces(int order, int motifState)
    {
        double fromLowerOrder = Coupling(order - 1);
        double fromHigherOrder = Coupling(order);
        bool carriesMass = order == 0;

        // The last density has no row of its own: that row balances the whole mass.
        bool hasRows = !carriesMass || motifState < layout.Densities - 1;
        for (int index = 0; index < layout.Faces; index++)
        {
            int left = layout.CellBefore(index);
            int right = layout.CellAfter(index);
            int atLeft = left == None ? None : layout.MomentAt(order, left) + motifState;
            int atRight = right == None ? None : layout.MomentAt(order, right) + motifState;
            var face = hasRows
                ? new Face(index, carriesMass, atLeft, atRight)
                : new Face(index, carriesMass, None, None);

            double speed = Speed(speedsOnFaces, motifState, index);
            if (fromLowerOrder != 0 && layout.IsOpen(index))
                AddFlux(face, layout.MomentAt(order - 1, index) + motifState, speed * fromLowerOrder);
            if (fromHigherOrder != 0 && layout.IsOpen(index))
                AddFlux(face, layout.MomentAt(order + 1, index) + motifState, speed * fromHigherOrder);
            if (diffusivity == 0 && fieldSpeed == 0)
                continue;

            if (left != None && right != None)
            {
                // ∂u is the difference between the two centres, and u is interpolated linearly between them.
                double bothWidths = widths[left] + widths[right];
                AddFlux(face, atLeft, (2 * diffusivity - fieldSpeed * widths[right]) / bothWidths);
                AddFlux(face, atRight, (-2 * diffusivity - fieldSpeed * widths[left]) / bothWidths);
            }
            else if (left == None && layout.LowEnd.DiffusesOut)
            {
                AddFlux(face, atRight, -2 * diffusivity / widths[right]);
            }
            else if (right == None && layout.HighEnd.DiffusesOut)
            {
                AddFlux(face, atLeft, 2 * diffusivity / widths[left]);
            }
        }
    }

    [MethodImpl(Lanes.Hot)]
    private void AddFluxesThroughCentres(int order, int motifState)
    {
        double fromLowerOrder = Coupling(order - 1);
        double fromHigherOrder = Coupling(order);
        for (int cell = 0; cell < layout.Cells; cell++)
        {
            int left = layout.IsOpen(cell) ? layout.MomentAt(order, cell) + motifState : None;
            int right = layout.IsOpen(cell + 1) ? layout.MomentAt(order, cell + 1) + motifState : None;
            double speed = Speed(speedsAtCentres, motifState, cell);
            matrix.AddTransfer(left, right, layout.MomentAt(order - 1, cell) + motifState, speed * fromLowerOrder);
            if (fromHigherOrder != 0)
                matrix.AddTransfer(left, right, layout.MomentAt(order + 1, cell) + motifState, speed * fromHigherOrder);
            if (left != None)
                matrix.AddTransfer(left, right, left, diffusivity / widths[cell] - fieldSpeed / 2);
            if (right != None)
                matrix.AddTransfer(left, right, right, -diffusivity / widths[cell] - fieldSpeed / 2);
        }
        if (layout.LowEnd.SwimsOut)
            AddSwimmingOut(order, motifState, face: 0);
        if (layout.HighEnd.SwimsOut)
            AddSwimmingOut(order, motifState, face: layout.Cells);
    }

    /// <summary>
    /// Nothing enters through an absorbing wall, which damps the odd moments there as in <see cref="OpenWalls"/>.
    /// </summary>
    private void AddSwimmingOut(int order, int motifState, int face)
    {
        outflow ??= Harmonics.ZonalOutflow(coefficients.Dimension, layout.TopOrder);
        int row = layout.MomentAt(order, face) + motifState;
        double speed = Speed(speedsOnFaces, motifState, face);
        for (int other = 1; other <= layout.TopOrder; other += 2)
            matrix.Add(row, layout.MomentAt(other, face) + motifState, -speed * outflow[order, other]);
    }

    /// <summary>Adds value·u[column] to the flux of an even moment through a face.</summary>
    private void AddFlux(in Face face, int column, double value)
    {
        if (face.CarriesMass)
            matrix.AddMassFlux(face.Index, column, value);
        matrix.AddTransfer(face.LeftRow, face.RightRow, column, value);
    }

    /// <summary>A face as one even moment sees it: with that moment's rows in the cells on either side.</summary>
    private readonly record struct Face(int Index, bool CarriesMass, int LeftRow, int RightRow);
}
