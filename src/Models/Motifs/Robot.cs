using System.Collections.ObjectModel;

namespace MarkovianRobots;

/// <summary>
/// A motif, and how the robot that runs it moves. Speeds and Dr may be formulas in the fields. Any value may hold
/// symbols for closed forms; a study needs numbers for them.
/// </summary>
/// <example>
/// <code>
/// var motif = Motif.Empty.Transition("run", "rest", 1 + c).Transition("rest", "run", 10, Turn.Uniform);
/// var swimmer = new Robot(motif, PerState.Of(("run", 25), ("rest", 0)), rotationalDiffusivity: 0.06);
/// var lightDriven = new Robot(motif, speed: 5 + 20 * c);
/// </code>
/// </example>
public sealed class Robot
{
    /// <summary>Builds a robot. Each number is zero, or from 1e-60 to 1e60.</summary>
    /// <param name="motif">Its controller, with at least one state.</param>
    /// <param name="speed">v0, in length per time, for all states or by state. It may depend on the fields.</param>
    /// <param name="diffusivity">D0, the translational diffusivity, in length² per time; by default zero.</param>
    /// <param name="rotationalDiffusivity">
    /// Dr, in radians² per time, for all states or by state; by default zero. It may depend on the fields, and has no
    /// effect in 1D.
    /// </param>
    /// <exception cref="StudyException">
    /// The motif is empty, a state has no value, a value is out of range or depends on x, y, z or t, or D0 holds c.
    /// </exception>
    public Robot(Motif motif, PerState speed, Formula? diffusivity = null, PerState? rotationalDiffusivity = null)
    {
        LinearAlgebraProvider.Require();
        if (motif.States.Count == 0)
            throw new StudyException("The motif has no states.", "Add at least one transition.", "transitions");

        Motif = motif;
        Speeds = ByState(speed, "speed");
        Diffusivity = diffusivity ?? 0;
        RequireUniformDiffusivity([FieldSet.UsualName, .. SpaceTime.Variables]);
        Check(Diffusivity, "diffusivity", subject: "diffusivity");
        RotationalDiffusivities = ByState(rotationalDiffusivity ?? 0, "rotational_diffusivity");
    }

    /// <summary>The controller.</summary>
    public Motif Motif { get; }

    /// <summary>The speed in each state, in the order of the motif's states.</summary>
    public IReadOnlyList<Formula> Speeds { get; }

    /// <summary>D0, the translational diffusivity.</summary>
    public Formula Diffusivity { get; }

    /// <summary>Dr in each state, in the order of the motif's states.</summary>
    public IReadOnlyList<Formula> RotationalDiffusivities { get; }

    /// <summary>The speeds and any noise, on one line.</summary>
    internal string Motion
    {
        get
        {
            List<string> parts = [$"speed {Summary(Speeds)}"];
            if (!Diffusivity.Is(0))
                parts.Add($"D0 = {Diffusivity}");
            if (!RotationalDiffusivities.All(value => value.Is(0)))
                parts.Add($"Dr = {Summary(RotationalDiffusivities)}");
            return string.Join(", ", parts);
        }
    }

    /// <summary>Describes the robot.</summary>
    /// <returns>A line for each transition, then one with the speeds and the noise.</returns>
    public override string ToString() => $"{Motif}\n{Motion}";

    /// <summary>Refuses a D0 that depends on any of some variables.</summary>
    internal void RequireUniformDiffusivity(string[] variables)
    {
        if (Diffusivity.Names.FirstOrDefault(variables.Contains) is not { } variable)
            return;

        throw new StudyException(
            $"The diffusivity D0 depends on {variable}. Noise whose strength varies has no one meaning: Itô's, "
                + "Stratonovich's and the thermal reading of it give different densities.",
            "Give a constant D0, and let the speed, Dr or the rates depend on the field.",
            "diffusivity"
        );
    }

    private static string InWords(string key) => key.Replace('_', ' ');

    private static void Check(Formula value, string key, string subject)
    {
        if (value.Number is { } number)
            Limits.NonNegative(number, InWords(key), subject);

        if (value.Names.FirstOrDefault(SpaceTime.Variables.Contains) is { } variable)
        {
            throw new StudyException(
                $"The {InWords(key)} depends on {variable}.",
                "A robot senses only the field: write it in c or a field's name, and put x, y, z and t into the field.",
                subject
            );
        }
    }

    private ReadOnlyCollection<Formula> ByState(PerState given, string key)
    {
        var values = given.For(Motif, InWords(key), key);
        foreach (var (value, state) in values.Zip(Motif.States))
            Check(value, key, subject: $"{key} {state}");
        return values.AsReadOnly();
    }

    private string Summary(IReadOnlyList<Formula> values)
    {
        string[] texts = [.. values.Select(value => value.ToString())];
        if (texts.Distinct().Count() == 1)
            return texts[0];
        return string.Join(", ", texts.Zip(Motif.States, (text, state) => $"{text} in {state}"));
    }
}
