using System.Runtime.CompilerServices;

namespace MarkovianRobots;

/// <summary>
/// Finds the coefficients for some bundles at once. Each is given a seat, counted from zero, at which its places are
/// set and its coefficients are then read.
/// </summary>
internal sealed class PathSensor<T>
    where T : struct, ILanes<T>
{
    private readonly PathBatch<T> batch;
    private readonly PathRules rules;
    private readonly RowBlock rows;
    private readonly Row times;
    private readonly Input[] inputs;
    private readonly double mostTurns;

    // The rates of the transitions that are always followed, and of those that are followed up to the most turns.
    private readonly OfState[] unlimited;
    private readonly OfState[] limited;

    private readonly ByState speeds;
    private readonly ByState rotations;

    public PathSensor(PathBatch<T> batch)
    {
        this.batch = batch;
        rules = batch.Rules;
        mostTurns = rules.MostTurns;
        rows = batch.NewRows(rules.Tape.Slots);
        rules.Tape.FillConstants(rows);
        if (!rules.Varies)
            rules.Tape.Run<T>(rows, SobolPoints.Batch);

        var velocity = rules.Problem.Arena.Velocity;
        times = rows[SpaceTime.Time];
        inputs = Array.ConvertAll(rules.SensedAxes, axis => new Input(
            axis,
            rules.Axes[axis],
            velocity[axis],
            rows[axis]
        ));
        Rates =
        [
            .. rules.RateSlots.Select((slot, transition) => new OfState(rules.Chain.From[transition], rows[slot])),
        ];
        bool IsLimited(int transition) => rules.Turns[transition] && !rules.FollowsAll;
        unlimited = [.. Rates.Where((_, transition) => !IsLimited(transition))];
        limited = [.. Rates.Where((_, transition) => IsLimited(transition))];
        speeds = RowsOf(rules.SpeedSlots);
        rotations = RowsOf(rules.RotationSlots);
    }

    /// <summary>By transition.</summary>
    public OfState[] Rates { get; }

    /// <summary>Finds the coefficients where some bundles are. Their seats are their places in the list.</summary>
    [MethodImpl(Lanes.Hot)]
    public void Sense(ReadOnlySpan<int> listed)
    {
        if (!rules.Varies)
            return;

        var bundles = batch.Bundles;
        for (int seat = 0; seat < listed.Length; seat++)
        {
            ref var bundle = ref bundles[listed[seat]];
            times.Store(seat * T.Count, bundle.Time);
            foreach (ref readonly var input in inputs.AsSpan())
                input.Set(seat, bundle.Position[input.Axis], bundle.Time);
        }
        Evaluate(listed.Length);
    }

    /// <summary>Sets a seat's places some way along a bundle's headings, and its times somewhat later.</summary>
    [MethodImpl(Lanes.Inline)]
    public void Place(int seat, in PathBundle<T> bundle, T distance, T delay)
    {
        T time = bundle.Time + delay;
        times.Store(seat * T.Count, time);
        foreach (ref readonly var input in inputs.AsSpan())
        {
            int axis = input.Axis;
            input.Set(seat, T.MultiplyAdd(distance, bundle.Bearing.Heading[axis], bundle.Position[axis]), time);
        }
    }

    public void Evaluate(int seats) => rules.Tape.Run<T>(rows, seats * T.Count);

    [MethodImpl(Lanes.Inline)]
    public Pace<T> PaceAt(int seat, in PathBundle<T> bundle)
    {
        T state = bundle.State;
        T followed = 0;
        T lost = 0;
        foreach (ref readonly var rate in unlimited.AsSpan())
            followed += rate.At(seat, state);
        foreach (ref readonly var rate in limited.AsSpan())
        {
            T value = rate.At(seat, state);
            followed += T.IfLess(bundle.Turns, mostTurns, value, 0);
            lost += T.IfLess(bundle.Turns, mostTurns, 0, value);
        }
        return new(speeds.At(seat, state), followed, lost);
    }

    [MethodImpl(Lanes.Inline)]
    public T TurnParameter(int seat, int transition) => rows[rules.TurnSlots[transition]].Load<T>(seat * T.Count);

    [MethodImpl(Lanes.Inline)]
    public T Speed(int seat, T state) => speeds.At(seat, state);

    [MethodImpl(Lanes.Inline)]
    public T Rotation(int seat, T state) => rotations.At(seat, state);

    private ByState RowsOf(int[] slots)
    {
        var others = slots.Index().Where(slot => slot.Item != slots[0]);
        return new(rows[slots[0]], [.. others.Select(slot => new OfState(slot.Index, rows[slot.Item]))]);
    }

    /// <summary>A coefficient that belongs to one state.</summary>
    public readonly record struct OfState(double State, Row Values)
    {
        /// <summary>Zero in the lanes that are in another state.</summary>
        [MethodImpl(Lanes.Inline)]
        public T At(int seat, T state) => T.IfEqual(state, State, T.Max(Values.Load<T>(seat * T.Count), 0), 0);
    }

    /// <summary>A coefficient that every state has, and most often the same.</summary>
    private readonly record struct ByState(Row Usual, OfState[] Others)
    {
        [MethodImpl(Lanes.Inline)]
        public T At(int seat, T state)
        {
            T value = Usual.Load<T>(seat * T.Count);
            foreach (ref readonly var other in Others.AsSpan())
                value = T.IfEqual(state, other.State, other.Values.Load<T>(seat * T.Count), value);
            return T.Max(value, 0);
        }
    }

    /// <summary>
    /// The tape's row for the places along an axis, in the frame of a field that travels at some velocity.
    /// </summary>
    private readonly record struct Input(int Axis, UnfoldedAxis Unfolded, double Velocity, Row Places)
    {
        /// <summary>A field travels only along a ring, so folding wraps it.</summary>
        [MethodImpl(Lanes.Inline)]
        public void Set(int seat, T position, T time) =>
            Places.Store(seat * T.Count, Unfolded.Fold(position - Velocity * time));
    }
}
