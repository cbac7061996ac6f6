using static MarkovianRobots.Symbols;

namespace MarkovianRobots;

/// <summary>
/// An adaptive motif 2 that gives a wanted density or response, checked against the master equation.
/// </summary>
/// <remarks>
/// The motif's drift is −Λ∇ln β and its D is constant, so its density is β^(−Λ/D), which is solved for β. Since β must
/// stay between β₋ and β₊ = r·β₋, the contrast is bounded; the r that allows most is chosen. See "Adaptive motif 2" in
/// docs/theory.md.
/// </remarks>
/// <example>
/// <code>
/// var design = InverseDesign.ForDensity(1 + 0.3 * Sin(2 * Pi * c), Arena.Line(1, x), speed: 0.01);
/// Console.WriteLine($"beta = {design.Beta}");
/// Console.WriteLine($"Feasible: {design.Feasible}; L1 error: {design.Error}");
/// </code>
/// </example>
public sealed class InverseDesign
{
    /// <summary>β uses at most this share of its range, so that rounding cannot take it beyond a limit.</summary>
    private const double UsableShare = 1 - 1e-9;

    /// <summary>The fewest bins on which a design is checked in 1D. In 2D and 3D they are the solver's own.</summary>
    private const int BinsOnLine = 100;

    /// <param name="wish">What the shape stands for.</param>
    /// <param name="shape">The formula in the field that −ln β is to follow.</param>
    /// <param name="arena">The arena.</param>
    /// <param name="speed">The robot's speed.</param>
    /// <param name="options">The rest of the robot.</param>
    /// <param name="cancellation">Stops the solvers.</param>
    private InverseDesign(
        DesignWish wish,
        Formula shape,
        Arena arena,
        double speed,
        DesignOptions? options,
        CancellationToken cancellation
    )
    {
        var family = new AdaptiveFamily(wish, arena.Dimension, speed, options ?? new());
        Ratio = family.BestRatio();

        var field = arena.Fields.Only;
        var shapeRange = new Extremes(shape, field.Name).Range([field.InitialRange]);
        double gain = family.Gain(Ratio);
        double widestShape = gain * Math.Log(Ratio);
        double logDensityPerShape = family.LogDensityPerShape(Ratio);
        Feasible = shapeRange.Width <= widestShape;
        WantedContrast = Math.Exp(shapeRange.Width * logDensityPerShape);
        ContrastLimit = Math.Exp(widestShape * logDensityPerShape);

        // β is centred between its limits. Beyond the bound, the same shape is flattened until it just fits.
        double flattening = Math.Min(1, UsableShare * widestShape / shapeRange.Width);
        Beta = family.MiddleRate(Ratio) * Exp(flattening / gain * (shapeRange.Middle - shape));
        Study = new(family.RobotWith(Beta, Ratio), arena, start: null, TitleFor(wish));

        var wanted = BinnedFormula.Target(Exp(logDensityPerShape * (shape - shapeRange.High)), arena);
        var bins = FinerBins.Resolving(Binning.For(arena, arena.Dimension == 1 ? [BinsOnLine] : null), wanted);
        HiddenDetail = HiddenDetail.Of(wanted, bins);

        var query = new Query(Exits: false, Bins: bins.Counts);
        var master = query.Ask(Study, Method.Master, progress: null, cancellation);
        var reduced = query.Ask(Study, Method.FokkerPlanck, progress: null, cancellation);
        Achieved = master.Densities[0];
        Check = ReductionCheck.Of(master, reduced);
        Wanted = BinnedFormula.AsDensity(wanted, like: Achieved);
    }

    /// <summary>The designed robot in the arena. <see cref="StudyFile.Save"/> writes it for the tool.</summary>
    public Study Study { get; }

    /// <summary>β(c), the rate of the turning transition, per time.</summary>
    public Formula Beta { get; }

    /// <summary>r = β₊/β₋, above one and rounded to four digits.</summary>
    public double Ratio { get; }

    /// <summary>
    /// Whether the wish can be met. If not, the design has the wanted shape at the largest contrast that can be had.
    /// </summary>
    public bool Feasible { get; }

    /// <summary>The largest over the smallest density that the wish implies.</summary>
    public double WantedContrast { get; }

    /// <summary>The largest contrast that this robot can have, at this <see cref="Ratio"/>.</summary>
    public double ContrastLimit { get; }

    /// <summary>The L1 distance of the master equation's density from the wanted one, from 0 to 2.</summary>
    public double Error => Achieved.DistanceTo(Wanted);

    /// <summary>Whether the reduction, on which the design rests, holds for it.</summary>
    public bool ReductionHolds => Check.Holds;

    /// <summary>The design's density by the master equation.</summary>
    internal Density Achieved { get; }

    /// <summary>The density that the wish implies, on the same bins.</summary>
    internal Density Wanted { get; }

    internal ReductionCheck Check { get; }

    /// <summary>What the bins hide of the wanted density; null if they resolve it.</summary>
    internal HiddenDetail? HiddenDetail { get; }

    /// <summary>Designs a robot for a stationary density.</summary>
    /// <param name="density">
    /// The wanted density as a formula in the field (c, unless it has another name), finite and above zero wherever
    /// the field takes it. It need not be normalised.
    /// </param>
    /// <param name="arena">An arena without absorbing walls, whose one field varies in space and is static.</param>
    /// <param name="speed">The robot's speed, in length per time, from 1e-60 to 1e60.</param>
    /// <param name="options">The rest of the robot; by default β₋ = 1, and no noise.</param>
    /// <param name="cancellation">Stops the call; by default nothing does.</param>
    /// <returns>The design. A wish for too much contrast is no error: see <see cref="Feasible"/>.</returns>
    /// <exception cref="StudyException">
    /// An argument is not as described, or the robot has no reduction, as with reversals in 2D or 3D without Dr.
    /// </exception>
    /// <exception cref="OperationCanceledException">The call was cancelled.</exception>
    /// <example>
    /// <code>
    /// var options = new DesignOptions { LowRate = 2 };
    /// var design = InverseDesign.ForDensity(1 + 0.5 * c, Arena.Line(1, x), speed: 0.01, options);
    /// Console.WriteLine(StudyFile.Format(design.Study));
    /// </code>
    /// </example>
    public static InverseDesign ForDensity(
        Formula density,
        Arena arena,
        double speed,
        DesignOptions? options = null,
        CancellationToken cancellation = default
    )
    {
        var field = CheckedField(density, arena, "the wanted density");
        var least = new Extremes(density, field.Name).Smallest([field.InitialRange]);
        if (!(least.Value > 0))
        {
            throw new StudyException(
                $"The wanted density is {least.Value.Text(3)} at {field.Name} = {least.Point[0].Text(4)}.",
                "Keep it above zero: an adaptive robot's contrast is bounded, at best by 1.94."
            );
        }
        return new(DesignWish.Density, Log(density), arena, speed, options, cancellation);
    }

    /// <summary>Designs a robot for a response function μ(c), the drift for a unit gradient of c.</summary>
    /// <param name="response">
    /// μ as a formula in the field, in length² per time and unit of the field. It must be finite over its range.
    /// </param>
    /// <param name="arena">An arena without absorbing walls, whose one field varies in space and is static.</param>
    /// <param name="speed">The robot's speed, in length per time, from 1e-60 to 1e60.</param>
    /// <param name="options">The rest of the robot; by default β₋ = 1, and no noise.</param>
    /// <param name="cancellation">Stops the call; by default nothing does.</param>
    /// <returns>The design. A wish for too strong a response is no error: see <see cref="Feasible"/>.</returns>
    /// <exception cref="StudyException">
    /// An argument is not as described, the response has too many features to integrate, or the robot has no reduction.
    /// </exception>
    /// <exception cref="OperationCanceledException">The call was cancelled.</exception>
    /// <example>
    /// <code>
    /// var design = InverseDesign.ForResponse(2e-5 * Cos(7 * c), Arena.Line(1, x), speed: 0.01);
    /// Console.WriteLine(design.Study.Reduce().At(0.1).DriftCoefficient);
    /// </code>
    /// </example>
    public static InverseDesign ForResponse(
        Formula response,
        Arena arena,
        double speed,
        DesignOptions? options = null,
        CancellationToken cancellation = default
    )
    {
        var field = CheckedField(response, arena, "the wanted response");
        var integral = Antiderivative.Of(response.Substitute(field.Name, c), field.InitialRange);
        var shape = integral.Substitute(FieldSet.UsualName, Formula.Variable(field.Name));
        return new(DesignWish.Response, shape, arena, speed, options, cancellation);
    }

    /// <summary>Presents the design as the tool does.</summary>
    /// <returns>The findings and the density, with the study as design.toml if a file can hold it.</returns>
    public Report Report() => new InverseDesignReport(this).Build();

    /// <summary>Summarises the design.</summary>
    /// <returns>Whether the wish is met, the confirmation, β, and any warnings.</returns>
    public override string ToString() => Report().ToString();

    private static string TitleFor(DesignWish wish) =>
        wish switch
        {
            DesignWish.Density => "Adaptive motif 2, designed for a wanted density",
            DesignWish.Response => "Adaptive motif 2, designed for a wanted response",
        };

    /// <summary>The field in which a wish is written, after checking both.</summary>
    private static NamedField CheckedField(Formula formula, Arena arena, string what)
    {
        Diagnosis.RequireSteadyArena(arena);
        Capabilities.Require(arena, Technique.ClosedForm, Question.Design);
        var field = arena.Fields.Only;
        if (SpaceTime.AxisNames.FirstOrDefault(formula.DependsOn) is { } axis)
        {
            throw new StudyException(
                $"In {what}, the variable {axis} cannot be used, since a robot senses only {field.Name}.",
                $"Write it in {field.Name}. For a density over the arena, design the field: --paint, or Painting."
            );
        }

        Names.Require(formula, [field.Name], what, null);
        var range = field.InitialRange;
        if (range.Width == 0)
        {
            throw new StudyException(
                "The field is flat, so no robot can gather in it.",
                "Give a field that varies.",
                NamedField.SubjectOf(field.Name)
            );
        }
        if (new Extremes(formula, field.Name).Undefined([range]) is { } point)
        {
            throw new StudyException(
                $"At {field.Name} = {point[0].Text(4)}, {what} is not finite.",
                $"Give it a value for every {field.Name} from {range}."
            );
        }
        return field;
    }
}
