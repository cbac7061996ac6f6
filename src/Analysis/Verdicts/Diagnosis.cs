using System.Runtime.CompilerServices;

namespace MarkovianRobots;

/// <summary>Which results a study has, over all values that its field takes up to a time, and what a user should be warned of.</summary>
internal sealed class Diagnosis
{
    public const string SampledWarning =
        "A delegate can only be sampled, so a feature narrower than the samples may be missed. A formula has no such limit.";

    /// <summary>What is at least linear doubles with the distance, up to a margin for its curvature.</summary>
    private const double LinearGrowth = 1.98;

    private const string SinkRemedy =
        "Keep that rate above zero, give a diffusivity, or ask for densities at given times (solve --times, or Evolve).";

    /// <summary>A diagnosis lives as long as the exposure that it was made for.</summary>
    private static readonly ConditionalWeakTable<Exposure, Diagnosis> Known = [];

    private readonly Study study;
    private readonly Structure overall;
    private readonly (Structure Structure, string Place)? local,
        trap;
    private readonly string? fadingEscape;
    private Potential? potential;
    private string? sink;

    private Diagnosis(Study study, Exposure exposure)
    {
        (this.study, Exposure) = (study, exposure);
        overall = Structure.Generic(study.Robot, study.Dimension, k => exposure.Rates[k].High > 0);
        List<string> warnings = [.. Spelling.Slips(study.Robot.Motif)];
        bool misspelt = warnings.Count > 0;
        if (
            exposure.Rates.Any(rate => rate.Low == 0 && rate.High > 0)
            || study.Chain.Transitions.Any(transition => transition.Turn.Parameter.DependsOn("c"))
        )
        {
            var stretches = Stretches();
            local = Worst(stretches, structure => structure.Defect > Defect.Unmixed);
            trap = exposure.HasGaps ? null : Worst(stretches, structure => structure.Traps);
            if (local is null)
                warnings.AddRange(IsolatedZeros());
            fadingEscape = FadingEscape(stretches);
        }
        if (overall.Defect > Defect.Unmixed)
            local = (overall, "");
        if (overall.Traps)
            trap = (overall, "");
        if (overall.Defect is Defect.Unmixed or Defect.Lines or Defect.Ballistic)
            warnings.Add(
                $"Headings never mix fully, because {overall.Cause}. Results are those reached from uniform headings."
            );
        if (overall.Transient is { } transient && !misspelt && !study.Traps.EndsInExits)
            warnings.Add(
                $"Robots never return to {transient}. If that is not meant, check the spelling of the states."
            );
        warnings.AddRange(IdleKeys.Of(study));
        warnings.AddRange(study.Fields.Warnings);
        if (
            study.Coefficients.FieldDependent.Any()
            && (study.Fields.IsSampled || study.Coefficients.FieldDependent.Any(formula => formula.IsSampled))
        )
            warnings.Add(SampledWarning);
        Warnings = warnings;
    }

    public Exposure Exposure { get; }

    public IReadOnlyList<string> Warnings { get; }

    /// <summary>Whether the master equation conserves some moment of the heading as well as the mass.</summary>
    public bool ConservesHeadings =>
        overall.Defect is Defect.Unmixed or Defect.Lines or Defect.Ballistic
        || study.Coefficients.ConstantSpeeds.All(speed => speed == 0);

    public bool HasReduction => local is null && !Exposure.HasGaps;

    /// <summary>Why the time spent at rest has no finite mean in a static field; null if it has one.</summary>
    public string? EndlessRest => sink ?? fadingEscape;

    public Potential Potential
    {
        get
        {
            RequireReduction();
            return potential ??= new(study, Exposure.Range);
        }
    }

    public static Diagnosis Of(Study study, double horizon = 0)
    {
        var exposure = study.Until(horizon);
        return Known.GetValue(exposure, _ => new Diagnosis(study, exposure));
    }

    public void RequireReduction()
    {
        if (local is var (structure, place))
            throw new StudyException(
                $"{Slips}There is no reduction{place}, because {structure.Cause}.",
                $"{structure.Remedy} The master equation and robots still run as it is.",
                "transitions"
            );
        if (Exposure.HasGaps)
            throw new StudyException(
                "There is no reduction, because the field jumps over values of c at which a rate is negative or not finite.",
                "Make the rates valid between the field's levels, or use the master equation or robots.",
                "field"
            );
    }

    public void RequireStationary()
    {
        RequireSteadyArena(study.Arena);
        var (structure, place) =
            overall.Defect is Defect.SeveralClasses or Defect.Still || IsConfinedToLines ? (overall, "")
            : !study.Arena.Travels && trap is { } found ? found
            : default;
        if (structure is not null)
        {
            string others = study.Traps.EndsInExits ? "the captures (the exit command, or Exit), or for " : "";
            throw new StudyException(
                $"{Slips}There is no unique stationary density{place}, because {structure.Cause}.",
                $"{structure.Remedy} Or ask for {others}densities at given times (--times, or Evolve).",
                "transitions"
            );
        }
        if (sink is not null && !study.Arena.Travels)
            throw new StudyException($"There is no stationary density, because {sink}.", SinkRemedy, "transitions");
    }

    public static void RequireSteadyArena(Arena arena, bool changes = false)
    {
        if (arena.Domain.Absorbs)
            throw new StudyException(
                "There is no stationary density, because a wall absorbs.",
                "Ask for exits (the exit command, or Exit), or for densities at given times (--times, or Evolve).",
                "walls"
            );
        if (arena.Changes || changes)
            throw new StudyException(
                "There is no stationary density, because the field changes in time.",
                "Ask for densities at given times (--times, or Evolve). For a field that only travels, give field_velocity and leave t out.",
                "field"
            );
    }

    public static void RequireAbsorbing(Arena arena)
    {
        if (!arena.Domain.Absorbs)
        {
            throw new StudyException(
                "No robot can leave, because no wall absorbs and no state captures.",
                "Make a wall absorbing, or ask for a density (the solve command, or Stationary).",
                "walls"
            );
        }
    }

    /// <summary>Likely misspelt states, which come before any other cause.</summary>
    private string Slips => string.Concat(Spelling.Slips(study.Robot.Motif).Select(slip => slip + " "));

    private bool IsConfinedToLines =>
        study.Dimension > 1
        && study.Coefficients.Diffusivity == 0
        && overall.Defect is Defect.Lines or Defect.Ballistic;

    private static (Structure, string)? Worst(
        List<(Interval Span, Structure Structure)> stretches,
        Func<Structure, bool> matters
    )
    {
        var run = stretches
            .SkipWhile(stretch => !matters(stretch.Structure))
            .TakeWhile(stretch => matters(stretch.Structure))
            .ToList();
        return run.Count == 0
            ? null
            : (run[0].Structure, $" for c from {new Interval(run[0].Span.Low, run[^1].Span.High)}");
    }

    // Between its switches a formula is analytic, so a rate is zero there throughout or only at points, which the odd fractions miss.
    private List<(Interval Span, Structure Structure)> Stretches()
    {
        var range = Exposure.Range;
        var features = new Features(study.Coefficients.FieldDependent, ["c"], [range]);
        List<double> edges = [range.Low, .. range.Width > 0 ? features.Switches(0) : [], range.High];
        int each = features.IsSampled ? 1024 : 8;
        Dictionary<string, Structure> seen = [];
        List<(Interval, Structure)> stretches = [];
        foreach (var piece in edges.Zip(edges.Skip(1), (low, high) => new Interval(low, high)))
        {
            for (int i = 0; i < each; i++)
            {
                double c = piece.At((i + 1 / Math.E) / each);
                bool[] active = [.. study.Chain.Rates(c).Select((rate, k) => rate > 0 && Exposure.Rates[k].High > 0)];
                string key =
                    string.Concat(active)
                    + string.Concat(
                        study.Chain.Transitions.Select(transition =>
                            Math.Abs(transition.Turn.Parameter.Evaluate(("c", c))) >= 1
                        )
                    );
                if (!seen.TryGetValue(key, out var structure))
                    seen[key] = structure = Structure.At(study.Robot, study.Dimension, c, k => active[k]);
                stretches.Add((new(piece.At((double)i / each), piece.At((i + 1.0) / each)), structure));
            }
        }
        return stretches;
    }

    private IEnumerable<string> IsolatedZeros()
    {
        foreach (
            var (k, transition) in study
                .Chain.Transitions.Index()
                .Where(item => Exposure.Rates[item.Index] is { Low: 0, High: > 0 })
                .Take(20)
        )
        {
            double c = new Extremes(transition.Rate, "c").Smallest([Exposure.Range]).Point[0];
            double[] rates = study.Chain.Rates(c);
            var structure = Structure.At(study.Robot, study.Dimension, c, other =>
                other != k && Exposure.IsPositive(other, rates[other])
            );
            if (structure.Defect <= Defect.Unmixed || overall.Defect > Defect.Unmixed)
                continue;
            // In a field that changes, robots rest only until it does.
            if (structure.Traps && study.Arena.Changes)
                continue;
            string place = $"c = {(Math.Abs(c) < 1e-9 * Exposure.Range.Magnitude ? 0 : c).Text(4)}";
            if (structure.Traps && IsSink(transition.Rate))
                sink =
                    $"robots pile up for ever where {place}: the rate of {transition.From} → {transition.To} vanishes there, and they stop";
            yield return $"{Motif.Describe(transition)} vanishes at {place}. "
                + (
                    structure.Traps
                        ? "Robots stop there and pile up, so a stationary density or a mean exit time may not exist, and a simulation may never settle."
                        : "D diverges there, so the reduction is least accurate nearby."
                );
        }
    }

    // At the edge of a stretch of c in which robots stick, the way out may fade rather than jump. If it fades at least
    // linearly, the mean of the waiting time 1/rate diverges there.
    private string? FadingEscape(List<(Interval Span, Structure Structure)> stretches)
    {
        const double Offset = 1e-6;
        if (study.Fields.MayJump)
            return null;

        foreach (var (below, above) in stretches.Zip(stretches.Skip(1)))
        {
            if (below.Structure.Traps == above.Structure.Traps)
                continue;
            double edge = above.Span.Low;
            double step = (below.Structure.Traps ? Offset : -Offset) * Exposure.Range.Width;
            if (MeanSpeed(edge + 2 * step) > LinearGrowth * MeanSpeed(edge + step))
                return $"the rate at which resting robots go on fades to zero at c = {edge.Text(4)}";
        }
        return null;
    }

    private double MeanSpeed(double c) => study.Coefficients.At(c).MeanSpeed();

    // Beside a place where robots stop, the density goes as 1/(mean speed). Along one axis its integral diverges if that speed falls at least linearly.
    private bool IsSink(Formula rate)
    {
        var arena = study.Arena;
        if (
            arena.Changes
            || Enumerable.Range(0, 3).Where(axis => arena.Fields.VariesAlong(axis)).ToList() is not [int along]
        )
            return false;
        double[] zero = new Extremes(arena.Fields.InSpace(rate), SpaceTime.Variables)
            .Smallest(arena.Domain.Extent(0))
            .Point;
        double length = arena.Domain.Lengths[along],
            step = (zero[along] < length / 2 ? 1e-4 : -1e-4) * length;
        double Beside(int steps) =>
            MeanSpeed(
                arena.Fields.Only.Tape.Evaluate([.. zero.Select((at, axis) => axis == along ? at + steps * step : at)])
            );
        return Beside(2) > LinearGrowth * Beside(1);
    }
}
