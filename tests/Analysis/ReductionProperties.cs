using PropertyAttribute = FsCheck.NUnit.PropertyAttribute;

namespace MarkovianRobots.Tests;

public class ReductionProperties
{
    /// <summary>The value of the field at which reductions are compared.</summary>
    private const double C = 0.6;

    private static void ShouldBeAlike(LocalReduction found, LocalReduction wanted)
    {
        double tolerance = 1e-11 * wanted.Diffusion;
        Assert.That(found.Diffusion, Is.EqualTo(wanted.Diffusion).Within(tolerance));
        Assert.That(found.DriftCoefficient, Is.EqualTo(wanted.DriftCoefficient).Within(tolerance));
    }

    private static LocalReduction LocalOf(Robot robot, int dimension) => robot.Reduce(dimension).At(C);

    private static void ShouldNotGather(Reduction reduction)
    {
        const double Offset = 1e-5;
        double slope = (reduction.At(C + Offset).Diffusion - reduction.At(C - Offset).Diffusion) / (2 * Offset);
        Assert.That(reduction.At(C).DriftCoefficient, Is.EqualTo(slope).Within(1e-8 * reduction.At(C).Diffusion));
        Assert.That(reduction.Behaviour(0, 1).Responds, Is.False);
    }

    [Property(Replay = Seed, MaxTest = 50, Arbitrary = [typeof(Generators)])]
    public void Equal_rates_give_f_equal_to_the_slope_of_D(RandomMotif random)
    {
        var motif = random.Motif(_ => RandomMotif.RateOf(random.Ring[0]));
        ShouldNotGather(random.Robot(motif).Reduce(random.Dimension));
    }

    [Property(Replay = Seed, MaxTest = 50, Arbitrary = [typeof(Generators)])]
    public void So_do_proportional_rates(RandomMotif random)
    {
        var motif = random.Motif(arrow => RandomMotif.RateOf(arrow with { Shape = random.Ring[0].Shape }));
        ShouldNotGather(random.Robot(motif).Reduce(random.Dimension));
    }

    [Property(Replay = Seed, MaxTest = 50, Arbitrary = [typeof(Generators)])]
    public void Motif_1_gathers_when_the_ratio_of_its_rates_depends_on_c(RandomMotif random)
    {
        var beta = RandomMotif.RateOf(random.Ring[0]);
        var alpha = beta * (1 + random.Ring[^1].Size * c);
        var turn = random.Dimension == 1 ? Turn.Reverse : Turn.Uniform;
        var local = LocalOf(new Robot(Catalogue.Motif1(alpha, beta, turn), speed: 1), random.Dimension);
        Assert.That(local.DriftCoefficient - local.DiffusionSlope, Is.GreaterThan(1e-3 * local.Diffusion));
    }

    [Property(Replay = Seed, Arbitrary = [typeof(Generators)])]
    public void V_is_a_distribution_in_the_kernel_of_Q_and_D_is_at_least_D0(RandomMotif random)
    {
        var local = LocalOf(random.Robot(), random.Dimension);
        double NetOutflow(int state) => local.Occupancy.Select((share, other) => local.Q[state, other] * share).Sum();

        Assert.That(local.Occupancy, Is.All.Positive);
        Assert.That(local.Occupancy.Sum(), Is.EqualTo(1).Within(1e-14));
        Assert.That(Enumerable.Range(0, local.Occupancy.Count).Select(NetOutflow), Is.All.Zero.Within(1e-13));
        Assert.That(local.Diffusion, Is.GreaterThanOrEqualTo(random.Robot().Diffusivity.Number.Value));
    }

    [Property(Replay = Seed, Arbitrary = [typeof(Generators)])]
    public void Relabelling_states_changes_nothing(RandomMotif random)
    {
        static string Name(int state) => $"z{9 - state}";
        var original = random.Motif(name: Name);

        var reordered = Motif.Empty;
        foreach (string state in original.States.Order(StringComparer.Ordinal))
            reordered = reordered.State(state);
        foreach (var transition in original.Transitions.Reverse())
            reordered = reordered.Transition(transition.From, transition.To, transition.Rate, transition.Turn);

        var relabelled = random.Robot(reordered, name: Name);
        ShouldBeAlike(LocalOf(relabelled, random.Dimension), LocalOf(random.Robot(), random.Dimension));
    }

    [Property(Replay = Seed, MaxTest = 60, Arbitrary = [typeof(Generators)])]
    public void Closed_forms_equal_the_numbers_after_a_round_trip_through_text(RandomMotif random)
    {
        var reduction = random.Robot().Reduce(random.Dimension);
        var form = reduction.ClosedForm;
        var local = reduction.At(C);
        static double Value(Formula formula) => Formula.Parse(formula.ToString()).Evaluate(("c", C));
        Assert.That(Value(form.Diffusion), Is.EqualTo(local.Diffusion).Within(1e-10 * local.Diffusion));
        Assert.That(Value(form.DriftCoefficient), Is.EqualTo(local.DriftCoefficient).Within(1e-10 * local.Diffusion));
        Assert.That(form.Occupancy.Select(Value), Is.EqualTo(local.Occupancy).Within(1e-12));
        Assert.That(
            form.InverseM.Cast<Formula>().Select(Value),
            Is.EqualTo(local.InverseM.Cast<double>()).Within(1e-11)
        );
    }

    [Property(Replay = Seed, MaxTest = 60, Arbitrary = [typeof(Generators)])]
    public void A_motif_rebuilt_from_Q_and_M_is_the_same(RandomMotif random)
    {
        // Matrices leave Dr out, so they are taken from a robot without it.
        var form = new Robot(random.Motif(), 1).Reduce(random.Dimension).ClosedForm;
        var rebuilt = random.Robot(Motif.FromMatrices(form.Q, form.M), name: state => $"{state + 1}");
        var found = LocalOf(rebuilt, random.Dimension);
        var wanted = LocalOf(random.Robot(), random.Dimension);
        ShouldBeAlike(found, wanted);
        Assert.That(found.Q, Is.EqualTo(wanted.Q).Within(1e-12));
        Assert.That(found.M, Is.EqualTo(wanted.M).Within(1e-12));
    }

    [Property(Replay = Seed, MaxTest = 60)]
    public void Common_factors_cancel(byte a, byte b, byte k)
    {
        static Formula Expanded(Formula product) => Simplify(Simplify(product + t) - t);
        var shared = (a + 1) * x * y + y * z + (b + 1) * x * x + 1;
        var top = x + k * y + 1;
        var bottom = x * z + 2;

        var cancelled = Simplify(Expanded(shared * top) / Expanded(shared * bottom));
        Assert.That(cancelled.Size, Is.EqualTo(Simplify(top / bottom).Size));
    }
}
