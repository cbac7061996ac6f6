namespace MarkovianRobots;

/// <summary>A property of a robot that is one value for all states, or one for each. Numbers, formulas and dictionaries convert to it.</summary>
public sealed class PerState
{
    private readonly Formula? common;
    private readonly (string State, Formula Value)[] values;

    private PerState(Formula? common, (string, Formula)[] values) => (this.common, this.values) = (common, values);

    /// <summary>The same number for all states.</summary>
    public static implicit operator PerState(double value) => new(value, []);

    /// <summary>The same symbol or formula for all states.</summary>
    public static implicit operator PerState(Formula value) => new(value, []);

    /// <summary>The same symbol or formula, as text, for all states.</summary>
    public static implicit operator PerState(string value) => new(value, []);

    /// <summary>A number for each state.</summary>
    public static implicit operator PerState(Dictionary<string, double> values) =>
        Of([.. values.Select(pair => (pair.Key, (Formula)pair.Value))]);

    /// <summary>A value for each state: <c>PerState.Of(("run", 25), ("rest", 0))</c>. Every state must be named.</summary>
    public static PerState Of(params (string State, Formula Value)[] values) =>
        new(null, [.. values.Select(pair => (Motif.StateName(pair.State), pair.Value))]);

    internal Formula[] For(Motif motif, string name, string subject)
    {
        var result = Enumerable.Repeat(common, motif.States.Count).ToArray();
        foreach (var (state, value) in values)
        {
            int index = motif.IndexOf(state, subject);
            result[index] = result[index] is null
                ? value
                : throw new StudyException(
                    $"The {name} of state {Words.Quoted(state)} is given twice.",
                    "Keep one.",
                    subject
                );
        }
        if (Array.IndexOf(result, null) is not (>= 0 and int missing))
            return result!;

        string cause = $"State {Words.Quoted(motif.States[missing])} has no {name}.";
        throw new StudyException(
            string.Join(' ', [.. Spelling.Slips(motif), cause]),
            "Give one for every state, or a single value for all.",
            subject
        );
    }
}
