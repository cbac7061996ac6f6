namespace MarkovianRobots;

/// <summary>
/// A motif as a real robot would run it: once a step it takes a sensor reading and one random number, and says whether to
/// reverse. Its only memory is the motif's state. A transition's probability is its rate times the step's duration.
/// </summary>
public sealed class StepController
{
    private readonly Chain chain;
    private readonly double stepDuration;
    private int state;

    /// <summary>Builds a controller in a state, by default the motif's first. With the default duration, rates are probabilities.</summary>
    public StepController(Motif motif, string? state = null, double stepDuration = 1)
    {
        chain = new Coefficients(new Robot(motif, 1), 1).Chain;
        this.stepDuration = Limits.Positive(stepDuration, "duration of a step");
        this.state = state is null ? 0 : motif.IndexOf(Motif.StateName(state));
    }

    /// <summary>The present state.</summary>
    public string State => chain.Motif.States[state];

    /// <summary>The bits of memory that the state needs.</summary>
    public int Bits => (int)Math.Ceiling(Math.Log2(chain.States));

    /// <summary>Takes one step, and returns whether the robot is to reverse.</summary>
    /// <param name="reading">The sensor's value of c.</param>
    /// <param name="random">A random number from 0 to below 1.</param>
    /// <exception cref="StudyException">At this reading the probabilities are negative, or sum to more than one.</exception>
    public bool Step(double reading, double random)
    {
        if (random is not (>= 0 and < 1))
            throw new StudyException($"The random number is {random.Text()}.", "Give one from 0 to below 1.");
        bool reverses;
        (state, reverses) = Choose(Outcomes(state, reading), random);
        return reverses;
    }

    internal static (int State, bool Reverses) Choose(
        List<(int State, bool Reverses, double Probability)> outcomes,
        double random
    )
    {
        foreach (var (next, reverses, probability) in outcomes)
        {
            if ((random -= probability) < 0)
                return (next, reverses);
        }
        return (outcomes[^1].State, false);
    }

    /// <summary>What one step can do from a state. The last outcome is that nothing happens.</summary>
    internal List<(int State, bool Reverses, double Probability)> Outcomes(int from, double reading)
    {
        double[] rates = chain.CheckedRates(reading);
        List<(int State, bool Reverses, double Probability)> outcomes = [];
        for (int k = 0; k < chain.Count; k++)
        {
            if (chain.From[k] != from)
                continue;
            double g = chain.Transitions[k].Turn.Parameter.Evaluate(("c", reading)),
                probability = rates[k] * stepDuration;
            outcomes.AddRange([
                (chain.To[k], true, probability * (1 - g) / 2),
                (chain.To[k], false, probability * (1 + g) / 2),
            ]);
        }
        double total = outcomes.Sum(outcome => outcome.Probability);
        if (!(total <= 1 + 1e-12) || outcomes.Exists(outcome => outcome.Probability < -1e-12))
        {
            throw new StudyException(
                $"At the reading {reading.Text()}, the steps out of state {Words.Quoted(chain.Motif.States[from])} have a total probability of {total.Text(4)}, or a mean cosine beyond ±1.",
                "Use lower rates or a shorter step, so that the total is at most one."
            );
        }
        outcomes.Add((from, false, Math.Max(0, 1 - total)));
        return outcomes;
    }
}
