namespace MarkovianRobots;

/// <summary>
/// A probability density as means over equal bins, with x varying slowest, in units of 1/length, 1/area or 1/volume.
/// It integrates to one, or to the share of survivors where walls absorb. Among shapes, a mean is still over the bin's
/// whole volume. A robot on a wall counts in the bin where it is.
/// </summary>
public sealed class Density
{
    /// <summary>A bin with a smaller free share holds too few robots, and too much of a wall, for a contrast.</summary>
    private const double LeastFreeShare = 0.1;

    internal Density(Study? study, Binning binning, double[] values, RunRecord run)
    {
        Study = study;
        Binning = binning;
        Means = values;
        Run = run;
    }

    /// <summary>The number of bins along each axis.</summary>
    public IReadOnlyList<int> Bins => Binning.Counts.AsReadOnly();

    /// <summary>The arena's length along each axis.</summary>
    public IReadOnlyList<double> Size => Binning.Size.AsReadOnly();

    /// <summary>The mean density in each bin.</summary>
    public IReadOnlyList<double> Values => Means.AsReadOnly();

    /// <summary>The standard error of each value, for a simulation; otherwise null.</summary>
    public IReadOnlyList<double>? StandardErrors => Errors?.AsReadOnly();

    /// <summary>The time, or null for a stationary density.</summary>
    public double? Time { get; internal init; }

    /// <summary>The method, its accuracy, its cost and its warnings.</summary>
    public RunRecord Run { get; private set; }

    /// <summary>The integral of the density.</summary>
    public double Mass => Means.Sum() * Binning.BinVolume;

    /// <summary>
    /// The largest bin over the smallest. See <see cref="PeakContrast"/> for the density itself. Among shapes, it is
    /// that of the means over the bins' free parts, without the bins that have under a tenth of the most free space.
    /// </summary>
    public double Contrast => OpenBins.Max(MeanInFreePart) / OpenBins.Min(MeanInFreePart);

    /// <summary>The share of each bin in which robots can be, from 0 to 1; null in an arena without shapes.</summary>
    public IReadOnlyList<double>? FreeShares
    {
        get => field ??= Study?.Domain.FreeSpace?.Shares(Binning).AsReadOnly();
        internal init;
    }

    /// <summary>
    /// The share of all robots that is on each sliding wall, by its name. With D0 above zero it is zero: robots then
    /// gather in a layer. Empty for Fokker–Planck, whose walls hold nothing.
    /// </summary>
    public IReadOnlyDictionary<string, Estimate> WallMasses { get; internal init; } =
        new Dictionary<string, Estimate>();

    /// <summary>
    /// Where a solver's own solution peaks, whatever the bins: a coordinate for each axis, or NaN along an axis on
    /// which nothing depends. Null for a simulation.
    /// </summary>
    public IReadOnlyList<double>? PeakPosition => Peak?.Highest.Position.AsReadOnly();

    /// <summary>
    /// The largest over the smallest value of a solver's own solution. Infinite if the smallest cannot be told from
    /// zero, NaN if the peak is sharper than the solver's grid, and null for a simulation.
    /// </summary>
    public double? PeakContrast => Peak?.Contrast;

    /// <summary>
    /// A solver's estimate of this density's L1 error. That of <see cref="Run"/> is the worst over all times.
    /// </summary>
    public double? ErrorEstimate
    {
        get => field ?? Run.ErrorEstimate;
        internal init;
    }

    /// <summary>The share of all robots that is inside and in each state. Null for Fokker–Planck.</summary>
    public IReadOnlyDictionary<string, Estimate>? StateShares
    {
        get => field ?? Components?.Shares(Binning.BinVolume);
        internal init;
    }

    /// <summary>Δ: the L1 distance from the same mass spread evenly over the free space, from 0 to 2.</summary>
    public double Deviation
    {
        get
        {
            var shares = FreeShares ?? Array.ConvertAll(Means, _ => 1.0);
            double flat = Means.Average() / shares.Average();
            return Means.Zip(shares, (value, share) => Math.Abs(value - flat * share)).Sum() * Binning.BinVolume;
        }
    }

    internal Study? Study { get; }

    internal Binning Binning { get; }

    internal double[] Means { get; }

    /// <summary>The bins that have enough free space for <see cref="MeanInFreePart"/> to say something.</summary>
    internal IEnumerable<int> OpenBins
    {
        get
        {
            var shares = FreeShares;
            double least = LeastFreeShare * (shares?.Max() ?? 1);
            return Enumerable.Range(0, Means.Length).Where(bin => shares is null || shares[bin] >= least);
        }
    }

    internal double[]? Errors { get; init; }

    internal Peak? Peak { get; init; }

    /// <summary>
    /// For a stationary simulation: each independent group's own probabilities, over <see cref="Binning.Blocks"/>.
    /// </summary>
    internal double[][]? Groups { get; init; }

    /// <summary>What only the master equation gives.</summary>
    internal Components? Components { get; init; }

    /// <summary>The reduced equation's flux by [axis][bin], which it gives in several fields.</summary>
    internal double[][]? ReducedCurrents { get; init; }

    internal bool HasCurrent => Components is not null || ReducedCurrents is not null;

    /// <summary>Either equation's flux, by [axis][bin].</summary>
    internal double[][] Currents => ReducedCurrents ?? MasterComponents.Currents;

    private Components MasterComponents =>
        Components
        ?? throw new StudyException(
            "This density holds no states, headings or currents.",
            "Solve the master equation to get them."
        );

    /// <summary>The mean density in one bin.</summary>
    /// <param name="index">The bin's number along each axis, from 0 to one less than <see cref="Bins"/>.</param>
    /// <exception cref="StudyException">There is no such bin.</exception>
    public double this[params int[] index]
    {
        get
        {
            bool exists =
                index.Length == Bins.Count && index.Zip(Bins).All(at => at.First >= 0 && at.First < at.Second);
            if (!exists)
            {
                throw new StudyException(
                    $"There is no bin [{string.Join(", ", index)}].",
                    $"The bins are {string.Join(" × ", Bins)}, counted from zero."
                );
            }

            int bin = 0;
            for (int axis = 0; axis < index.Length; axis++)
                bin = bin * Binning.Counts[axis] + index[axis];
            return Means[bin];
        }
    }

    /// <summary>Gives the centres of the bins along an axis.</summary>
    /// <param name="axis">One of the arena's axes; by default x.</param>
    /// <returns>One coordinate for each bin along that axis, increasing.</returns>
    /// <exception cref="StudyException">The arena has no such axis.</exception>
    public double[] Centres(Axis axis = Axis.X)
    {
        int along = IndexOf(axis);
        return [.. Enumerable.Range(0, Bins[along]).Select(bin => (bin + 0.5) * Binning.Width(along))];
    }

    /// <summary>Gives the L1 distance to another density.</summary>
    /// <param name="other">A density on the same bins, in an arena of the same size.</param>
    /// <returns>The integral of the absolute difference, from 0 to 2.</returns>
    /// <exception cref="StudyException">The bins or the sizes differ.</exception>
    public double DistanceTo(Density other)
    {
        if (!Bins.SequenceEqual(other.Bins) || !Size.SequenceEqual(other.Size))
        {
            throw new StudyException(
                "The two densities have different bins or arenas.",
                "Compute both with the same bins."
            );
        }
        return Means.Zip(other.Means, (a, b) => Math.Abs(a - b)).Sum() * Binning.BinVolume;
    }

    /// <summary>Gives the probability inside a box. A bin that is cut counts in proportion.</summary>
    /// <param name="region">One interval for each axis, lower end first. It may reach past the arena.</param>
    /// <returns>The probability, from 0 to <see cref="Mass"/>.</returns>
    /// <exception cref="StudyException">An interval is missing, or has no width.</exception>
    public double MassIn(params Interval[] region)
    {
        CheckRegion(region, Binning.Dimension);
        return Enumerable.Range(0, Means.Length).Sum(bin => MassIn(bin, region));
    }

    /// <summary>Gives P_i, the density of robots in one state. Master equation only.</summary>
    /// <param name="state">The state's name.</param>
    /// <returns>The mean in each bin, in the order of <see cref="Values"/>.</returns>
    /// <exception cref="StudyException">There is no such state, or another method gave this density.</exception>
    public double[] InState(string state) => [.. MasterComponents.States[MasterComponents.IndexOf(state)]];

    /// <summary>Gives P_i^±, the density of robots in one state and heading. Master equation in 1D only.</summary>
    /// <param name="state">The state's name.</param>
    /// <param name="heading">+1 towards larger x, or −1 towards smaller x.</param>
    /// <returns>The mean in each bin.</returns>
    /// <exception cref="StudyException">
    /// There is no such state or heading, the arena is no line, or another method gave this density.
    /// </exception>
    public double[] InState(string state, int heading)
    {
        if (Binning.Dimension != 1 || Math.Abs(heading) != 1)
        {
            throw new StudyException(
                "Densities by heading exist in 1D, for the headings +1 and -1.",
                "In 2D and 3D use Polarisation."
            );
        }
        return [.. InState(state).Zip(Polarisation(Axis.X, state), (even, odd) => (even + heading * odd) / 2)];
    }

    /// <summary>Gives m, the density weighted by a component of the heading. Master equation only.</summary>
    /// <param name="axis">The component; by default x.</param>
    /// <param name="state">One state's name; by default the sum over all states.</param>
    /// <returns>The mean in each bin, in the order and unit of <see cref="Values"/>.</returns>
    /// <exception cref="StudyException">The axis or state is unknown, or another method gave this density.</exception>
    public double[] Polarisation(Axis axis = Axis.X, string? state = null)
    {
        double[][] byState = MasterComponents.Polarisations[IndexOf(axis)];
        if (state is not null)
            return [.. byState[MasterComponents.IndexOf(state)]];
        return [.. Means.Select((_, bin) => byState.Sum(values => values[bin]))];
    }

    /// <summary>
    /// Gives the flux by swimming and by diffusion, as seen from the arena. The master equation gives it, and with
    /// several fields so does the Fokker–Planck equation.
    /// </summary>
    /// <param name="axis">The component; by default x.</param>
    /// <returns>The mean in each bin, in the order of <see cref="Values"/>: a density times a velocity.</returns>
    /// <exception cref="StudyException">The arena has no such axis, or another method gave this density.</exception>
    public double[] Current(Axis axis = Axis.X) => [.. Currents[IndexOf(axis)]];

    /// <summary>Describes the density.</summary>
    /// <returns>The bins, the range of their values and the deviation from flat, then the run.</returns>
    public override string ToString()
    {
        string name = Time is { } time ? $"Density at t = {time.Text()}" : "Stationary density";
        string range = $"from {Means.Min().Text(4)} to {Means.Max().Text(4)}";
        return $"{name} in {string.Join(" × ", Bins)} bins: {range}, deviation from flat {Deviation.Text(4)}\n{Run}";
    }

    /// <summary>Refuses a region that is no box of a dimension.</summary>
    internal static void CheckRegion(Interval[] region, int dimension)
    {
        if (region.Length != dimension || !region.All(side => side.Width > 0))
        {
            string sides = Words.List(region.Select(side => side.ToString()), "by");
            throw new StudyException(
                $"The region is {sides}, and the arena has {dimension} axes.",
                "Give one interval for each axis, lower end first."
            );
        }
    }

    /// <summary>The mean density where robots can be in a bin.</summary>
    internal double MeanInFreePart(int bin) => Means[bin] / (FreeShares?[bin] ?? 1);

    /// <summary>This density with another record of its run.</summary>
    internal Density With(RunRecord run)
    {
        var copy = (Density)MemberwiseClone();
        copy.Run = run;
        return copy;
    }

    private int IndexOf(Axis axis) => Domain.IndexOf(axis, Binning.Dimension);

    private double MassIn(int bin, Interval[] region)
    {
        double mass = Means[bin];
        foreach (var (axis, side) in region.Index())
        {
            double width = Binning.Width(axis);
            double low = Binning.Along(bin, axis) * width;
            double overlap = Math.Min(low + width, side.High) - Math.Max(low, side.Low);
            mass *= Math.Max(0, overlap);
        }
        return mass;
    }
}
