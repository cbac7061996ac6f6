namespace MarkovianRobots.Benchmarks;

/// <summary>A parameter's true value, its poor first guess and its bounds.</summary>
internal sealed record Unknown(string Name, double Truth, double Guess, Interval Bounds);

/// <summary>
/// A simulated experiment with a known truth, and the study that is fitted to it. In each, a frame is as long as the
/// shortest state lasts. Those here are in a ramp along x; <see cref="FieldExperiments"/> has others.
/// </summary>
/// <param name="Name">Its name in a table.</param>
/// <param name="Swimmer">The truth.</param>
/// <param name="Microscope">How it is filmed.</param>
/// <param name="Study">The sections [robot] and [arena] of the study that is fitted.</param>
/// <param name="Unknowns">Its parameters.</param>
internal sealed record Experiment(string Name, Swimmer Swimmer, Microscope Microscope, string Study, Unknown[] Unknowns)
{
    /// <summary>Much like E. coli, in µm and s.</summary>
    public static Experiment RunAndTumble { get; } =
        new(
            "Run and tumble, 2D",
            new(
                Box: [1000, 400],
                Speeds: [20, 0],
                Transitions:
                [
                    new(0, 1, at => 1.6 - at[0] / 1000),
                    new(1, 0, _ => 5, random => WrappedCauchy(0.33, random)),
                ],
                RateBound: 10
            )
            {
                RotationalDiffusivity = 0.1,
            },
            new(FrameTime: 0.2, Noise: 0.3),
            """
            [robot]
            speed = { run = "v", tumble = 0 }
            rotational_diffusivity = "Dr"
            transitions = [
              { from = "run", to = "tumble", rate = "a + (b - a)*c" },
              { from = "tumble", to = "run", rate = "resume", turn = { mean_cosine = "g" } },
            ]
            [arena]
            size = [1000, 400]
            field = "x/1000"
            """,
            [
                new("v", 20, Guess: 5, new(1, 100)),
                new("a", 1.6, Guess: 0.2, new(0.05, 20)),
                new("b", 0.6, Guess: 8, new(0.05, 20)),
                new("resume", 5, Guess: 1, new(0.3, 100)),
                new("g", 0.33, Guess: -0.5, new(-0.95, 0.95)),
                new("Dr", 0.1, Guess: 2, new(0, 5)),
            ]
        );

    /// <summary>Much like Vibrio, in µm and s.</summary>
    public static Experiment RunReverseFlick { get; } =
        new(
            "Run, reverse, flick, 3D",
            new(
                Box: [1000, 600, 600],
                Speeds: [40, 40],
                Transitions: [new(0, 1, at => 1 + 2 * at[0] / 1000, _ => Math.PI), new(1, 0, _ => 4, _ => Math.PI / 2)],
                RateBound: 4
            )
            {
                RotationalDiffusivity = 0.1,
            },
            new(FrameTime: 0.25, Noise: 0.5),
            """
            [robot]
            speed = "v"
            rotational_diffusivity = "Dr"
            transitions = [
              { from = "forward", to = "backward", rate = "a + (b - a)*c", turn = "reverse" },
              { from = "backward", to = "forward", rate = "resume", turn = { angle_degrees = "flick" } },
            ]
            [arena]
            size = [1000, 600, 600]
            field = "x/1000"
            """,
            [
                new("v", 40, Guess: 100, new(5, 200)),
                new("a", 1, Guess: 10, new(0.05, 20)),
                new("b", 3, Guess: 0.3, new(0.05, 20)),
                new("resume", 4, Guess: 0.5, new(0.1, 50)),
                new("flick", 90, Guess: 30, new(10, 170)),
                new("Dr", 0.1, Guess: 1, new(0, 5)),
            ]
        );

    /// <summary>The paper's ramp, with α = 1 + 9c and β = 5.</summary>
    public static Experiment Motif1 { get; } =
        new(
            "Motif 1, 1D",
            new(
                Box: [1],
                Speeds: [0.05, 0.05],
                Transitions: [new(0, 1, at => 1 + 9 * at[0]), new(1, 0, _ => 5, _ => Math.PI)],
                RateBound: 10
            ),
            new(FrameTime: 0.1, Noise: 0.0004),
            """
            [robot]
            speed = "v"
            transitions = [
              { from = "1", to = "2", rate = "a + k*c" },
              { from = "2", to = "1", rate = "beta", turn = "reverse" },
            ]
            [arena]
            size = [1.0]
            field = "x"
            """,
            [
                new("v", 0.05, Guess: 0.2, new(0.005, 0.5)),
                new("a", 1, Guess: 8, new(0.1, 30)),
                new("k", 9, Guess: 1, new(0, 50)),
                new("beta", 5, Guess: 25, new(0.5, 50)),
            ]
        );

    /// <summary>Tracks that reverse and flick in the plane, and the study of running and tumbling.</summary>
    public static Experiment WrongMotif { get; } =
        RunAndTumble with
        {
            Name = "Run and tumble, on tracks of run, reverse, flick",
            Swimmer = RunReverseFlick.Swimmer with { Box = [1000, 400], Speeds = [20, 20] },
        };

    /// <summary>The study file, with the first guesses as its values.</summary>
    public string Text
    {
        get
        {
            var lines = Unknowns.Select(unknown => FormattableString.Invariant($"{unknown.Name} = {unknown.Guess}\n"));
            return $"[parameters]\n{string.Concat(lines)}{Study}";
        }
    }

    public FitModel Model() =>
        new(StudyFile.Parse(Text), Unknowns.ToDictionary(unknown => unknown.Name, unknown => unknown.Bounds), Name);

    public List<Track> Tracks(int points, int seed) =>
        Microscope.Film(Swimmer, points, seed).ConvertAll(filmed => filmed.Track);

    public static double WrappedCauchy(double meanCosine, Random random) =>
        -Math.Log(meanCosine) * Math.Tan(Math.PI * (random.NextDouble() - 0.5));
}
