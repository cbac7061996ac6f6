namespace MarkovianRobots;

/// <summary>
/// A solver could not produce any answer that passes its own checks. The message says why, and what else to try.
/// </summary>
public sealed class ConvergenceException : Exception
{
    internal ConvergenceException(string message)
        : base(message) { }

    /// <summary>Whether a greater effort might give an answer.</summary>
    internal bool LackedResources { get; init; }
}
