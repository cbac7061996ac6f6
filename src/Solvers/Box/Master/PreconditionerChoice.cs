namespace MarkovianRobots;

/// <summary>
/// Which preconditioner the grids of one master equation use. Waves are far cheaper where they serve, so they come
/// first. Multigrid does better where coefficients vary widely, and worse where runs are long. So whenever a solve is
/// slow, the other takes over with more patience, on that grid and on the later ones.
/// </summary>
/// <remarks>The choice rests on counts of iterations, which are empirical, and so is the same on any machine.</remarks>
internal sealed class PreconditionerChoice(Problem problem)
{
    /// <summary>
    /// Multigrid stores a matrix between the states for each cell and harmonic, which limits their number.
    /// </summary>
    private const int MostStates = 12;

    /// <summary>Waves do not fit absorbing walls, which cost them up to some 100 iterations in any field.</summary>
    private const int FirstStageIfWallsAbsorb = 2;

    /// <summary>An iteration with multigrid costs about as much as four with waves.</summary>
    private static readonly Stage[] Stages =
    [
        new(UsesMultigrid: false, Patience: 60),
        new(UsesMultigrid: true, Patience: 80),
        new(UsesMultigrid: false, Patience: 300),
        new(UsesMultigrid: true, Patience: 600),
        new(UsesMultigrid: false, Patience: null),
    ];

    private int stage = FirstStage(problem);

    public bool UsesMultigrid => Stages[stage].UsesMultigrid;

    /// <summary>
    /// The iterations of one solve after which it is time for the <see cref="Next"/>; null if there is none.
    /// </summary>
    public int? Patience => Stages[stage].Patience;

    public void Next() => stage++;

    private static int FirstStage(Problem problem)
    {
        // Multigrid would not keep the sums that are conserved when headings never mix.
        bool multigridServes =
            problem.Equation is StudyEquation
            {
                Study.Coefficients.States: <= MostStates,
                Diagnosis.ConservesHeadings: false
            };
        if (!multigridServes)
            return Stages.Length - 1;

        return problem.Arena.Domain.Absorbs ? FirstStageIfWallsAbsorb : 0;
    }

    private readonly record struct Stage(bool UsesMultigrid, int? Patience);
}
