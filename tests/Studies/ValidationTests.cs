namespace MarkovianRobots.Tests;

public class ValidationTests
{
    private static Query QueryOf(string kind, long seed, int size = 1) =>
        kind == "stationary"
            ? new(
                false,
                Bins: [12],
                Robots: new()
                {
                    Seed = seed,
                    Robots = 256,
                    Duration = 60 * size,
                    BurnIn = 12,
                    Threads = 1,
                }
            )
            : new(
                kind == "exit",
                kind == "time" ? [1, 3] : null,
                1e-5,
                [12],
                null,
                new()
                {
                    Seed = seed,
                    Robots = 4000 * size,
                    Threads = 1,
                }
            );

    private static Study StudyOf(string kind, double rate = 5) =>
        new(
            new Robot(Catalogue.Motif1(9 * c + 1, rate), 1),
            Arena.Line(1, x, kind == "exit" ? Wall.Absorbing : Wall.Reflecting)
        );

    [Test]
    public void The_test_is_calibrated([Values("stationary", "time", "exit")] string kind)
    {
        var master = QueryOf(kind, 0).Ask(StudyOf(kind), Method.Master);
        double[] values =
        [
            .. Enumerable
                .Range(1, 400)
                .Select(seed =>
                    new Agreement(QueryOf(kind, seed).Ask(StudyOf(kind), Method.Simulation), 0.001).PValue(master)
                ),
        ];
        // The rate is a bound, so at most 20 % of 400 fall below 0.2, up to three deviations; and it is no empty bound.
        Assert.That(values.Count(p => p < 0.2), Is.InRange(30, 104));
        Assert.That(values.Count(p => p < 0.02), Is.LessThanOrEqualTo(17));
        Assert.That(values.Count(p => p < 0.001), Is.LessThanOrEqualTo(3));
    }

    [Test]
    public void Error_bars_match_the_scatter_between_seeds()
    {
        var runs = Enumerable
            .Range(1, 200)
            .Select(seed => QueryOf("stationary", seed).Ask(StudyOf("stationary"), Method.Simulation).Densities[0])
            .ToList();
        var exact = MasterEquation.Stationary(StudyOf("stationary"), bins: [12]).Values;
        Assert.That(
            runs.Average(run =>
                Enumerable
                    .Range(0, 12)
                    .Average(bin => Math.Pow((run.Values[bin] - exact[bin]) / run.StandardErrors[bin], 2))
            ),
            Is.EqualTo(63.0 / 61).Within(0.15)
        );
    }

    [Test]
    public void One_wrong_rate_is_caught([Values("stationary", "time", "exit")] string kind)
    {
        var query = QueryOf(kind, 1, 200);
        var validation = Validator.Judge(
            StudyOf(kind),
            query.Ask(StudyOf(kind), Method.Master),
            null,
            query.Ask(StudyOf(kind, rate: 5.5), Method.Simulation),
            new(),
            ""
        );
        Assert.That(validation.Agrees, Is.False);
        Assert.That(validation.Report().Passed, Is.False);
        Assert.That(validation.Verdict[1], Does.Contain("DISAGREE"));
    }

    [Test]
    public void A_difference_of_the_stated_sensitivity_is_seen()
    {
        var study = StudyOf("stationary");
        var master = MasterEquation.Stationary(study, bins: [12]);
        Assert.That(
            Enumerable
                .Range(1, 40)
                .Count(seed =>
                {
                    var test = new Agreement(QueryOf("stationary", seed).Ask(study, Method.Simulation), 0.001);
                    double[] moved =
                    [
                        .. master.Values.Select(
                            (value, bin) => value + (bin == 5 ? 1 : -1.0 / 11) * test.Sensitivity(null)
                        ),
                    ];
                    return test.PValue(new([new Density(study, master.Binning, moved, master.Run)])) < 0.001;
                }),
            Is.GreaterThanOrEqualTo(36)
        );
    }

    [Test]
    public void The_reduction_holds_for_slow_robots_and_not_for_fast_ones()
    {
        Validation slow = Case("ramp-up")
                .Validate(
                    new()
                    {
                        Bins = [20],
                        Simulation = new() { Robots = 512, Duration = 60_000 },
                    }
                ),
            fast = Case("ramp-fast").Validate(new() { Bins = [20] });
        Assert.That(
            (slow.Agrees, slow.ReductionHolds, fast.Agrees, fast.ReductionHolds),
            Is.EqualTo((true, true, true, false))
        );
        Assert.That(
            fast.ReductionError,
            Is.EqualTo(
                    Distance(
                        Flat(Expected("ramp-fast").GetProperty("master")),
                        Flat(Expected("ramp-fast").GetProperty("fokker_planck"))
                    )
                )
                .Within(2e-6)
        );
        Assert.That(
            slow.ToString(),
            Does.Contain("gather at x = 1 (c = 1)")
                .And.Contain("false-alarm rate is 0.1 %")
                .And.Contain("reduction holds")
                .And.Contain("nine times in ten")
        );
    }

    [Test]
    public void Exits_in_the_plane_set_the_reduction_against_robots([Values(0.02, 1)] double speed)
    {
        var validation = new Study(
            new Robot(Catalogue.Motif1(1 + 9 * c, 5, Turn.Uniform), speed, 0.002),
            Arena.Plane(1, 1, x * y).WithWalls(Axis.X, Wall.Absorbing, Wall.Absorbing),
            Start.At(0.5, 0.5)
        ).Validate(
            new()
            {
                Tolerance = 1e-3,
                Simulation = new() { Robots = 20_000 },
            }
        );
        Assert.That((validation.Agrees, validation.ReductionHolds), Is.EqualTo(((bool?)null, speed < 1)));
    }
}
