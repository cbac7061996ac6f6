namespace MarkovianRobots;

/// <summary>
/// A probability density as means over equal bins, with x varying slowest. It integrates to one, or to the share of survivors
/// where walls absorb.
/// </summary>
public sealed class Density
{
    internal Density(Study? study, Binning binning, double[] values, RunRecord run) =>
        (Study, Binning, Means, Run) = (study, binning, values, run);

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

    /// <summary>The largest bin over the smallest. See <see cref="PeakContrast"/> for the density itself.</summary>
    public double Contrast => Means.Max() / Means.Min();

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

    /// <summary>A solver's estimate of this density's L1 error. That of <see cref="Run"/> is the worst over all times.</summary>
    public double? ErrorEstimate
    {
        get => field ?? Run.ErrorEstimate;
        internal init;
    }

    /// <summary>The share of all robots that is inside and in each state. Null for the Fokker–Planck equation.</summary>
    public IReadOnlyDictionary<string, Estimate>? StateShares
    {
        get => field ?? Components?.Shares(Binning.BinVolume);
        internal init;
    }

    /// <summary>Δ: the L1 distance from the flat density of the same mass, from 0 to 2.</summary>
    public double Deviation
    {
        get
        {
            double mean = Means.Average();
            return Means.Sum(value => Math.Abs(value - mean)) * Binning.BinVolume;
        }
    }

    internal Study? Study { get; }

    internal Binning Binning { get; }

    internal double[] Means { get; }

    internal double[]? Errors { get; init; }

    internal Peak? Peak { get; init; }

    /// <summary>For a stationary simulation: each independent group's own probabilities, over <see cref="Binning.Blocks"/>.</summary>
    internal double[][]? Groups { get; init; }

    /// <summary>What only the master equation gives.</summary>
    internal Components? Components { get; init; }

    /// <summary>The value in the bin with these indices, one for each axis.</summary>
    public double this[params int[] index] =>
        index.Length == Binning.Dimension && index.Index().All(at => at.Item >= 0 && at.Item < Bins[at.Index])
            ? Means[index.Index().Aggregate(0, (bin, at) => bin * Bins[at.Index] + at.Item)]
            : throw new StudyException(
                $"There is no bin [{string.Join(", ", index)}].",
                $"The bins are {string.Join(" × ", Bins)}, counted from zero."
            );

    /// <summary>The centres of the bins along an axis.</summary>
    public double[] Centres(Axis axis = Axis.X) =>
        [.. Enumerable.Range(0, Bins[Checked(axis)]).Select(bin => (bin + 0.5) * Binning.Width((int)axis))];

    /// <summary>The L1 distance between this density and another on the same bins.</summary>
    public double DistanceTo(Density other) =>
        Bins.SequenceEqual(other.Bins) && Size.SequenceEqual(other.Size)
            ? Means.Zip(other.Means, (a, b) => Math.Abs(a - b)).Sum() * Binning.BinVolume
            : throw new StudyException(
                "The two densities have different bins or arenas.",
                "Compute both with the same bins."
            );

    /// <summary>The probability inside a box, one interval for each axis. A bin that is cut counts in proportion.</summary>
    public double MassIn(params Interval[] region)
    {
        if (region.Length != Binning.Dimension || !region.All(side => side.Width > 0))
            throw new StudyException(
                $"The region is {Words.List(region.Select(side => side.ToString()), "by")}, and the arena has {Binning.Dimension} axes.",
                "Give one interval for each axis, lower end first."
            );
        return Means
            .Select(
                (value, bin) =>
                    region
                        .Index()
                        .Aggregate(value, (mass, side) =>
                        {
                            double width = Binning.Width(side.Index),
                                low = Binning.Along(bin, side.Index) * width;
                            return mass
                                * Math.Max(0, Math.Min(low + width, side.Item.High) - Math.Max(low, side.Item.Low));
                        })
            )
            .Sum();
    }

    /// <summary>P_i: the density of robots in one state. Master equation only.</summary>
    public double[] InState(string state) => [.. Full.States[Full.Motif.IndexOf(Motif.StateName(state))]];

    /// <summary>P_i^±: in 1D, the density of robots in one state that head towards larger x (+1) or smaller x (−1). Master equation only.</summary>
    public double[] InState(string state, int heading) =>
        Binning.Dimension == 1 && Math.Abs(heading) == 1
            ? [.. InState(state).Zip(Polarisation(Axis.X, state), (even, odd) => (even + heading * odd) / 2)]
            : throw new StudyException(
                "Densities by heading exist in 1D, for the headings +1 and -1.",
                "In 2D and 3D use Polarisation."
            );

    /// <summary>m: the density weighted by the heading's component along an axis, for one state or all. Master equation only.</summary>
    public double[] Polarisation(Axis axis = Axis.X, string? state = null)
    {
        double[][] byState = Full.Polarisations[Checked(axis)];
        return state is null
            ? [.. Means.Select((_, bin) => byState.Sum(values => values[bin]))]
            : [.. byState[Full.Motif.IndexOf(Motif.StateName(state))]];
    }

    /// <summary>The flux of robots along an axis, as seen from the arena, by swimming and by diffusion. Master equation only.</summary>
    public double[] Current(Axis axis = Axis.X) => [.. Full.Currents[Checked(axis)]];

    /// <summary>The bins, the contrast and the run.</summary>
    public override string ToString() =>
        $"{(Time is { } time ? $"Density at t = {time.Text()}" : "Stationary density")} in {string.Join(" × ", Bins)} bins: from {Means.Min().Text(4)} to {Means.Max().Text(4)}, deviation from flat {Deviation.Text(4)}\n{Run}";

    /// <summary>This density with another record of its run.</summary>
    internal Density With(RunRecord run)
    {
        var copy = (Density)MemberwiseClone();
        copy.Run = run;
        return copy;
    }

    private Components Full =>
        Components
        ?? throw new StudyException(
            "This density holds no states, headings or currents.",
            "Solve the master equation to get them."
        );

    private int Checked(Axis axis) => Domain.IndexOf(axis, Binning.Dimension);
}

/// <summary>Bin means by [state], by [axis][state] and by [axis].</summary>
internal sealed record Components(Motif Motif, double[][] States, double[][][] Polarisations, double[][] Currents)
{
    public IReadOnlyDictionary<string, Estimate> Shares(double binVolume) =>
        Motif
            .States.Zip(States, (name, values) => (name, new Estimate(Math.Clamp(values.Sum() * binVolume, 0, 1))))
            .ToDictionary();
}
