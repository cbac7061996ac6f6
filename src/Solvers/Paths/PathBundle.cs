using System.Runtime.CompilerServices;

namespace MarkovianRobots;

/// <summary>Some paths that are followed together, one in each lane. Whole numbers are held as doubles.</summary>
internal struct PathBundle<T>
    where T : struct, ILanes<T>
{
    /// <summary>Along each <see cref="UnfoldedAxis"/>.</summary>
    public PerAxis<T> Position;

    public Bearing<T> Bearing;
    public T State;
    public T Time;

    /// <summary>The mass that the path stands for; zero once it has ended.</summary>
    public T Weight;

    /// <summary>What is left of the integral of the rates before the next transition.</summary>
    public T Wait;

    /// <summary>One if the last flight has ended in a transition that is yet to be taken, else zero.</summary>
    public T IsDue;

    // Counts.
    public T Transitions;
    public T Turns;
    public T Flights;

    /// <summary>The mass that has left since the last frame.</summary>
    public T Exited;

    /// <summary>The <see cref="Side"/> through which it has. The states that capture count on from those.</summary>
    public T ExitSide;

    /// <summary>The coefficients where the next flight begins.</summary>
    public Pace<T> Pace;

    /// <summary>The longest that the next flight may last.</summary>
    public T Horizon;

    /// <summary>The share of that which it does last.</summary>
    public T Share;

    /// <summary>How far it goes.</summary>
    public T Distance;

    /// <summary>The distance along the heading to an absorbing wall.</summary>
    public T ToWall;

    /// <summary>The <see cref="Side"/> of that wall.</summary>
    public T WallSide;

    /// <summary>Moves some of the weight out through a side.</summary>
    [MethodImpl(Lanes.Inline)]
    public void Leave(T leaving, T side)
    {
        ExitSide = T.IfLess(0, leaving, side, ExitSide);
        Exited += leaving;
        Weight -= leaving;
    }
}

/// <summary>What a flight depends on.</summary>
/// <param name="Speed">The speed.</param>
/// <param name="Followed">The rate of the transitions that a path takes.</param>
/// <param name="Lost">That of turns beyond the last that is followed, which lower its weight instead.</param>
internal readonly record struct Pace<T>(T Speed, T Followed, T Lost);

/// <summary>A value for each axis of space.</summary>
[InlineArray(SpaceTime.MostAxes)]
internal struct PerAxis<T>
{
    private T first;
}
