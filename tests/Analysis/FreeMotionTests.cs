namespace MarkovianRobots.Tests;

public class FreeMotionTests
{
    private static Robot Flicker { get; } =
        new(Catalogue.RunReverseFlick(1 + c, 3), PerState.Of(("forward", 2), ("backward", 1)), 0.05, 0.3);

    [Test]
    public void Run_and_tumble_follows_Fürths_formula(
        [Values(1, 2, 3)] int dimension,
        [Values(1e-4, 0.7, 1e5)] double time
    )
    {
        const double Speed = 3;
        const double Rate = 2;
        const double Cosine = 0.3;
        const double Diffusivity = 0.1;
        const double Rotation = 0.2;
        var motif = Catalogue.Memoryless(Rate * c, Turn.MeanCosine(Cosine));
        var motion = new FreeMotion(new Robot(motif, Speed, Diffusivity, Rotation), dimension, c: 1);

        double memory = 1 / (Rate * (1 - Cosine) + (dimension - 1) * Rotation);
        double swum = 2 * Math.Pow(Speed * memory, 2) * (time / memory - 1 + Math.Exp(-time / memory));
        double diffused = 2 * dimension * Diffusivity * time;
        double correlation = Speed * Speed * Math.Exp(-time / memory);
        Assert.That(motion.MeanSquareDisplacement(time), Is.EqualTo(swum + diffused).Within(1e-6).Percent);
        Assert.That(motion.VelocityCorrelation(time), Is.EqualTo(correlation).Within(1e-10));
    }

    [Test]
    public void A_ballistic_robot_has_curves_although_it_has_no_reduction()
    {
        var motion = new FreeMotion(new Robot(Motif.Empty.State("run"), speed: 2), dimension: 2, c: 0);
        Assert.That(motion.MeanSquareDisplacement(5), Is.EqualTo(100).Within(1e-10));
        Assert.That(motion.FrameCorrelation(3, 0.5), Is.EqualTo(4).Within(1e-10));
    }

    [Test]
    public void The_slope_at_long_times_is_the_reduced_diffusion()
    {
        var motion = new FreeMotion(Flicker, dimension: 3, c: 0.5);
        double slope = (motion.MeanSquareDisplacement(200) - motion.MeanSquareDisplacement(100)) / 100;
        Assert.That(slope, Is.EqualTo(6 * Flicker.Reduce(3).At(0.5).Diffusion).Within(1e-7).Percent);
    }

    [Test]
    public void The_curves_of_tracks_are_those_of_their_motif([Values(2, 3)] int dimension)
    {
        var open = new Arena(Domain.Box([.. Enumerable.Repeat(1.0, dimension)], Wall.Periodic), 0.5);
        var times = Enumerable.Range(0, 13).Select(frame => 0.2 * frame);
        var tracks = Simulation.Tracks(new Study(Flicker, open), times, new() { Robots = 4000 });
        var measured = MotionCurves.From(tracks);
        var exact = MotionCurves.Of(Flicker, dimension, 0.5, 0.2, 12, new() { Robots = 2000 });

        Assert.That(measured.Lags, Is.EqualTo(exact.Lags));
        for (int i = 1; i < exact.Lags.Count - 1; i++)
        {
            double displacement = exact.MeanSquareDisplacement[i].Value;
            ShouldMatch(measured.MeanSquareDisplacement[i], displacement, 0.03 * displacement);
            ShouldMatch(measured.VelocityCorrelation[i], exact.VelocityCorrelation[i].Value, 0.06);
        }
    }

    [Test]
    public void The_distributions_of_a_robot_that_only_reverses_are_known()
    {
        // It keeps its whole speed over a frame if it does not reverse in it.
        var reverser = new Robot(Catalogue.Memoryless(0.5), speed: 2);
        var curves = MotionCurves.Of(reverser, 1, 0, 1, options: new() { Robots = 40_000 });
        double width = curves.Speeds.Edges[1];
        int top = (int)(2 / width);
        double reversedOnce = 0.5 * Math.Exp(-0.5) * (2 - top * width) / 2;
        Assert.That(curves.Speeds.Densities[top].Value * width, Is.EqualTo(Math.Exp(-0.5) + reversedOnce).Within(0.01));
        Assert.That(curves.Speeds.Densities.Sum(density => density.Value) * width, Is.EqualTo(1).Within(1e-12));

        // With many turns in a frame, two steps are all but independent.
        var tumbler = new Robot(Catalogue.Memoryless(100, Turn.Uniform), speed: 1);
        var blurred = MotionCurves.Of(tumbler, 3, 0, 1, options: new() { Robots = 4000 });
        ShouldMatch(blurred.TurningAngles.Densities[8], Math.Cos(80 * Math.PI / 180) / 2 / 10, 6e-4);
    }

    [Test]
    public void Derive_gives_the_curves_at_a_frame_time()
    {
        var result = ToolJson("derive", CasePath("ramp-fast"), "--at", "0.5", "--frame-time", "0.01");
        var lags = result.GetProperty("curves")[0].GetProperty("lags");
        double exact = new FreeMotion(Case("ramp-fast").Robot, 1, 0.5).MeanSquareDisplacement(0.02);
        Assert.That(lags.GetProperty("mean_square_displacement")[2].GetDouble(), Is.EqualTo(exact));
    }
}
