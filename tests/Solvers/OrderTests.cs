namespace MarkovianRobots.Tests;

/// <summary>Each scheme converges at the order that it declares.</summary>
public class OrderTests
{
    private static readonly Robot Swimmer = new(Catalogue.Motif1(2 + 4 * c, 5, Turn.MeanCosine(-0.5)), 0.6, 0.01, 1);
    private static readonly Robot SwimmerWithoutNoise = new(Swimmer.Motif, 0.6);
    private static readonly Start Cloud = Start.FromDensity(1.5 + Cos(2 * Pi * x));
    private static readonly Formula Wave = Pow(Sin(Pi * x), 2);

    [Test]
    public void Space_along_a_line(
        [Values(Method.Master, Method.FokkerPlanck)] Method method,
        [Values("walls", "travelling", "time", "exit", "headings")] string kind
    )
    {
        var arena = kind switch
        {
            "walls" => Arena.Line(1, x, Wall.Reflecting),
            "travelling" => Arena.Line(1, Wave, Wall.Periodic).WithFieldVelocity(0.1),
            "time" => Arena.Line(1, Wave, Wall.Reflecting),
            "exit" => Arena.Line(1, x, Wall.Absorbing),
            "headings" => Arena.Space(1, 1, 1, x),
            _ => throw new ArgumentOutOfRangeException(nameof(kind)),
        };

        IEnumerable<double> ResultOn(int cells)
        {
            var options = new SolverOptions { Cells = [cells], AngularOrder = 3 };
            var query = new Query(kind == "exit", kind == "time" ? [1] : null, 1e-10, [4], options);
            var answer = query.Ask(new(Swimmer, arena, Cloud), method);
            if (answer.Exits is { } exits)
                return [exits.MeanTime.Value, exits.Probabilities[Side.XLow].Value];
            return answer.Densities[0].Values;
        }
        Assert.That(Order(ResultOn, 256), Is.EqualTo(Discretisation.ConvergenceOrder).Within(0.05));
    }

    [Test]
    public void Space_along_each_axis_of_a_box(
        [Values(Method.Master, Method.FokkerPlanck)] Method method,
        [Values(0, 1)] int axis
    )
    {
        var arena = Arena
            .Plane(1, 2, 0.5 + 0.4 * Cos(Pi * x) * Sin(Pi * y))
            .WithWalls(Axis.Y, Wall.Periodic, Wall.Periodic)
            .WithFieldVelocity(0, 0.02);
        var study = new Study(Swimmer, arena);

        IEnumerable<double> DensityOn(int cells)
        {
            var options = new SolverOptions { Cells = axis == 0 ? [cells, 8] : [8, cells], AngularOrder = 3 };
            var query = new Query(Exits: false, Tolerance: 1e-8, Bins: [4], Solver: options);
            return query.Ask(study, method).Densities[0].Values;
        }
        Assert.That(Order(DensityOn, 32), Is.EqualTo(Discretisation.ConvergenceOrder).Within(0.05));
    }

    [Test]
    public void Space_in_a_cube()
    {
        var study = new Study(Swimmer, Arena.Space(1, 1, 1, 0.5 + 0.4 * Cos(Pi * x) * Cos(Pi * y) * Cos(Pi * z)));
        IEnumerable<double> DensityOn(int cells) =>
            MasterEquation.Stationary(study, 1e-7, [2], new() { Cells = [cells], AngularOrder = 1 }).Values;
        Assert.That(Order(DensityOn, 6), Is.EqualTo(Discretisation.ConvergenceOrder).Within(0.1));
    }

    [Test]
    public void Time([Values] bool changing)
    {
        var arena = Arena.Line(1, 0.5 + 0.4 * Cos(Pi * x) * (changing ? Sin(3 * t) : 1));
        var equation = new StudyEquation(new(SwimmerWithoutNoise, arena, Cloud), Method.Master);
        var options = new SolverOptions { Cells = [8] };
        var problem = new Problem(equation, Question.InTime, Binning.For(arena, [4]), [1], options, default);
        var grid = new LineGrids(problem).Build(level: 0, order: 1);
        var scheme = TimeScheme.For(grid);

        IEnumerable<double> StateAfter(int steps)
        {
            double[] state = grid.Initial();
            double[] next = grid.NewState();
            for (int step = 0; step < steps; step++)
            {
                double[] error = grid.NewState();
                scheme.Step((double)step / steps, 1.0 / steps, new(0, 1), state, next, error);
                (state, next) = (next, state);
            }
            return state;
        }
        Assert.That(Order(StateAfter, changing ? 64 : 24), Is.EqualTo(scheme.Order).Within(0.2));
    }

    [Test]
    public void The_papers_scheme_is_second_order_in_space_and_first_in_time()
    {
        const double End = 0.5;
        var study = new Study(SwimmerWithoutNoise, Arena.Line(1, Wave, Wall.Periodic), Cloud);
        IReadOnlyList<double> DensityWith(int cells, double step)
        {
            var options = new SolverOptions
            {
                Scheme = SolverScheme.CentralEuler,
                Cells = [cells],
                TimeStep = step,
            };
            return MasterEquation.Evolve(study, [End], 0.1, [4], options).Densities[0].Values;
        }
        Assert.That(Order(cells => DensityWith(cells, 5e-4), 16), Is.EqualTo(2).Within(0.05));
        Assert.That(Order(steps => DensityWith(16, End / steps), 100), Is.EqualTo(1).Within(0.05));

        // Richardson's step takes the error of second order out, which leaves that of the time step.
        var extrapolated = DensityWith(64, 2e-5).Zip(DensityWith(32, 2e-5), (fine, coarse) => (4 * fine - coarse) / 3);
        var adaptive = MasterEquation.Evolve(study, [End], 1e-7, [4]).Densities[0].Values;
        Assert.That(Distance(extrapolated, adaptive), Is.LessThan(4e-5));
        Refused(() => DensityWith(400, 1e-3), "unstable", "Use a step below");
    }
}
