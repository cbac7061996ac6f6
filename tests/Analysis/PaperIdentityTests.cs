namespace MarkovianRobots.Tests;

/// <summary>The paper's formulas (Gómez Nava, Großmann and Peruani, 2018), as exact identities with the general reduction.</summary>
public class PaperIdentityTests
{
    private static readonly Formula A = Formula.Function("alpha"),
        B = Formula.Function("beta"),
        G = Formula.Function("gamma"),
        V = "v0",
        D0 = "D0",
        High = "p",
        Low = "m";

    private static ClosedForm Form(Motif motif, int dimension = 1) =>
        new Robot(motif, V, D0, "Dr").Reduce(dimension).ClosedForm;

    private static void Same(Formula found, Formula wanted) =>
        Assert.That(Identical(found, wanted), $"{found}\nis not\n{wanted}");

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
        Formula[] wanted =
        [
            B / (A + B),
            A / (A + B),
            A,
            -B,
            -A,
            B,
            A,
            B,
            -A,
            B,
            1 / (2 * A),
            -1 / (2 * A),
            1 / (2 * B),
            1 / (2 * B),
        ];
        foreach (
            var (found, entry) in form
                .Occupancy.Concat(new[] { form.Q, form.M, form.InverseM }.SelectMany(matrix => matrix.Cast<Formula>()))
                .Zip(wanted)
        )
            Same(found, entry);
    }

    [Test]
    public void Motif_2_and_its_limit()
    {
        var (form, first) = (Form(Catalogue.Motif2(A, B, G)), Form(Catalogue.Motif1(A, B)));
        Same(form.DriftCoefficient, V * V / 2 * (Slope((A + G) / (A * B)) + (B + G - A) / (A + B + G) * Slope(1 / A)));
        Same(form.Diffusion, D0 + V * V / 2 * (A * A + Pow(B + G, 2) + 2 * A * G) / (A * B * (A + B + G)));
        Same(form.DriftCoefficient.Substitute("gamma", 0), first.DriftCoefficient);
        Same(form.Diffusion.Substitute("gamma", 0), first.Diffusion);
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
        Formula g = "G",
            dr = (d - 1) * Formula.Symbol("Dr"),
            below = (High + Low) * ((High + dr) * (Low + dr) - High * Low * g);
        var form = Form(Catalogue.Adaptive(B, Low, High, Turn.MeanCosine(g)), d);
        Same(form.DriftCoefficient, -(V * V / d * High * Low * (1 - g) / below) * Slope(B) / B);
        Same(
            form.Diffusion,
            D0 + V * V / d * (High * High + Low * Low + High * Low * (1 + g) + dr * (High + Low)) / below
        );
    }

    [Test]
    public void The_critical_speed_is_the_papers() =>
        Assert.That(
            Catalogue.CriticalSpeed(
                new Robot(Catalogue.Adaptive(Catalogue.MaximaRate(), 1, 10), 0.01).Reduce(),
                1,
                0.05
            ),
            Is.EqualTo(3e-4).Within(0.05e-4)
        );

    [Test]
    public void The_two_ramp_robots_look_alike_in_every_flat_field()
    {
        Reduction up = Case("ramp-up").Reduce(),
            down = Case("ramp-down").Reduce();
        Same(up.ClosedForm.Diffusion, down.ClosedForm.Diffusion);
        foreach (double level in new[] { 0, 0.3, 1, 40 })
            Assert.That(
                new[] { up, down }.Select(robot => robot.At(level).RunTimes.ReversalRate),
                Is.All.EqualTo(1 / (1 / (9 * level + 1) + 0.2)).Within(1e-14)
            );
    }
}
