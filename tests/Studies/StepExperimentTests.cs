namespace MarkovianRobots.Tests;

/// <summary>The paper's experiment with a real robot.</summary>
public class StepExperimentTests
{
    [Test]
    public void The_real_robots_figures()
    {
        var paper = StepExperiment.Paper;
        var evidence = new BinomialEvidence(28, 40);

        Assert.That(paper.ExitProbability(), Is.EqualTo(0.6687).Within(5e-5));
        Assert.That(paper.ExitProbability("2"), Is.EqualTo(0.6950).Within(5e-5));
        Assert.That(evidence.Posterior.Value, Is.EqualTo(0.6905).Within(5e-5));
        Assert.That(evidence.Posterior.StandardError, Is.EqualTo(0.0705).Within(5e-5));
        Assert.That(evidence.PValue(), Is.EqualTo(0.01659).Within(5e-6));
        Assert.That(
            evidence.Akaike(0.5) - evidence.Akaike(0.65),
            Is.EqualTo(2 * (28 * Math.Log(1.3) + 12 * Math.Log(0.7))).Within(1e-10)
        );
    }

    [Test, Category("Slow"), Explicit]
    public void Simulated_robots_leave_as_predicted_and_noise_weakens_their_bias()
    {
        var paper = StepExperiment.Paper;

        ShouldMatch(paper.Simulate(20_000), paper.ExitProbability(), 0.004);
        Assert.That(paper.Simulate(20_000, sensorNoise: 60, stepNoise: 0.5).Value, Is.InRange(0.52, 0.65));
    }

    [Test]
    public void The_controller_keeps_one_bit()
    {
        var controller = new StepController(StepExperiment.Paper.Motif);
        Assert.That(controller.Bits, Is.EqualTo(1));
        Assert.That((controller.Step(0, 0.9), controller.State), Is.EqualTo((false, "1")));
        Assert.That((controller.Step(0, 0.79), controller.State), Is.EqualTo((false, "2")));
        Assert.That((controller.Step(100, 0.81), controller.State), Is.EqualTo((false, "2")));
        Assert.That((controller.Step(100, 0.79), controller.State), Is.EqualTo((true, "1")));
        Refused(() => new StepController(Climber).Step(1, 0.5), "total probability of 10");
    }
}
