namespace MarkovianRobots;

internal enum CoefficientKind
{
    Rate,
    MeanCosine,
    Speed,
    RotationalDiffusivity,
}

/// <summary>One of a robot's coefficients that may depend on the fields, in any trial of a fit.</summary>
/// <param name="Kind">What it is.</param>
/// <param name="Index">The place of its transition or its state.</param>
/// <param name="State">The name of that state; null for a transition's, and for one that all states share.</param>
internal sealed record FittedCoefficient(CoefficientKind Kind, int Index, string? State = null)
{
    /// <summary>Each transition's rate and turn, and each speed and Dr that depends on a field.</summary>
    /// <param name="studies">Trials of one model. A parameter at zero may hide a field in some of them.</param>
    public static IEnumerable<FittedCoefficient> All(Study[] studies)
    {
        foreach (int k in Enumerable.Range(0, studies[0].Chain.Count))
        {
            yield return new(CoefficientKind.Rate, k);
            yield return new(CoefficientKind.MeanCosine, k);
        }

        foreach (var kind in new[] { CoefficientKind.Speed, CoefficientKind.RotationalDiffusivity })
        {
            var states = studies[0].Robot.Motif.States;
            var byState = states.Select((state, index) => new FittedCoefficient(kind, index, state)).ToList();
            bool AreAlikeIn(Study study) => byState.DistinctBy(one => one.In(study).ToString()).Count() == 1;

            var different = studies.All(AreAlikeIn) ? [new(kind, 0)] : byState;
            foreach (var coefficient in different.Where(one => studies.Any(study => one.In(study).Varies)))
                yield return coefficient;
        }
    }

    public Formula In(Study study) =>
        Kind switch
        {
            CoefficientKind.Rate => study.Chain.Transitions[Index].Rate,
            CoefficientKind.MeanCosine => study.Chain.Transitions[Index].Turn.Parameter,
            CoefficientKind.Speed => study.Coefficients.Speeds[Index],
            CoefficientKind.RotationalDiffusivity => study.Coefficients.RotationalDiffusivities[Index],
        };

    /// <summary>Its values in a study, each from the values of all fields.</summary>
    public double[] At(double[][] points, Study study)
    {
        var tape = new Tape([In(study)], study.Fields.Names);
        return Array.ConvertAll(points, fields => tape.Evaluate(fields));
    }

    /// <summary>Its name within a sentence.</summary>
    public string NameIn(Study study)
    {
        string owner = State is null ? "" : $" in {Words.Quoted(State)}";
        return Kind switch
        {
            CoefficientKind.Rate => $"the rate of {study.Chain.Transitions[Index].Arrow}",
            CoefficientKind.MeanCosine => $"the mean cosine of {study.Chain.Transitions[Index].Arrow}",
            CoefficientKind.Speed => $"the speed{owner}",
            CoefficientKind.RotationalDiffusivity => $"Dr{owner}",
        };
    }
}
