using MathNet.Numerics;

namespace MarkovianRobots.Tests;

/// <summary>Means over the robots in fields that are finer than the bins. One state without D0 has P ∝ 1/v.</summary>
public class RobotMeanTests
{
    private const double Accuracy = 1e-4;

    /// <summary>Forty stripes, one to each of the usual bins.</summary>
    private static readonly Formula Stripes = 0.5 + 0.5 * Sin(80 * Pi * x);

    /// <summary>In a sine, the mean of 1/v is 1/√(v_min·v_max), and so the robots' mean speed is that root.</summary>
    private static readonly double MeanInStripes = (Math.Sqrt(1 * 3) - 1) / 2;

    [Test]
    public void A_sweep_gives_the_mean_field_in_stripes(
        [Values(Method.Master, Method.FokkerPlanck)] Method method,
        [Values(1, 25, 40)] int bins
    )
    {
        var row = Swept(Swimmers(Arena.Line(1, Stripes)), new() { Method = method, Bins = [bins] });

        Assert.That(row.Status, Is.EqualTo("ok"));
        Assert.That(row["mean_c"], Is.EqualTo(MeanInStripes).Within(Accuracy));
    }

    [Test, Category("Slow"), Explicit]
    public void Robots_give_it_too()
    {
        var size = new SimulationOptions
        {
            Robots = 512,
            BurnIn = 5,
            Duration = 20,
        };
        var row = Swept(Swimmers(Arena.Line(1, Stripes)), new() { Method = Method.Simulation, Simulation = size });

        Assert.That(row.Status, Is.EqualTo("ok"));
        Assert.That(row["mean_c"], Is.EqualTo(MeanInStripes).Within(0.005));
    }

    [Test]
    public void A_bar_narrower_than_a_bin_counts()
    {
        const double Width = 0.003;
        var row = Swept(Swimmers(Arena.Line(1, Step(x - 0.302) * Step(0.302 + Width - x))));

        Assert.That(row["mean_c"], Is.EqualTo(Width / 3 / (Width / 3 + 1 - Width)).Within(1e-7));
    }

    [Test]
    public void A_peak_narrower_than_a_bin_counts_in_the_mean_position()
    {
        const double Slowest = 0.001;
        var row = Swept(new(new Robot(Tumbling, Slowest + c), Arena.Line(1, x)));

        Assert.That(row["mean_x"], Is.EqualTo(1 / Math.Log(1 + 1 / Slowest) - Slowest).Within(3 * Accuracy));
    }

    [Test]
    public void A_travelling_field_is_taken_where_it_is_at_the_time()
    {
        // Robots that ignore the field spread from 1 + sin kx, whose amplitude falls as exp(−D·k²·t), with D = v²/rate.
        const double Wavenumber = 8 * Math.PI;
        const double Time = 0.5;
        const double FieldSpeed = 0.07;
        var ring = Arena.Line(1, Sin(Wavenumber * x), Wall.Periodic).WithFieldVelocity(FieldSpeed);
        var study = new Study(new Robot(Tumbling, 0.1), ring, Start.FromDensity(1 + Sin(Wavenumber * x)));

        var row = Swept(
            study,
            new()
            {
                Method = Method.FokkerPlanck,
                Time = Time,
                Bins = [4],
            }
        );

        double amplitude = Math.Exp(-0.01 / 5 * Wavenumber * Wavenumber * Time);
        double exact = amplitude / 2 * Math.Cos(Wavenumber * FieldSpeed * Time);
        Assert.That(row["mean_c"], Is.EqualTo(exact).Within(3 * Accuracy));
    }

    [Test]
    public void Bins_that_resolve_the_field_need_no_other_solve()
    {
        var study = Swimmers(Arena.Line(1, x));
        var own = MasterEquation.Stationary(study);

        var means = new PointMeans(study, time: null).Settle(own, _ => throw new InvalidOperationException());

        Assert.That(means.Values, Is.All.EqualTo(1 / Math.Log(3) - 0.5).Within(1e-6));
    }

    [Test]
    public void Finer_bins_that_cannot_be_solved_are_named()
    {
        var study = Swimmers(Arena.Line(1, Stripes));
        var own = MasterEquation.Stationary(study);

        var means = new PointMeans(study, time: null).Settle(own, _ => throw new ConvergenceException("No room."));

        Assert.That(means.Shortfall, Does.Contain("NOT reliable").And.Contain("--bins 80").And.Contain("No room."));
    }

    [Test]
    public void A_stored_row_from_the_centres_of_coarse_bins_is_solved_again()
    {
        var study = Swimmers(Arena.Line(1, Stripes));
        var points = new SweepPoints([new("k", [1])], _ => study);
        var solver = new PointSolver(study, new(), threads: 1, CancellationToken.None);
        var earlier = PointRecord.Parse("""["ok","",[1,0,0.5,0.5,1,0],false]""");
        var fresh = PointRecord.Parse(solver.Solve(points, 0).ToLine());

        Assert.That(solver.DeservesRetry(points, 0, earlier), Is.True);
        Assert.That(solver.DeservesRetry(points, 0, fresh), Is.False);
    }

    [Test]
    public void Tracking_counts_what_lies_within_a_bin()
    {
        double tracking = Objective.Tracking.Evaluate(Swimmers(Arena.Line(1, Stripes)));
        Assert.That(tracking, Is.EqualTo(MeanInStripes - 0.5).Within(Accuracy));
    }

    [Test, Category("Slow"), Explicit]
    public void Objectives_see_stripes([Values(Method.Master, Method.FokkerPlanck)] Method method)
    {
        // One stripe to each of an objective's usual bins.
        var study = Swimmers(Arena.Line(1, 0.5 + 0.5 * Sin(400 * Pi * x)));
        double Of(Objective objective) => objective.Evaluate(study, method);

        // A stripe's bright half holds a third of its robots: 1/(2 + sin) has 2π/(3√3) of 2π/√3 there.
        Assert.That(Of(Objective.Tracking), Is.EqualTo(MeanInStripes - 0.5).Within(Accuracy));
        Assert.That(Of(Objective.MassIn(new Interval(0, 1.0 / 400))), Is.EqualTo(1.0 / 600).Within(0.1).Percent);

        static double Miss(double phase) => Math.Abs(Math.Sqrt(3) / (2 + Math.Sin(phase)) - 1) / (2 * Math.PI);
        double fromFlat = Integrate.OnClosedInterval(Miss, 0, 2 * Math.PI);
        Assert.That(Of(Objective.DistanceTo(1)), Is.EqualTo(fromFlat).Within(5).Percent);
    }

    [Test, Category("Slow"), Explicit]
    public void A_design_of_rates_is_checked_on_bins_that_show_the_wish()
    {
        // Runs are far longer than the stripes, so robots stay nearly even.
        var design = InverseDesign.ForDensity(1 + c / 3, Arena.Line(1, 0.5 + 0.5 * Sin(200 * Pi * x)), speed: 1);

        Assert.That(design.Error, Is.EqualTo(2 / (7 * Math.PI)).Within(5).Percent);
        Assert.That(design.ReductionHolds, Is.False);
    }

    [Test, Category("Slow"), Explicit]
    public void A_disc_in_a_plane_has_its_mean()
    {
        const double Area = Math.PI * 0.05;
        var disc = Step(0.05 - Pow(x - 0.5, 2) - Pow(y - 0.47, 2));
        var row = Swept(Swimmers(Arena.Plane(1, 1, disc)), new() { Method = Method.FokkerPlanck });

        Assert.That(row["mean_c"], Is.EqualTo(Area / 3 / (Area / 3 + 1 - Area)).Within(2 * Accuracy));
    }

    [Test, Category("Slow"), Explicit]
    public void A_field_too_fine_for_any_bins_is_named()
    {
        var study = Swimmers(Arena.Plane(1, 1, 0.5 + 0.5 * Sin(320 * Pi * x) * Sin(320 * Pi * y)));
        var row = Swept(study, new() { Method = Method.FokkerPlanck });

        Assert.That(row.Status, Is.EqualTo("unconverged"));
        Assert.That(row.Reason, Does.Contain("NOT reliable").And.Contain("--bins"));
        Assert.That(() => Objective.Tracking.Evaluate(study), Throws.TypeOf<ConvergenceException>());
    }

    private static Motif Tumbling => Motif.Empty.Transition("swim", "swim", 5, Turn.Uniform);

    private static Study Swimmers(Arena arena) => new(new Robot(Tumbling, 1 + 2 * c), arena);

    private static SweepRow Swept(Study study, SweepOptions options = null) =>
        Sweep.Run(_ => study, [new("k", [1])], (options ?? new()) with { Threads = 1 }).Rows[0];
}
