using MathNet.Numerics.LinearAlgebra;

namespace MarkovianRobots;

/// <summary>
/// The walk of a <see cref="StepExperiment"/>, solved exactly and simulated. See "The real robot" in docs/theory.md.
/// </summary>
/// <remarks>
/// Without noise it is an absorbing Markov chain on the combinations of place, heading and state. The chances h of
/// leaving at each end solve (I − T)·h = b, where T holds the probabilities of one step between combinations, and b
/// those of leaving in one step. A place counts steps from the centre, and a heading is −1 or 1.
/// </remarks>
/// <param name="controller">Gives what a step can do.</param>
/// <param name="states">The number of its states.</param>
/// <param name="sensor">The reading c at a distance x from the centre.</param>
/// <param name="stepLength">The length of a step.</param>
/// <param name="stepsToExit">The steps from the centre to either end.</param>
internal sealed class Rail(StepController controller, int states, Tape sensor, double stepLength, int stepsToExit)
{
    /// <summary>If the chances of the two ends miss one by this much, some robots never leave.</summary>
    private const double LeavingTolerance = 1e-9;

    /// <summary>A simulated robot that has not left after so many steps counts as never leaving.</summary>
    private const int MostSteps = 10_000_000;

    private static readonly int[] Headings = [-1, 1];

    /// <summary>The number of combinations of place, heading and state. It may be too large for an int.</summary>
    public double Combinations => (2.0 * stepsToExit - 1) * Headings.Length * states;

    /// <summary>h: a row for each combination, and a column for each end.</summary>
    public Matrix<double> ExitChances()
    {
        int size = (int)Combinations;
        var system = CreateMatrix.DenseIdentity<double>(size);
        var leaving = CreateMatrix.Dense<double>(size, Headings.Length);
        foreach (var (place, heading, state) in AllCombinations())
        {
            int row = IndexOf(place, heading, state);
            int nextPlace = place + heading;
            if (Math.Abs(nextPlace) == stepsToExit)
            {
                leaving[row, EndAhead(heading)] = 1;
                continue;
            }

            double reading = sensor.Evaluate(nextPlace * stepLength);
            foreach (var (nextState, reverses, probability) in controller.Outcomes(state, reading))
            {
                int nextHeading = reverses ? -heading : heading;
                system[row, IndexOf(nextPlace, nextHeading, nextState)] -= probability;
            }
        }
        return system.LU().Solve(leaving);
    }

    /// <summary>The chance of the high end from the centre with a random heading, read from h.</summary>
    /// <exception cref="StudyException">The robot may never leave.</exception>
    public double ChanceOfHighEnd(Matrix<double> exitChances, int firstState)
    {
        var headingUp = exitChances.Row(IndexOf(place: 0, heading: 1, firstState));
        var headingDown = exitChances.Row(IndexOf(place: 0, heading: -1, firstState));
        var chances = (headingUp + headingDown) / 2;
        if (!(Math.Abs(chances.Sum() - 1) < LeavingTolerance))
            throw NeverLeaves();
        return chances[EndAhead(heading: 1)];
    }

    /// <summary>Simulates one run from the centre, and returns the position at which it ends.</summary>
    /// <exception cref="StudyException">The robot does not leave.</exception>
    public double Walk(int firstState, double sensorNoise, double stepNoise, RandomStream random)
    {
        // A run ends half a step before an end, so that small noise changes nothing by itself.
        double exitDistance = (stepsToExit - 0.5) * stepLength;
        int state = firstState;
        int heading = random.Uniform() < 0.5 ? -1 : 1;
        double position = 0;
        for (int step = 0; step <= MostSteps; step++)
        {
            position += heading * (stepLength + stepNoise * random.Normal());
            if (!(Math.Abs(position) < exitDistance))
                return position;

            double reading = sensor.Evaluate(position) + sensorNoise * random.Normal();
            var (nextState, reverses) = StepController.Choose(controller.Outcomes(state, reading), random.Uniform());
            state = nextState;
            if (reverses)
                heading = -heading;
        }
        throw NeverLeaves();
    }

    /// <summary>0 for the low end, and 1 for the high one.</summary>
    private static int EndAhead(int heading) => (heading + 1) / 2;

    private static StudyException NeverLeaves() =>
        new("The robot can shuttle between places for ever, without leaving.", "Make some reversal less than certain.");

    private IEnumerable<(int Place, int Heading, int State)> AllCombinations()
    {
        for (int place = 1 - stepsToExit; place < stepsToExit; place++)
        {
            foreach (int heading in Headings)
            {
                for (int state = 0; state < states; state++)
                    yield return (place, heading, state);
            }
        }
    }

    private int IndexOf(int place, int heading, int state)
    {
        int placesBelow = place + stepsToExit - 1;
        return (placesBelow * Headings.Length + EndAhead(heading)) * states + state;
    }
}
