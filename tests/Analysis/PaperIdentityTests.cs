namespace MarkovianRobots.Tests;

/// <summary>
/// The paper's formulas (Gómez Nava, Großmann and Peruani, 2018), as exact identities with the general reduction.
/// </summary>
public class PaperIdentityTests
{
    // The paper's symbols: α(c), β(c), γ(c), v0, D0, β₊ and β₋.
    private static readonly Formula A = Formula.Function("alpha");
    private static readonly Formula B = Formula.Function("beta");
    private static readonly Formula G = Formula.Function("gamma");
    private static readonly Formula V = "v0";
    private static readonly Formula D0 = "D0";
    private static readonly Formula High = "p";
    private static readonly Formula Low = "m";

    private static ClosedForm Form(Motif motif, int dimension = 1) =>
        new Robot(motif, V, D0, "Dr").Reduce(dimension).ClosedForm;

    private static void Same(Formula found, Formula wanted) =>
        Assert.That(Identical(found, wanted), $"{found}\nis not\n{wanted}");

    private static void SameEntries(IEnumerable<Formula> found, params Formula[] wanted)
    {
        foreach (var (foundEntry, wantedEntry) in found.Zip(wanted))
            Same(foundEntry, wantedEntry);
    }

    private static IEnumerable<Formula> ByRows(Formula[,] matrix) => matrix.Cast<Formula>();

    private static Formula Slope(Formula formula) => formula.Derivative("c");

    [Test]
    public void The_identity_test_can_fail() => Assert.That(Identical((A + B) / A, 1 + B / (A + 1e-11)), Is.False);

    [Test]
    public void Memoryless_robot()
    {
        var form = Form(Catalogue.Memoryless(A));
        Same(form.Diffusion, D0 + V * V / (2 * A));
        Same(form.DriftCoefficient, Slope(V * V / (2 * A)));
    }

    [Test]
    public void Motif_1()
    {
        var form = Form(Catalogue.Motif1(A, B));
        Same(form.DriftCoefficient, V * V / (2 * (A + B)) * ((B - A) * Slope(1 / A) + (B + A) * Slope(1 / B)));
        Assert.That(
            form.Diffusion.ToString(),
            Is.EqualTo("D0 + v0^2*(alpha(c)^2 + beta(c)^2)/(2*alpha(c)*beta(c)*(alpha(c) + beta(c)))")
        );
        SameEntries(form.Occupancy, B / (A + B), A / (A + B));
        SameEntries(ByRows(form.Q), A, -B, -A, B);
        SameEntries(ByRows(form.M), A, B, -A, B);
        SameEntries(ByRows(form.InverseM), 1 / (2 * A), -1 / (2 * A), 1 / (2 * B), 1 / (2 * B));
    }

    [Test]
    public void Motif_2_and_its_limit()
    {
        var form = Form(Catalogue.Motif2(A, B, G));
        Same(form.DriftCoefficient, V * V / 2 * (Slope((A + G) / (A * B)) + (B + G - A) / (A + B + G) * Slope(1 / A)));
        Same(form.Diffusion, D0 + V * V / 2 * (A * A + Pow(B + G, 2) + 2 * A * G) / (A * B * (A + B + G)));

        var motif1 = Form(Catalogue.Motif1(A, B));
        Same(form.DriftCoefficient.Substitute("gamma", 0), motif1.DriftCoefficient);
        Same(form.Diffusion.Substitute("gamma", 0), motif1.Diffusion);
    }

    [Test]
    public void Adaptive_motif_2_in_1D()
    {
        var form = Form(Catalogue.Adaptive(B, Low, High));
        Assert.That(form.DriftCoefficient.ToString(), Is.EqualTo("-(v0^2*beta'(c)/(beta(c)*(p + m)))"));
        Same(form.Diffusion, D0 + V * V / 2 * (High * High + Low * Low) / (High * Low * (High + Low)));
        Assert.That(form.Diffusion.Variables, Does.Not.Contain("c"));
        Same(Catalogue.AdaptiveResponse(1 + c * c, Low, High, V), -V * V / (High + Low) * 2 * c / (1 + c * c));
    }

    [Test]
    public void Adaptive_motif_2_in_the_plane_and_in_space([Values(2, 3)] int d)
    {
        Formula g = "G";
        var form = Form(Catalogue.Adaptive(B, Low, High, Turn.MeanCosine(g)), d);

        var decay = (d - 1) * Formula.Symbol("Dr");
        var denominator = (High + Low) * ((High + decay) * (Low + decay) - High * Low * g);
        var mobility = V * V / d * High * Low * (1 - g) / denominator;
        var numerator = High * High + Low * Low + High * Low * (1 + g) + decay * (High + Low);
        Same(form.DriftCoefficient, -mobility * Slope(B) / B);
        Same(form.Diffusion, D0 + V * V / d * numerator / denominator);
    }

    [Test]
    public void The_critical_speed_is_the_papers()
    {
        var robot = new Robot(Catalogue.Adaptive(Catalogue.MaximaRate(), 1, 10), speed: 0.01);
        double criticalSpeed = Catalogue.CriticalSpeed(robot.Reduce(), height: 1, width: 0.05);
        Assert.That(criticalSpeed, Is.EqualTo(3e-4).Within(0.05e-4));
    }

    [Test]
    public void The_two_ramp_robots_look_alike_in_every_flat_field()
    {
        var up = Case("ramp-up").Reduce();
        var down = Case("ramp-down").Reduce();
        Same(up.ClosedForm.Diffusion, down.ClosedForm.Diffusion);
        foreach (double field in new[] { 0, 0.3, 1, 40 })
        {
            double meanRunTime = 1 / (9 * field + 1) + 0.2;
            Assert.That(up.At(field).RunTimes.ReversalRate, Is.EqualTo(1 / meanRunTime).Within(1e-14));
            Assert.That(down.At(field).RunTimes.ReversalRate, Is.EqualTo(1 / meanRunTime).Within(1e-14));
        }
    }
}
