using MathNet.Numerics.LinearAlgebra;

namespace MarkovianRobots;

/// <summary>
/// A real robot on a rail, run by a <see cref="StepController"/>. It starts at the centre with a random heading, and repeats:
/// drive one step, stop if at an end, read the sensor, draw one random number, and perhaps reverse.
/// </summary>
public sealed class StepExperiment
{
    private readonly StepController controller;
    private readonly Tape sensor;
    private readonly double stepLength;
    private readonly int stepsToExit;

    /// <summary>Builds an experiment.</summary>
    /// <param name="motif">The controller; its rates are the probabilities in one step.</param>
    /// <param name="reading">The sensor's reading c as a formula in x, the distance from the centre.</param>
    /// <param name="stepLength">The length of a step.</param>
    /// <param name="stepsToExit">The steps from the centre to either end.</param>
    public StepExperiment(Motif motif, Formula reading, double stepLength, int stepsToExit)
    {
        Names.Require(reading, ["x"], "the sensor's reading", null);
        if (stepsToExit < 1)
            throw new StudyException($"The exit is {stepsToExit} steps away.", "Give at least one.");
        (Motif, controller, sensor, this.stepLength, this.stepsToExit) = (
            motif,
            new(motif),
            new([reading], "x"),
            Limits.Positive(stepLength, "step length"),
            stepsToExit
        );
        Limits.AtMost(
            2.0 * motif.States.Count * (2.0 * stepsToExit - 1),
            4000,
            "combinations of place, heading and state",
            "Use fewer steps; for many, the master equation gives exits."
        );
    }

    /// <summary>
    /// The paper's Lego robot: adaptive motif 2 with probabilities from 0.8 to 1, and steps of 11.7 cm on a grey scale of 81 cm.
    /// The paper leaves the rest open. We assume a reading from 0 to 100 over the scale, and an exit at four steps from the centre.
    /// </summary>
    public static StepExperiment Paper { get; } =
        new(
            Catalogue.Adaptive(Symbols.Pow(0.8, Symbols.Max(0, Symbols.Min(100, Symbols.c)) / 100), 0.8, 1),
            50 + 100 * Symbols.x / 81,
            11.7,
            4
        );

    /// <summary>The controller's motif.</summary>
    public Motif Motif { get; }

    /// <summary>The exact probability of leaving at the high end, from a first state (by default the motif's first).</summary>
    public double ExitProbability(string? state = null)
    {
        int n = Motif.States.Count,
            places = 2 * stepsToExit - 1,
            size = 2 * n * places;
        int At(int place, int heading, int i) => ((place + stepsToExit - 1) * 2 + (heading + 1) / 2) * n + i;
        var (matrix, exits) = (CreateMatrix.DenseIdentity<double>(size), CreateMatrix.Dense<double>(size, 2));
        for (int row = 0; row < size; row++)
        {
            int heading = 2 * (row / n % 2) - 1,
                next = row / (2 * n) - (stepsToExit - 1) + heading;
            if (Math.Abs(next) == stepsToExit)
                exits[row, (heading + 1) / 2] = 1;
            else
                foreach (
                    var (to, reverses, probability) in controller.Outcomes(row % n, sensor.Evaluate(next * stepLength))
                )
                    matrix[row, At(next, reverses ? -heading : heading, to)] -= probability;
        }
        var chances = matrix.LU().Solve(exits);
        var fromStart = (chances.Row(At(0, 1, First(state))) + chances.Row(At(0, -1, First(state)))) / 2;
        return Math.Abs(fromStart.Sum() - 1) < 1e-9 ? fromStart[1] : throw NeverLeaves();
    }

    /// <summary>The share of simulated runs that leave at the high end. A run ends half a step before an end, so that small noise changes nothing by itself.</summary>
    /// <param name="runs">The number of runs.</param>
    /// <param name="state">The first state; by default the motif's first.</param>
    /// <param name="sensorNoise">The standard deviation of a reading.</param>
    /// <param name="stepNoise">The standard deviation of a step's length.</param>
    /// <param name="seed">The seed.</param>
    /// <param name="cancellation">Stops the call.</param>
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
        (sensorNoise, stepNoise) = (
            Limits.NonNegative(sensorNoise, "sensor's noise"),
            Limits.NonNegative(stepNoise, "noise of a step")
        );
        int high = 0,
            first = First(state);
        for (int run = 0; run < runs; run++)
        {
            cancellation.ThrowIfCancellationRequested();
            var random = new RandomStream(seed, run);
            int current = first,
                heading = random.Uniform() < 0.5 ? -1 : 1;
            double x = 0;
            for (
                int step = 0;
                Math.Abs(x += heading * (stepLength + stepNoise * random.Normal())) < (stepsToExit - 0.5) * stepLength;
                step++
            )
            {
                (current, bool reverses) = StepController.Choose(
                    controller.Outcomes(current, sensor.Evaluate(x) + sensorNoise * random.Normal()),
                    random.Uniform()
                );
                heading = reverses ? -heading : heading;
                if (step == 10_000_000)
                    throw NeverLeaves();
            }
            high += x > 0 ? 1 : 0;
        }
        return Estimate.ShareOf(high, runs);
    }

    private static StudyException NeverLeaves() =>
        new("The robot can shuttle between places for ever, without leaving.", "Make some reversal less than certain.");

    private int First(string? state) => state is null ? 0 : Motif.IndexOf(Motif.StateName(state));
}
