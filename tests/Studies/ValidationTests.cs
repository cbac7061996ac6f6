namespace MarkovianRobots.Tests;

/// <summary>The test of robots against the master equation keeps its promises.</summary>
public class ValidationTests
{
    private const int Bins = 12;
    private const double FalseAlarmRate = 0.001;

    /// <summary>A question of a kind: "stationary", "time" or "exit". The size scales the robots' work.</summary>
    private static Query QueryOf(string kind, long seed, int size = 1)
    {
        var seeded = new SimulationOptions { Seed = seed, Threads = 1 };
        if (kind == "stationary")
        {
            var averaged = seeded with { Robots = 256, Duration = 60 * size, BurnIn = 12 };
            return new(Exits: false, Bins: [Bins], Robots: averaged);
        }

        var counted = seeded with { Robots = 4000 * size };
        double[] times = kind == "time" ? [1, 3] : null;
        return new(Exits: kind == "exit", times, Tolerance: 1e-5, Bins: [Bins], Robots: counted);
    }

    private static Study StudyOf(string kind, double rate = 5)
    {
        var walls = kind == "exit" ? Wall.Absorbing : Wall.Reflecting;
        return new(new Robot(Catalogue.Motif1(9 * c + 1, rate), 1), Arena.Line(1, x, walls));
    }

    private static Answer Simulate(string kind, long seed) => QueryOf(kind, seed).Ask(StudyOf(kind), Method.Simulation);

    [Test, Category("Slow"), Explicit]
    public void The_test_is_calibrated([Values("stationary", "time", "exit")] string kind)
    {
        var master = QueryOf(kind, 0).Ask(StudyOf(kind), Method.Master);
        double PValue(int seed) => new Agreement(Simulate(kind, seed), FalseAlarmRate).PValue(master);
        double[] pValues = [.. Enumerable.Range(1, 400).Select(PValue)];

        // The rate is a bound, so at most 20 % of 400 fall below 0.2, up to three deviations; and it is no empty bound.
        Assert.That(pValues.Count(p => p < 0.2), Is.InRange(30, 104));
        Assert.That(pValues.Count(p => p < 0.02), Is.LessThanOrEqualTo(17));
        Assert.That(pValues.Count(p => p < 0.001), Is.LessThanOrEqualTo(3));
    }

    [Test]
    public void Error_bars_match_the_scatter_between_seeds()
    {
        var exact = MasterEquation.Stationary(StudyOf("stationary"), bins: [Bins]).Values;
        double MeanSquaredScore(int seed)
        {
            var run = Simulate("stationary", seed).Densities[0];
            double Score(int bin) => (run.Values[bin] - exact[bin]) / run.StandardErrors[bin];
            return Enumerable.Range(0, Bins).Average(bin => Math.Pow(Score(bin), 2));
        }

        // The variance of Student's t with 63 degrees of freedom.
        Assert.That(Enumerable.Range(1, 200).Average(MeanSquaredScore), Is.EqualTo(63.0 / 61).Within(0.15));
    }

    [Test]
    public void One_wrong_rate_is_caught([Values("stationary", "time", "exit")] string kind)
    {
        var query = QueryOf(kind, seed: 1, size: 200);
        var study = StudyOf(kind);
        var master = query.Ask(study, Method.Master);
        var wrongRobots = query.Ask(StudyOf(kind, rate: 5.5), Method.Simulation);

        var validation = new Judgement(study, master, reduced: null, wrongRobots, new()).Conclude(noReduction: "");

        Assert.That(validation.Agrees, Is.False);
        Assert.That(validation.Report().Passed, Is.False);
        Assert.That(validation.Verdict[1], Does.Contain("DISAGREE"));
    }

    [Test]
    public void A_difference_of_the_stated_sensitivity_is_seen()
    {
        const int RaisedBin = 5;
        var study = StudyOf("stationary");
        var master = MasterEquation.Stationary(study, bins: [Bins]);
        bool IsSeen(int seed)
        {
            var test = new Agreement(Simulate("stationary", seed), FalseAlarmRate);
            double sensitivity = test.Sensitivity(null);

            // One bin gains what the others lose alike.
            double Gain(int bin) => (bin == RaisedBin ? 1 : -1.0 / (Bins - 1)) * sensitivity;
            double[] moved = [.. master.Values.Select((value, bin) => value + Gain(bin))];
            var wrong = new Answer([new Density(study, master.Binning, moved, master.Run)]);
            return test.PValue(wrong) < FalseAlarmRate;
        }

        Assert.That(Enumerable.Range(1, 40).Count(IsSeen), Is.GreaterThanOrEqualTo(36));
    }

    [Test]
    public void The_reduction_holds_for_slow_robots()
    {
        var robots = new SimulationOptions { Robots = 512, Duration = 60_000 };
        var slow = Case("ramp-up").Validate(new() { Bins = [20], Simulation = robots });

        Assert.That(slow.Agrees, Is.True);
        Assert.That(slow.ReductionHolds, Is.True);
        Assert.That(slow.ToString(), Does.Contain("gather at x = 1 (c = 1)").And.Contain("false-alarm rate is 0.1 %"));
        Assert.That(slow.ToString(), Does.Contain("reduction holds").And.Contain("nine times in ten"));
    }

    [Test]
    public void The_reduction_fails_for_fast_robots()
    {
        var fast = Case("ramp-fast").Validate(new() { Bins = [20] });

        var expected = Expected("ramp-fast");
        double error = Distance(Flat(expected.GetProperty("master")), Flat(expected.GetProperty("fokker_planck")));
        Assert.That(fast.Agrees, Is.True);
        Assert.That(fast.ReductionHolds, Is.False);
        Assert.That(fast.ReductionError, Is.EqualTo(error).Within(2e-6));
    }

    [Test, Category("Slow"), Explicit]
    public void Exits_in_the_plane_are_validated_by_all_three_methods([Values(0.02, 1)] double speed)
    {
        var robot = new Robot(Catalogue.Motif1(1 + 9 * c, 5, Turn.Uniform), speed, 0.002);
        var arena = Arena.Plane(1, 1, x * y).WithWalls(Axis.X, Wall.Absorbing, Wall.Absorbing);
        var study = new Study(robot, arena, Start.At(0.5, 0.5));
        var robots = new SimulationOptions { Robots = 20_000 };

        var validation = study.Validate(new() { Tolerance = 1e-3, Simulation = robots });

        Assert.That(validation.Agrees, Is.True);
        Assert.That(validation.ReductionHolds, Is.EqualTo(speed < 1));
    }
}
