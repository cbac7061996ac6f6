using System.Globalization;

namespace MarkovianRobots;

/// <summary>How a robot comes to gather.</summary>
public enum ResponseKind
{
    /// <summary>It does not gather: f = ∇D.</summary>
    None,

    /// <summary>By a drift alone; D is constant.</summary>
    Chemotactic,

    /// <summary>By a varying D alone; there is no drift.</summary>
    Chemokinetic,

    /// <summary>By a drift and a varying D together.</summary>
    Both,
}

/// <summary>A range of c over which the stationary density only rises, or only falls.</summary>
/// <param name="Range">The values of c.</param>
/// <param name="Upward">Whether robots gather towards the higher values.</param>
public readonly record struct Trend(Interval Range, bool Upward);

/// <summary>What the reduced equation says a robot does over a range of c, with reasons. A relative change below 1e-9 counts as none.</summary>
public sealed class Behaviour
{
    private const double Negligible = 1e-9;

    internal Behaviour(Study study, bool hasArena = true)
    {
        Diagnosis.Of(study).RequireReduction();
        FieldRange = Widened(study);
        var potential =
            FieldRange == study.Fields.Only.InitialRange
                ? Diagnosis.Of(study).Potential
                : new Potential(study, FieldRange);
        var theory = new LocalTheory(study.Coefficients);
        double[] values = [.. potential.Samples],
            levels = Array.ConvertAll(values, potential.Level),
            logs = Array.ConvertAll(values, potential.LogDiffusion);
        double rise = levels.Max() - levels.Min(),
            noise = Negligible + 10 * potential.Error;
        (Contrast, ConstantDiffusion) = (Math.Exp(rise), Spread(logs) < noise);
        bool drifts =
            Spread(levels.Zip(logs, (level, log) => level + log)) >= noise
            // Beside a vanishing rate the table is too rough to show that χ is zero, so χ itself has the last word.
            && (
                potential.HasJumps
                || values
                    .Where((_, i) => i % 5 == 2)
                    .Select(theory.At)
                    .Any(at => Math.Abs(at.Drift) > Negligible * Math.Abs(at.Gathering))
            );
        Kind =
            rise < noise ? ResponseKind.None
            : ConstantDiffusion ? ResponseKind.Chemotactic
            : drifts ? ResponseKind.Both
            : ResponseKind.Chemokinetic;
        var trends = Responds ? FindTrends(values, levels, noise / 2, theory) : [];
        Trends = trends.AsReadOnly();
        GathersAt =
        [
            .. trends
                .Index()
                .Where(trend => trend.Item.Upward || trend.Index == 0)
                .Select(trend => trend.Item.Upward ? trend.Item.Range.High : trend.Item.Range.Low),
        ];

        var runs = values
            .Where((_, i) => i % (1 + values.Length / 100) == 0)
            .Select(theory.Weights)
            .Select(weights => new RunTimeDistribution(study.Coefficients, weights, study.Chain.Occupancy(weights)!))
            .ToList();
        static bool Steady(IEnumerable<double> numbers) => numbers.Max() <= numbers.Min() * (1 + 10 * Negligible);
        (ConstantMeanRunTime, ConstantRunTimeVariance) = (
            Steady(runs.Select(run => run.Mean)),
            Steady(runs.Select(run => run.Variance))
        );
        ReversalRate = new(runs.Min(run => run.ReversalRate), runs.Max(run => run.ReversalRate));
        RunLength = runs.Max(run => run.MeanLength);
        FieldScale = hasArena ? LengthScale(study.Arena) : null;
        Reasons =
        [
            .. Explain(
                drifts,
                new(Math.Exp(logs.Min()), Math.Exp(logs.Max())),
                new(runs.Min(run => run.Mean), runs.Max(run => run.Mean)),
                hasArena && study.Fields.Only.InitialRange.Width == 0 && !study.Arena.Changes
            ),
        ];
    }

    /// <summary>The values of c that the verdicts cover. For a flat field, a narrow range around its value.</summary>
    public Interval FieldRange { get; }

    /// <summary>Whether the stationary density depends on c at all.</summary>
    public bool Responds => Kind != ResponseKind.None;

    /// <summary>Whether the response is chemotactic, chemokinetic or both.</summary>
    public ResponseKind Kind { get; }

    /// <summary>The ranges of c over which robots gather upward or downward, in order.</summary>
    public IReadOnlyList<Trend> Trends { get; }

    /// <summary>The values of c at which the density peaks, the ends of the range included.</summary>
    public IReadOnlyList<double> GathersAt { get; }

    /// <summary>The largest over the smallest stationary density.</summary>
    public double Contrast { get; }

    /// <summary>Whether D is the same at every c.</summary>
    public bool ConstantDiffusion { get; }

    /// <summary>Whether the mean run time is the same at every c.</summary>
    public bool ConstantMeanRunTime { get; }

    /// <summary>Whether the variance of the run time is the same at every c.</summary>
    public bool ConstantRunTimeVariance { get; }

    /// <summary>The range of <see cref="RunTimeDistribution.ReversalRate"/>.</summary>
    public Interval ReversalRate { get; }

    /// <summary>The longest mean run length at any c.</summary>
    public double RunLength { get; }

    /// <summary>The field's range over its steepest slope at t = 0: zero if it jumps, infinite if it is flat, null without an arena.</summary>
    public double? FieldScale { get; }

    /// <summary>The verdicts in plain words, each with its reason.</summary>
    public IReadOnlyList<string> Reasons { get; }

    /// <summary>The reasons, one to a line.</summary>
    public override string ToString() => string.Join('\n', Reasons);

    private static double Spread(IEnumerable<double> values) => values.Max() - values.Min();

    // A changing field counts with all that it can ever reach, and a flat one with its neighbourhood, where the rates allow.
    private static Interval Widened(Study study)
    {
        var now = study.Fields.Only.InitialRange;
        double margin = now.Magnitude > 0 ? 0.01 * now.Magnitude : 0.01;
        Interval[] candidates = study.Arena.Changes ? [EverReached(study.Arena)] : [];
        if (now.Width == 0)
            candidates =
            [
                .. candidates,
                new(now.Low - margin, now.Low + margin),
                new(now.Low, now.Low + margin),
                new(now.Low - margin, now.Low),
            ];
        foreach (var range in candidates.Where(range => range.Width is > 0 and < double.PositiveInfinity))
        {
            try
            {
                var arena = new Arena(
                    study.Domain,
                    range.Low + range.Width * Symbols.x / study.Domain.Lengths[0],
                    study.Arena.Velocity
                );
                if (Diagnosis.Of(new Study(study.Robot, arena)).HasReduction)
                    return range;
            }
            catch (StudyException)
            {
                // The rates are not valid that far out.
            }
        }
        return now;
    }

    // Bounds are rounded outward, which would turn 0 into −4e-16; the last digits are dropped again.
    private static Interval EverReached(Arena arena)
    {
        var bounds = arena.Fields.Only.Tape.Bounds(arena.Domain.Extent(double.PositiveInfinity));
        double Tidy(double end) =>
            Math.Abs(end) < Rounding.HiddenShare * bounds.Magnitude && end * bounds.Middle < 0
                ? 0
                : double.Parse(end.ToString("G14", CultureInfo.InvariantCulture), CultureInfo.InvariantCulture);
        return new(Tidy(bounds.Low), Tidy(bounds.High));
    }

    private static double LengthScale(Arena arena)
    {
        if (arena.Fields.Only.InitialRange.Width == 0)
            return double.PositiveInfinity;
        var features = new Features([arena.Field], SpaceTime.Variables, arena.Domain.Extent(0));
        if (
            features.HasLooseJumps
            || Enumerable.Range(0, arena.Dimension).Any(axis => features.Switches(axis, jumpsOnly: true).Count > 0)
        )
            return 0;
        var steepness = SpaceTime.AxisNames.Aggregate((Formula)0, (sum, name) =>
            sum + Symbols.Pow(arena.Field.Derivative(name), 2) * (arena.Field.DependsOn(name) ? 1 : 0)
        );
        double steepest = arena.Field.Has(Operation.External)
            ? SampledSteepness(arena)
            : Math.Sqrt(new Extremes(steepness, SpaceTime.Variables).Largest(arena.Domain.Extent(0), 1e-3).Value);
        return arena.Fields.Only.InitialRange.Width / steepest;
    }

    private static double SampledSteepness(Arena arena)
    {
        var cells = new Binning(
            arena.Domain.Lengths,
            [.. Enumerable.Repeat((int)Math.Pow(30_000, 1.0 / arena.Dimension), arena.Dimension)]
        );
        return Enumerable
            .Range(0, cells.Total)
            .Select(cells.Centre)
            .Max(centre =>
                Math.Sqrt(
                    Enumerable
                        .Range(0, arena.Dimension)
                        .Sum(axis =>
                        {
                            double At(double side) =>
                                arena.FieldAt([
                                    .. centre.Select((at, i) => i == axis ? at + side * cells.Width(axis) : at),
                                ]);
                            return Math.Pow((At(0.499) - At(-0.499)) / (0.998 * cells.Width(axis)), 2);
                        })
                )
            );
    }

    // A turning point counts once the level has come back from it by more than the noise.
    private List<Trend> FindTrends(double[] values, double[] levels, double noise, LocalTheory theory)
    {
        double Turning(int at)
        {
            double low = values[Math.Max(0, at - 2)],
                high = values[Math.Min(values.Length - 1, at + 2)],
                first = theory.At(low).Gathering,
                last = theory.At(high).Gathering;
            if (!(first * last < 0))
                return values[at];
            for (int i = 0; i < 40; i++)
                (low, high) =
                    theory.At((low + high) / 2).Gathering * first > 0
                        ? ((low + high) / 2, high)
                        : (low, (low + high) / 2);
            return (low + high) / 2;
        }

        List<Trend> trends = [];
        double from = FieldRange.Low;
        int direction = 0,
            extreme = 0;
        for (int i = 1; i < values.Length; i++)
        {
            double change = levels[i] - levels[extreme];
            if (direction * change > 0)
                extreme = i;
            if (direction * change > 0 || Math.Abs(change) <= noise)
                continue;
            if (direction != 0)
                trends.Add(new(new(from, from = Turning(extreme)), direction > 0));
            (direction, extreme) = (Math.Sign(change), i);
        }
        trends.Add(new(new(from, FieldRange.High), direction > 0));
        return trends;
    }

    private IEnumerable<string> Explain(bool drifts, Interval diffusion, Interval runTime, bool flat)
    {
        if (flat)
            yield return "The field is flat, so nothing gathers in this arena. What follows holds for fields near its value.";
        yield return !Responds
            ? $"The robot does not respond for c from {FieldRange}: "
                + (
                    drifts
                        ? "its drift exactly offsets the change in D (f = ∇D)."
                        : "it has no drift, and D is constant."
                )
            : $"The robot responds. It gathers {Words.List(Trends.Select(trend => $"{(trend.Upward ? "upward" : "downward")} for c from {trend.Range}"))}, by the sign of χ − dD/dc, "
                + $"so its density peaks at c = {Words.List(GathersAt.Select(c => c.Text(4)))}. The highest density is {(Contrast > 1e9 ? "more than 1e9" : Contrast.Text(4))} times the lowest.";
        if (Responds)
        {
            yield return Kind == ResponseKind.Chemotactic
                ? "The response is purely chemotactic: there is a drift, and D is constant."
            : Kind == ResponseKind.Chemokinetic
                ? "The response is purely chemokinetic: there is no drift, and robots linger where D is small."
            : "The response is both chemotactic and chemokinetic: there is a drift, and D depends on c.";
        }
        yield return ConstantDiffusion
            ? $"D is constant, at {diffusion.Low.Text(4)}."
            : $"D is not constant: it ranges from {diffusion}.";
        if (double.IsPositiveInfinity(runTime.Low))
        {
            yield return "No transition turns, so runs never end.";
            yield break;
        }
        yield return $"The mean run time {(ConstantMeanRunTime ? $"is constant, at {runTime.Low.Text(4)}" : $"ranges from {runTime}")}, and its variance is {(ConstantRunTimeVariance ? "constant" : "not constant")}, "
            + $"so the robot {(ConstantMeanRunTime && ConstantRunTimeVariance ? "adapts" : "does not adapt")}. "
            + $"The reversal rate {(ReversalRate.Width <= Negligible * ReversalRate.High ? $"is {ReversalRate.Low.Text(4)}" : $"ranges from {ReversalRate}")}.";
        yield return $"Runs are on average up to {RunLength.Text(3)} long"
            + FieldScale switch
            {
                null or double.PositiveInfinity => ".",
                0 => ", and the field jumps: the reduction cannot be accurate at the jump.",
                double scale =>
                    $", {(RunLength / scale).Text(2)} of the field's length scale {scale.Text(3)}. The reduction needs this ratio to be small.",
            };
    }
}
