namespace MarkovianRobots;

/// <summary>What tracks say about a parameter.</summary>
public enum ParameterStatus
{
    /// <summary>They determine it, to its standard error.</summary>
    Determined,

    /// <summary>They do not: it has no effect, others make up for it, or they limit it on one side only.</summary>
    Undetermined,

    /// <summary>It ended at one of its bounds, or where the study stops being valid. The best may lie beyond.</summary>
    AtBound,

    /// <summary>A separate set of values, in which it differs, fits about as well.</summary>
    Ambiguous,
}

/// <summary>One parameter of a fit, in the study's units.</summary>
/// <param name="Value">The best value.</param>
/// <param name="StandardError">Its standard error; infinite unless the parameter is determined.</param>
/// <param name="Interval">
/// The values within its bounds that the tracks allow at about 95 %, with all other parameters fitted anew.
/// </param>
/// <param name="Status">Whether the tracks determine it.</param>
public sealed record FittedParameter(double Value, double StandardError, Interval Interval, ParameterStatus Status)
{
    /// <summary>Writes the parameter.</summary>
    /// <returns>The value with its error, or with the reason why it has none.</returns>
    public override string ToString() =>
        Status == ParameterStatus.Determined
            ? new Estimate(Value, StandardError).ToString()
            : $"{Value.Text(3)} ({FitFindings.NameOf(Status)}; {Interval})";
}
