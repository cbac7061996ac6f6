namespace MarkovianRobots;

/// <summary>How the tolerance is shared between space, angle and time. All shares are empirical.</summary>
/// <remarks>
/// Nothing reduces the equation's own error. The headings may take half of the tolerance, and the grid gets what these
/// two leave. Time steps and iterations have no share of their own: they are kept well below the tolerance, and the
/// grid's estimate measures what remains of them.
/// </remarks>
/// <param name="Tolerance">The bound on the sum of all parts, at each time.</param>
/// <param name="OwnError">The equation's own error.</param>
internal sealed record ErrorBudget(double Tolerance, double OwnError)
{
    /// <summary>The headings may take the tolerance over this.</summary>
    private const double AngularDivisor = 2;

    /// <summary>The grid may always take the tolerance over this, or the other parts over this.</summary>
    private const double GridDivisor = 3;

    /// <summary>On the coarsest grid, a time step's local error is the aim over this.</summary>
    private const double FirstStepDivisor = 2;

    /// <summary>On no grid is a time step's local error held below the aim over this.</summary>
    private const double MostStepDivisor = 200;

    /// <summary>An iterative solve within a time step is this many times more accurate than the step.</summary>
    private const double IterationsInStepDivisor = 50;

    /// <summary>Without time steps, an iterative solve is this many times more accurate than the aim.</summary>
    private const double IterationsAloneDivisor = 2000;

    /// <summary>Rounding would keep a time step from meeting less.</summary>
    private const double LeastStepTolerance = 1e-14;

    /// <summary>
    /// The local error allowed in a time step. It shrinks as the error in space does, so that the differences between
    /// grids measure both.
    /// </summary>
    /// <param name="aim">The error that the whole solve aims at.</param>
    /// <param name="fineness">The grid's cells along an axis, over those of the coarsest grid.</param>
    public static double StepTolerance(double aim, double fineness)
    {
        double divisor = FirstStepDivisor * Math.Pow(fineness, Discretisation.ConvergenceOrder);
        return Math.Max(LeastStepTolerance, aim / Math.Min(MostStepDivisor, divisor));
    }

    /// <summary>The error that an iterative solve may leave, in a problem with time steps or without.</summary>
    public static double IterationAccuracy(double aim, double stepTolerance, bool stepsInTime)
    {
        double accuracy = stepsInTime ? stepTolerance / IterationsInStepDivisor : aim / IterationsAloneDivisor;
        return Math.Max(Discretisation.BestAccuracy, accuracy);
    }

    /// <summary>Whether the grid's error is within its share at every time.</summary>
    public bool GridMeetsGoals(RefinedFrame[] gridFrames, double[] angularErrors) =>
        gridFrames.Index().All(frame => frame.Item.Error <= GridGoal(angularErrors[frame.Index]));

    /// <summary>Whether the headings take more than their share of the tolerance at any time.</summary>
    public bool HeadingsExceedShare(double[] angularErrors) => angularErrors.Max() > Tolerance / AngularDivisor;

    /// <summary>
    /// Whether, at any time, the headings exceed their share both of the tolerance and of the grid's error. Otherwise a
    /// higher order would gain little.
    /// </summary>
    public bool HeadingsDominate(RefinedFrame[] gridFrames, double[] angularErrors) =>
        gridFrames.Index().Any(frame => angularErrors[frame.Index] > AngularGoal(frame.Item.Error));

    private double AngularGoal(double gridError) => Math.Max(Tolerance, gridError) / AngularDivisor;

    private double GridGoal(double angularError)
    {
        double otherParts = angularError + OwnError;
        double remainder = Tolerance - otherParts;

        // There is no use in a grid error far below the other parts.
        double leastUseful = Math.Max(otherParts, Tolerance) / GridDivisor;
        return Math.Max(remainder, leastUseful);
    }
}
