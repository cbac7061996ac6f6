namespace MarkovianRobots;

/// <summary>A place at which robots pile up for ever, so that there is no stationary density.</summary>
/// <param name="Rest">What happens there.</param>
/// <param name="IsBySpeed">Whether the speed vanishes there, rather than the way out of a resting state.</param>
internal sealed record Sink(EndlessRest Rest, bool IsBySpeed)
{
    public StudyException Refusal() =>
        new(
            $"There is no stationary density, because {Rest.Cause}.",
            $"Keep {(IsBySpeed ? "the speed" : "that rate")} above zero, give a diffusivity, "
                + "or ask for densities at given times (solve --times, or Evolve).",
            IsBySpeed ? "speed" : "transitions"
        );
}
