using static MarkovianRobots.Symbols;

namespace MarkovianRobots;

/// <summary>
/// A real robot on a rail, run by a <see cref="StepController"/>. It starts at the centre with a random heading, and
/// repeats: drive one step, stop if at an end, read the sensor, draw one random number, and perhaps reverse.
/// </summary>
/// <remarks>See "The real robot" in docs/theory.md.</remarks>
/// <example>
/// <code>
/// Motif motif = Catalogue.Motif1(alpha: 0.1 + 0.5 * c, beta: 0.3);
/// var experiment = new StepExperiment(motif, reading: 0.5 + x / 20, stepLength: 1, stepsToExit: 5);
/// Console.WriteLine(experiment.ExitProbability());
/// Console.WriteLine(experiment.Simulate(runs: 1000, sensorNoise: 0.01));
/// </code>
/// </example>
public sealed class StepExperiment
{
    /// <summary>The exact answer needs a dense matrix with a row for each combination.</summary>
    private const int MostCombinations = 4000;

    private readonly Rail rail;

    /// <summary>Builds an experiment.</summary>
    /// <param name="motif">
    /// The controller, with turns that exist in 1D. Its rates are the probabilities in one step, so those out of a
    /// state must sum to at most one at every reading.
    /// </param>
    /// <param name="reading">The sensor's reading c as a formula in x, the signed distance from the centre.</param>
    /// <param name="stepLength">The length of a step, in the unit of x, from 1e-60 to 1e60.</param>
    /// <param name="stepsToExit">
    /// The steps from the centre to either end: at least 1, and so few that 2·states·(2·steps − 1) is at most 4,000.
    /// </param>
    /// <exception cref="StudyException">
    /// A number is out of range, the reading has a name other than x or the motif one other than c, or a turn needs
    /// more dimensions.
    /// </exception>
    public StepExperiment(Motif motif, Formula reading, double stepLength, int stepsToExit)
    {
        Names.Require(reading, ["x"], "the sensor's reading", null);
        if (stepsToExit < 1)
            throw new StudyException($"The exit is {stepsToExit} steps away.", "Give at least one.");

        RequireOneSensor(motif);
        var controller = new StepController(motif);
        var sensor = new Tape([reading], "x");
        Limits.Positive(stepLength, "step length");
        Motif = motif;
        rail = new(controller, motif.States.Count, sensor, stepLength, stepsToExit);
        Limits.AtMost(
            rail.Combinations,
            MostCombinations,
            "combinations of place, heading and state",
            "Use fewer steps; for many, the master equation gives exits."
        );
    }

    /// <summary>
    /// The paper's Lego robot: adaptive motif 2 with probabilities from 0.8 to 1, and steps of 11.7 cm on a grey scale
    /// of 81 cm. The paper leaves the rest open. We assume a reading from 0 to 100 over the scale, and an exit at four
    /// steps from the centre.
    /// </summary>
    /// <example>
    /// <code>
    /// double predicted = StepExperiment.Paper.ExitProbability();
    /// Console.WriteLine(new BinomialEvidence(28, 40).PValue(predicted));
    /// </code>
    /// </example>
    public static StepExperiment Paper { get; } = BuildPaper();

    /// <summary>The controller's motif.</summary>
    public Motif Motif { get; }

    /// <summary>Computes exactly how often the robot leaves at the high end, where x is positive.</summary>
    /// <param name="state">The name of the first state; by default the motif's first.</param>
    /// <returns>The probability, from 0 to 1.</returns>
    /// <exception cref="StudyException">
    /// The motif has no such state, its probabilities are not valid at some place, or the robot may never leave.
    /// </exception>
    public double ExitProbability(string? state = null) => rail.ChanceOfHighEnd(rail.ExitChances(), FirstState(state));

    /// <summary>
    /// Simulates runs, with Gaussian noise if wanted. A run ends half a step before an end, so that small noise changes
    /// nothing by itself.
    /// </summary>
    /// <param name="runs">The number of runs; at least 2.</param>
    /// <param name="state">The name of the first state; by default the motif's first.</param>
    /// <param name="sensorNoise">
    /// The standard deviation of a reading, in units of c; zero (the default) or above.
    /// </param>
    /// <param name="stepNoise">
    /// The standard deviation of a step's length, in the unit of x; zero (the default) or above.
    /// </param>
    /// <param name="seed">Any number; by default 1. The same seed gives the same runs.</param>
    /// <param name="cancellation">Stops the call; by default nothing does.</param>
    /// <returns>The share of runs that leave at the high end, with its standard error.</returns>
    /// <exception cref="StudyException">
    /// A number is out of range, the motif has no such state, its probabilities are not valid at some reading, or a
    /// robot has not left after ten million steps.
    /// </exception>
    /// <exception cref="OperationCanceledException">The call was cancelled.</exception>
    public Estimate Simulate(
        int runs,
        string? state = null,
        double sensorNoise = 0,
        double stepNoise = 0,
        long seed = 1,
        CancellationToken cancellation = default
    )
    {
        new SimulationOptions { Robots = runs }.Check();
        Limits.NonNegative(sensorNoise, "sensor's noise");
        Limits.NonNegative(stepNoise, "noise of a step");
        int firstState = FirstState(state);

        int highExits = 0;
        for (int run = 0; run < runs; run++)
        {
            cancellation.ThrowIfCancellationRequested();
            double end = rail.Walk(firstState, sensorNoise, stepNoise, new RandomStream(seed, run));
            if (end > 0)
                highExits++;
        }
        return Estimate.ShareOf(highExits, runs);
    }

    private static void RequireOneSensor(Motif motif)
    {
        var names = motif.Transitions.SelectMany(transition => transition.Formulas).SelectMany(rate => rate.Names);
        if (names.FirstOrDefault(name => name != FieldSet.UsualName) is not { } other)
            return;

        throw new StudyException(
            $"The motif depends on {other}, and a step experiment has one sensor, whose reading is c.",
            "Write the probabilities in c. For several fields or a varying speed, ask a study for its exits."
        );
    }

    private static StepExperiment BuildPaper()
    {
        const double LowestProbability = 0.8;
        const double BrightestReading = 100;
        const double ScaleLength = 81;
        const double StepLength = 11.7;
        const int StepsToExit = 4;

        var brightness = Max(0, Min(BrightestReading, c)) / BrightestReading;
        var motif = Catalogue.Adaptive(Pow(LowestProbability, brightness), low: LowestProbability, high: 1);
        var reading = BrightestReading / 2 + BrightestReading * x / ScaleLength;
        return new(motif, reading, StepLength, StepsToExit);
    }

    private int FirstState(string? name) => name is null ? 0 : Motif.IndexOf(Motif.StateName(name));
}
