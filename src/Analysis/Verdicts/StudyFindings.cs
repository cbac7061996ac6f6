namespace MarkovianRobots;

/// <summary>
/// What is wrong or doubtful in a study, over the values that its fields take up to a time. It only reports; the
/// refusals that follow are those of <see cref="Diagnosis"/>.
/// </summary>
/// <param name="Overall">The motif's structure, with every transition that happens anywhere.</param>
internal sealed record StudyFindings(Structure Overall)
{
    /// <summary>Where and why there is no reduction; null if the motif has one at all but isolated values.</summary>
    public StructuralFault? NoReduction { get; private init; }

    /// <summary>Where robots come to rest for good; null if nowhere, or only at isolated values.</summary>
    public StructuralFault? Trap { get; private init; }

    /// <summary>Where robots pile up for ever in a place without volume; null if that was not found.</summary>
    public Sink? Sink { get; private init; }

    /// <summary>Why the wait at the edge of a trap has no finite mean; null if that was not found.</summary>
    public EndlessRest? FadingEscape { get; private init; }

    /// <summary>Whether some robots stay without speed however the fields travel.</summary>
    public bool StallsDespiteTravel { get; private init; }

    /// <summary>Where robots lock on to a travelling pattern of speed, if that makes the density infinite.</summary>
    public PatternLock? Lock { get; private init; }

    public IReadOnlyList<string> Warnings { get; private init; } = [];

    public static StudyFindings Of(Study study, Exposure exposure)
    {
        var overall = new Structure(study.Robot, study.Dimension, Activity.Within(exposure, study.Robot.Motif));
        var local = LocalStructures.MayDiffer(study, exposure) ? Survey(study, exposure, overall) : new(overall);

        // A fault that is everywhere comes before one of a stretch.
        var everywhere = new StructuralFault(overall);
        string[] slips = [.. Spelling.Slips(study.Robot.Motif)];
        var patternLock = new LockSurvey(study, exposure).Gravest();
        string[] onLock = patternLock is null ? [] : [patternLock.Warning];
        return local with
        {
            NoReduction = overall.HasReduction ? local.NoReduction : everywhere,
            Trap = overall.Traps ? everywhere : local.Trap,
            Lock = patternLock,
            Warnings =
            [
                .. slips,
                .. local.Warnings,
                .. onLock,
                .. GeneralWarnings(study, overall, isMisspelt: slips.Length > 0),
            ],
        };
    }

    /// <summary>The findings that hold only at some values of the fields.</summary>
    private static StudyFindings Survey(Study study, Exposure exposure, Structure overall)
    {
        static bool LacksReduction(Structure structure) => !structure.HasReduction;
        static bool Traps(Structure structure) => structure.Traps;

        bool hasOneField = study.Fields.Count == 1;
        bool motionVaries = study.Coefficients.MotionVaries;
        var stretches = hasOneField ? new StretchSurvey(study, exposure) : null;
        var regions = !hasOneField || motionVaries ? new RegionSurvey(study, exposure) : null;
        var noReduction = stretches?.FirstFault(LacksReduction) ?? regions?.FirstFault(LacksReduction);

        // A field that jumps may never take the values of a stretch that traps.
        bool maySkip = exposure.HasGaps || (motionVaries && study.Fields.MayJump);
        var trap = (maySkip ? null : stretches?.FirstFault(Traps)) ?? regions?.FirstFault(Traps);

        var rates = new VanishingRates(study, exposure);
        var zeros = noReduction is null && overall.HasReduction ? rates.IsolatedZeros() : [];
        var fadingEscape = stretches is null ? null : rates.FadingEscape(stretches);

        bool staysAtRest = false;
        if (VanishingSpeeds.Of(study, exposure, overall) is { } speeds)
        {
            if (regions?.AcrossEdgeOfStall() is var (stalled, free))
            {
                fadingEscape ??= speeds.FadingEdge(stalled, free);
                staysAtRest = speeds.StaysAtRest(stalled);
            }
            else if (trap is null && speeds.Gravest() is { } zero)
            {
                zeros.Add(zero);
                staysAtRest = zero.Sink is not null;
            }
        }
        return new(overall)
        {
            NoReduction = noReduction,
            Trap = trap,
            Sink = zeros.FindLast(zero => zero.Sink is not null)?.Sink,
            FadingEscape = fadingEscape,
            StallsDespiteTravel = staysAtRest,
            Warnings = [.. zeros.Select(zero => zero.Warning), .. StallWarnings(study, trap)],
        };
    }

    private static IEnumerable<string> StallWarnings(Study study, StructuralFault? trap)
    {
        if (trap is not { Structure.Stalls: true } || study.Arena.Changes || study.Arena.Travels)
            yield break;

        yield return trap.Structure.StallingStates is { } states
            ? $"The speed of {states} is zero{trap.Place}, and no transition there leads to a state that moves. "
                + $"Robots that are there in {states} stop for ever."
            : $"The speed is zero{trap.Place}. Robots that start or arrive there stop for ever.";
    }

    private static IEnumerable<string> GeneralWarnings(Study study, Structure overall, bool isMisspelt)
    {
        if (overall.ConservesHeadings)
        {
            yield return $"Headings never mix fully, because {overall.Cause}. "
                + "Results are those reached from uniform headings.";
        }
        if (overall.Transient is { } transient && !isMisspelt && !study.Traps.EndsInExits)
            yield return $"Robots never return to {transient}. If that is not meant, check the spelling of the states.";

        foreach (string warning in IdleKeys.Of(study).Concat(study.Fields.Warnings))
            yield return warning;

        if (SensesDelegate(study))
            yield return Diagnosis.SampledWarning;
        if (study.Domain.Shapes.Length > 0)
            yield return "The verdict is for the field in the whole box, including the parts that the shapes block.";
    }

    /// <summary>Whether a coefficient depends on a field, and either of the two is a delegate.</summary>
    private static bool SensesDelegate(Study study) =>
        study.Coefficients.FieldDependent.Any(formula => study.Fields.IsSampled || formula.IsSampled);
}
