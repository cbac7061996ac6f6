namespace MarkovianRobots;

/// <summary>How far robots gather, against the speed of a field that travels along x: the paper's chase curve.</summary>
public sealed class ChaseCurve
{
    private ChaseCurve(double[] speeds, Density[] densities, double? criticalSpeed) =>
        (Speeds, Densities, CriticalSpeed) = (speeds.AsReadOnly(), densities.AsReadOnly(), criticalSpeed);

    /// <summary>The field's speeds.</summary>
    public IReadOnlyList<double> Speeds { get; }

    /// <summary>The master equation's stationary density in the field's frame, at each speed.</summary>
    public IReadOnlyList<Density> Densities { get; }

    /// <summary>Δ at each speed: the L1 distance from the flat density.</summary>
    public IReadOnlyList<double> Deviations => [.. Densities.Select(density => density.Deviation)];

    /// <summary>The paper's estimate v_c, with the height and width of the Gaussian that fits the field's peak. Null if there is no such peak, or no reduction.</summary>
    public double? CriticalSpeed { get; }

    /// <summary>Solves once for each speed, on all cores. The arena must be periodic along x; by default there are 100 bins in 1D.</summary>
    /// <exception cref="ConvergenceException">A solve fell short of the tolerance.</exception>
    public static ChaseCurve Compute(
        Study study,
        IEnumerable<double> speeds,
        double? tolerance = null,
        IReadOnlyList<int>? bins = null,
        IProgress<double>? progress = null,
        CancellationToken cancellation = default
    )
    {
        double[] all = [.. speeds.Take(Limits.Frames + 1)];
        if (all.Length is 0 or > Limits.Frames)
            throw new StudyException("The number of speeds is out of range.", $"Give 1 to {Limits.Frames.Count()}.");
        var densities = new Density[all.Length];
        int done = 0;
        Workers.For(
            all.Length,
            Environment.ProcessorCount,
            i =>
            {
                var moving = study.Travelling([all[i], .. study.Arena.Velocity.Skip(1)]);
                densities[i] = MasterEquation.Stationary(
                    moving,
                    tolerance,
                    bins ?? (study.Dimension == 1 ? [100] : null),
                    new() { Threads = 1 },
                    null,
                    cancellation
                );
                if (!densities[i].Run.Converged)
                    throw new ConvergenceException($"At the speed {all[i].Text()}: {densities[i].Run.Warnings[0]}");
                lock (densities)
                    progress?.Report((double)++done / all.Length);
            },
            cancellation
        );
        return new(all, densities, Critical(study));
    }

    /// <summary>Δ against the speed, with v_c marked.</summary>
    public Figure Plot() =>
        new Chart("Chasing a moving signal", "speed of the signal", "deviation Δ from flat")
        {
            LogX = Speeds.Min() > 0 && Speeds.Max() > 30 * Speeds.Min(),
            Marker = CriticalSpeed is { } critical ? (critical, $"estimated critical speed, {critical.Text(2)}") : null,
        }.Draw(new Curve("Master equation", Speeds, Deviations));

    /// <summary>A line for each speed.</summary>
    public override string ToString() =>
        new Table(
            ["speed", "deviation"],
            Speeds.Zip(Deviations, (speed, deviation) => new object?[] { speed, deviation })
        ).ToText(100);

    private static double? Critical(Study study)
    {
        var field = study.Arena.Field;
        if (field.Has(Operation.External) || !Diagnosis.Of(study).HasReduction)
            return null;
        var peak = new Extremes(field, SpaceTime.Variables).Largest(study.Domain.Extent(0));
        double width = Math.Sqrt(
            -peak.Value / new Tape([field.Derivative("x").Derivative("x")], SpaceTime.Variables).Evaluate(peak.Point)
        );
        return width is > 0 and < double.PositiveInfinity
            ? Catalogue.CriticalSpeed(study.Reduce(), peak.Value, width)
            : null;
    }
}
