using PropertyAttribute = FsCheck.NUnit.PropertyAttribute;

namespace MarkovianRobots.Tests;

/// <summary>The reduction of random robots whose speeds and Dr vary, in one field and in two.</summary>
public class FieldProperties
{
    private static readonly Formula Food = Formula.Symbol("food");
    private static readonly Formula Light = Formula.Symbol("light");
    private static readonly (string Name, double Value)[] Place = [("food", 0.6), ("light", 0.3)];

    /// <summary>Its rates, speeds and Dr each sense one of two formulas, or their product.</summary>
    private static Robot Sensing(RandomMotif random, Formula first, Formula second)
    {
        Formula[] sensed = [first, second, first * second];
        Formula Shape(Arrow arrow, int shift) =>
            RandomMotif
                .RateOf(arrow with { Shape = (arrow.Shape + shift) % 5 })
                .Substitute("c", sensed[(arrow.Size + shift) % sensed.Length]);

        var plain = random.Robot(random.Motif(arrow => Shape(arrow, 0)));
        PerState Varied(IReadOnlyList<Formula> values, int shift) =>
            PerState.Of([.. plain.Motif.States.Select((name, i) => (name, values[i] * Shape(random.Ring[i], shift)))]);
        return new(plain.Motif, Varied(plain.Speeds, 1), plain.Diffusivity, Varied(plain.RotationalDiffusivities, 2));
    }

    private static Reduction InTwoFields(RandomMotif random) =>
        Sensing(random, Food, Light).ReduceOver(random.Dimension, "food", "light");

    /// <summary>Closed forms of larger motifs with so many different functions take too long.</summary>
    private static RandomMotif Small(RandomMotif random) => random with { Ring = [.. random.Ring.Take(3)] };

    [Property(Replay = Seed, MaxTest = 12, Arbitrary = [typeof(Generators)])]
    public void Closed_forms_equal_the_numbers(RandomMotif random)
    {
        var reduction = InTwoFields(Small(random) with { Extra = [.. random.Extra.Take(1)] });
        var form = reduction.ClosedForm;
        var local = reduction.At(Place);
        double tolerance = 1e-9 * local.Diffusion;
        Assert.That(form.Diffusion.Evaluate(Place), Is.EqualTo(local.Diffusion).Within(tolerance));
        foreach (string name in form.FieldNames)
        {
            double drift = form.DriftCoefficientOf(name).Evaluate(Place);
            Assert.That(drift, Is.EqualTo(local.DriftCoefficientOf(name)).Within(tolerance));
        }
    }

    [Property(Replay = Seed, MaxTest = 50, Arbitrary = [typeof(Generators)])]
    public void The_slope_of_D_is_its_difference_quotient(RandomMotif random)
    {
        const double Offset = 1e-5;
        var reduction = InTwoFields(random);
        double Beside(double step) => reduction.At(Place[0], ("light", Place[1].Value + step)).Diffusion;
        var local = reduction.At(Place);
        double slope = (Beside(Offset) - Beside(-Offset)) / (2 * Offset);
        Assert.That(local.DiffusionSlopeOf("light"), Is.EqualTo(slope).Within(1e-7 * local.Diffusion));
    }

    [Property(Replay = Seed, MaxTest = 50, Arbitrary = [typeof(Generators)])]
    public void Fields_that_are_functions_of_each_other_follow_the_chain_rule(RandomMotif random)
    {
        var one = Sensing(random, c, c * c / 1.2).Reduce(random.Dimension).At(0.6);
        var two = InTwoFields(random).At(Place);
        double tolerance = 1e-11 * one.Diffusion;
        double joint = two.DriftCoefficientOf("food") + two.DriftCoefficientOf("light");
        Assert.That(two.Diffusion, Is.EqualTo(one.Diffusion).Within(tolerance));
        Assert.That(joint, Is.EqualTo(one.DriftCoefficient).Within(tolerance));
    }

    [Property(Replay = Seed, MaxTest = 10, Arbitrary = [typeof(Generators)])]
    public void And_they_drive_no_current_round_a_ring(RandomMotif random)
    {
        var food = Pow(Sin(Pi * x), 2);
        var box = Domain.Box([.. Enumerable.Repeat(1.0, random.Dimension)], Wall.Periodic);
        var arena = new Arena(box, [("food", food), ("light", food * food)]);
        Assert.That(Diagnosis.Of(new(Sensing(Small(random), Food, Light), arena)).CarriesCurrent, Is.False);
    }

    [Property(Replay = Seed, MaxTest = 20, Arbitrary = [typeof(Generators)])]
    public void F_is_the_slope_of_D_just_where_w_does_not_depend_on_the_field(RandomMotif random)
    {
        // With v = w/V, w is constant but for the factor in light.
        var robot = Sensing(Small(random), Food, Light);
        var shares = new Robot(robot.Motif, 1).ReduceOver(random.Dimension, "food", "light").ClosedForm.Occupancy;
        var speeds = robot.Motif.States.Select((name, i) => (name, (1 + i) * Exp(Light) / shares[i]));
        var balanced = new Robot(robot.Motif, PerState.Of([.. speeds]), 0, 1 + Food * Light);

        var local = balanced.ReduceOver(random.Dimension, "food", "light").At(Place);
        Assert.That(local.GatheringOf("food"), Is.Zero.Within(1e-10));
        Assert.That(local.GatheringOf("light"), Is.EqualTo(-1).Within(1e-10));
    }
}
