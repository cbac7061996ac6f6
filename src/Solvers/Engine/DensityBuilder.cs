namespace MarkovianRobots;

/// <summary>
/// Turns refined <see cref="BinIntegrals"/> into densities over all axes of the arena. Along an axis that the problem
/// has dropped, a density is flat, and there is no polarisation or current.
/// </summary>
internal sealed class DensityBuilder
{
    private readonly Problem problem;
    private readonly Binning binning;

    /// <summary>For each bin of the arena, the problem's bin that holds it.</summary>
    private readonly int[] problemBins;

    /// <summary>The volume of one of the problem's bins, which spans the arena along each dropped axis.</summary>
    private readonly double problemBinVolume;

    /// <param name="problem">The problem that was solved.</param>
    /// <param name="binning">The bins along all axes of the arena.</param>
    public DensityBuilder(Problem problem, Binning binning)
    {
        this.problem = problem;
        this.binning = binning;
        problemBinVolume = binning.BinVolume * binning.Total / problem.Bins.Total;
        problemBins = new int[binning.Total];
        for (int bin = 0; bin < problemBins.Length; bin++)
        {
            foreach (int axis in problem.Axes)
                problemBins[bin] = problemBins[bin] * binning.Counts[axis] + binning.Along(bin, axis);
        }
    }

    /// <param name="frame">The refined integrals.</param>
    /// <param name="time">Their time; null for a stationary density.</param>
    /// <param name="run">The record of the solve.</param>
    public Density Build(RefinedFrame frame, double? time, RunRecord run)
    {
        var integrals = new BinIntegrals(problem, frame.Values);
        var total = problem.Options.KeepsNegatives
            ? integrals.Total
            : ProbabilityVector.WithoutNegatives(integrals.Total);
        return new(problem.Equation.Study, binning, Means(total), run)
        {
            Time = time,
            ErrorEstimate = frame.Error,
            Peak = frame.Peak is { } peak ? InArena(peak, time ?? 0) : null,
            Components = run.Method == Method.Master ? ComponentsOf(integrals) : null,
            ReducedCurrents = run.Method != Method.Master && problem.Equation.GivesCurrent ? Currents(integrals) : null,
        };
    }

    private Components ComponentsOf(BinIntegrals integrals)
    {
        var study = problem.Equation.Study!;
        int[] states = [.. Enumerable.Range(0, study.Coefficients.States)];
        int[] axes = [.. study.Domain.Axes];
        double[][] PolarisationsAlong(int axis) =>
            Array.ConvertAll(states, state => Polarisation(integrals, axis, state));

        return new(
            study.Robot.Motif,
            Array.ConvertAll(states, state => Means(integrals.InState(state))),
            Array.ConvertAll(axes, PolarisationsAlong),
            Currents(integrals)
        );
    }

    private double[] Polarisation(BinIntegrals integrals, int axis, int state) =>
        problem.IndexOfAxis(axis) is { } index ? Means(integrals.Polarisation(index, state)) : Zeros();

    private double[][] Currents(BinIntegrals integrals) =>
        [.. problem.Arena.Domain.Axes.Select(axis => Current(integrals, axis))];

    private double[] Current(BinIntegrals integrals, int axis) =>
        problem.IndexOfAxis(axis) is { } index ? Means(integrals.Current(index)) : Zeros();

    private double[] Zeros() => new double[binning.Total];

    /// <summary>Means over the arena's bins, from integrals over the problem's.</summary>
    private double[] Means(ReadOnlySpan<double> integrals)
    {
        var means = new double[binning.Total];
        for (int bin = 0; bin < means.Length; bin++)
            means[bin] = integrals[problemBins[bin]] / problemBinVolume;
        return means;
    }

    private Peak InArena(Peak peak, double time) =>
        peak with
        {
            Highest = InArena(peak.Highest, time),
            Lowest = InArena(peak.Lowest, time),
        };

    // From the field's frame, and from a density over the problem's axes alone.
    private Extremum InArena(Extremum extremum, double time)
    {
        var arena = problem.Arena;
        double Coordinate(double inFieldFrame, int axis) =>
            problem.Axes.Contains(axis) ? arena.InFieldFrame(axis, inFieldFrame, -time) : double.NaN;

        double droppedExtent = arena.Domain.Volume / problem.Bins.Size.Aggregate((a, b) => a * b);
        return extremum with
        {
            Position = [.. extremum.Position.Select(Coordinate)],
            Value = extremum.Value / droppedExtent,
        };
    }
}
