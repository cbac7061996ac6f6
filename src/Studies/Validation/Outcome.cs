namespace MarkovianRobots;

/// <summary>What the test of robots against the master equation has shown.</summary>
public enum Outcome
{
    /// <summary>No difference, in a test that would have caught a tenth of the robots misplaced.</summary>
    Agree,

    /// <summary>A difference beyond chance and the solver's error.</summary>
    Disagree,

    /// <summary>
    /// No difference, but the test could not have caught a gross one; or there is no master solution to test against.
    /// The verdict says why.
    /// </summary>
    Inconclusive,
}
