using System.Text.Json.Nodes;
using MathNet.Numerics;
using static MarkovianRobots.Symbols;

namespace MarkovianRobots;

/// <summary>The robot that an inverse design starts from, besides its speed.</summary>
public sealed record DesignOptions
{
    /// <summary>β₋, the lowest turning rate; by default 1. Higher rates give shorter runs, so that the reduction holds better, and slower gathering.</summary>
    public double LowRate { get; init; } = 1;

    /// <summary>The turn. By default a reversal, which gathers most; but a uniform turn in 2D and 3D without Dr, where reversals keep a robot on its line.</summary>
    public Turn? Turn { get; init; }

    /// <summary>D0.</summary>
    public double Diffusivity { get; init; }

    /// <summary>Dr.</summary>
    public double RotationalDiffusivity { get; init; }
}

/// <summary>
/// An adaptive motif 2 that gives a wanted behaviour. Its drift is −Λ∇ln β and its D is constant, so its density is β^(−Λ/D);
/// β must stay between β₋ and β₊ = r·β₋, which bounds the contrast. The r that allows most is chosen.
/// </summary>
public sealed class InverseDesign
{
    private readonly Density master,
        wanted;
    private readonly ReductionCheck check;

    private InverseDesign(
        Arena arena,
        double speed,
        DesignOptions? options,
        Formula shape,
        bool isDensity,
        CancellationToken cancellation
    )
    {
        options ??= new();
        Diagnosis.RequireSteadyArena(arena);
        Capabilities.Require(arena, Technique.ClosedForm, Question.Design);
        double low = Limits.Positive(options.LowRate, "low rate");
        var turn = options.Turn
            ?? (arena.Dimension == 1 || options.RotationalDiffusivity > 0 ? Turn.Reverse : Turn.Uniform);
        if (turn.IsNone || turn.Parameter.Number is null)
            throw new StudyException(
                "An inverse design needs a turn that does not depend on c.",
                "Give a reversal, a uniform turn, an angle, a cone or a fixed mean cosine."
            );
        Robot With(Formula beta, double ratio) =>
            new(
                Catalogue.Adaptive(beta, low, low * ratio, turn),
                Limits.Positive(speed, "speed", "speed"),
                options.Diffusivity,
                options.RotationalDiffusivity
            );
        // With β = c, χ = −Λ/c. Both come from the general reduction.
        (double Mobility, double Diffusion) Coefficients(double ratio)
        {
            var local = With(c, ratio).Reduce(arena.Dimension).At(low * Math.Sqrt(ratio));
            return (-local.DriftCoefficient * local.C, local.Diffusion);
        }

        double Gain(double ratio) => Coefficients(ratio).Mobility / (isDensity ? Coefficients(ratio).Diffusion : 1);

        Ratio = Math.Exp(
                FindMinimum.OfScalarFunctionConstrained(log => -Gain(Math.Exp(log)) / Gain(2) * log, 0.01, 8, 1e-7)
            )
            .Rounded(4);
        var range = new Extremes(shape, "c").Range([arena.Fields.Only.InitialRange]);
        double gain = Gain(Ratio),
            most = gain * Math.Log(Ratio),
            perUnit = isDensity ? 1 : 1 / Coefficients(Ratio).Diffusion;
        (Feasible, WantedContrast, ContrastLimit) = (
            range.Width <= most,
            Math.Exp(range.Width * perUnit),
            Math.Exp(most * perUnit)
        );
        // β is centred between its limits. Beyond the bound, the same shape is flattened until it just fits.
        double share = Math.Min(1, (1 - 1e-9) * most / range.Width);
        Beta = low * Math.Sqrt(Ratio) * Exp(share / gain * (range.Middle - shape));
        Study = new(
            With(Beta, Ratio),
            arena,
            null,
            "Adaptive motif 2, designed for a wanted " + (isDensity ? "density" : "response")
        );
        var query = new Query(Exits: false, Bins: arena.Dimension == 1 ? [100] : null);
        var (full, reduced) = (
            query.Ask(Study, Method.Master, null, cancellation),
            query.Ask(Study, Method.FokkerPlanck, null, cancellation)
        );
        (master, check) = (full.Densities[0], ReductionCheck.Of(full, reduced));
        wanted = Objective.Target(Exp(perUnit * (shape - range.High)), arena, master);
    }

    /// <summary>The designed robot in the arena. <see cref="StudyFile.Save"/> writes it for the tool.</summary>
    public Study Study { get; }

    /// <summary>β(c), the rate of the turning transition.</summary>
    public Formula Beta { get; }

    /// <summary>r = β₊/β₋.</summary>
    public double Ratio { get; }

    /// <summary>Whether the wish can be met. If not, the design has the wanted shape at the largest contrast that can be had.</summary>
    public bool Feasible { get; }

    /// <summary>The largest over the smallest density that the wish implies.</summary>
    public double WantedContrast { get; }

    /// <summary>The largest contrast that this robot can have.</summary>
    public double ContrastLimit { get; }

    /// <summary>The L1 distance of the master equation's density from the wanted one.</summary>
    public double Error => master.DistanceTo(wanted);

    /// <summary>Whether the reduction, on which the design rests, holds for it.</summary>
    public bool ReductionHolds => check.Holds;

    /// <summary>Designs for a stationary density, given as a positive function of c that need not be normalised.</summary>
    public static InverseDesign ForDensity(
        Formula density,
        Arena arena,
        double speed,
        DesignOptions? options = null,
        CancellationToken cancellation = default
    )
    {
        var least = Checked(density, arena, "the wanted density").Smallest([arena.Fields.Only.InitialRange]);
        return least.Value > 0
            ? new(arena, speed, options, Log(density), isDensity: true, cancellation)
            : throw new StudyException(
                $"The wanted density is {least.Value.Text(3)} at c = {least.Point[0].Text(4)}.",
                "Keep it above zero: an adaptive robot's contrast is bounded, at best by 1.94."
            );
    }

    /// <summary>Designs for a response function μ(c), the drift for a unit gradient of c.</summary>
    public static InverseDesign ForResponse(
        Formula response,
        Arena arena,
        double speed,
        DesignOptions? options = null,
        CancellationToken cancellation = default
    )
    {
        Checked(response, arena, "the wanted response");
        return new(
            arena,
            speed,
            options,
            Antiderivative.Of(response, arena.Fields.Only.InitialRange),
            isDensity: false,
            cancellation
        );
    }

    /// <summary>The design, with its study as design.toml.</summary>
    public Report Report()
    {
        JsonObject Json() =>
            new()
            {
                ["feasible"] = Feasible,
                ["beta"] = Beta.ToString(),
                ["ratio"] = Ratio,
                ["wanted_contrast"] = ResultJson.Number(WantedContrast),
                ["contrast_limit"] = ResultJson.Number(ContrastLimit),
                ["error"] = Error,
                ["reduction_holds"] = ReductionHolds,
                ["verdict"] = ResultJson.Texts(Findings()),
                ["warnings"] = ResultJson.Texts(master.Run.Warnings),
            };
        void Fill(Page page)
        {
            page.Box(Findings(), !Feasible || !ReductionHolds)
                .Warnings(master.Run.Warnings)
                .Markup(MathMl.Equation("β", Beta))
                .Figure(
                    "density",
                    Study.Dimension > 1
                        ? master.Plot()
                        : Figure.Of(
                            "Stationary density",
                            "x",
                            "density",
                            new("Master equation", master.Centres(), master.Values),
                            new("Wanted", master.Centres(), wanted.Values) { Dashed = true }
                        )
                );
            if (StudyWriter.TryWrite(Study) is { } text)
                page.File("design.toml", Output.Text(text));
            Reports.Describe(page, Study);
        }

        return new("design", "Design", Study, () => string.Join('\n', [.. Findings(), $"beta = {Beta}"]), Json, Fill)
        {
            Warnings = master.Run.Warnings,
            Passed = master.Run.Converged,
        };
    }

    /// <summary>Whether the wish is met, the confirmation, and β.</summary>
    public override string ToString() => Report().ToString();

    private static Extremes Checked(Formula formula, Arena arena, string what)
    {
        Names.Require(formula, ["c"], what, null);
        if (arena.Fields.Only.InitialRange.Width == 0)
            throw new StudyException(
                "The field is flat, so no robot can gather in it.",
                "Give a field that varies.",
                "field"
            );
        var extremes = new Extremes(formula, "c");
        return extremes.Undefined([arena.Fields.Only.InitialRange]) is not { } point
            ? extremes
            : throw new StudyException(
                $"At c = {point[0].Text(4)}, {what} is not finite.",
                $"Give it a value for every c from {arena.Fields.Only.InitialRange}."
            );
    }

    private string[] Findings() =>
        [
            Feasible
                ? $"The wish can be met: it needs a contrast of {WantedContrast.Text(4)}, and this robot can reach {ContrastLimit.Text(4)} (with r = {Ratio.Text()})."
                : $"The wish can NOT be met: it needs a contrast of {WantedContrast.Text(4)}, and this robot can reach at most {ContrastLimit.Text(4)} (with r = {Ratio.Text()}). The design has the wanted shape at that contrast.",
            $"The master equation's density is {Error.Text(2)} from the wanted one in L1, which is {wanted.Deviation.Text(2)} from flat.",
            Verdicts.OnReduction(check, exits: false, hasMaster: true, 0.05),
        ];
}
