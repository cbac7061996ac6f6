namespace MarkovianRobots;

/// <summary>
/// A property of a robot that is one value for all states, or one for each. Numbers, formulas, text and dictionaries
/// convert to it. The <see cref="Robot"/> that takes it gives the unit, and checks the range.
/// </summary>
public sealed class PerState
{
    private readonly Formula? common;
    private readonly (string State, Formula Value)[] values;

    private PerState(Formula? common, (string, Formula)[] values)
    {
        this.common = common;
        this.values = values;
    }

    /// <summary>Gives all states one number.</summary>
    /// <param name="value">The number.</param>
    /// <returns>The property.</returns>
    public static implicit operator PerState(double value) => new(value, []);

    /// <summary>Gives all states one symbol or formula.</summary>
    /// <param name="value">A formula in the fields, without x, y, z and t.</param>
    /// <returns>The property.</returns>
    public static implicit operator PerState(Formula value) => new(value, []);

    /// <summary>Gives all states one symbol or formula, written as text.</summary>
    /// <param name="value">A formula in the fields, without x, y, z and t.</param>
    /// <returns>The property.</returns>
    /// <exception cref="StudyException">The text is no formula.</exception>
    public static implicit operator PerState(string value) => new(value, []);

    /// <summary>Gives each state a number.</summary>
    /// <param name="values">The numbers by the states' names. Every state must be named.</param>
    /// <returns>The property.</returns>
    /// <exception cref="StudyException">A name is empty, too long, or not plain text.</exception>
    public static implicit operator PerState(Dictionary<string, double> values) =>
        Of([.. values.Select(pair => (pair.Key, (Formula)pair.Value))]);

    /// <summary>Gives each state a value: <c>PerState.Of(("run", 25), ("rest", 0))</c>.</summary>
    /// <param name="values">Each state's name and its value. Every state must be named, once.</param>
    /// <returns>The property.</returns>
    /// <exception cref="StudyException">A name is empty, too long, or not plain text.</exception>
    public static PerState Of(params (string State, Formula Value)[] values) =>
        new(null, [.. values.Select(pair => (Motif.StateName(pair.State), pair.Value))]);

    /// <summary>The value in each of a motif's states.</summary>
    /// <param name="motif">The motif.</param>
    /// <param name="name">The property in words.</param>
    /// <param name="key">Its key in a study file.</param>
    internal Formula[] For(Motif motif, string name, string key)
    {
        Formula?[] byState = [.. Enumerable.Repeat(common, motif.States.Count)];
        foreach (var (state, value) in values)
        {
            int index = motif.IndexOf(state, key);
            if (byState[index] is not null)
                throw new StudyException(
                    $"The {name} of state {Words.Quoted(state)} is given twice.",
                    "Keep one.",
                    key
                );
            byState[index] = value;
        }

        int missing = Array.IndexOf(byState, null);
        if (missing < 0)
            return byState!;

        string cause = $"State {Words.Quoted(motif.States[missing])} has no {name}.";
        throw new StudyException(
            string.Join(' ', [.. Spelling.Slips(motif), cause]),
            "Give one for every state, or a single value for all.",
            key
        );
    }
}
