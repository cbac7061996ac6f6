namespace MarkovianRobots;

/// <summary>A figure of merit of a study, to be made large or small. Each can be computed by either equation.</summary>
public sealed class Objective
{
    private readonly Func<Study, Method, CancellationToken, double> evaluate;

    private Objective(string name, bool maximise, Func<Study, Method, CancellationToken, double> evaluate) =>
        (Name, IsMaximised, this.evaluate) = (name, maximise, evaluate);

    /// <summary>The largest over the smallest stationary density, to be made large. It is that of the density itself, not of bins.</summary>
    public static Objective Contrast { get; } = new("contrast", true, (study, method, cancellation) =>
        {
            if (method != Method.FokkerPlanck || study.Arena.Travels)
                return Stationary(study, method, cancellation).PeakContrast!.Value;
            Diagnosis.RequireSteadyArena(study.Arena);
            var potential = Diagnosis.Of(study).Potential;
            return Math.Exp(potential.Samples.Max(potential.Level) - potential.Samples.Min(potential.Level));
        });

    /// <summary>
    /// How well robots follow a signal, to be made large: the mean c that they sense less the arena's mean, over the field's range.
    /// For a travelling field it is taken in the field's frame.
    /// </summary>
    public static Objective Tracking { get; } = new("tracking", true, (study, method, cancellation) =>
        {
            var density = Stationary(study, method, cancellation);
            double[] field = BinMeans(study.Fields.Only.Guarded, density.Binning);
            return (
                    field.Zip(density.Means, (c, value) => c * value).Sum() * density.Binning.BinVolume
                    - field.Average()
                ) / study.Fields.Only.InitialRange.Width;
        });

    /// <summary>The objective in a few words.</summary>
    public string Name { get; }

    /// <summary>Whether larger is better.</summary>
    public bool IsMaximised { get; }

    /// <summary>The stationary probability inside a box, one interval for each axis, to be made large.</summary>
    public static Objective MassIn(params Interval[] region) =>
        new("mass in the region", true, (study, method, cancellation) =>
            Stationary(study, method, cancellation).MassIn(region)
        );

    /// <summary>The L1 distance of the stationary density from a target in c, x, y and z, to be made small. The target is normalised for you.</summary>
    public static Objective DistanceTo(Formula density) =>
        new("distance from the target", false, (study, method, cancellation) =>
        {
            var found = Stationary(study, method, cancellation);
            return found.DistanceTo(Target(density, study.Arena, found));
        });

    /// <summary>The probability of leaving through one side, to be made large.</summary>
    public static Objective ExitProbability(Side side) =>
        new($"exit probability at {NamedWall.NameOf(side)}", true, (study, method, cancellation) =>
            study.Arena.WallAt(side) == Wall.Absorbing
                ? Converged(new Query(Exits: true).Ask(study, method, null, cancellation))
                    .Exits!.Probabilities[side]
                    .Value
                : throw new StudyException(
                    $"The wall at {NamedWall.NameOf(side)} does not absorb.",
                    "Choose a side that does.",
                    "walls"
                )
        );

    /// <summary>Your own objective, to be made large. It is given the method to use, so that the optimum can be confirmed with the master equation.</summary>
    public static Objective Maximise(string name, Func<Study, Method, double> value) =>
        new(name, true, (study, method, _) => value(study, method));

    /// <summary>Your own objective, to be made small. See <see cref="Maximise"/>.</summary>
    public static Objective Minimise(string name, Func<Study, Method, double> value) =>
        new(name, false, (study, method, _) => value(study, method));

    /// <summary>The objective's value for one study, by the master or the Fokker–Planck equation.</summary>
    public double Evaluate(
        Study study,
        Method method = Method.FokkerPlanck,
        CancellationToken cancellation = default
    ) =>
        method != Method.Simulation
            ? evaluate(study, method, cancellation)
            : throw new StudyException(
                "A simulation is too noisy for an optimiser.",
                "Use the master or the Fokker–Planck equation, and validate the optimum with robots."
            );

    /// <summary>A density in c, x, y and z, normalised, on another's bins.</summary>
    internal static Density Target(Formula density, Arena arena, Density like)
    {
        Names.Require(density, ["c", .. SpaceTime.AxisNames.Take(arena.Dimension)], "the target density", null);
        double[] means = BinMeans(arena.Fields.InSpace(arena.Fields.Guarded(density)), like.Binning);
        double mass = means.Sum() * like.Binning.BinVolume;
        return mass is > 0 and < double.PositiveInfinity && means.Min() >= 0
            ? new(null, like.Binning, Array.ConvertAll(means, mean => mean / mass), like.Run)
            : throw new StudyException(
                "The target density is negative or not finite somewhere, or zero everywhere.",
                "Give a density that is finite and zero or above."
            );
    }

    internal static Density Stationary(Study study, Method method, CancellationToken cancellation) =>
        Converged(
            new Query(
                Exits: false,
                Bins: study.Dimension == 1 ? [200]
                    : study.Dimension == 2 ? [24]
                    : null
            ).Ask(study, method, null, cancellation)
        ).Densities[0];

    internal static double[] BinMeans(Formula formula, Binning binning)
    {
        var tape = new Tape([formula], SpaceTime.Variables);
        return binning.Means(point => tape.Evaluate([.. point, .. new double[4 - point.Length]]));
    }

    private static Answer Converged(Answer answer) =>
        answer.Run.Converged ? answer : throw new ConvergenceException(answer.Run.Warnings[0]);
}
