using static MarkovianRobots.Tests.SolverHelpers;

namespace MarkovianRobots.Tests;

/// <summary>An answer depends on neither the units, the threads, nor the form in which a study is given.</summary>
public class InvarianceTests
{
    [Test]
    public void Units_change_nothing(
        [Values(1, 2)] int dimension,
        [Values] Method method,
        [Values("stationary", "time", "exit")] string question
    )
    {
        double[] In(double metre, double second)
        {
            var study = StudyInUnits(metre, second, dimension, method, absorbs: question == "exit");
            var answer = QueryInUnits(second, question).Ask(study, method);
            if (answer.Exits is { } exits)
                return [exits.MeanTime.Value / second];

            return Array.ConvertAll(Values(answer), value => value * Math.Pow(metre, dimension));
        }

        // Powers of two near a million and an hour, so that robots draw the very same paths.
        Assert.That(Distance(In(1 << 20, 1.0 / 4096), In(1, 1)), Is.LessThan(1e-6));
        if (method != Method.Simulation)
            Assert.That(Distance(In(1e-6, 3600), In(1, 1)), Is.LessThan(1e-5));
    }

    [Test]
    public void A_study_answers_alike_twice_from_two_threads_and_on_any_thread_count(
        [Values("three-states", "plane-fast")] string name,
        [Values] Method method
    )
    {
        double[] Ask(Study study, int threads)
        {
            var solver = new SolverOptions { Threads = threads, AngularOrder = 5 };
            var robots = new SimulationOptions
            {
                Threads = threads,
                Robots = 100,
                Duration = 50,
            };
            return Values(new Query(Exits: false, Tolerance: 3e-6, Solver: solver, Robots: robots).Ask(study, method));
        }

        var shared = Case(name);
        double[][] answers = [.. Enumerable.Range(1, 3).AsParallel().Select(threads => Ask(shared, threads))];
        Assert.That(answers, Is.All.EqualTo(Ask(Case(name), threads: 1)));
    }

    [Test]
    public void Delegates_and_tables_give_what_formulas_give([Values] Method method)
    {
        var motif = Motif.Empty.Transition("1", "2", field => 9 * field + 1).Transition("2", "1", 5, Turn.Reverse);
        var byDelegates = new Study(new Robot(motif, 0.5), Arena.Line(1, position => position));
        var table = Field.FromArray([0, 0.13, 0.5, 1], [0, 0.13, 0.5, 1]);
        var byTable = new Study(new Robot(Climber, 0.5), Arena.Line(1, table));

        bool simulates = method == Method.Simulation;
        var run = new SimulationOptions { Robots = 512, Duration = 300 };
        var query = new Query(Exits: false, Tolerance: 1e-8, Bins: [10], Robots: run);
        double[] wanted = Values(query.Ask(Ramp(0.5), simulates ? Method.Master : method));
        foreach (var study in new[] { byDelegates, byTable })
            Assert.That(Distance(Values(query.Ask(study, method)), wanted), Is.LessThan(simulates ? 0.015 : 2e-8));
    }

    /// <summary>One and the same study, given the numbers that stand for a metre and a second.</summary>
    private static Study StudyInUnits(double metre, double second, int dimension, Method method, bool absorbs)
    {
        var robot = new Robot(
            Catalogue.Motif1((9 * c + 1) / second, 5 / second, Turn.Uniform),
            speed: 0.5 * metre / second,
            diffusivity: 0.01 * metre * metre / second,
            rotationalDiffusivity: 1 / second
        );
        var field = dimension == 1 ? x / metre : x * y / (metre * metre);
        var arena = Cube(dimension, field, size: metre, absorbs ? Wall.Absorbing : Wall.Reflecting);
        double[] point = [.. Enumerable.Repeat(0.3 * metre, dimension)];
        var start = method == Method.Simulation ? Start.At(point) : Start.FromDensity(1 + x / metre);
        return new(robot, arena, start);
    }

    private static Query QueryInUnits(double second, string question)
    {
        var robots = new SimulationOptions { Robots = 64 };
        if (question == "stationary")
            robots = robots with { Duration = 20 * second, BurnIn = 5 * second };

        double[] times = question == "time" ? [0.5 * second] : null;
        return new(Exits: question == "exit", times, Tolerance: 1e-3, Bins: [4], Robots: robots);
    }
}
