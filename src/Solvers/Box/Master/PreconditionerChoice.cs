namespace MarkovianRobots;

/// <summary>
/// Which preconditioner the grids of one master equation use. Waves are far cheaper where they serve, so they come
/// first. If a solve with them is slow, multigrid takes over, on that grid and on the later ones. Should it fail too,
/// waves get all the iterations that they need.
/// </summary>
/// <remarks>The choice rests on counts of iterations, which are empirical, and so is the same on any machine.</remarks>
internal sealed class PreconditionerChoice(Problem problem)
{
    /// <summary>So many iterations with waves cost about as much as a whole solve with multigrid.</summary>
    private const int PatienceWithWaves = 60;

    private const int PatienceWithMultigrid = 600;

    /// <summary>
    /// Multigrid stores a matrix between the states for each cell and harmonic, which limits their number.
    /// </summary>
    private const int MostStates = 12;

    /// <summary>Multigrid would not keep the sums that are conserved when headings never mix.</summary>
    private bool isFinal =
        problem.Equation
        is not StudyEquation { Study.Coefficients.States: <= MostStates, Diagnosis.ConservesHeadings: false };

    public bool UsesMultigrid { get; private set; }

    /// <summary>
    /// The iterations of one solve after which it is time for the <see cref="Next"/>; null if there is none.
    /// </summary>
    public int? Patience
    {
        get
        {
            if (isFinal)
                return null;
            return UsesMultigrid ? PatienceWithMultigrid : PatienceWithWaves;
        }
    }

    public void Next()
    {
        isFinal = UsesMultigrid;
        UsesMultigrid = !UsesMultigrid;
    }
}
