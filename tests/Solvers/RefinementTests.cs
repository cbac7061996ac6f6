namespace MarkovianRobots.Tests;

/// <summary>How a refinement ends. The grids' answers are made up, in units of the tolerance.</summary>
public class RefinementTests
{
    private const double Tolerance = 1e-3;

    // The places in a made-up frame.
    private const int ValueAt = 0;
    private const int AngularChangeAt = 1;
    private const int OrderAt = 2;

    [Test]
    public void An_answer_stands_if_a_higher_order_finds_no_room()
    {
        var arena = Arena.Plane(1, 1, x * y);
        long limit = (long)Math.Ceiling(Pose(arena, times: [1]).NewGrids().Bytes(level: 2, order: 5));
        var problem = Pose(arena, times: [1], limit);

        // At order 3 the grids agree, but the headings fall short. At order 5 the last grid that fits is far off.
        GridFrame[] FramesAt(GridResolution at) =>
            at switch
            {
                { Level: 1, Order: 3 } => [Frame(at, angularChange: 10)],
                { Level: 2, Order: 5 } => [Frame(at, value: 100)],
                _ => [Frame(at)],
            };

        var run = Refine(problem, FramesAt);
        Assert.That(run.AngularOrder, Is.EqualTo(3));
        Assert.That(run.LackedResources);
        Assert.That(run.Warnings[0], Does.Contain("angular order above 3"));
    }

    [Test]
    public void Two_grids_do_not_take_turns_for_ever()
    {
        var problem = Pose(Arena.Plane(1, 1, x), times: [1, 2]);

        // Level 2 is poor at the first time, and level 3 at the second. The angular errors of each, which come from
        // the level below it, leave it too little of the tolerance at just that time, but enough for the other level.
        GridFrame[] FramesAt(GridResolution at) =>
            at.Level switch
            {
                0 => [Frame(at), Frame(at)],
                1 => [Frame(at, angularChange: 0.3), Frame(at)],
                2 => [Frame(at, value: 0.8), Frame(at, angularChange: 0.3)],
                _ => [Frame(at, value: 0.8), Frame(at, value: 0.8)],
            };

        // Each time keeps the level that is good for it.
        Assert.That(Refine(problem, FramesAt).ErrorEstimate, Is.LessThan(Tolerance));
    }

    private static Problem Pose(Arena arena, double[] times, long? memoryLimit = null)
    {
        var equation = new StudyEquation(new Study(new Robot(Climber, 1), arena), Method.Master);
        var options = new SolverOptions { MemoryLimit = memoryLimit };
        return new(equation, Question.InTime, Binning.For(arena, [2]), times, options, default);
    }

    private static GridFrame Frame(GridResolution at, double value = 0, double angularChange = 0) =>
        new([value * Tolerance, angularChange * Tolerance, at.Order]);

    private static RunRecord Refine(Problem problem, Func<GridResolution, GridFrame[]> framesAt)
    {
        const int MostComparisons = 10_000;
        int comparisons = 0;
        double Distance(double[] values, double[] better)
        {
            comparisons++;
            if (comparisons > MostComparisons)
                Assert.Fail("The refinement does not end.");

            bool haveOneOrder = Math.Round(values[OrderAt]) == Math.Round(better[OrderAt]);
            return haveOneOrder ? Math.Abs(values[ValueAt] - better[ValueAt]) : better[AngularChangeAt];
        }

        var byUnknowns = ResolutionsByUnknowns(problem.NewGrids());
        GridFrame[] Answer(Discretisation grid, StepControl control) => framesAt(byUnknowns[grid.Unknowns]);
        return new Refinement(problem, Tolerance, Answer, Distance, progress: null).Run().Run;
    }

    /// <summary>A grid does not know its level and order, but its size tells them.</summary>
    private static Dictionary<int, GridResolution> ResolutionsByUnknowns(IGrids grids)
    {
        int[] orders = [1, 3, 5];
        return Enumerable
            .Range(0, 4)
            .SelectMany(level => orders.Select(order => new GridResolution(level, order)))
            .ToDictionary(at => grids.Build(at.Level, at.Order).Unknowns);
    }
}
