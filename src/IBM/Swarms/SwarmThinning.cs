using System.Runtime.CompilerServices;

namespace MarkovianRobots;

// At a tick: the rates, the choice of a move, and its turn.
internal sealed unsafe partial class Swarm<T, TTables>
{
    [MethodImpl(Lanes.Inline)]
    private void Jump()
    {
        if (rules.NeedsChecks)
            EvaluateWithCare();
        else
            rules.Tape.Run<T>(tape, row, lanes);
        Choose();
        if (dimension == 1)
            return;
        Angles();
        if (dimension == 2)
            TurnInPlane();
        else
            TurnInSpace();
    }

    // A delegate must not see a vacant lane's time, and may return anything.
    [MethodImpl(Lanes.Hot)]
    private void EvaluateWithCare()
    {
        for (int lane = 0; lane < lanes; lane++)
            (duration[lane], time[lane]) = (time[lane], time[lane] < Vacant ? time[lane] : 0);
        rules.Tape.Run<T>(tape, row, lanes);
        for (nint i = 0; i < lanes; i += T.Count)
        {
            T total = 0;
            for (int k = 0; k < rules.Moves.Length; k++)
            {
                T rate = T.Load(tape + bars[k].Row + i);
                total = T.MultiplyAdd(rate, bars[k].Weight, bars[k].IsFirst ? 0 : total);
                if (T.AnyLess(rate, -2 * rules.Slack) || T.AnyLess(RandomLanes<T>.Span * (1 + 1e-6), total))
                    CheckRates();
            }
        }
        new Span<double>(duration, lanes).CopyTo(new(time, lanes));
    }

    // Each state's rates are stacked on that state's floor. The outcome is the state, plus the number of bars that the threshold has passed.
    [MethodImpl(Lanes.Hot)]
    private void Choose()
    {
        double* tape = this.tape,
            state = this.state,
            threshold = this.threshold,
            results = dimension == 1 ? heading : chosen,
            targets = this.targets,
            cosines = this.cosines;
        Bar* first = bars,
            last = bars + rules.Moves.Length;
        nint count = lanes,
            w = T.Count;
        T checksum = 0,
            one = 1;
        for (nint i = 0; i < count; i += 2 * w)
        {
            T outcome = T.Load(state + i),
                other = T.Load(state + i + w),
                drawn = T.Load(threshold + i),
                otherDrawn = T.Load(threshold + i + w),
                height = one,
                otherHeight = one;
            for (Bar* bar = first; bar < last; bar++)
            {
                if (bar->IsFirst)
                    height = otherHeight = bar->Floor;
                T weight = bar->Weight;
                (height, otherHeight) = (
                    T.MultiplyAdd(T.Load(tape + bar->Row + i), weight, height),
                    T.MultiplyAdd(T.Load(tape + bar->Row + i + w), weight, otherHeight)
                );
                (outcome, other) = (
                    T.IfLess(drawn, height, outcome, outcome + one),
                    T.IfLess(otherDrawn, otherHeight, other, other + one)
                );
                checksum += height + otherHeight;
            }
            T.Store(state + i, T.Lookup(targets, TTables.Most, outcome));
            T.Store(state + i + w, T.Lookup(targets, TTables.Most, other));
            // On a line the turn is a change of sign, made at once; otherwise the outcome is kept for the turning passes.
            if (dimension == 1)
                (outcome, other) = (
                    T.Load(results + i) * T.Lookup(cosines, TTables.Most, outcome),
                    T.Load(results + i + w) * T.Lookup(cosines, TTables.Most, other)
                );
            T.Store(results + i, outcome);
            T.Store(results + i + w, other);
        }
        if (T.AnyLess(0, T.IfEqual(checksum - checksum, 0, 0, 1)))
            CheckRates();
    }

    // Every state's rates are computed in every lane, and a fault in any would shift the count of bars.
    [MethodImpl(MethodImplOptions.NoInlining)]
    private void CheckRates()
    {
        var rates = new double[rules.Moves.Length];
        for (int lane = 0; lane < lanes; lane++)
        {
            for (int k = 0; k < rates.Length; k++)
                rates[k] = tape[bars[k].Row + lane];
            for (int i = 0; i < states && time[lane] < Vacant; i++)
                rules.Check(i, [tape[lane], tape[row + lane], tape[2 * row + lane], time[lane]], rates);
        }
    }

    private int OutcomeOf(int move) => move + rules.Moves[move].From;

    // Every turn draws centre + spread·u, with u uniform from −1 to 1, and skews it towards a mean cosine g. In 2D the draw is
    // half the angle, and the centre takes the sign of u; in 3D it is the cosine.
    private (double Cosine, double Centre, double Spread) Shape(Turn turn) =>
        turn.Kind switch
        {
            TurnKind.MeanCosine => (turn.Parameter.Number ?? 0, 0, dimension == 2 ? Math.PI / 2 : 1),
            TurnKind.Angle => (0, dimension == 2 ? turn.Radians / 2 : Math.Cos(turn.Radians), 0),
            TurnKind.Cone => dimension == 2
                ? (0, 0, turn.Radians / 2)
                : (0, (1 + Math.Cos(turn.Radians)) / 2, (1 - Math.Cos(turn.Radians)) / 2),
            _ => (0, 0, 1),
        };

    // Leaves the draw in the threshold row, g in the duration row, and an azimuth in the exit-side row.
    [MethodImpl(Lanes.Hot)]
    private void Angles()
    {
        nint row = this.row,
            count = lanes;
        T sign = dimension == 2 ? -0.0 : 0.0;
        for (nint i = 0; i < count; i += T.Count)
        {
            T bits = RandomLanes<T>.Next(streams + i, row),
                move = T.Load(chosen + i),
                u = T.MultiplyAdd(RandomLanes<T>.High(bits), 2 / RandomLanes<T>.Span, -1);
            T.Store(
                threshold + i,
                T.MultiplyAdd(
                    T.Lookup(spreads, TTables.Most, move),
                    u,
                    T.Lookup(centres, TTables.Most, move) ^ (u & sign)
                )
            );
            T.Store(duration + i, T.Lookup(cosines, TTables.Most, move));
            if (dimension == 3)
                T.Store(
                    exitSide + i,
                    T.MultiplyAdd(RandomLanes<T>.Low(bits), Math.PI / RandomLanes<T>.Span, -Math.PI / 2)
                );
        }
        for (int j = 0; j < rules.VaryingTurns.Length; j++)
        {
            double* values = tape + rules.Tape.Outputs[rules.Moves.Length + j] * row;
            for (nint i = 0; i < count; i += T.Count)
                T.Store(
                    duration + i,
                    T.IfEqual(
                        T.Load(chosen + i),
                        Lanes.IndexZero + OutcomeOf(rules.VaryingTurns[j]),
                        T.Load(values + i),
                        T.Load(duration + i)
                    )
                );
        }
        foreach (int k in rules.OwnTurns)
        {
            for (int lane = 0; lane < count; lane++)
            {
                if (Index(chosen[lane]) != OutcomeOf(k))
                    continue;
                double angle = Headings.Quantile(rules.Moves[k].Turn.Cumulative!, Math.Abs(threshold[lane]));
                threshold[lane] = dimension == 2 ? Math.CopySign(angle / 2, threshold[lane]) : Math.Cos(angle);
            }
        }
    }

    // The wrapped Cauchy turn has tan(θ/2) = tan(draw)·(1 − g)/(1 + g).
    [MethodImpl(Lanes.Hot)]
    private void TurnInPlane()
    {
        nint row = this.row,
            count = lanes;
        for (nint i = 0; i < count; i += T.Count)
        {
            T half = T.Load(threshold + i),
                g = T.Load(duration + i),
                x = T.Load(heading + i),
                y = T.Load(heading + row + i);
            T a = (1 + g) * RandomLanes<T>.Sin(Math.PI / 2 - T.Abs(half)),
                b = (1 - g) * RandomLanes<T>.Sin(half);
            // The numerator is one step of Newton's method towards unit length.
            T scale = T.MultiplyAdd(T.MultiplyAdd(x, x, y * y), -0.5, 1.5) / T.MultiplyAdd(a, a, b * b),
                cos = (a - b) * (a + b) * scale,
                sin = (a + a) * b * scale;
            T.Store(heading + i, x * cos - y * sin);
            T.Store(heading + row + i, T.MultiplyAdd(x, sin, y * cos));
        }
    }

    // The Henyey–Greenstein cosine, in a form that holds at g = 0 and ±1; then the rotation that takes the nearer pole to the heading.
    [MethodImpl(Lanes.Hot)]
    private void TurnInSpace()
    {
        nint row = this.row,
            count = lanes;
        for (nint i = 0; i < count; i += T.Count)
        {
            T u = T.Load(threshold + i),
                g = T.Load(duration + i),
                lean = T.MultiplyAdd(g, u, 1);
            T cos = T.IfEqual(
                    g * g,
                    1,
                    g,
                    T.MultiplyAdd(u + g, lean, g * (1 - g * g) * (1 - u * u) * 0.5) / (lean * lean)
                ),
                sin = T.Sqrt(T.Max(1 - cos * cos, 0));
            T halfSin = RandomLanes<T>.Sin(T.Load(exitSide + i)),
                square = halfSin * halfSin;
            T.Store(threshold + i, cos);
            T.Store(duration + i, sin * T.MultiplyAdd(square, -2, 1));
            T.Store(exitSide + i, (sin + sin) * halfSin * T.Sqrt(T.Max(1 - square, 0)));
        }
        for (nint i = 0; i < count; i += T.Count)
        {
            T x = T.Load(heading + i),
                y = T.Load(heading + row + i),
                z = T.Load(heading + 2 * row + i),
                p = T.Load(duration + i),
                q = T.Load(exitSide + i);
            T sign = (z & -0.0) | 1,
                across = T.MultiplyAdd(p, x, q * y),
                along = T.Load(threshold + i) - across / (T.Abs(z) + 1);
            (x, y, z) = (
                T.MultiplyAdd(along, x, p),
                T.MultiplyAdd(along, y, q),
                T.Load(threshold + i) * z - sign * across
            );
            T scale = T.MultiplyAdd(T.MultiplyAdd(x, x, T.MultiplyAdd(y, y, z * z)), -0.5, 1.5);
            T.Store(heading + i, x * scale);
            T.Store(heading + row + i, y * scale);
            T.Store(heading + 2 * row + i, z * scale);
        }
    }
}
