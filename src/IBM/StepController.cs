using StepOutcome = (int State, bool Reverses, double Probability);

namespace MarkovianRobots;

/// <summary>
/// A motif as a real robot would run it: once a step it takes a sensor reading and one random number, and says whether
/// to reverse. Its only memory is the motif's state.
/// </summary>
/// <remarks>
/// A transition's probability is its rate times the step's duration. If its turn has the mean cosine g, it reverses
/// the robot with probability (1 − g)/2. See docs/theory.md, "The real robot".
/// </remarks>
/// <example>
/// <code>
/// var controller = new StepController(Catalogue.Motif1(0.1 + 0.5 * c, 0.3));
/// bool reverses = controller.Step(reading: 0.8, random: Random.Shared.NextDouble());
/// Console.WriteLine($"{controller.State}: {reverses}");
/// </code>
/// </example>
public sealed class StepController
{
    /// <summary>How far rounding may carry a probability below zero, or their sum above one.</summary>
    private const double Rounding = 1e-12;

    private readonly Chain chain;
    private readonly double stepDuration;
    private int state;

    /// <summary>Builds a controller.</summary>
    /// <param name="motif">
    /// A motif for one dimension, whose only symbol is c. The controller has one sensor, so it presumes one field.
    /// </param>
    /// <param name="state">The name of the state that it starts in; by default the motif's first.</param>
    /// <param name="stepDuration">
    /// The time that a step takes, from 1e-60 to 1e60, in the unit of time of the rates. By default 1, so that the
    /// rates are probabilities.
    /// </param>
    /// <exception cref="StudyException">
    /// The motif has another symbol, or a turn that needs more dimensions; it has no such state; or the duration is out
    /// of range.
    /// </exception>
    public StepController(Motif motif, string? state = null, double stepDuration = 1)
    {
        RequireOneField(motif);
        chain = new Coefficients(new Robot(motif, speed: 1), dimension: 1).Chain;
        this.stepDuration = Limits.Positive(stepDuration, "duration of a step");
        this.state = state is null ? 0 : motif.IndexOf(Motif.StateName(state));
    }

    /// <summary>The name of the present state.</summary>
    public string State => chain.Motif.States[state];

    /// <summary>The bits of memory that the state needs: log₂ of the number of states, rounded up.</summary>
    public int Bits => (int)Math.Ceiling(Math.Log2(chain.States));

    /// <summary>Takes one step, which may change <see cref="State"/>.</summary>
    /// <param name="reading">The sensor's value of c, in the field's unit.</param>
    /// <param name="random">A uniform random number, from 0 to below 1.</param>
    /// <returns>Whether the robot is to reverse.</returns>
    /// <exception cref="StudyException">
    /// The random number is out of range; or at this reading the probabilities are negative or not finite, or sum to
    /// more than one.
    /// </exception>
    public bool Step(double reading, double random)
    {
        if (random is not (>= 0 and < 1))
            throw new StudyException($"The random number is {random.Text()}.", "Give one from 0 to below 1.");

        var chosen = Choose(Outcomes(state, reading), random);
        state = chosen.State;
        return chosen.Reverses;
    }

    /// <summary>The outcome into which a random number falls, when the probabilities are stacked in order.</summary>
    internal static (int State, bool Reverses) Choose(List<StepOutcome> outcomes, double random)
    {
        double left = random;
        foreach (var outcome in outcomes)
        {
            left -= outcome.Probability;
            if (left < 0)
                return (outcome.State, outcome.Reverses);
        }
        return (outcomes[^1].State, false);
    }

    /// <summary>What one step can do from a state. The last outcome is that nothing happens.</summary>
    internal List<StepOutcome> Outcomes(int from, double reading)
    {
        double[] rates = chain.CheckedRates(reading);
        List<StepOutcome> outcomes = [];
        for (int k = 0; k < chain.Count; k++)
        {
            if (chain.From[k] != from)
                continue;
            double g = chain.Transitions[k].Turn.Parameter.Evaluate((FieldSet.UsualName, reading));
            double probability = rates[k] * stepDuration;
            outcomes.Add((chain.To[k], Reverses: true, probability * (1 - g) / 2));
            outcomes.Add((chain.To[k], Reverses: false, probability * (1 + g) / 2));
        }

        double total = outcomes.Sum(outcome => outcome.Probability);
        if (!(total <= 1 + Rounding) || outcomes.Exists(outcome => outcome.Probability < -Rounding))
            throw NoProbabilities(from, reading, total);
        outcomes.Add((from, Reverses: false, Math.Max(0, 1 - total)));
        return outcomes;
    }

    /// <summary>Without an arena, nothing tells a field of another name from a parameter without a value.</summary>
    private static void RequireOneField(Motif motif)
    {
        var names = motif.Transitions.SelectMany(transition => transition.Formulas).SelectMany(each => each.Names);
        string[] others = [.. names.Distinct().Where(name => name != FieldSet.UsualName)];
        if (others.Length == 0)
            return;

        string listed = Words.List(others.Select(Words.Quoted));
        throw new StudyException(
            $"A step controller presumes one field, named c, and the motif has {listed}.",
            "Write the sensor's reading as c, and give every other name a value."
        );
    }

    private StudyException NoProbabilities(int from, double reading, double total) =>
        new(
            $"At the reading {reading.Text()}, the steps out of state {Words.Quoted(chain.Motif.States[from])} "
                + $"have a total probability of {total.Text(4)}, or a mean cosine beyond ±1.",
            "Use lower rates or a shorter step, so that the total is at most one."
        );
}
