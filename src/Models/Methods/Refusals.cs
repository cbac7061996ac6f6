namespace MarkovianRobots;

/// <summary>The words for what <see cref="Capabilities"/> refuses: the cause, then the techniques that serve.</summary>
internal static class Refusals
{
    public static StudyException Of(StudyFeature feature, Technique refused, Question question, Technique[] serving) =>
        new(Cause(feature, refused, question), Remedy(feature, refused, serving), feature.Key());

    private static string Cause(StudyFeature feature, Technique refused, Question question) =>
        (refused, feature, question) switch
        {
            (Technique.CentralEuler, _, _) =>
                $"The central Euler scheme does not serve a study with {feature.Phrase()}.",
            (Technique.FokkerPlanck, StudyFeature.Capture, _) =>
                "The reduced equation has no states, so it knows no capture.",
            (Technique.FokkerPlanck, StudyFeature.RestForGood, _) => "The reduced equation gives no exits here, "
                + "because robots come to rest for good where or when D is zero.",
            (Technique.Robots, StudyFeature.AbsorbingWalls, Question.PathStatistics) =>
                "Robots that leave would bias displacements and run times.",
            (_, _, Question.Fit) =>
                $"A fit needs states in equilibrium, which a study with {feature.Phrase()} never has.",
            (_, StudyFeature.TravellingField, Question.Design) => "An inverse design needs a static field.",
            (_, StudyFeature.SeveralFields, Question.Design) => "An inverse design needs an arena with one field.",
            _ => $"With {feature.Phrase()}, you cannot get {Answer(question)} from {Name(refused)}.",
        };

    private static string Remedy(StudyFeature feature, Technique refused, Technique[] serving)
    {
        if (refused == Technique.CentralEuler && serving.Contains(Technique.Master))
            return "Use the adaptive scheme.";
        if (serving.Length > 0)
            return $"Use {Words.List(serving.Select(other => Name(other) + Flag(other)), "or")}.";
        if (feature == StudyFeature.AbsorbingWalls)
            return "Use periodic or reflecting walls.";
        if (feature == StudyFeature.TravellingField && refused == Technique.ClosedForm)
            return "Leave the field's velocity out, or optimise the tracking instead.";
        if (feature == StudyFeature.SeveralFields && refused == Technique.ClosedForm)
            return "Keep one field, or optimise the study's parameters instead.";
        return $"No method gives that: change the study's {feature.Key()}, or ask another question.";
    }

    private static string Answer(Question question) =>
        question switch
        {
            Question.Stationary => "a stationary density",
            Question.InTime => "densities at given times",
            Question.Exit => "exits",
            Question.Reduction => "a drift and a diffusion",
            Question.Design => "a designed robot",
            Question.Tracks => "tracks",
            Question.PathStatistics => "displacements or run times",
            Question.Fit => "a fit",
        };

    private static string Name(Technique technique) =>
        technique switch
        {
            Technique.ClosedForm => "the closed forms",
            Technique.FokkerPlanck => "the Fokker–Planck equation",
            Technique.Master => "the master equation",
            Technique.CentralEuler => "the central Euler scheme",
            Technique.Robots => "robots",
        };

    private static string Flag(Technique technique) =>
        technique switch
        {
            Technique.ClosedForm => "",
            Technique.FokkerPlanck => " (--method fokker-planck)",
            Technique.Master => " (--method master)",
            Technique.CentralEuler => " (--scheme central-euler)",
            Technique.Robots => " (--method ibm)",
        };
}
