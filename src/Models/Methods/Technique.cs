namespace MarkovianRobots;

/// <summary>The ways to an answer: each <see cref="Method"/>, the closed forms, and the paper's own scheme.</summary>
internal enum Technique
{
    ClosedForm,
    FokkerPlanck,
    Master,
    CentralEuler,
    Robots,
}
