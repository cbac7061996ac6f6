using static MarkovianRobots.Question;

namespace MarkovianRobots;

/// <summary>
/// Which technique answers which question for which features. A technique serves a study only if it serves each of
/// the study's features, and whatever the table leaves out is refused. docs/limits.md shows the table.
/// </summary>
/// <remarks>
/// The table says what is built. Whether the answer exists for one study is for the analysis to say.
/// </remarks>
internal static class Capabilities
{
    private static readonly StudyFeature[] Features = Enum.GetValues<StudyFeature>();

    private static readonly Row Everything = new()
    {
        ClosedForm = [Reduction, Design],
        FokkerPlanck = [Stationary, InTime, Exit],
        Master = [Stationary, InTime, Exit],
        CentralEuler = [InTime],
        Robots = [Stationary, InTime, Exit, Tracks, PathStatistics, Fit],
    };

    /// <summary>The questions that a technique answers for a study with a feature.</summary>
    public static IReadOnlyList<Question> Answered(StudyFeature feature, Technique technique) =>
        RowOf(feature).For(technique);

    /// <summary>The first feature that keeps a technique from answering a question; null if it serves.</summary>
    public static StudyFeature? Obstacle(Study study, Technique technique, Question question) =>
        Obstacle(study.Arena, study, technique, question);

    /// <summary>Refuses a question that a technique cannot answer for a study, and names those that can.</summary>
    public static void Require(Study study, Technique technique, Question question) =>
        Require(study.Arena, study, technique, question);

    /// <summary>The same for an arena without a robot.</summary>
    public static void Require(Arena arena, Technique technique, Question question) =>
        Require(arena, null, technique, question);

    private static Row RowOf(StudyFeature feature) =>
        feature switch
        {
            StudyFeature.OneDimension => Everything,
            StudyFeature.TwoOrThreeDimensions => Everything with { CentralEuler = [] },
            StudyFeature.ReflectingWalls => Everything,
            StudyFeature.PeriodicWalls => Everything,
            StudyFeature.AbsorbingWalls => new()
            {
                ClosedForm = [Reduction],
                FokkerPlanck = [InTime, Exit],
                Master = [InTime, Exit],
                Robots = [InTime, Exit, Tracks, Fit],
            },
            StudyFeature.SlidingWalls or StudyFeature.ScatteringWalls => new()
            {
                ClosedForm = [Reduction],
                FokkerPlanck = [Stationary, InTime, Exit],
            },
            StudyFeature.ShapesInPlane or StudyFeature.ShapesInSpace => new() { ClosedForm = [Reduction] },
            StudyFeature.ChangingField => new()
            {
                ClosedForm = [Reduction],
                FokkerPlanck = [InTime, Exit],
                Master = [InTime, Exit],
                CentralEuler = [InTime],
                Robots = [InTime, Exit, Tracks, PathStatistics, Fit],
            },
            StudyFeature.TravellingField or StudyFeature.SeveralFields => Everything with { ClosedForm = [Reduction] },
            StudyFeature.VaryingMotion => Everything,
            StudyFeature.Capture or StudyFeature.RestForGood => Everything with
            {
                FokkerPlanck = [Stationary, InTime],
                Robots = [Stationary, InTime, Exit, Tracks, PathStatistics],
            },
            _ => new(),
        };

    // Some features take work to find, so a study is searched only for those that would matter.
    private static StudyFeature? Obstacle(Arena arena, Study? study, Technique technique, Question question)
    {
        foreach (var feature in Features)
        {
            if (!Answered(feature, technique).Contains(question) && feature.IsIn(arena, study))
                return feature;
        }
        return null;
    }

    private static void Require(Arena arena, Study? study, Technique technique, Question question)
    {
        if (Obstacle(arena, study, technique, question) is not { } feature)
            return;

        // The other techniques need a robot.
        Technique[] candidates = study is null ? [] : Enum.GetValues<Technique>();
        var serving = candidates.Where(other => Obstacle(arena, study, other, question) is null);
        throw Refusals.Of(feature, technique, question, [.. serving]);
    }

    /// <summary>The questions that each technique answers with one feature; by default none.</summary>
    private sealed record Row
    {
        public Question[] ClosedForm { get; init; } = [];

        public Question[] FokkerPlanck { get; init; } = [];

        public Question[] Master { get; init; } = [];

        public Question[] CentralEuler { get; init; } = [];

        public Question[] Robots { get; init; } = [];

        public Question[] For(Technique technique) =>
            technique switch
            {
                Technique.ClosedForm => ClosedForm,
                Technique.FokkerPlanck => FokkerPlanck,
                Technique.Master => Master,
                Technique.CentralEuler => CentralEuler,
                Technique.Robots => Robots,
            };
    }
}
