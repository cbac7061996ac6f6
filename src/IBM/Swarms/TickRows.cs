namespace MarkovianRobots;

/// <summary>What the passes of one tick hand to each other, for each lane.</summary>
/// <remarks>
/// Five rows serve thirteen meanings, so that a swarm stays in the processor's first cache. Meanings that share a row
/// are never needed at once. Each column below is one row, and the passes run from top to bottom:
/// <code>
/// written by   row 0           row 1        row 2      row 3     row 4
/// the wait     FlightDuration  Threshold
/// the flight                                FlightEnd  ExitTime  ExitFate
/// the rates    SavedTime
/// the choice                                Outcome
/// the draw     MeanCosine      TurnDraw                          HalfAzimuth
/// a 3D turn    TurnedX         TurnedAhead                       TurnedY
/// </code>
/// A meaning must have been read for the last time before the next one in its column is written:
/// <code>
/// FlightDuration, FlightEnd   until the flight ends; FlightEnd is written anew for each axis
/// ExitTime, ExitFate          until the absorbed robots are retired, just after the flight
/// SavedTime                   until the rates are checked
/// Threshold                   until the choice ends
/// Outcome                     until the draw ends, with its varying cosines and users' distributions
/// MeanCosine, TurnDraw,       until the turn. In 3D it overwrites them vector by vector, so it must load all three
///     HalfAzimuth             before it stores any.
/// TurnedX, Y and Ahead        until the heading is rotated, which ends the tick
/// </code>
/// ExitTime shares its row with nothing, since it must stay infinite from one tick to the next.
/// </remarks>
internal readonly struct TickRows(RowBlock rows)
{
    public const int Count = 5;

    /// <summary>The time from the last tick to this one.</summary>
    public readonly Row FlightDuration = rows[0];

    /// <summary>The random number that picks the tick's outcome: see <see cref="ThresholdScale"/>.</summary>
    public readonly Row Threshold = rows[1];

    /// <summary>Where the flight would end along one axis, if there were no walls.</summary>
    public readonly Row FlightEnd = rows[2];

    /// <summary>When a wall absorbed the robot in this flight. At all other times it is infinite.</summary>
    public readonly Row ExitTime = rows[3];

    /// <summary>The <see cref="Fate"/> that goes with a finite <see cref="ExitTime"/>.</summary>
    public readonly Row ExitFate = rows[4];

    /// <summary>A copy of the robots' times, while vacant lanes are given a harmless one.</summary>
    public readonly Row SavedTime = rows[0];

    /// <summary>In 2D and 3D: what the tick brought, as an encoded index into <see cref="OutcomeTables"/>.</summary>
    public readonly Row Outcome = rows[2];

    /// <summary>The turn's g.</summary>
    public readonly Row MeanCosine = rows[0];

    /// <summary>
    /// The turn before its skew: half the angle in 2D, the cosine in 3D. See <see cref="TurnShape"/>.
    /// </summary>
    public readonly Row TurnDraw = rows[1];

    /// <summary>In 3D: φ/2, where the azimuth φ is the side to which the robot turns.</summary>
    public readonly Row HalfAzimuth = rows[4];

    /// <summary>In 3D: sin θ·cos φ, for a turn by the angle θ.</summary>
    public readonly Row TurnedX = rows[0];

    /// <summary>In 3D: cos θ.</summary>
    public readonly Row TurnedAhead = rows[1];

    /// <summary>In 3D: sin θ·sin φ.</summary>
    public readonly Row TurnedY = rows[4];
}
