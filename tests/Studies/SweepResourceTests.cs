namespace MarkovianRobots.Tests;

public class SweepResourceTests
{
    private static readonly StudyFile Ramps = StudyFile.Parse(SweepTests.Text);

    // The first point has a negative rate, which no resource mends.
    private static readonly Variation[] Varied = [new("k", [-3, 4, 9])];

    private static IEnumerable<string> Statuses(SweepResult result) => result.Rows.Select(row => row.Status);

    [TestCase(1_000L, 1, "failed")]
    [TestCase(null, 1e-9, "unconverged")]
    public void Points_that_lacked_resources_are_tried_again_and_no_others(long? memory, double effort, string status)
    {
        using var folder = new Folder();
        var options = new SweepOptions
        {
            Folder = folder.Root,
            Tolerance = 1e-11,
            Bins = [4],
        };
        var starved = Sweep.Run(Ramps, Varied, options with { MemoryLimit = memory, Effort = effort });
        Assert.That(Statuses(starved), Is.EqualTo(new[] { "failed", status, status }));

        var resumed = Sweep.Run(Ramps, Varied, options);
        Assert.That(Statuses(resumed), Is.EqualTo(new[] { "failed", "ok", "ok" }));

        var finished = Sweep.Run(Ramps, Varied, options with { MemoryLimit = 1 });
        Assert.That(finished.Report().Json, Is.EqualTo(resumed.Report().Json));

        // The header, three points, and two second tries.
        Assert.That(File.ReadAllLines(folder["points.log"]), Has.Length.EqualTo(1 + 3 + 2));
    }

    [TestCase("failed", "This solve needs a grid of at least 9 cells and 9 GB of memory, and the limit is 4 GB.", true)]
    [TestCase("failed", "Use a looser tolerance, a greater effort, or robots.", true)]
    [TestCase("unconverged", "a finer grid needs more work than the effort allows.", true)]
    [TestCase("unconverged", "the next grid could not be solved within the work allowed.", true)]
    [TestCase("unconverged", "rounding errors set in.", false)]
    [TestCase("failed", "The rate of 1 to 2 is negative.", false)]
    public void Rows_of_version_1_0_are_judged_by_their_words(string status, string reason, bool lacked)
    {
        string line = $"""["{status}","{reason}",[null]]""";
        Assert.That(PointRecord.Parse(line).DeservesRetry, Is.EqualTo(lacked));
    }

    [Test]
    public void The_tool_takes_memory_and_effort_and_refuses_bad_ones_before_any_point()
    {
        using var folder = new Folder();
        string[] sweep = ["sweep", folder.Write("s.toml", SweepTests.Text), "--vary", "k=9", "--out", folder["out"]];
        int Run(params string[] flags) => RunTool([.. sweep, .. flags]).Code;

        Assert.That(Run("--effort", "0"), Is.EqualTo(Tool.BadInput));
        Assert.That(Run("--memory", "1e-6"), Is.EqualTo(Tool.FellShort));
        Assert.That(File.ReadAllText(folder["out/sweep.csv"]), Does.Contain("of memory"));
        Assert.That(Run("--memory", "1", "--effort", "2"), Is.EqualTo(Tool.Done));
    }

    [Test]
    public void A_grid_waits_until_it_fits_beside_the_others()
    {
        // A wait shows as a cancellation.
        var pool = new MemoryPool(100, new CancellationToken(canceled: true));
        bool Fits(double bytes) =>
            pool.Run(share =>
            {
                share.Exchange(bytes);
                return true;
            });

        pool.Run(share =>
        {
            share.Exchange(90);
            share.Exchange(50);
            share.Grow(10);
            Assert.That(Fits(40));
            return Assert.Throws<OperationCanceledException>(() => Fits(41));
        });
        Assert.That(Fits(100));
    }

    [Test]
    public void A_solve_without_room_to_grow_is_run_again_alone()
    {
        var pool = new MemoryPool(100, default);
        using var neighbourHolds = new ManualResetEventSlim();
        using var neighbourMayEnd = new ManualResetEventSlim();
        bool HoldHalf(IMemoryShare share)
        {
            share.Exchange(50);
            neighbourHolds.Set();
            return neighbourMayEnd.Wait(Timeout.Infinite);
        }

        var neighbour = Task.Run(() => pool.Run(HoldHalf));
        neighbourHolds.Wait();

        int attempts = 0;
        pool.Run(share =>
        {
            attempts++;
            if (attempts == 2)
                neighbourMayEnd.Set();
            share.Exchange(40);
            share.Grow(30);
            return 0;
        });
        neighbourMayEnd.Set();
        neighbour.Wait();
        Assert.That(attempts, Is.EqualTo(2));
    }

    [TestCase("ramp-fast")]
    [TestCase("plane-fast")]
    public void Solvers_ask_for_the_memory_of_each_grid(string name)
    {
        var share = new RecordingShare();
        MasterEquation.Stationary(Case(name), 1e-2, [4], new() { Share = share });
        Assert.That(share.Grids, Has.Count.AtLeast(3).And.All.Positive);
    }

    [Test]
    public void The_linear_solver_asks_for_the_memory_of_further_vectors()
    {
        const int Size = 60;
        var share = new RecordingShare();

        // Eigenvalues over four decades need a long basis.
        static void Apply(double[] vector, double[] product)
        {
            for (int i = 0; i < Size; i++)
                product[i] = (1 + 3.0 * i * i) * vector[i];
        }

        static void Residual(double[] vector, double[] residual)
        {
            Apply(vector, residual);
            for (int i = 0; i < Size; i++)
                residual[i] = 1 - residual[i];
        }

        var solver = new Gmres(Size, 1e9, 1, default) { Share = share };
        solver.Solve(Residual, Apply, new double[Size], () => 1e-8);
        Assert.That(share.Growths, Is.Not.Empty.And.All.EqualTo(sizeof(double) * Size));
    }

    [Test]
    public void Points_that_each_need_most_of_the_memory_give_one_table_on_any_number_of_threads()
    {
        var share = new RecordingShare();
        MasterEquation.Stationary(Ramps.Study, options: new() { Share = share });
        var options = new SweepOptions { MemoryLimit = (long)(1.2 * share.Grids.Max()) };
        SweepResult On(int threads) =>
            Sweep.Run(Ramps, [Variation.Linear("k", 8, 9, 8)], options with { Threads = threads });

        var crowded = On(4);
        Assert.That(Statuses(crowded), Is.All.EqualTo("ok"));
        Assert.That(crowded.Report().Json, Is.EqualTo(On(1).Report().Json));
    }

    private sealed class RecordingShare : IMemoryShare
    {
        public List<double> Grids { get; } = [];

        public List<double> Growths { get; } = [];

        public void Exchange(double bytes) => Grids.Add(bytes);

        public void Grow(double bytes) => Growths.Add(bytes);
    }
}
