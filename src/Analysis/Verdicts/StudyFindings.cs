namespace MarkovianRobots;

/// <summary>
/// What is wrong or doubtful in a study, over the values that its field takes up to a time. It only reports; the
/// refusals that follow are those of <see cref="Diagnosis"/>.
/// </summary>
/// <param name="Overall">The motif's structure, with every transition that happens anywhere.</param>
internal sealed record StudyFindings(Structure Overall)
{
    /// <summary>Where and why there is no reduction; null if the motif has one at all but isolated values.</summary>
    public StructuralFault? NoReduction { get; private init; }

    /// <summary>Where robots come to rest for good; null if nowhere, or only at isolated values.</summary>
    public StructuralFault? Trap { get; private init; }

    /// <summary>Why robots pile up for ever at one value of c; null if that was not found.</summary>
    public string? Sink { get; private init; }

    /// <summary>Why the wait at the edge of a trap has no finite mean; null if that was not found.</summary>
    public string? FadingEscape { get; private init; }

    public IReadOnlyList<string> Warnings { get; private init; } = [];

    public static StudyFindings Of(Study study, Exposure exposure)
    {
        var overall = Structure.Generic(study.Robot, study.Dimension, k => exposure.Rates[k].High > 0);
        var local = StretchSurvey.IsNeeded(study, exposure) ? Survey(study, exposure, overall) : new(overall);

        // A fault that is everywhere comes before one of a stretch.
        var everywhere = new StructuralFault(overall);
        string[] slips = [.. Spelling.Slips(study.Robot.Motif)];
        return local with
        {
            NoReduction = overall.HasReduction ? local.NoReduction : everywhere,
            Trap = overall.Traps ? everywhere : local.Trap,
            Warnings = [.. slips, .. local.Warnings, .. GeneralWarnings(study, overall, isMisspelt: slips.Length > 0)],
        };
    }

    /// <summary>The findings that hold only at some values of c.</summary>
    private static StudyFindings Survey(Study study, Exposure exposure, Structure overall)
    {
        var survey = new StretchSurvey(study, exposure);
        var noReduction = survey.FirstFault(structure => !structure.HasReduction);

        var vanishing = new VanishingRates(study, exposure);
        bool isOtherwiseSound = noReduction is null && overall.HasReduction;
        var zeros = isOtherwiseSound ? vanishing.IsolatedZeros() : [];
        return new(overall)
        {
            NoReduction = noReduction,
            // A field with gaps may never take the values of a stretch that traps.
            Trap = exposure.HasGaps ? null : survey.FirstFault(structure => structure.Traps),
            Sink = zeros.FindLast(zero => zero.Sink is not null)?.Sink,
            FadingEscape = vanishing.FadingEscape(survey),
            Warnings = zeros.ConvertAll(zero => zero.Warning),
        };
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
    }

    /// <summary>Whether a coefficient depends on the field, and either of the two is a delegate.</summary>
    private static bool SensesDelegate(Study study) =>
        study.Coefficients.FieldDependent.Any(formula => study.Fields.IsSampled || formula.IsSampled);
}
