namespace MarkovianRobots.Tests;

/// <summary>Each scheme converges at the order that it declares.</summary>
public class OrderTests
{
    private static readonly Robot Swimmer = new(Catalogue.Motif1(2 + 4 * c, 5, Turn.MeanCosine(-0.5)), 0.6, 0.01, 1);
    private static readonly Start Cloud = Start.FromDensity(1.5 + Cos(2 * Pi * x));

    [Test]
    public void Space_along_a_line(
        [Values(Method.Master, Method.FokkerPlanck)] Method method,
        [Values("walls", "travelling", "time", "exit", "headings")] string kind
    )
    {
        var wave = Pow(Sin(Pi * x), 2);
        var arena =
            kind == "travelling" ? Arena.Line(1, wave, Wall.Periodic).WithFieldVelocity(0.1)
            : kind == "headings" ? Arena.Space(1, 1, 1, x)
            : Arena.Line(1, kind == "time" ? wave : x, kind == "exit" ? Wall.Absorbing : Wall.Reflecting);
        double order = Order(
            cells =>
            {
                var answer = new Query(
                    kind == "exit",
                    kind == "time" ? [1] : null,
                    1e-10,
                    [4],
                    new() { Cells = [cells], AngularOrder = 3 }
                ).Ask(new(Swimmer, arena, Cloud), method);
                return answer.Exits is { } exits
                    ? [exits.MeanTime.Value, exits.Probabilities[Side.XLow].Value]
                    : answer.Densities[0].Values;
            },
            256
        );
        Assert.That(order, Is.EqualTo(Discretisation.Order).Within(0.05));
    }

    [Test]
    public void Space_along_each_axis_of_a_box(
        [Values(Method.Master, Method.FokkerPlanck)] Method method,
        [Values(0, 1)] int axis
    )
    {
        var study = new Study(
            Swimmer,
            Arena
                .Plane(1, 2, 0.5 + 0.4 * Cos(Pi * x) * Sin(Pi * y))
                .WithWalls(Axis.Y, Wall.Periodic, Wall.Periodic)
                .WithFieldVelocity(0, 0.02)
        );
        double order = Order(
            cells =>
                new Query(
                    false,
                    null,
                    1e-8,
                    [4],
                    new() { Cells = axis == 0 ? [cells, 8] : [8, cells], AngularOrder = 3 }
                )
                    .Ask(study, method)
                    .Densities[0]
                    .Values,
            32
        );
        Assert.That(order, Is.EqualTo(Discretisation.Order).Within(0.05));
    }

    [Test]
    public void Space_in_a_cube()
    {
        var study = new Study(Swimmer, Arena.Space(1, 1, 1, 0.5 + 0.4 * Cos(Pi * x) * Cos(Pi * y) * Cos(Pi * z)));
        Assert.That(
            Order(
                cells =>
                    MasterEquation.Stationary(study, 1e-7, [2], new() { Cells = [cells], AngularOrder = 1 }).Values,
                6
            ),
            Is.EqualTo(Discretisation.Order).Within(0.1)
        );
    }

    [Test]
    public void Time([Values] bool changing)
    {
        var study = new Study(
            new Robot(Swimmer.Motif, 0.6),
            Arena.Line(1, 0.5 + 0.4 * Cos(Pi * x) * (changing ? Sin(3 * t) : 1)),
            Cloud
        );
        var problem = new Problem(
            new StudyEquation(study, Method.Master),
            Question.InTime,
            Binning.For(study.Arena, [4]),
            [1],
            new() { Cells = [8] },
            default
        );
        var grid = new LineGrids(problem).Build(0, 1);
        var scheme = TimeScheme.For(grid);
        double order = Order(
            steps =>
            {
                double[] state = grid.Initial(),
                    next = grid.NewState();
                for (int step = 0; step < steps; step++, (state, next) = (next, state))
                    scheme.Step((double)step / steps, 1.0 / steps, new(0, 1), state, next, grid.NewState());
                return state;
            },
            changing ? 64 : 24
        );
        Assert.That(order, Is.EqualTo(scheme.Order).Within(0.2));
    }

    [Test]
    public void The_papers_scheme_is_second_order_in_space_and_first_in_time()
    {
        var study = new Study(new Robot(Swimmer.Motif, 0.6), Arena.Line(1, Pow(Sin(Pi * x), 2), Wall.Periodic), Cloud);
        Evolution Run(int cells, double step) =>
            MasterEquation.Evolve(
                study,
                [0.5],
                0.1,
                [4],
                new()
                {
                    Scheme = SolverScheme.CentralEuler,
                    Cells = [cells],
                    TimeStep = step,
                }
            );
        Assert.That(Order(cells => Run(cells, 5e-4).Densities[0].Values, 16), Is.EqualTo(2).Within(0.05));
        Assert.That(Order(steps => Run(16, 0.5 / steps).Densities[0].Values, 100), Is.EqualTo(1).Within(0.05));
        // Richardson's step takes the error of second order out, which leaves that of the time step.
        var extrapolated = Run(64, 2e-5)
            .Densities[0]
            .Values.Zip(Run(32, 2e-5).Densities[0].Values, (fine, coarse) => (4 * fine - coarse) / 3);
        Assert.That(
            Distance(extrapolated, MasterEquation.Evolve(study, [0.5], 1e-7, [4]).Densities[0].Values),
            Is.LessThan(4e-5)
        );
        Refused(() => Run(400, 1e-3), "unstable", "Use a step below");
    }
}
