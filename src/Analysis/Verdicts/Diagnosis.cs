using System.Runtime.CompilerServices;

namespace MarkovianRobots;

/// <summary>
/// Which results a study has, over all values that its fields take up to a time, and what a user should be warned of.
/// Methods ask here before they start: it turns the <see cref="StudyFindings"/> into refusals.
/// </summary>
/// <remarks>See "Studies without a reduction" in docs/theory.md.</remarks>
internal sealed class Diagnosis
{
    public const string SampledWarning =
        "A delegate can only be sampled, so a feature narrower than the samples may be missed. "
        + "A formula has no such limit.";

    /// <summary>A diagnosis lives as long as the exposure that it was made for.</summary>
    private static readonly ConditionalWeakTable<Exposure, Diagnosis> Known = [];

    private readonly Study study;
    private readonly StudyFindings findings;
    private readonly Lazy<CurrentKind> current;
    private Potential? potential;

    private Diagnosis(Study study, Exposure exposure)
    {
        this.study = study;
        Exposure = exposure;
        findings = StudyFindings.Of(study, exposure);
        current = new(() => HasReduction && HasStationary ? CurrentSurvey.Of(study) : CurrentKind.NoStationaryState);
    }

    public Exposure Exposure { get; }

    public IReadOnlyList<string> Warnings => findings.Warnings;

    /// <summary>Whether the master equation conserves some moment of the heading as well as the mass.</summary>
    public bool ConservesHeadings => findings.Overall.ConservesHeadings || Exposure.TopSpeed == 0;

    public bool HasReduction => findings.NoReduction is null && !Exposure.HasGaps;

    /// <summary>Whether <see cref="RequireStationary"/> passes.</summary>
    public bool HasStationary => !study.Domain.Absorbs && !study.Arena.Changes && WhyRobotsNeverSettle() is null;

    /// <summary>What drives a current in the reduced stationary state, found when it is first needed.</summary>
    public CurrentKind Current => current.Value;

    /// <summary>Whether there is such a current; null if there is no such state, or if that is open.</summary>
    public bool? CarriesCurrent =>
        Current switch
        {
            CurrentKind.None => false,
            CurrentKind.Circulates or CurrentKind.Laps or CurrentKind.Carried => true,
            CurrentKind.NoStationaryState or CurrentKind.Undecided => null,
        };

    /// <summary>Why the time spent at rest has no finite mean in a static field; null if it has one.</summary>
    public EndlessRest? EndlessRest => findings.Sink?.Rest ?? findings.FadingEscape;

    /// <summary>What keeps simulated robots from passing a zero of their speed in a static field.</summary>
    public SpeedBarrier Barrier => (study.Arena.Travels ? null : EndlessRest?.Barrier) ?? SpeedBarrier.None;

    /// <inheritdoc cref="StudyFindings.Lock"/>
    public PatternLock? Lock => findings.Lock;

    /// <summary>The potential over the only field's range, tabulated when it is first needed.</summary>
    /// <exception cref="StudyException">There is no reduction, or D is not finite and positive.</exception>
    public Potential Potential
    {
        get
        {
            RequireReduction();
            potential ??= new(study, Exposure.Range);
            return potential;
        }
    }

    /// <summary>Likely misspelt states, which come before any other cause.</summary>
    private string SpellingSlips => string.Concat(Spelling.Slips(study.Robot.Motif).Select(slip => slip + " "));

    /// <summary>The diagnosis of a study up to a time, which matters only if its field changes.</summary>
    public static Diagnosis Of(Study study, double horizon = 0)
    {
        var exposure = study.Until(horizon);
        return Known.GetValue(exposure, _ => new Diagnosis(study, exposure));
    }

    /// <summary>Refuses an arena in which nothing can have a stationary density.</summary>
    /// <param name="arena">The arena.</param>
    /// <param name="changes">Whether the equation depends on time in some other way than by the arena's field.</param>
    public static void RequireSteadyArena(Arena arena, bool changes = false)
    {
        if (arena.Domain.Absorbs)
        {
            throw new StudyException(
                "There is no stationary density, because a wall absorbs.",
                "Ask for exits (the exit command, or Exit), or for densities at given times (--times, or Evolve).",
                "walls"
            );
        }
        if (arena.Changes || changes)
        {
            throw new StudyException(
                "There is no stationary density, because the field changes in time.",
                "Ask for densities at given times (--times, or Evolve). "
                    + "For a field that only travels, give field_velocity and leave t out.",
                "field"
            );
        }
        if (Separation.OfStationary(arena.Domain) is { } separate)
            throw separate;
    }

    /// <summary>Refuses an arena without an absorbing wall. The caller has found that no state captures.</summary>
    public static void RequireAbsorbing(Arena arena)
    {
        var domain = arena.Domain;
        if (!domain.Absorbs && domain.WallsThat(WallRules.Absorbs).ToList() is [int hidden, ..])
        {
            string name = Words.Quoted(domain.AllWallNames[hidden]);
            throw new StudyException(
                $"No robot can leave, because the absorbing wall {name} is hidden behind shapes.",
                "Let a wall absorb that robots can reach.",
                domain.KeyOf(hidden)
            );
        }
        if (!domain.Absorbs)
        {
            throw new StudyException(
                "No robot can leave, because no wall absorbs and no state captures.",
                "Make a wall absorbing, or ask for a density (the solve command, or Stationary).",
                "walls"
            );
        }
    }

    /// <summary>Refuses a study that has no reduction.</summary>
    public void RequireReduction()
    {
        if (findings.NoReduction is { } fault)
        {
            throw new StudyException(
                $"{SpellingSlips}There is no reduction{fault.Place}, because {fault.Structure.Cause}.",
                $"{fault.Structure.Remedy} The master equation and robots still run as it is.",
                fault.Structure.Subject
            );
        }
        if (Exposure.HasGaps)
        {
            bool motionVaries = study.Coefficients.MotionVaries;
            string faulty = motionVaries ? "a rate, a speed or a Dr" : "a rate";
            string all = motionVaries ? "them all" : "the rates";
            throw new StudyException(
                $"There is no reduction, because the field jumps over values of {study.Fields.Only.Name} "
                    + $"at which {faulty} is negative or not finite.",
                $"Make {all} valid between the field's levels, or use the master equation or robots.",
                "field"
            );
        }
    }

    /// <summary>Refuses a study that has no stationary density, or more than one.</summary>
    public void RequireStationary()
    {
        RequireSteadyArena(study.Arena);
        if (WhyRobotsNeverSettle() is { } refusal)
            throw refusal;
    }

    private StudyException? WhyRobotsNeverSettle()
    {
        if (Separation.OfStationary(study.Domain) is { } separate)
            return separate;
        if (findings.Overall.RemembersStart)
            return NoUniqueDensity(new(findings.Overall));
        if (Lock?.Refusal() is { } locked)
            return locked;

        // A field that travels sweeps over robots at rest.
        if (study.Arena.Travels && !findings.StallsDespiteTravel)
            return null;
        return findings.Trap is { } trap ? NoUniqueDensity(trap) : findings.Sink?.Refusal();
    }

    private StudyException NoUniqueDensity(StructuralFault fault)
    {
        string captures = study.Traps.EndsInExits ? "the captures (the exit command, or Exit), or for " : "";
        string piling = fault.Structure.Stalls ? ": robots that stop there pile up for ever" : "";
        string cause = fault.Structure.Cause + piling;
        return new(
            $"{SpellingSlips}There is no unique stationary density{fault.Place}, because {cause}.",
            $"{fault.Structure.Remedy} Or ask for {captures}densities at given times (--times, or Evolve).",
            fault.Structure.Subject
        );
    }
}
