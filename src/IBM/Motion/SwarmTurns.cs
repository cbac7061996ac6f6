using System.Runtime.CompilerServices;

namespace MarkovianRobots;

/// <summary>The turns of a swarm's robots in 2D and 3D, after a tick has chosen each one's outcome.</summary>
/// <remarks>
/// Every lane turns at every tick, without a branch: an outcome that does not turn has the mean cosine g = 1. A turn
/// is a uniform draw from its outcome's <see cref="TurnShape"/>, skewed towards g. The skew makes a uniform turn into
/// the wrapped Cauchy one in 2D, and into Henyey and Greenstein's in 3D. <see cref="Headings"/> is the scalar twin.
/// </remarks>
internal sealed class SwarmTurns<T, TTables>(Rules rules, SwarmMemory memory)
    where T : struct, ILanes<T>
    where TTables : struct, ITableSize
{
    private readonly RobotRows robots = memory.Robots;
    private readonly TickRows tick = memory.Tick;
    private readonly OutcomeTables byOutcome = memory.ByOutcome;
    private readonly bool inPlane = rules.Arena.Dimension == 2;

    /// <summary>Turns the headings of the first lanes, each by its <see cref="TickRows.Outcome"/>.</summary>
    [MethodImpl(Lanes.Inline)]
    public void Turn(int lanes)
    {
        Draw(lanes);
        if (rules.VaryingTurns.Length > 0)
            PutInVaryingCosines(lanes);
        if (rules.OwnTurns.Length > 0)
            InvertOwnDistributions(lanes);

        if (inPlane)
        {
            TurnInPlane(lanes);
            return;
        }
        TurnFromPole(lanes);
        RotatePoleToHeading(lanes);
    }

    /// <summary>About 1/√s for a squared length s near one, by a step of Newton's method: it undoes rounding.</summary>
    [MethodImpl(Lanes.Inline)]
    private static T ScaleToUnit(T lengthSquared) => T.MultiplyAdd(lengthSquared, -0.5, 1.5);

    /// <summary>Gives each lane its draw, its g and, in 3D, a uniform azimuth.</summary>
    [MethodImpl(Lanes.Hot)]
    private void Draw(nint lanes)
    {
        Row randomA = robots.RandomA;
        Row randomB = robots.RandomB;
        Row outcomes = tick.Outcome;
        Row draws = tick.TurnDraw;
        Row meanCosines = tick.MeanCosine;
        Row halfAzimuths = tick.HalfAzimuth;
        Row centreTable = byOutcome.Centre;
        Row spreadTable = byOutcome.Spread;
        Row meanCosineTable = byOutcome.MeanCosine;
        bool needsAzimuth = !inPlane;

        // In the plane the centre takes the sign of u. In space this mask is empty.
        T sideMask = inPlane ? Lanes.SignBit : 0.0;
        for (nint i = 0; i < lanes; i += T.Count)
        {
            T bits = RandomLanes<T>.Next(randomA, randomB, i);
            T outcome = outcomes.Load<T>(i);
            T u = T.MultiplyAdd(RandomLanes<T>.High(bits), 2 / RandomLanes<T>.Range, -1);
            T spread = spreadTable.Lookup(TTables.Bound, outcome);
            T centre = centreTable.Lookup(TTables.Bound, outcome) ^ (u & sideMask);
            draws.Store(i, T.MultiplyAdd(spread, u, centre));
            meanCosines.Store(i, meanCosineTable.Lookup(TTables.Bound, outcome));
            if (needsAzimuth)
                halfAzimuths.Store(i, RandomLanes<T>.Angle(bits));
        }
    }

    /// <summary>Where a lane's move has a g that depends on the field, takes that g from the tape.</summary>
    [MethodImpl(Lanes.Hot)]
    private void PutInVaryingCosines(nint lanes)
    {
        Row outcomes = tick.Outcome;
        Row meanCosines = tick.MeanCosine;
        for (int turn = 0; turn < rules.VaryingTurns.Length; turn++)
        {
            Row localCosines = robots.TapeSlots[rules.Tape.Outputs[rules.OutputOfVaryingTurn(turn)]];
            T outcome = Lanes.EncodeIndex(OutcomeTables.OutcomeOf(rules, rules.VaryingTurns[turn]));
            for (nint i = 0; i < lanes; i += T.Count)
            {
                T g = T.IfEqual(outcomes.Load<T>(i), outcome, localCosines.Load<T>(i), meanCosines.Load<T>(i));
                meanCosines.Store(i, g);
            }
        }
    }

    /// <summary>
    /// Where a lane's move turns by a user's distribution, its draw is u, and |u| picks the quantile.
    /// </summary>
    [MethodImpl(Lanes.Hot)]
    private void InvertOwnDistributions(int lanes)
    {
        Row outcomes = tick.Outcome;
        Row draws = tick.TurnDraw;
        foreach (int move in rules.OwnTurns)
        {
            int outcome = OutcomeTables.OutcomeOf(rules, move);
            double[] cumulative = rules.Moves[move].Turn.Cumulative!;
            for (int lane = 0; lane < lanes; lane++)
            {
                if (Lanes.DecodeIndex(outcomes[lane]) != outcome)
                    continue;
                double u = draws[lane];
                double angle = Headings.Quantile(cumulative, Math.Abs(u));
                draws[lane] = inPlane ? Math.CopySign(angle / 2, u) : Math.Cos(angle);
            }
        }
    }

    /// <summary>
    /// The wrapped Cauchy turn has tan(θ/2) = b/a, with a = (1 + g)·cos(draw) and b = (1 − g)·sin(draw). So
    /// cos θ = (a² − b²)/(a² + b²) and sin θ = 2ab/(a² + b²), and θ itself is never needed.
    /// </summary>
    [MethodImpl(Lanes.Hot)]
    private void TurnInPlane(nint lanes)
    {
        Row draws = tick.TurnDraw;
        Row meanCosines = tick.MeanCosine;
        Row headingX = robots.Heading[0];
        Row headingY = robots.Heading[1];
        for (nint i = 0; i < lanes; i += T.Count)
        {
            T draw = draws.Load<T>(i);
            T g = meanCosines.Load<T>(i);
            T x = headingX.Load<T>(i);
            T y = headingY.Load<T>(i);
            T a = (1 + g) * RandomLanes<T>.Sin(Math.PI / 2 - T.Abs(draw));
            T b = (1 - g) * RandomLanes<T>.Sin(draw);
            T scale = ScaleToUnit(T.MultiplyAdd(x, x, y * y)) / T.MultiplyAdd(a, a, b * b);
            T cos = (a - b) * (a + b) * scale;
            T sin = (a + a) * b * scale;
            headingX.Store(i, x * cos - y * sin);
            headingY.Store(i, T.MultiplyAdd(x, sin, y * cos));
        }
    }

    /// <summary>
    /// The new heading of a robot that heads along a pole: (sin θ·cos φ, sin θ·sin φ, cos θ). With the draw w, Henyey
    /// and Greenstein's cosine is ((w + g)(1 + gw) + g(1 − g²)(1 − w²)/2)/(1 + gw)², a form that holds at g = 0 too.
    /// </summary>
    [MethodImpl(Lanes.Hot)]
    private void TurnFromPole(nint lanes)
    {
        Row draws = tick.TurnDraw;
        Row meanCosines = tick.MeanCosine;
        Row halfAzimuths = tick.HalfAzimuth;
        Row turnedAhead = tick.TurnedAhead;
        Row turnedX = tick.TurnedX;
        Row turnedY = tick.TurnedY;
        for (nint i = 0; i < lanes; i += T.Count)
        {
            T w = draws.Load<T>(i);
            T g = meanCosines.Load<T>(i);
            T skew = T.MultiplyAdd(g, w, 1);
            T skewed = T.MultiplyAdd(w + g, skew, g * (1 - g * g) * (1 - w * w) * 0.5) / (skew * skew);

            // No turn and a reversal are exact.
            T cos = T.IfEqual(g * g, 1, g, skewed);
            T sin = T.Sqrt(T.Max(1 - cos * cos, 0));

            // With s = sin(φ/2), cos φ = 1 − 2s² and sin φ = 2s·√(1 − s²).
            T s = RandomLanes<T>.Sin(halfAzimuths.Load<T>(i));
            T sSquared = s * s;
            turnedAhead.Store(i, cos);
            turnedX.Store(i, sin * T.MultiplyAdd(sSquared, -2, 1));
            turnedY.Store(i, (sin + sin) * s * T.Sqrt(T.Max(1 - sSquared, 0)));
        }
    }

    /// <summary>
    /// Applies to that vector the rotation that takes the nearer pole, (0, 0, ±1), to the old heading. Taking the
    /// nearer one keeps the divisor 1 + |z| away from zero.
    /// </summary>
    [MethodImpl(Lanes.Hot)]
    private void RotatePoleToHeading(nint lanes)
    {
        Row turnedAhead = tick.TurnedAhead;
        Row turnedX = tick.TurnedX;
        Row turnedY = tick.TurnedY;
        Row headingX = robots.Heading[0];
        Row headingY = robots.Heading[1];
        Row headingZ = robots.Heading[2];
        for (nint i = 0; i < lanes; i += T.Count)
        {
            T x = headingX.Load<T>(i);
            T y = headingY.Load<T>(i);
            T z = headingZ.Load<T>(i);
            T sideX = turnedX.Load<T>(i);
            T sideY = turnedY.Load<T>(i);
            T ahead = turnedAhead.Load<T>(i);

            T pole = (z & Lanes.SignBit) | 1.0;
            T overlap = T.MultiplyAdd(sideX, x, sideY * y);
            T along = ahead - overlap / (T.Abs(z) + 1);
            T newX = T.MultiplyAdd(along, x, sideX);
            T newY = T.MultiplyAdd(along, y, sideY);
            T newZ = ahead * z - pole * overlap;

            T scale = ScaleToUnit(T.MultiplyAdd(newX, newX, T.MultiplyAdd(newY, newY, newZ * newZ)));
            headingX.Store(i, newX * scale);
            headingY.Store(i, newY * scale);
            headingZ.Store(i, newZ * scale);
        }
    }
}
