namespace MarkovianRobots;

/// <summary>A motif, and how the robot that runs it moves. Values may be symbols for closed forms; a study needs numbers.</summary>
public sealed class Robot
{
    /// <summary>Builds a robot.</summary>
    /// <param name="motif">Its controller.</param>
    /// <param name="speed">v0: zero or above, for all states or by state.</param>
    /// <param name="diffusivity">D0, the translational diffusivity; by default zero.</param>
    /// <param name="rotationalDiffusivity">Dr, for all states or by state; by default zero. It has no effect in 1D.</param>
    public Robot(Motif motif, PerState speed, Formula? diffusivity = null, PerState? rotationalDiffusivity = null)
    {
        LinearAlgebraProvider.Require();
        if (motif.States.Count == 0)
            throw new StudyException("The motif has no states.", "Add at least one transition.", "transitions");
        Motif = motif;
        Speeds = Checked(speed.For(motif, "speed", "speed"), "speed", "speed");
        Diffusivity = Checked([diffusivity ?? 0], "diffusivity", "diffusivity")[0];
        RotationalDiffusivities = Checked(
            (rotationalDiffusivity ?? 0).For(motif, "rotational diffusivity", "rotational_diffusivity"),
            "rotational diffusivity",
            "rotational_diffusivity"
        );
    }

    /// <summary>The controller.</summary>
    public Motif Motif { get; }

    /// <summary>The speed in each state, in the order of the motif's states.</summary>
    public IReadOnlyList<Formula> Speeds { get; }

    /// <summary>D0, the translational diffusivity.</summary>
    public Formula Diffusivity { get; }

    /// <summary>Dr in each state, in the order of the motif's states.</summary>
    public IReadOnlyList<Formula> RotationalDiffusivities { get; }

    /// <summary>The transitions, then the speeds and the noise.</summary>
    public override string ToString() => $"{Motif}\n{Motion}";

    internal string Motion =>
        $"speed {Summary(Speeds)}{(Diffusivity.Is(0) ? "" : $", D0 = {Diffusivity}")}{(RotationalDiffusivities.All(value => value.Is(0)) ? "" : $", Dr = {Summary(RotationalDiffusivities)}")}";

    private string Summary(IReadOnlyList<Formula> values) =>
        values.Select(value => value.ToString()).Distinct().Count() == 1
            ? values[0].ToString()
            : string.Join(", ", values.Select((value, i) => $"{value} in {Motif.States[i]}"));

    private static System.Collections.ObjectModel.ReadOnlyCollection<Formula> Checked(
        Formula[] values,
        string name,
        string subject
    )
    {
        foreach (var value in values)
        {
            if (value.Number is { } number)
                Limits.NonNegative(number, name, subject);
            foreach (string variable in value.Names.Intersect([.. SpaceTime.Variables, "c"]))
                throw new StudyException(
                    $"The {name} depends on {variable}.",
                    "Only rates may depend on the field. Use a number, or states with different values.",
                    subject
                );
        }
        return values.AsReadOnly();
    }
}
