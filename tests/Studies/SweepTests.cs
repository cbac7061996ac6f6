namespace MarkovianRobots.Tests;

public class SweepTests
{
    internal const string Text = """
        [parameters]
        k = 9
        v = 0.5
        [robot]
        speed = "v"
        transitions = [{ from = 1, to = 2, rate = "k*c + 1" }, { from = 2, to = 1, rate = 5, turn = "reverse" }]
        [arena]
        size = [1]
        field = "x"
        """;

    private static readonly Variation[] Varied = [Variation.Linear("k", -3, 9, 5), new("v", [0.5, 1])];

    [Test]
    public void Rows_come_in_order_and_a_failure_is_a_row([Values] Method method)
    {
        SweepResult On(int threads) =>
            Sweep.Run(
                StudyFile.Parse(Text),
                Varied,
                new()
                {
                    Method = method,
                    Bins = [20],
                    Threads = threads,
                    Simulation = new() { Robots = 512, Duration = 200 },
                }
            );
        var rows = On(2).Rows;
        Assert.That(
            rows.Select(row => (row["k"], row["v"])).Take(3),
            Is.EqualTo(new[] { (-3.0, 0.5), (-3, 1), (0, 0.5) })
        );
        Assert.That((rows[0].Status, rows[0]["contrast"], rows[9].Status), Is.EqualTo(("failed", double.NaN, "ok")));
        Assert.That(rows[0].Reason, Does.Contain("negative"));
        double[] exact = Flat(
            Expected("ramp-fast").GetProperty(method == Method.FokkerPlanck ? "fokker_planck" : "master")
        );
        Assert.That(
            rows[9]["deviation"],
            Is.EqualTo(exact.Average(value => Math.Abs(value - 1)))
                .Within(method == Method.Simulation ? rows[9]["standard_error"] : 1e-6)
        );
        Assert.That(On(1).Report().Json, Is.EqualTo(On(2).Report().Json));
    }

    [Test]
    public void A_sweep_resumes_from_a_torn_journal_and_refuses_a_changed_study()
    {
        using var folder = new Folder();
        int built = 0;
        Study Build(IReadOnlyDictionary<string, double> values)
        {
            Interlocked.Increment(ref built);
            return StudyFile.Parse(Text).With(values);
        }

        Variation[] varied = [Variation.Linear("k", 0, 9, 100)];
        var options = new SweepOptions { Folder = folder.Root };
        Sweep.Run(Build, varied, options);
        var (table, journal, whole) = (
            File.ReadAllText(folder["sweep.csv"]),
            File.ReadAllLines(folder["points.log"]),
            built
        );
        File.WriteAllText(folder["points.log"], string.Join('\n', journal[..61])[..^9]);
        built = 0;
        Sweep.Run(Build, varied, options);
        Assert.That((File.ReadAllText(folder["sweep.csv"]), whole - built), Is.EqualTo((table, 59)));

        Assert.That(
            Sweep.Run(StudyFile.Parse("# A comment changes nothing.\n" + Text), varied, options).Rows,
            Has.Count.EqualTo(100)
        );
        Refused(
            () =>
                Sweep.Run(
                    StudyFile.Parse(Text.Replace("rate = 5", "rate = 6", StringComparison.Ordinal)),
                    varied,
                    options
                ),
            "cannot be resumed"
        );
        Refused(() => Sweep.Run(Build, varied, options with { Bins = [7] }), "cannot be resumed");
        Assert.That(File.ReadAllText(folder["sweep.csv"]), Is.EqualTo(table));
    }

    [Test]
    public void Exits_and_times_can_be_swept_and_bad_requests_are_refused()
    {
        var file = StudyFile.Parse(Text + "\nwalls = \"absorbing\"\n[start]\nposition = [0.5]");
        Assert.That(
            Sweep.Run(file, [new("v", [0.2])]).Rows[0]["mean_exit_time"],
            Is.EqualTo(30.98135794052).Within(1e-4)
        );
        Assert.That(
            Sweep.Run(file, [new("v", [0.2])], new() { Time = 20 }).Rows[0]["mass"],
            Is.EqualTo(MasterEquation.Exit(Case("exit-ramp"), [20]).Survival[0].Survivors.Value).Within(2e-6)
        );
        Refused(() => Sweep.Run(file, [new("kk", [1])]), "Did you mean \"k\"?");
        Refused(
            () => Sweep.Run(file, [Variation.Linear("k", 0, 1, 10_000), Variation.Linear("v", 0, 1, 10_000)]),
            "limit"
        );
    }

    [Test]
    public void The_chase_curve_falls_beyond_the_critical_speed()
    {
        var curve = ChaseCurve.Compute(Case("chase"), [0, 3e-4, 1e-2], bins: [20]);
        Assert.That(curve.CriticalSpeed, Is.EqualTo(3e-4).Within(0.05e-4));
        Assert.That(curve.Deviations, Is.Ordered.Descending);
        Assert.That(
            curve.Deviations[1],
            Is.EqualTo(Flat(Expected("chase").GetProperty("master")).Average(value => Math.Abs(value - 1))).Within(1e-6)
        );
    }
}
