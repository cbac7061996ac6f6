namespace MarkovianRobots;

/// <summary>
/// A figure of merit of a study, for the <see cref="Optimiser"/> to make large or small. Each can be computed by either
/// equation.
/// </summary>
/// <example>
/// <code>
/// var study = new Study(new Robot(Catalogue.Motif1(9 * c + 1, 5), speed: 0.01), Arena.Line(1, x));
/// Objective rightHalf = Objective.MassIn(new Interval(0.5, 1));
/// Console.WriteLine(rightHalf.Evaluate(study, Method.Master));
/// </code>
/// </example>
public sealed class Objective
{
    // The fewest bins along each axis on which a density is judged. In 3D they are the solver's own. Empirical.
    private const int BinsOnLine = 200;
    private const int BinsInPlane = 24;

    private readonly Measure measure;

    private Objective(string name, bool isMaximised, Measure measure)
    {
        Name = name;
        IsMaximised = isMaximised;
        this.measure = measure;
    }

    private delegate double Measure(Study study, Method method, CancellationToken cancellation);

    /// <summary>
    /// The largest over the smallest stationary density, to be made large. It is that of the density itself, not of
    /// bins.
    /// </summary>
    public static Objective Contrast { get; } = new("contrast", isMaximised: true, MeasureContrast);

    /// <summary>
    /// How well robots follow a signal, to be made large: the mean c that they sense less the arena's mean, over the
    /// field's range. It lies from −1 to 1. For a travelling field it is taken in the field's frame. With several
    /// fields, use <see cref="TrackingOf"/>.
    /// </summary>
    public static Objective Tracking { get; } = TrackingOne("tracking", OnlyField);

    /// <summary>The objective in a few words.</summary>
    public string Name { get; }

    /// <summary>Whether larger is better.</summary>
    public bool IsMaximised { get; }

    /// <summary>The <see cref="Tracking"/> of one among several fields.</summary>
    /// <param name="field">The field's name. It is checked on evaluation.</param>
    /// <returns>An objective with values from −1 to 1.</returns>
    public static Objective TrackingOf(string field) => TrackingOne($"tracking of {field}", all => all.Named(field));

    /// <summary>The stationary probability inside a box, to be made large.</summary>
    /// <param name="region">
    /// One interval of positions for each axis of the arena, lower end first. It is checked on evaluation.
    /// </param>
    /// <returns>An objective with values from 0 to 1.</returns>
    public static Objective MassIn(params Interval[] region)
    {
        double Mass(Study study, Method method, CancellationToken cancellation)
        {
            Density.CheckRegion(region, study.Dimension);
            return MeanOf(new(study.Arena, time: 0, Indicator(region)), study, method, cancellation).OverRobots;
        }

        return new("mass in the region", isMaximised: true, Mass);
    }

    /// <summary>The L1 distance of the stationary density from a target, to be made small.</summary>
    /// <param name="density">
    /// The target, as a formula in the fields, x, y and z: finite, and zero or above. It is checked and normalised
    /// on evaluation.
    /// </param>
    /// <returns>An objective with values from 0 to 2.</returns>
    public static Objective DistanceTo(Formula density)
    {
        double Distance(Study study, Method method, CancellationToken cancellation)
        {
            var target = BinnedFormula.Target(density, study.Arena);
            Landscape[] shapes = [target, .. RobotMeans.FieldsOf(study.Arena)];
            var bins = FinerBins.Resolving(UsualBins(study), shapes);
            var found = Stationary(study, bins, method, cancellation);
            double distance = found.DistanceTo(BinnedFormula.AsDensity(target, like: found));
            bool areResolved = Array.TrueForAll(shapes, shape => new BinnedField(shape, bins).IsResolved);
            return areResolved ? distance : throw TooFine(bins);
        }
        return new("distance from the target", isMaximised: false, Distance);
    }

    /// <summary>The probability of leaving through one side, to be made large.</summary>
    /// <param name="side">A side whose wall absorbs. It is checked on evaluation.</param>
    /// <returns>An objective with values from 0 to 1.</returns>
    public static Objective ExitProbability(Side side)
    {
        double Probability(Study study, Method method, CancellationToken cancellation)
        {
            var wall = new NamedWall(side, study.Arena.WallAt(side));
            if (!wall.Absorbs)
            {
                throw new StudyException(
                    $"The wall at {wall.Name} does not absorb.",
                    "Choose a side that does.",
                    "walls"
                );
            }
            var exits = Solve(new Query(Exits: true), study, method, cancellation).Exits!;
            return exits.Probabilities[side].Value;
        }
        return new($"exit probability at {NamedWall.NameOf(side)}", isMaximised: true, Probability);
    }

    /// <summary>Your own objective, to be made large.</summary>
    /// <param name="name">The objective in a few words, for reports.</param>
    /// <param name="value">
    /// Computes it for a study. It is given the method to use, so that the optimum can be confirmed with the master
    /// equation. The optimiser avoids studies for which it is not finite.
    /// </param>
    /// <returns>The objective.</returns>
    public static Objective Maximise(string name, Func<Study, Method, double> value) =>
        new(name, isMaximised: true, (study, method, _) => value(study, method));

    /// <summary>Your own objective, to be made small.</summary>
    /// <inheritdoc cref="Maximise"/>
    public static Objective Minimise(string name, Func<Study, Method, double> value) =>
        new(name, isMaximised: false, (study, method, _) => value(study, method));

    /// <summary>Computes the objective for one study.</summary>
    /// <param name="study">The study.</param>
    /// <param name="method">The master equation or, by default, the Fokker–Planck equation.</param>
    /// <param name="cancellation">Stops the solvers of a built-in objective; by default nothing does.</param>
    /// <returns>The objective's value.</returns>
    /// <exception cref="StudyException">
    /// The method is the simulation, the objective does not fit the study, or the study has no such result.
    /// </exception>
    /// <exception cref="ConvergenceException">
    /// The solver did not reach its tolerance, or the study has more detail than bins can resolve.
    /// </exception>
    /// <exception cref="OperationCanceledException">The call was cancelled.</exception>
    public double Evaluate(Study study, Method method = Method.FokkerPlanck, CancellationToken cancellation = default)
    {
        bool isNoisy = method switch
        {
            Method.Simulation => true,
            Method.Master or Method.FokkerPlanck => false,
        };
        if (isNoisy)
        {
            throw new StudyException(
                "A simulation is too noisy for an optimiser.",
                "Use the master or the Fokker–Planck equation, and validate the optimum with robots."
            );
        }
        return measure(study, method, cancellation);
    }

    private static double MeasureContrast(Study study, Method method, CancellationToken cancellation)
    {
        if (study.Fields.Count == 1 && !study.Arena.Travels && Standstill.IsIn(study))
        {
            const string Cause = "The contrast is infinite, because robots stop at some value of the field.";
            throw new StudyException(Cause, "Keep the speed above zero, or give a diffusivity.", "speed");
        }

        // In one static field the reduced density is exp Φ, which needs no solve.
        bool followsPotential = method switch
        {
            Method.FokkerPlanck => !study.Arena.Travels && study.Fields.Count == 1,
            Method.Master or Method.Simulation => false,
        };
        if (!followsPotential)
            return Stationary(study, UsualBins(study), method, cancellation).PeakContrast ?? double.NaN;

        Diagnosis.RequireSteadyArena(study.Arena);
        var potential = Diagnosis.Of(study).Potential;
        double[] potentials = [.. potential.Samples.Select(potential.At)];
        return Math.Exp(potentials.Max() - potentials.Min());
    }

    private static NamedField OnlyField(FieldSet fields) =>
        fields.OnlyFor("Tracking", $"Name one, as in tracking={fields.Names[0]}, or with Objective.TrackingOf.");

    private static Objective TrackingOne(string name, Func<FieldSet, NamedField> choose)
    {
        double Measure(Study study, Method method, CancellationToken cancellation)
        {
            var field = choose(study.Fields);
            var mean = MeanOf(new(study.Arena, time: 0, field.Guarded), study, method, cancellation);
            return (mean.OverRobots - mean.OverArena) / field.InitialRange.Width;
        }

        return new(name, isMaximised: true, Measure);
    }

    /// <summary>One inside a box, and zero outside.</summary>
    private static Formula Indicator(Interval[] region)
    {
        Formula inside = 1;
        foreach (var (axis, side) in region.Index())
        {
            var coordinate = Formula.Variable(SpaceTime.AxisNames[axis]);
            if (double.IsFinite(side.Low))
                inside *= Symbols.Step(coordinate - side.Low);
            if (double.IsFinite(side.High))
                inside *= Symbols.Step(side.High - coordinate);
        }
        return inside;
    }

    private static RobotMeans.Mean MeanOf(Landscape formula, Study study, Method method, CancellationToken cancellation)
    {
        var means = new RobotMeans([formula], RobotMeans.FieldsOf(study.Arena));
        var found = means.Settle(UsualBins(study), bins => Stationary(study, bins, method, cancellation));
        return found.IsSettled ? found.Means[0] : throw TooFine(found.Density.Binning);
    }

    private static ConvergenceException TooFine(Binning bins) =>
        new(
            $"The objective needs detail that {string.Join(" × ", bins.Counts)} bins do not resolve. Take a smaller "
                + "arena, such as one period of a pattern, or smooth the field and any target."
        );

    private static Binning UsualBins(Study study)
    {
        int[]? bins = study.Dimension switch
        {
            1 => [BinsOnLine],
            2 => [BinsInPlane],
            _ => null,
        };
        return Binning.For(study.Arena, bins);
    }

    private static Density Stationary(Study study, Binning bins, Method method, CancellationToken cancellation) =>
        Solve(new Query(Exits: false, Bins: bins.Counts), study, method, cancellation).Densities[0];

    private static Answer Solve(Query query, Study study, Method method, CancellationToken cancellation)
    {
        var answer = query.Ask(study, method, progress: null, cancellation);
        if (!answer.Run.Converged)
            throw new ConvergenceException(answer.Run.Warnings[0]);
        return answer;
    }
}
