namespace MarkovianRobots;

/// <summary>
/// What keeps a study's robots from leaving, judged over all times: states that capture them, and places or times
/// after which they are stuck. A rate or a speed counts as zero only where interval arithmetic proves it.
/// </summary>
/// <remarks>
/// <para>A state <b>moves</b> if its robots diffuse, or swim anywhere. Otherwise it is at rest.</para>
/// <para>A <b>dead end</b> is one of several states, from which no transition ever leads to another.</para>
/// <para>
/// A robot is <b>captured</b> when it enters a capturing state, which is an exit just as an absorbing wall is. States
/// at rest capture if they form a closed class: they all lead to each other, and to nothing else. A dead end that moves
/// captures only if no wall absorbs and it is not the start state.
/// </para>
/// <para>
/// A robot is <b>stuck</b> if it is not captured, and provably will never be captured or absorbed: as when it rests
/// where its rate of waking is zero, or where its speed is. Capture depends on the state alone; being stuck also on the
/// place and the time.
/// </para>
/// <para>
/// Each bool[] is a mask, by state or by transition. All questions go through <see cref="Reaching"/>, which follows a
/// mask of active transitions backwards from a mask of goal states. Too many active transitions can only hide a stuck
/// robot, so a rate in doubt counts as active, except in <see cref="AlwaysActive"/>.
/// </para>
/// </remarks>
internal sealed class Traps
{
    /// <summary>The end of "all times".</summary>
    private const double Eternity = Limits.Magnitude;

    private readonly Study study;
    private readonly Chain chain;

    // By state: whether a robot in it ever moves, and whether entering it is a capture.
    private readonly bool[] moves;
    private readonly bool[] captures;

    // By transition: whether its rate may be above zero anywhere, at any time.
    private readonly bool[] everActive;

    public Traps(Study study)
    {
        this.study = study;
        chain = study.Chain;
        moves = study.Arena.Changes
            ? MayMove(From(0))
            : Array.ConvertAll(study.Until(0).Speeds, speed => Diffuses || speed.High > 0);
        everActive = study.Arena.Changes
            ? MayBeActive(From(0))
            : Array.ConvertAll(study.Until(0).Rates, rate => rate.High > 0);

        captures = [.. Enumerable.Range(0, chain.States).Select(IsCapturing)];
        CaptureStates = [.. Enumerable.Range(0, chain.States).Where(state => captures[state])];
        MayStick = CanBeCutOff();
    }

    /// <summary>The states whose entry counts as a capture.</summary>
    public int[] CaptureStates { get; }

    public IEnumerable<string> CaptureNames => CaptureStates.Select(state => chain.Motif.States[state]);

    /// <summary>Whether <see cref="Stuck"/> can ever be true.</summary>
    public bool MayStick { get; }

    /// <summary>
    /// Whether the study has no stationary density worth the name: a wall absorbs, or robots end at rest.
    /// </summary>
    public bool EndsInExits => study.Domain.Absorbs || (CaptureStates.Any(state => !moves[state]) && !StartsCaptured);

    /// <summary>In equilibrium, which is the start unless a state is named, every robot has been captured.</summary>
    public bool StartsCaptured =>
        study.Start.State is { } name ? captures[chain.Motif.IndexOf(name)] : CaptureStates.Length > 0;

    /// <summary>Whether the start state leads to a capturing one.</summary>
    public bool CanBeCaptured =>
        study.Start.State is { } name && Reaching(captures, everActive)[chain.Motif.IndexOf(name)];

    /// <summary>
    /// The dead ends without a speed, which yet capture nothing because robots in them diffuse on to a wall.
    /// </summary>
    public IEnumerable<string> DiffusingDeadEnds =>
        Enumerable
            .Range(0, chain.States)
            .Where(state => IsDeadEnd(state) && !captures[state] && study.Coefficients.Speeds[state].Is(0))
            .Select(state => chain.Motif.States[state]);

    private bool Diffuses => study.Coefficients.Diffusivity > 0;

    /// <summary>Samples of a delegate prove nothing about all times.</summary>
    private bool IsFutureUnknown => study.Arena.Changes && study.Composed.Any(formula => formula.IsSampled);

    /// <summary>For each state: whether a robot in it, here and now, will never meet a wall or be captured.</summary>
    /// <param name="position">The position in the field's frame.</param>
    /// <param name="time">The time.</param>
    public bool[] Stuck(ReadOnlySpan<double> position, double time)
    {
        // mayEnd: by the rates anywhere from now on, the state leads to a capture, or to motion if a wall absorbs.
        Interval[] box = From(time);
        bool[] goals = study.Domain.Absorbs ? Either(moves, captures) : captures;

        // With no way to end, only a robot that stays at rest counts as stuck.
        bool hasGoal = study.Domain.Absorbs || CaptureStates.Length > 0;
        bool[] mayEnd = Reaching(hasGoal ? goals : moves, study.Arena.Changes ? MayBeActive(box) : everActive);

        // mayGoOn: by the rates at this place from now on, the state leads to a capture or to motion. A field that
        // travels sweeps over a robot at rest, so along that axis the place is the whole arena.
        for (int axis = 0; axis < study.Dimension; axis++)
        {
            if (study.Arena.Velocity[axis] == 0)
                box[axis] = new(position[axis], position[axis]);
        }
        bool[] movesHere = study.Coefficients.SpeedsVary ? MayMove(box) : moves;
        bool[] mayGoOn = Reaching(Either(movesHere, captures), MayBeActive(box));
        return [.. mayEnd.Zip(mayGoOn, (ends, goesOn) => !(ends && goesOn))];
    }

    /// <summary>
    /// Whether robots end up stuck in some part of the arena, judging by points that are scattered over it.
    /// </summary>
    public bool SticksInARegion()
    {
        const int Points = 256;
        const double LateTime = Eternity / 2;
        var extent = study.Domain.Extent(0);
        bool SticksAt(int point) => Stuck(SpaceTime.ScatteredPoint(extent, point), LateTime).Contains(true);
        return MayStick && Enumerable.Range(0, Points).Any(SticksAt);
    }

    /// <summary>Which transitions may ever happen.</summary>
    public bool IsEverActive(int transition) => everActive[transition];

    private static bool[] Either(bool[] first, bool[] second) => [.. first.Zip(second, (a, b) => a || b)];

    /// <summary>The whole arena, from a time on.</summary>
    private Interval[] From(double time)
    {
        Interval[] box = study.Domain.Extent(Eternity);
        box[SpaceTime.Time] = new(time, Eternity);
        return box;
    }

    private bool[] MayBeActive(Interval[] box)
    {
        if (IsFutureUnknown)
            return [.. chain.Transitions.Select(transition => transition.Rate.Number != 0)];

        return Array.ConvertAll(RateBounds(box), rate => !(rate.High <= 0));
    }

    private bool[] MayMove(Interval[] box)
    {
        if (IsFutureUnknown || !study.Coefficients.SpeedsVary)
            return [.. Enumerable.Range(0, chain.States).Select(study.Coefficients.Moves)];

        return Array.ConvertAll(SpeedBounds(box), speed => Diffuses || !(speed.High <= 0));
    }

    private Interval[] SpeedBounds(Interval[] box)
    {
        var motion = new Interval[2 * chain.States];
        study.Coefficients.MotionTape.Bounds(study.Fields.Bounds(box), motion);
        return motion[..chain.States];
    }

    private Interval[] RateBounds(Interval[] box)
    {
        var rates = new Interval[chain.Count];
        chain.RateTape.Bounds(study.Fields.Bounds(box), rates);
        return rates;
    }

    /// <summary>The states from which active transitions lead to a goal, the goals included.</summary>
    private bool[] Reaching(bool[] goals, bool[] active)
    {
        bool[] reaching = [.. goals];
        bool grew = true;
        while (grew)
        {
            grew = false;
            for (int k = 0; k < chain.Count; k++)
            {
                if (!active[k] || reaching[chain.From[k]] || !reaching[chain.To[k]])
                    continue;
                reaching[chain.From[k]] = true;
                grew = true;
            }
        }
        return reaching;
    }

    private bool IsDeadEnd(int state) =>
        chain.States > 1
        && !Enumerable.Range(0, chain.Count).Any(k => everActive[k] && chain.From[k] == state && chain.To[k] != state);

    private bool IsCapturing(int state)
    {
        if (moves[state])
            return !study.Domain.Absorbs && IsDeadEnd(state) && chain.Motif.States[state] != study.Start.State;
        if (Reaching(moves, everActive)[state])
            return false;

        // States at rest capture if they form a closed class: no transition leads from it to a state with no way back.
        // leadsHere: the states from which this one can be reached, itself included.
        // leadsAway: the states from which one outside leadsHere can be reached.
        bool[] leadsHere = Reaching([.. moves.Select((_, other) => other == state)], everActive);
        bool[] leadsAway = Reaching([.. leadsHere.Select(returns => !returns)], everActive);
        return !leadsAway[state];
    }

    // Whether a state may lose its way to an exit. The worst case has only the rates and the speeds that are
    // above zero everywhere and always.
    private bool CanBeCutOff()
    {
        bool[] always = AlwaysActive();
        bool[] goesOn = Reaching(Either(AlwaysMoves(), captures), always);
        if (study.Domain.Absorbs)
            return goesOn.Contains(false);
        return goesOn.Contains(false) || Reaching(captures, study.Arena.Changes ? always : everActive).Contains(false);
    }

    private bool[] AlwaysMoves()
    {
        if (IsFutureUnknown || !study.Coefficients.SpeedsVary)
            return moves;

        var speeds = study.Arena.Changes ? SpeedBounds(From(0)) : study.Until(0).Speeds;
        return Array.ConvertAll(speeds, speed => Diffuses || speed.Low > 0);
    }

    private bool[] AlwaysActive()
    {
        if (!study.Arena.Changes)
            return Array.ConvertAll(study.Until(0).Rates, rate => rate.Low > 0);
        if (IsFutureUnknown)
            return everActive;

        return Array.ConvertAll(RateBounds(From(0)), rate => rate.Low > 0);
    }
}
