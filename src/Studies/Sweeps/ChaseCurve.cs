namespace MarkovianRobots;

/// <summary>
/// How far robots gather, against the speed of a field that travels along x: the paper's chase curve.
/// </summary>
public sealed class ChaseCurve
{
    private const int UsualBinsOnALine = 100;
    private const int MostPrintedRows = 100;

    /// <summary>Speeds that span more than this ratio get a logarithmic axis.</summary>
    private const double LeastLogarithmicSpan = 30;

    private ChaseCurve(double[] speeds, Density[] densities, double? criticalSpeed)
    {
        Speeds = speeds.AsReadOnly();
        Densities = densities.AsReadOnly();
        CriticalSpeed = criticalSpeed;
    }

    /// <summary>The field's speeds, in length per time.</summary>
    public IReadOnlyList<double> Speeds { get; }

    /// <summary>The master equation's stationary density in the field's frame, at each speed.</summary>
    public IReadOnlyList<Density> Densities { get; }

    /// <summary>Δ at each speed: the L1 distance from the flat density.</summary>
    public IReadOnlyList<double> Deviations => [.. Densities.Select(density => density.Deviation)];

    /// <summary>
    /// The paper's estimate v_c, in length per time, with the height and width of the Gaussian that fits the field's
    /// peak. Null if there is no such peak or no reduction, the field holds a table or a delegate, or there are
    /// several fields.
    /// </summary>
    public double? CriticalSpeed { get; }

    /// <summary>Solves the master equation once for each speed, on all cores.</summary>
    /// <param name="study">A study that is periodic along x. Its fields' own speed along x is replaced.</param>
    /// <param name="speeds">The field's speeds along x, in length per time: 1 to 10,000 of them.</param>
    /// <param name="tolerance">
    /// The bound on each L1 error, from 1e-14 to below 1; by default 1e-6 in 1D, and 1e-4 in 2D and 3D.
    /// </param>
    /// <param name="bins">
    /// Bins along each axis, or one number for all. By default 100 in 1D, 16 along each side of a square and 8 of a
    /// cube, and in other boxes more along the longer sides.
    /// </param>
    /// <param name="progress">Gets the share of the speeds that are done, from 0 to 1; by default nothing.</param>
    /// <param name="cancellation">Stops the work; by default nothing does.</param>
    /// <returns>The curve, with the speeds in the order given.</returns>
    /// <exception cref="StudyException">
    /// An argument is out of range, the arena is not periodic along x, or the study has no stationary density.
    /// </exception>
    /// <exception cref="ConvergenceException">A solve fell short of the tolerance.</exception>
    /// <exception cref="OperationCanceledException">The work was cancelled.</exception>
    /// <example>
    /// <code>
    /// var robot = new Robot(Catalogue.Motif1(9 * c + 1, 5), 0.1);
    /// var ring = Arena.Line(1, "exp(-50*(x - 0.5)^2)", Wall.Periodic);
    /// Console.WriteLine(ChaseCurve.Compute(new Study(robot, ring), [0.001, 0.01, 0.1]));
    /// </code>
    /// </example>
    public static ChaseCurve Compute(
        Study study,
        IEnumerable<double> speeds,
        double? tolerance = null,
        IReadOnlyList<int>? bins = null,
        IProgress<double>? progress = null,
        CancellationToken cancellation = default
    )
    {
        double[] listed = [.. speeds.Take(Limits.Frames + 1)];
        if (listed.Length is 0 or > Limits.Frames)
            throw new StudyException("The number of speeds is out of range.", $"Give 1 to {Limits.Frames.Count()}.");
        if (bins is null && study.Dimension == 1)
            bins = [UsualBinsOnALine];

        var densities = new Density[listed.Length];
        var gate = new Lock();
        int done = 0;
        void Solve(int place)
        {
            densities[place] = StationaryAt(study, listed[place], tolerance, bins, cancellation);
            lock (gate)
            {
                done++;
                progress?.Report((double)done / listed.Length);
            }
        }

        Workers.For(listed.Length, Environment.ProcessorCount, Solve, cancellation);
        return new(listed, densities, EstimateCriticalSpeed(study));
    }

    /// <summary>Plots the curve.</summary>
    /// <returns>Δ against the speed, with v_c marked.</returns>
    public Figure Plot()
    {
        var chart = new Chart("Chasing a moving signal", "speed of the signal", "deviation Δ from flat")
        {
            LogX = Speeds.Min() > 0 && Speeds.Max() > LeastLogarithmicSpan * Speeds.Min(),
            Marker = CriticalSpeed is { } critical ? (critical, $"estimated critical speed, {critical.Text(2)}") : null,
        };
        return chart.Draw(new Curve("Master equation", Speeds, Deviations));
    }

    /// <summary>Shows the curve as a table.</summary>
    /// <returns>A line for each of the first 100 speeds, with its deviation.</returns>
    public override string ToString()
    {
        var rows = Speeds.Zip(Deviations, (speed, deviation) => new object?[] { speed, deviation });
        return new Table(["speed", "deviation"], rows).ToText(MostPrintedRows);
    }

    private static Density StationaryAt(
        Study study,
        double speed,
        double? tolerance,
        IReadOnlyList<int>? bins,
        CancellationToken cancellation
    )
    {
        var travelling = study.Travelling([speed, .. study.Arena.Velocity.Skip(1)]);
        var density = MasterEquation.Stationary(travelling, tolerance, bins, new() { Threads = 1 }, null, cancellation);
        if (!density.Run.Converged)
            throw new ConvergenceException($"At the speed {speed.Text()}: {density.Run.Warnings[0]}");
        return density;
    }

    // A Gaussian of height h and width σ has the curvature −h/σ² at its peak.
    private static double? EstimateCriticalSpeed(Study study)
    {
        if (study.Fields.All is not [{ Formula: var field }])
            return null;
        if (field.Has(Operation.External) || !Diagnosis.Of(study).HasReduction)
            return null;

        var peak = new Extremes(field, SpaceTime.Variables).Largest(study.Domain.Extent(0));
        var curvature = new Tape([field.Derivative("x").Derivative("x")], SpaceTime.Variables);
        double width = Math.Sqrt(-peak.Value / curvature.Evaluate(peak.Point));
        bool isPeak = width is > 0 and < double.PositiveInfinity;
        return isPeak ? Catalogue.CriticalSpeed(study.Reduce(), peak.Value, width) : null;
    }
}
