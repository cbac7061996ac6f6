namespace MarkovianRobots.Tests;

/// <summary>Robots that keep pace with a travelling pattern of speed.</summary>
public class PatternLockTests
{
    /// <summary>At v = 0.3 the speed 0.3 + 0.2·sin 2πx has the slope 0.4·π.</summary>
    private const double Slope = 0.4 * Math.PI;

    private static Study InWave(Motif motif, double velocity = 0.3, double diffusivity = 0)
    {
        var arena = Arena.Line(1, 0.5 + 0.5 * Sin(2 * Pi * (x - 0.1)), Wall.Periodic);
        return new Study(new Robot(motif, 0.1 + 0.4 * c, diffusivity), arena).Travelling([velocity]);
    }

    /// <summary>Half of all uniform turns reverse.</summary>
    private static Motif WithPower(double power) => Catalogue.Memoryless(2 * power * Slope, Turn.Uniform);

    [TestCase(1.02, null), TestCase(0.98, "Pole"), TestCase(0.52, "Pole"), TestCase(0.48, "SteepPole")]
    public void The_rate_of_reversal_over_the_slope_decides(double power, string grip) =>
        Assert.That(Diagnosis.Of(InWave(WithPower(power))).Lock?.Grip.ToString(), Is.EqualTo(grip));

    // Only the way back reverses, so the eigenvalues are the two rates.
    [TestCase(1.02, false), TestCase(0.98, true)]
    public void States_of_one_speed_lock_together(double power, bool hasPole)
    {
        var motif = Catalogue.Motif1(power * Slope, 3 * Slope);
        Assert.That(Diagnosis.Of(InWave(motif)).Lock is not null, Is.EqualTo(hasPole));
    }

    [TestCase(0.3, "x = 0.6"), TestCase(-0.3, "x = 0.1")]
    public void A_steep_pole_is_left_to_robots(double velocity, string place)
    {
        var study = InWave(WithPower(0.2), velocity);
        Refused(() => MasterEquation.Stationary(study), "lock on", place, "--method ibm");
        Assert.That(MasterReach.Obstacle(study, Question.Stationary), Does.Contain("lock on"));
        Assert.That(MasterReach.Obstacle(study, Question.InTime), Is.Null);
        Assert.That(Diagnosis.Of(study).Warnings, Has.One.Contain("has a pole"));
    }

    [Test]
    public void Robots_that_never_turn_there_have_no_density()
    {
        var motif = Catalogue.Memoryless(Abs(c - 0.5), Turn.Uniform);
        Refused(() => FokkerPlanck.Stationary(InWave(motif)), "no stationary density", "never turn");
    }

    [TestCase(0.05, 0), TestCase(0.6, 0), TestCase(0.3, 0.001)]
    public void None_lock_outside_their_range_of_speeds_or_with_diffusion(double velocity, double diffusivity) =>
        Assert.That(Diagnosis.Of(InWave(WithPower(0.2), velocity, diffusivity)).Lock, Is.Null);
}
