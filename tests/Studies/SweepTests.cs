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

    /// <summary>The L1 distance from flat of a case's reference density.</summary>
    private static double ExpectedDeviation(string name, string method) =>
        Flat(Expected(name).GetProperty(method)).Average(value => Math.Abs(value - 1));

    [Test]
    public void Rows_come_in_order_and_a_failure_is_a_row([Values] Method method)
    {
        var options = new SweepOptions
        {
            Method = method,
            Bins = [20],
            Simulation = new() { Robots = 512, Duration = 200 },
        };
        SweepResult On(int threads) => Sweep.Run(StudyFile.Parse(Text), Varied, options with { Threads = threads });

        var rows = On(2).Rows;
        var firstPoints = rows.Take(3).Select(row => (row["k"], row["v"]));
        Assert.That(firstPoints, Is.EqualTo(new[] { (-3.0, 0.5), (-3, 1), (0, 0.5) }));

        var failed = rows[0];
        Assert.That(failed.Status, Is.EqualTo("failed"));
        Assert.That(failed["contrast"], Is.NaN);
        Assert.That(failed.Reason, Does.Contain("negative"));

        var last = rows[9];
        double exact = ExpectedDeviation("ramp-fast", method == Method.FokkerPlanck ? "fokker_planck" : "master");
        double tolerance = method == Method.Simulation ? last["standard_error"] : 1e-6;
        Assert.That(last.Status, Is.EqualTo("ok"));
        Assert.That(last["deviation"], Is.EqualTo(exact).Within(tolerance));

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
        string table = File.ReadAllText(folder["sweep.csv"]);
        int builtAfresh = built;

        // Keep the header and 60 points, and tear the last of them.
        string[] journal = File.ReadAllLines(folder["points.log"]);
        File.WriteAllText(folder["points.log"], string.Join('\n', journal[..61])[..^9]);
        built = 0;
        Sweep.Run(Build, varied, options);
        Assert.That(File.ReadAllText(folder["sweep.csv"]), Is.EqualTo(table));
        Assert.That(builtAfresh - built, Is.EqualTo(59));

        var commented = StudyFile.Parse("# A comment changes nothing.\n" + Text);
        Assert.That(Sweep.Run(commented, varied, options).Rows, Has.Count.EqualTo(100));

        var changed = StudyFile.Parse(Text.Replace("rate = 5", "rate = 6", StringComparison.Ordinal));
        Refused(() => Sweep.Run(changed, varied, options), "cannot be resumed");
        Refused(() => Sweep.Run(Build, varied, options with { Bins = [7] }), "cannot be resumed");
        Assert.That(File.ReadAllText(folder["sweep.csv"]), Is.EqualTo(table));
    }

    [Test]
    public void Exits_and_times_can_be_swept_and_bad_requests_are_refused()
    {
        var file = StudyFile.Parse(Text + "\nwalls = \"absorbing\"\n[start]\nposition = [0.5]");
        Variation[] oneSpeed = [new("v", [0.2])];

        var exits = Sweep.Run(file, oneSpeed).Rows[0];
        Assert.That(exits["mean_exit_time"], Is.EqualTo(30.98135794052).Within(1e-4));

        var atTime = Sweep.Run(file, oneSpeed, new() { Time = 20 }).Rows[0];
        double survivors = MasterEquation.Exit(Case("exit-ramp"), [20]).Survival[0].Survivors.Value;
        Assert.That(atTime["mass"], Is.EqualTo(survivors).Within(2e-6));

        Variation[] tooMany = [Variation.Linear("k", 0, 1, 10_000), Variation.Linear("v", 0, 1, 10_000)];
        Refused(() => Sweep.Run(file, [new("kk", [1])]), "Did you mean \"k\"?");
        Refused(() => Sweep.Run(file, tooMany), "limit");
    }

    [Test]
    public void The_chase_curve_falls_beyond_the_critical_speed()
    {
        var curve = ChaseCurve.Compute(Case("chase"), [0, 3e-4, 1e-2], bins: [20]);
        Assert.That(curve.CriticalSpeed, Is.EqualTo(3e-4).Within(0.05e-4));
        Assert.That(curve.Deviations, Is.Ordered.Descending);
        Assert.That(curve.Deviations[1], Is.EqualTo(ExpectedDeviation("chase", "master")).Within(1e-6));
    }
}
