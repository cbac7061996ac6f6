namespace MarkovianRobots;

/// <summary>
/// Densities averaged over shells about a peak or a hole. A shell is half as thick as the finest bin.
/// </summary>
internal static class RadialProfile
{
    /// <summary>Bins within this share of the density's range from the extreme one are as extreme as it.</summary>
    private const double TieShare = 1e-3;

    /// <param name="densities">Densities on the same bins.</param>
    /// <param name="extremeBin">The first density's highest or lowest bin.</param>
    /// <param name="width">The figure's width in pixels.</param>
    public static Figure Draw(Density[] densities, int extremeBin, double width)
    {
        double[] centre = CentreOfTies(densities[0], extremeBin);
        var shells = Shells(densities[0].Binning, centre);
        double[] radii = [.. shells.Select(shell => shell.Average(member => member.Radius))];
        double[] ShellMeans(double[] values) =>
            [.. shells.Select(shell => shell.Average(member => values[member.Bin]))];

        Curve Profile(Density density)
        {
            // Bins in a shell are correlated, so the bar is their mean error: an upper bound.
            double[]? errors = density.Errors is null ? null : ShellMeans(density.Errors);
            return MethodCurves.Of(density.Run, radii, ShellMeans(density.Means), errors);
        }

        var chart = new Chart($"Radial profile about {Captions.Point(centre)}", "distance", "density")
        {
            Width = width,
            Height = DensityFigures.PanelHeight,
        };
        return chart.Draw(Array.ConvertAll(densities, Profile));
    }

    /// <summary>
    /// The mean position of the bins that tie with the extreme one, as those around a symmetric peak do.
    /// </summary>
    private static double[] CentreOfTies(Density density, int extremeBin)
    {
        var bins = density.Binning;
        double[] values = density.Means;
        double margin = TieShare * (values.Max() - values.Min());
        bool Ties(int bin) => Math.Abs(values[bin] - values[extremeBin]) <= margin;

        var centres = Enumerable.Range(0, bins.Total).Where(Ties).Select(bins.Centre).ToList();
        return [.. Enumerable.Range(0, bins.Dimension).Select(axis => centres.Average(point => point[axis]))];
    }

    /// <summary>The shells that hold a bin's centre, from the inside out.</summary>
    private static List<IGrouping<int, ShellMember>> Shells(Binning bins, double[] centre)
    {
        double thickness = bins.Finest / 2;
        var members = Enumerable
            .Range(0, bins.Total)
            .Select(bin => new ShellMember(bin, Distance(bins.Centre(bin), centre)));
        return [.. members.GroupBy(member => (int)(member.Radius / thickness)).OrderBy(shell => shell.Key)];
    }

    private static double Distance(double[] first, double[] second) =>
        Math.Sqrt(first.Zip(second, (a, b) => (a - b) * (a - b)).Sum());

    private sealed record ShellMember(int Bin, double Radius);
}
