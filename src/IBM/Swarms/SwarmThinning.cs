using System.Runtime.CompilerServices;

namespace MarkovianRobots;

/// <summary>
/// The two halves of thinning, on vectors: the wait for each robot's next tick, and the choice of what that tick
/// brings. <see cref="ThresholdScale"/> explains the number that the first half hands to the second.
/// </summary>
internal sealed class SwarmThinning<T, TTables>
    where T : struct, ILanes<T>
    where TTables : struct, ITableSize
{
    /// <summary>A state's moves that reach above this outrun its clock by more than rounding.</summary>
    private const double SuspectHeight = ThresholdScale.ClockHeight * (1 + 1e-6);

    private readonly Rules rules;
    private readonly RobotRows robots;
    private readonly TickRows tick;
    private readonly StateTables byState;
    private readonly OutcomeTables byOutcome;
    private readonly StackedMove[] moves;
    private readonly bool onLine;

    public SwarmThinning(Rules rules, SwarmMemory memory)
    {
        this.rules = rules;
        robots = memory.Robots;
        tick = memory.Tick;
        byState = memory.ByState;
        byOutcome = memory.ByOutcome;
        onLine = rules.Arena.Dimension == 1;
        moves = new StackedMove[rules.Moves.Length];
        for (int move = 0; move < moves.Length; move++)
            moves[move] = new(rules, robots, move);
    }

    /// <summary>
    /// Draws each robot's next tick: advances its time, and fills <see cref="TickRows.FlightDuration"/> and
    /// <see cref="TickRows.Threshold"/>. One random word gives both the wait and the threshold.
    /// </summary>
    /// <param name="lanes">The lanes in use.</param>
    /// <param name="timeLimit">The time that limited waits do not go past.</param>
    [MethodImpl(Lanes.Hot)]
    public void Wait<TWaits>(nint lanes, double timeLimit)
        where TWaits : struct, IWaits
    {
        Row randomA = robots.RandomA;
        Row randomB = robots.RandomB;
        Row states = robots.State;
        Row times = robots.Time;
        Row durations = tick.FlightDuration;
        Row thresholds = tick.Threshold;
        Row medianWaits = byState.MedianWait;
        T longestFlight = rules.LongestFlight;
        T limit = timeLimit;
        for (nint i = 0; i < lanes; i += T.Count)
        {
            T bits = RandomLanes<T>.Next(randomA, randomB, i);
            T now = times.Load<T>(i);
            T state = states.Load<T>(i);
            T aboveFloor = bits & T.Bits(RandomLanes<T>.LowMask);
            T wait = RandomLanes<T>.ExponentialBase2(bits) * medianWaits.Lookup(TTables.Bound, state);
            T arrival = now + wait;
            if (TWaits.AreLimited)
            {
                // The clock has no memory, so a wait may be cut short and drawn afresh. A lane at or past the limit
                // stays where it is.
                T stop = T.Max(now, T.Min(now + longestFlight, limit));
                aboveFloor = T.IfLess(arrival, stop, aboveFloor, T.Bits(ThresholdScale.NoTick));
                arrival = T.Min(arrival, stop);
                wait = arrival - now;
            }

            // The shift drops the 2^52 of the encoded state, and leaves the state's number in its place.
            thresholds.Store(i, aboveFloor | (state << ThresholdScale.StateShift) | Lanes.IndexZero);
            times.Store(i, arrival);
            durations.Store(i, wait);
        }
    }

    /// <summary>Computes the rate of every move in every lane, whatever the lane's state.</summary>
    [MethodImpl(Lanes.Inline)]
    public void EvaluateRates(int lanes)
    {
        if (rules.NeedsChecks)
            EvaluateAndCheckRates(lanes);
        else
            rules.Tape.Run<T>(robots.TapeSlots, lanes);
    }

    /// <summary>
    /// Finds each robot's outcome, as its state plus the number of tops that its threshold has passed, and changes its
    /// state. On a line the turn is a change of sign, made at once. Otherwise <see cref="TickRows.Outcome"/> is filled.
    /// </summary>
    [MethodImpl(Lanes.Hot)]
    public void Choose(nint lanes)
    {
        Row states = robots.State;
        Row headings = robots.Heading[0];
        Row thresholds = tick.Threshold;
        Row outcomes = tick.Outcome;
        Row nextStates = byOutcome.NextState;
        Row signs = byOutcome.MeanCosine;
        var stack = moves;
        T one = 1;
        T sumOfTops = 0;

        // Each top waits for the one before, so two vectors, A and B, are taken together to keep the processor busy.
        for (nint a = 0; a < lanes; a += 2 * T.Count)
        {
            nint b = a + T.Count;
            T outcomeA = states.Load<T>(a);
            T outcomeB = states.Load<T>(b);
            T thresholdA = thresholds.Load<T>(a);
            T thresholdB = thresholds.Load<T>(b);

            // The first move replaces these by its floor.
            T topA = one;
            T topB = one;
            for (int k = 0; k < stack.Length; k++)
            {
                ref readonly var move = ref stack[k];
                if (move.IsFirstOfState)
                {
                    topA = move.Floor;
                    topB = topA;
                }
                T heightPerRate = move.HeightPerRate;
                topA = T.MultiplyAdd(move.Rate.Load<T>(a), heightPerRate, topA);
                topB = T.MultiplyAdd(move.Rate.Load<T>(b), heightPerRate, topB);
                outcomeA = T.IfLess(thresholdA, topA, outcomeA, outcomeA + one);
                outcomeB = T.IfLess(thresholdB, topB, outcomeB, outcomeB + one);
                sumOfTops += topA + topB;
            }

            states.Store(a, nextStates.Lookup(TTables.Bound, outcomeA));
            states.Store(b, nextStates.Lookup(TTables.Bound, outcomeB));
            if (onLine)
            {
                headings.Store(a, headings.Load<T>(a) * signs.Lookup(TTables.Bound, outcomeA));
                headings.Store(b, headings.Load<T>(b) * signs.Lookup(TTables.Bound, outcomeB));
            }
            else
            {
                outcomes.Store(a, outcomeA);
                outcomes.Store(b, outcomeB);
            }
        }

        // x − x is zero unless x is infinite or NaN, which any such rate makes the sum.
        T isNotFinite = T.IfEqual(sumOfTops - sumOfTops, 0, 0, 1);
        if (T.AnyLess(0, isNotFinite))
            RequireValidRates((int)lanes);
    }

    /// <summary>For rates without a proven bound, such as delegates, which may return anything.</summary>
    [MethodImpl(Lanes.Hot)]
    private void EvaluateAndCheckRates(int lanes)
    {
        // A delegate must not see a vacant lane's time.
        Row times = robots.Time;
        Row savedTimes = tick.SavedTime;
        for (int lane = 0; lane < lanes; lane++)
        {
            double time = times[lane];
            savedTimes[lane] = time;
            times[lane] = time < RobotRows.Vacant ? time : 0;
        }

        rules.Tape.Run<T>(robots.TapeSlots, lanes);
        for (nint i = 0; i < lanes; i += T.Count)
        {
            T height = 0;
            foreach (ref readonly var move in moves.AsSpan())
            {
                T rate = move.Rate.Load<T>(i);
                height = T.MultiplyAdd(rate, move.HeightPerRate, move.IsFirstOfState ? 0 : height);
                if (T.AnyLess(rate, rules.LowestRate) || T.AnyLess(SuspectHeight, height))
                    RequireValidRates(lanes);
            }
        }
        savedTimes.AsSpan(lanes).CopyTo(times.AsSpan(lanes));
    }

    /// <summary>Checks every state in every lane: a fault in any state would shift the count of tops.</summary>
    [MethodImpl(MethodImplOptions.NoInlining)]
    private void RequireValidRates(int lanes)
    {
        var rates = new double[moves.Length];
        var point = new double[SpaceTime.Coordinates];
        for (int lane = 0; lane < lanes; lane++)
        {
            if (!robots.IsOccupied(lane))
                continue;

            for (int move = 0; move < rates.Length; move++)
                rates[move] = moves[move].Rate[lane];
            for (int coordinate = 0; coordinate < point.Length; coordinate++)
                point[coordinate] = robots.TapeSlots[coordinate][lane];
            for (int state = 0; state < rules.Coefficients.States; state++)
                RateCheck.Require(rules, state, point, rates);
        }
    }

    /// <summary>A move's place on the <see cref="ThresholdScale"/>.</summary>
    private readonly struct StackedMove(Rules rules, in RobotRows robots, int move)
    {
        /// <summary>The tape's row that holds its rate in each lane.</summary>
        public readonly Row Rate = robots.TapeSlots[rules.Tape.Outputs[move]];

        public readonly double HeightPerRate = ThresholdScale.ClockHeight / rules.Clocks[rules.Moves[move].From];

        /// <summary>The floor of the state that it leaves.</summary>
        public readonly double Floor = ThresholdScale.FloorOf(rules.Moves[move].From);

        /// <summary>Whether it stands on that floor, rather than on the top of the move before.</summary>
        public readonly bool IsFirstOfState = move == 0 || rules.Moves[move - 1].From != rules.Moves[move].From;
    }
}
