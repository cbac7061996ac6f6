namespace MarkovianRobots.Tests;

/// <summary>The peak and the dip come from the solution itself, whatever the bins.</summary>
public class PeakTests
{
    /// <summary>With one moving state the density is ∝ 1/V_moving exactly: here 1 + 50c.</summary>
    private static Robot Stopper { get; } =
        new(
            Motif
                .Empty.Transition("run", "run", 1, Turn.Uniform)
                .Transition("run", "stop", 5 * c)
                .Transition("stop", "run", 0.1),
            PerState.Of(("run", 0.02), ("stop", 0))
        );

    private static Density Solve(Method method, Arena arena, int bins) =>
        new Query(Exits: false, Bins: [bins]).Ask(new(Stopper, arena), method).Densities[0];

    [Test]
    public void A_spot_narrower_than_a_bin_keeps_its_place_and_height(
        [Values(Method.Master, Method.FokkerPlanck)] Method method,
        [Values(1, 2, 3)] int dimension
    )
    {
        var spot = Exp(-Pow((x - 0.437) / 0.01, 2));
        var arena = new Arena(Domain.Box([.. Enumerable.Repeat(1.0, dimension)], Wall.Reflecting), spot);
        var density = Solve(method, arena, bins: 4);

        Assert.That(density.Contrast, Is.LessThan(5));
        Assert.That(density.PeakContrast, Is.EqualTo(51).Within(0.1));
        Assert.That(density.PeakPosition[0], Is.EqualTo(0.437).Within(2e-4));
        Assert.That(density.PeakPosition.Skip(1), Is.All.NaN);
        Assert.That(density.Run.Warnings, Has.One.Contain("The bins hide a narrow peak"));
    }

    [Test]
    public void The_headline_names_the_peak_in_the_plane([Values("master", "fokker-planck")] string method)
    {
        var json = ToolJson("solve", InputPath("narrow-spot"), "--method", method, "--tolerance", "1e-3");
        Assert.That(Flat(json.GetProperty("peak_position")), Is.All.EqualTo(500).Within(0.5));
        Assert.That(json.GetProperty("peak_contrast").GetDouble(), Is.EqualTo(51).Within(0.5));
        Assert.That(json.GetProperty("contrast").GetDouble(), Is.EqualTo(5.5).Within(0.05));
    }

    [Test]
    public void A_peak_that_equal_bins_conceal_is_no_flat_density(
        [Values(Method.Master, Method.FokkerPlanck)] Method method
    )
    {
        var density = Solve(method, Arena.Line(1, Pow(Sin(2 * Pi * x), 2)), bins: 2);
        Assert.That(density.Contrast, Is.EqualTo(1).Within(1e-6));
        Assert.That(density.Report().Summary, Does.Contain("among other places").And.Contain("The contrast is 51"));
    }

    [TestCase("x", 1)]
    [TestCase("1 - 2*abs(x - 0.5)", 0.5)]
    [TestCase("step(x - 0.97)*x", 1)]
    public void Walls_kinks_and_jumps_give_no_overshoot(string field, double place)
    {
        var density = Solve(Method.Master, Arena.Line(1, field), bins: 10);
        Assert.That(density.PeakContrast, Is.EqualTo(51).Within(0.1));
        Assert.That(density.PeakPosition[0], Is.EqualTo(place).Within(1e-3));
    }

    [TestCase("sign(x)", 1)]
    [TestCase("floor(2*x)/2", 26)]
    [TestCase("abs(sign(x - 0.5))", 1)]
    public void A_value_at_a_single_point_is_no_peak(string field, double contrast)
    {
        var density = Solve(Method.FokkerPlanck, Arena.Line(1, field), bins: 4);
        Assert.That(density.PeakContrast, Is.EqualTo(contrast).Within(1e-6));
    }

    [Test]
    public void A_smooth_or_flat_density_gets_no_warning()
    {
        Assert.That(MasterEquation.Stationary(Ramp(0.05)).Run.Warnings, Is.Empty);

        var flat = MasterEquation.Stationary(new(new Robot(Catalogue.Memoryless(1 + c), 0.1), Arena.Line(1, x)));
        Assert.That(flat.Report().Summary, Does.StartWith("Robots show no gathering"));
    }

    [Test]
    public void A_spreading_cloud_peaks_where_it_began_although_the_field_travels()
    {
        var arena = Arena.Line(1, 1 + Cos(2 * Pi * x), Wall.Periodic).WithFieldVelocity(0.3);
        var study = new Study(new Robot(Climber, speed: 0, diffusivity: 0.01), arena, Start.At(0.4));
        var density = FokkerPlanck.Evolve(study, times: [1], tolerance: 1e-5, bins: [5]).Densities[0];

        // The cloud is a Gaussian with 4·D0·t = 0.04, wrapped round the ring.
        static double Gaussian(double offset) => Math.Exp(-Math.Pow(offset, 2) / 0.04);
        static double Wrapped(double offset) => Enumerable.Range(-3, 7).Sum(turns => Gaussian(offset + turns));

        Assert.That(density.PeakPosition[0], Is.EqualTo(0.4).Within(1e-3));
        Assert.That(density.PeakContrast, Is.EqualTo(Wrapped(0) / Wrapped(0.5)).Within(1).Percent);
    }

    [Test]
    public void A_front_has_no_height()
    {
        var study = new Study(new Robot(Catalogue.Memoryless(1), 1), Arena.Line(2, 0), Start.At(1));
        var options = new SolverOptions { Effort = 0.02 };
        var evolution = MasterEquation.Evolve(study, times: [0.55], tolerance: 1e-2, bins: [20], options);
        Assert.That(evolution.Densities[0].PeakContrast, Is.NaN);
        Assert.That(evolution.Report().Summary, Does.Contain("sharper than the solver's grid"));
    }

    [Test]
    public void The_peak_survives_saving()
    {
        using var folder = new Folder();
        var density = Solve(Method.Master, Arena.Line(1, x), bins: 4);
        density.Report().Save(folder.Root);

        var loaded = SavedResult.Load(folder.Root).Density;
        Assert.That(loaded.Report().Summary, Is.EqualTo(density.Report().Summary));
    }
}
