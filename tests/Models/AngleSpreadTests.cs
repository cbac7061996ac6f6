namespace MarkovianRobots.Tests;

/// <summary>A turn by a mean angle and a spread.</summary>
public class AngleSpreadTests
{
    private const string Text = """
        [robot]
        speed = 1
        transitions = [{ from = "1", to = "1", rate = 2, turn = { angle_degrees = 68, spread_degrees = 36 } }]
        [arena]
        size = [1.0, 1.0]
        field = "x"
        """;

    [TestCase(68, 36)]
    [TestCase(90, 0.3)]
    [TestCase(90, 80)]
    [TestCase(170, 12)]
    [TestCase(3, 1)]
    public void The_angles_have_the_mean_and_the_spread_given(double mean, double spread)
    {
        const int Samples = 100_000;
        double[] cumulative = Turn.MeanAngle(mean, spread).Cumulative;
        double Angle(int i) => double.RadiansToDegrees(Headings.Quantile(cumulative, (i + 0.5) / Samples));
        double[] angles = [.. Enumerable.Range(0, Samples).Select(Angle)];

        Assert.That(angles.Average(), Is.EqualTo(mean).Within(0.01));
        Assert.That(Math.Sqrt(angles.Average(angle => Math.Pow(angle - mean, 2))), Is.EqualTo(spread).Within(0.02));
    }

    // With a = 1 and b = 2 the density is 2·(π − θ)/π², whose mean cosine is 4/π².
    [TestCase(2)]
    [TestCase(3)]
    public void D_is_that_of_the_exact_mean_cosine(int dimension)
    {
        var robot = new Robot(Catalogue.Memoryless(2, Turn.MeanAngle(60, 180 / Math.Sqrt(18))), speed: 1);
        double exact = 1 / (dimension * 2 * (1 - 4 / (Math.PI * Math.PI)));
        Assert.That(robot.Reduce(dimension).At(0).Diffusion, Is.EqualTo(exact).Within(1e-4).Percent);
    }

    [Test]
    public void A_study_file_holds_it_both_ways()
    {
        var study = StudyFile.Parse(StudyFile.Format(StudyFile.Parse(Text).Study)).Study;
        Assert.That(study.Robot.Motif.Transitions[0].Turn.ToString(), Is.EqualTo("angle 68° ± 36°"));
        Assert.That(Turn.MeanAngle(68, 0).ToString(), Is.EqualTo(Turn.Angle(68).ToString()));
    }

    [TestCase("= 36", "= 90", "below 87.27 degrees")]
    [TestCase("= 36", "= -1", "from 0 to below")]
    [TestCase("= 68", "= 180", "Leave the spread out")]
    [TestCase("= 68", "= 0", "Leave the spread out")]
    [TestCase("= 68", "= 200", "from 0 to 180")]
    [TestCase("angle_degrees", "cone_degrees", "goes with a mean angle")]
    [TestCase("[1.0, 1.0]", "[1.0]", "needs two or three dimensions")]
    public void What_cannot_be_is_refused_at_its_line(string old, string replacement, string words)
    {
        var error = Refused(
            () => StudyFile.Parse(Text.Replace(old, replacement, StringComparison.Ordinal)).Study,
            words
        );
        Assert.That(error.Line, Is.EqualTo(3));
    }
}
