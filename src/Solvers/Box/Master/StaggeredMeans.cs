namespace MarkovianRobots;

/// <summary>The means of one function over the control volumes of every <see cref="Parity"/>.</summary>
/// <remarks>
/// Halving a cell along each used axis gives its four or eight corners, of which all those volumes are made. So the
/// function is first sampled in the corners, which are then joined. Bit a of a corner's number is set if it lies in the
/// upper half along grid axis a.
/// </remarks>
internal sealed class StaggeredMeans(BoxGrid grid)
{
    /// <summary>The weighted sum of the samples, by [corner][cell]. Joining the corners overwrites it.</summary>
    private readonly double[]?[] cornerSums = new double[Parity.Kinds][];

    /// <summary>
    /// The same storage once joined, by [<see cref="Parity.Bits"/>][cell]: along each axis, centres have taken the
    /// place of lower halves, and faces that of upper ones.
    /// </summary>
    private double[]?[] MeansByParity => cornerSums;

    /// <summary>The means of the profile by which the samples are weighted; unused without one.</summary>
    private StaggeredMeans? ofProfile;

    public static int[] Corners(BoxGrid grid) =>
        [.. Enumerable.Range(0, Parity.Kinds).Where(corner => grid.Uses(0) || !IsUpper(corner, 0))];

    /// <summary>A point's shares of its cell's widths, from its shares of a corner's.</summary>
    public static double[] InCorner(int corner, double[] shares) =>
        [.. shares.Select((share, gridAxis) => (share + (IsUpper(corner, gridAxis) ? 1 : 0)) / 2)];

    /// <summary>Adds to one corner of every cell. Threads may add to different corners at once.</summary>
    /// <param name="corner">The corner.</param>
    /// <param name="weight">The sample's weight. Those of all samples in all corners sum to one.</param>
    /// <param name="values">The function in every cell.</param>
    /// <param name="profile">A further weight in every cell, in every call or in none.</param>
    public void AddSample(int corner, double weight, double[] values, double[]? profile = null)
    {
        double[] sums = cornerSums[corner] ??= new double[grid.Cells];
        if (profile is null)
        {
            Vectors.AddScaled(sums, weight, values);
            return;
        }

        Vectors.AddProduct(new(sums), weight, new(profile), new(values));
        LazyInitializer.EnsureInitialized(ref ofProfile, () => new(grid)).AddSample(corner, weight, profile);
    }

    /// <summary>Forgets one corner's samples in some cells, which are then sampled more finely.</summary>
    public void Clear(int corner, ReadOnlySpan<int> cells)
    {
        foreach (int cell in cells)
            cornerSums[corner]![cell] = 0;
        ofProfile?.Clear(corner, cells);
    }

    /// <summary>As <see cref="AddSample"/>, with a value and a profile for each of some cells only.</summary>
    public void AddSampleIn(ReadOnlySpan<int> cells, int corner, double weight, double[] values, double[]? profile)
    {
        double[] sums = cornerSums[corner]!;
        for (int i = 0; i < cells.Length; i++)
            sums[cells[i]] += weight * values[i] * (profile?[i] ?? 1);
        if (profile is not null)
            ofProfile!.AddSampleIn(cells, corner, weight, profile, profile: null);
    }

    /// <summary>Turns the corners into means, axis by axis. Call it once, after all the samples.</summary>
    public void JoinCorners()
    {
        foreach (int gridAxis in grid.UsedAxes)
        {
            foreach (int corner in Corners(grid))
            {
                if (!IsUpper(corner, gridAxis))
                    JoinHalves(gridAxis, lower: corner, upper: corner + (1 << gridAxis));
            }
        }
        if (ofProfile is null)
            return;

        ofProfile.JoinCorners();
        foreach (int parity in Corners(grid))
        {
            double[] means = MeansByParity[parity]!;
            double[] profile = ofProfile.MeansByParity[parity]!;
            for (int cell = 0; cell < means.Length; cell++)
                means[cell] /= profile[cell];
        }
        ofProfile = null;
    }

    public double[] For(Parity parity) => MeansByParity[parity.Bits]!;

    private static bool IsUpper(int corner, int gridAxis) => (corner >> gridAxis & 1) == 1;

    /// <summary>
    /// Each half of a cell gives a quarter of itself to the halves on either side, on an even mesh. The error at a jump
    /// is then larger, but hardly depends on where the jump lies within its cells, and so can be measured and removed.
    /// </summary>
    private void BlurHalves(int gridAxis, double[] lowerHalves, double[] upperHalves)
    {
        var below = new double[grid.Cells];
        var above = new double[grid.Cells];
        grid.AddShifted(below, 1, upperHalves, gridAxis, cells: 1);
        grid.AddShifted(above, 1, lowerHalves, gridAxis, cells: -1);
        if (grid.IsMirror(gridAxis, face: 0))
        {
            foreach (int cell in grid.CellsAt(gridAxis, position: 0))
                below[cell] = lowerHalves[cell];
            foreach (int cell in grid.CellsAt(gridAxis, grid.Shape[gridAxis] - 1))
                above[cell] = upperHalves[cell];
        }

        for (int cell = 0; cell < grid.Cells; cell++)
        {
            double lower = lowerHalves[cell];
            double upper = upperHalves[cell];
            lowerHalves[cell] = (below[cell] + 2 * lower + upper) / 4;
            upperHalves[cell] = (lower + 2 * upper + above[cell]) / 4;
        }
    }

    /// <summary>
    /// A centre takes both halves of its cell. A face takes the lower half, and the upper half of the cell below, in
    /// proportion to their widths. The centres' means replace the lower halves, and the faces' the upper ones.
    /// </summary>
    private void JoinHalves(int gridAxis, int lower, int upper)
    {
        var mesh = grid.Meshes[gridAxis];
        double[] lowerHalves = cornerSums[lower]!;
        double[] upperHalves = cornerSums[upper]!;
        if (grid.Problem.IsThinned && mesh.IsEven)
            BlurHalves(gridAxis, lowerHalves, upperHalves);
        double[] onFaces = [.. lowerHalves];

        double[] atCentres = lowerHalves;
        Vectors.AddScaled(atCentres, 1, upperHalves);

        if (!mesh.IsEven)
        {
            grid.Scale(onFaces, gridAxis, face => mesh.Widths[face] / mesh.Gap(face));
            grid.Scale(upperHalves, gridAxis, cell => mesh.Widths[cell] / mesh.Gap(cell + 1));
        }
        grid.AddShifted(onFaces, 1, upperHalves, gridAxis, cells: 1);
        cornerSums[upper] = onFaces;
    }
}
