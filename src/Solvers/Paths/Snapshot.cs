namespace MarkovianRobots;

/// <summary>
/// A view of all that is known of some robots at one time: their <see cref="BinIntegrals"/>, and then their
/// <see cref="MarkovianRobots.Tallies"/>. The snapshots of different robots add up.
/// </summary>
internal readonly struct Snapshot(Problem problem, double[] values)
{
    public BinIntegrals Bins => new(problem, values);

    public Tallies Tallies => new(values.AsSpan(BinValues(problem)));

    /// <summary>The mass in each of the <see cref="Equation.CaptureStates"/>.</summary>
    public double[] Captured
    {
        get
        {
            var bins = Bins;
            return Array.ConvertAll(problem.Equation.CaptureStates, state => bins.InState(state).ToArray().Sum());
        }
    }

    /// <summary>The mass inside the arena, captured robots included.</summary>
    public double Mass => Bins.Total.ToArray().Sum();

    public static int TallyCount(Problem problem) => Tallies.CommonCount + problem.Equation.CaptureStates.Length;

    public static int Length(Problem problem) => BinValues(problem) + TallyCount(problem);

    private static int BinValues(Problem problem) => MasterBlocks.Of(problem).Count * problem.Bins.Total;
}
