namespace MarkovianRobots;

/// <summary>
/// Something that a study may have and a method must know of. A feature is served by no method until
/// <see cref="Capabilities"/> says so.
/// </summary>
internal enum StudyFeature
{
    OneDimension,
    TwoOrThreeDimensions,
    ReflectingWalls,
    PeriodicWalls,
    AbsorbingWalls,
    SlidingWalls,
    ScatteringWalls,
    ShapesInPlane,
    ShapesInSpace,
    ChangingField,
    TravellingField,
    SeveralFields,
    VaryingMotion,
    Capture,
    RestForGood,
}

/// <summary>How each feature is found in a study, and named to a user.</summary>
internal static class StudyFeatures
{
    /// <param name="feature">The feature.</param>
    /// <param name="arena">The arena.</param>
    /// <param name="study">Its study; null for an equation without a robot.</param>
    public static bool IsIn(this StudyFeature feature, Arena arena, Study? study) =>
        feature switch
        {
            StudyFeature.OneDimension => arena.Dimension == 1,
            StudyFeature.TwoOrThreeDimensions => arena.Dimension > 1,
            StudyFeature.AbsorbingWalls => arena.Domain.Absorbs,
            StudyFeature.ReflectingWalls or StudyFeature.PeriodicWalls => HasWall(arena.Domain, feature),
            StudyFeature.SlidingWalls or StudyFeature.ScatteringWalls => HasWall(arena.Domain, feature),
            StudyFeature.ShapesInPlane => arena is { Dimension: 2, Domain.Shapes.Length: > 0 },
            StudyFeature.ShapesInSpace => arena is { Dimension: 3, Domain.Shapes.Length: > 0 },
            StudyFeature.ChangingField => arena.Changes,
            StudyFeature.TravellingField => arena.Travels,
            StudyFeature.SeveralFields => arena.Fields.Count > 1,
            StudyFeature.VaryingMotion => study?.Coefficients is { SpeedsVary: true } or { RotationVaries: true },
            StudyFeature.Capture => study?.Traps.CaptureStates.Length > 0,
            StudyFeature.RestForGood => study?.Traps.SticksInARegion() == true,
        };

    /// <summary>The feature in words that can follow "with".</summary>
    public static string Phrase(this StudyFeature feature) =>
        feature switch
        {
            StudyFeature.OneDimension => "one dimension",
            StudyFeature.TwoOrThreeDimensions => "two or three dimensions",
            StudyFeature.ReflectingWalls => "reflecting walls",
            StudyFeature.PeriodicWalls => "periodic walls",
            StudyFeature.AbsorbingWalls => "absorbing walls",
            StudyFeature.SlidingWalls => "sliding walls",
            StudyFeature.ScatteringWalls => "scattering walls",
            StudyFeature.ShapesInPlane => "shapes in 2D",
            StudyFeature.ShapesInSpace => "shapes in 3D",
            StudyFeature.ChangingField => "a field that changes in time",
            StudyFeature.TravellingField => "a field that travels",
            StudyFeature.SeveralFields => "several fields",
            StudyFeature.VaryingMotion => "a speed or a Dr that depends on a field",
            StudyFeature.Capture => "a state that captures",
            StudyFeature.RestForGood => "a region where robots rest for good",
        };

    /// <summary>The key of a study file that brings the feature, for the line number of a refusal.</summary>
    public static string Key(this StudyFeature feature) =>
        feature switch
        {
            StudyFeature.OneDimension or StudyFeature.TwoOrThreeDimensions => "size",
            StudyFeature.ReflectingWalls or StudyFeature.PeriodicWalls or StudyFeature.AbsorbingWalls => "walls",
            StudyFeature.SlidingWalls or StudyFeature.ScatteringWalls => "walls",
            StudyFeature.ShapesInPlane or StudyFeature.ShapesInSpace => "obstacles",
            StudyFeature.ChangingField or StudyFeature.SeveralFields => "field",
            StudyFeature.VaryingMotion => "speed",
            StudyFeature.TravellingField => "field_velocity",
            StudyFeature.Capture or StudyFeature.RestForGood => "transitions",
        };

    private static bool HasWall(Domain domain, StudyFeature feature) =>
        domain.WallsThat(rule => FeatureOf(rule) == feature).Any();

    private static StudyFeature FeatureOf(Wall rule) =>
        rule switch
        {
            Wall.Reflecting => StudyFeature.ReflectingWalls,
            Wall.Periodic => StudyFeature.PeriodicWalls,
            Wall.Absorbing => StudyFeature.AbsorbingWalls,
            Wall.Sliding => StudyFeature.SlidingWalls,
            Wall.Scattering => StudyFeature.ScatteringWalls,
        };
}
