namespace MarkovianRobots.Benchmarks;

/// <summary>Experiments in which the speed or Dr depends on a field, or there are two fields. In µm and s.</summary>
internal static class FieldExperiments
{
    private const double Side = 600;

    /// <summary>Light-driven bacteria that run and tumble, under stripes of light 20 bright steps wide.</summary>
    public static Experiment LightStripes { get; } =
        new(
            "Light stripes, 2D",
            new(
                Box: [Side, Side],
                Speeds: [1, 0],
                Transitions: [new(0, 1, _ => 1), new(1, 0, _ => 5, random => Experiment.WrappedCauchy(0.33, random))],
                RateBound: 5
            )
            {
                RotationalDiffusivity = 0.1,
                SpeedProfile = at => 6 + 14 * (Math.Sin(at[0] / 25) > 0 ? 1 : 0),
            },
            new(FrameTime: 0.2, Noise: 0.3),
            """
            [robot]
            speed = { run = "v0 + v1*light", tumble = 0 }
            rotational_diffusivity = "Dr"
            transitions = [
              { from = "run", to = "tumble", rate = "k" },
              { from = "tumble", to = "run", rate = "resume", turn = { mean_cosine = "g" } },
            ]
            [arena]
            size = [600, 600]
            fields = { light = "step(sin(x/25))" }
            """,
            [
                new("v0", 6, Guess: 20, new(0.5, 100)),
                new("v1", 14, Guess: 1, new(0, 100)),
                new("k", 1, Guess: 8, new(0.05, 20)),
                new("resume", 5, Guess: 1, new(0.3, 100)),
                new("g", 0.33, Guess: -0.5, new(-0.95, 0.95)),
                new("Dr", 0.1, Guess: 2, new(0, 5)),
            ]
        );

    /// <summary>Colloids that never tumble, whose speed and Dr both rise in a smooth spot of light.</summary>
    public static Experiment LightSpot { get; } =
        new(
            "Light spot, 2D",
            new(Box: [Side, Side], Speeds: [1], Transitions: [], RateBound: 1)
            {
                RotationalDiffusivity = 1,
                SpeedProfile = at => 5 + 20 * Spot(at),
                RotationProfile = at => 0.3 + 0.9 * Spot(at),
            },
            new(FrameTime: 0.2, Noise: 0.3),
            """
            [robot]
            speed = "v0 + v1*light"
            rotational_diffusivity = "r0 + r1*light"
            transitions = [{ from = "swim", to = "swim", rate = 0 }]
            [arena]
            size = [600, 600]
            fields = { light = "exp(-((x - 300)^2 + (y - 300)^2)/200^2)" }
            """,
            [
                new("v0", 5, Guess: 20, new(0.5, 100)),
                new("v1", 20, Guess: 1, new(0, 100)),
                new("r0", 0.3, Guess: 3, new(0.01, 10)),
                new("r1", 0.9, Guess: 0.1, new(0, 10)),
            ]
        );

    /// <summary>Swimmers whose speed rises with the light, along y, and whose turns also feel food, along x.</summary>
    public static Experiment FoodAndLight { get; } =
        new(
            "Food and light, 2D",
            new(
                Box: [Side, Side],
                Speeds: [1],
                Transitions: [new(0, 0, at => 0.5 + (1.5 * at[0] + 0.8 * at[1]) / Side, UniformAngle)],
                RateBound: 3
            )
            {
                SpeedProfile = at => 8 + 16 * at[1] / Side,
            },
            new(FrameTime: 0.2, Noise: 0.3),
            """
            [robot]
            speed = "v0 + v1*light"
            transitions = [{ from = "swim", to = "swim", rate = "k0 + k1*food + k2*light", turn = "uniform" }]
            [arena]
            size = [600, 600]
            fields = { food = "x/600", light = "y/600" }
            """,
            [
                new("v0", 8, Guess: 20, new(0.5, 100)),
                new("v1", 16, Guess: 1, new(0, 100)),
                new("k0", 0.5, Guess: 5, new(0.01, 20)),
                new("k1", 1.5, Guess: 0.1, new(0, 20)),
                new("k2", 0.8, Guess: 5, new(0, 20)),
            ]
        );

    private static double UniformAngle(Random random) => Math.PI * random.NextDouble();

    private static double Spot(double[] at) =>
        Math.Exp(-(Math.Pow(at[0] - 300, 2) + Math.Pow(at[1] - 300, 2)) / (200 * 200));
}
