using System.Runtime.CompilerServices;

namespace MarkovianRobots;

// At a tick: the rates, the choice of a move, and its turn.
internal sealed unsafe partial class Swarm<T>
{
    [MethodImpl(Lanes.Inline)]
    private void Jump()
    {
        if (rules.IsSampled) EvaluateWithCare();
        else rules.Tape.Run<T>(tape, lanes, lanes);
        Choose();
        if (dimension == 1) return;
        Angles();
        if (dimension == 2) TurnInPlane();
        else TurnInSpace();
    }

    // A delegate must not see a vacant lane's time, and may return anything.
    private void EvaluateWithCare()
    {
        for (int lane = 0; lane < lanes; lane++) (duration[lane], time[lane]) = (time[lane], Math.Min(time[lane], time[lane] < Vacant ? limit : 0));
        rules.Tape.Run<T>(tape, lanes, lanes);
        new Span<double>(duration, lanes).CopyTo(new(time, lanes));
        for (int k = 0; k < moveCount; k++)
        {
            for (nint i = 0; i < lanes; i += T.Count)
            {
                if (T.AnyLess(T.Load(tape + rateRows[k] + i), -2 * rules.Slack)) CheckRates((int)i);
            }
        }
    }

    // The threshold is lowered by each rate out of the lane's state, in order. The chosen move is the first to take it below zero.
    [MethodImpl(Lanes.Hot)]
    private void Choose()
    {
        double* tape = this.tape, state = this.state, threshold = this.threshold, origins = this.origins, weights = this.weights, chosen = this.chosen, heading = this.heading;
        double* targets = this.targets, cosines = this.cosines;
        int* rateRows = this.rateRows;
        nint row = lanes;
        int count = moveCount;
        bool onLine = dimension == 1;
        T nothing = Lanes.IndexZero + count;
        for (nint i = 0; i < row; i += T.Count)
        {
            T current = T.Load(state + i), drawn = T.Load(threshold + i), left = drawn, move = Lanes.IndexZero;
            for (nint k = 0; k < count; k++)
            {
                left = T.IfEqual(current, origins[k], T.MultiplyAdd(T.Load(tape + rateRows[k] + i), weights[k], left), left);
                move = T.IfLess(left, 0, move, move + 1);
            }
            if (T.AnyLess(0, T.IfLess(drawn - left, RandomLanes<T>.Span * (1 + 1e-6), 0, NoTick - drawn)))
            {
                // Leaving the loop keeps its constants in registers: no call is made inside it.
                CheckRates((int)i);
                throw new InvalidOperationException("A rate outran its clock in vector arithmetic only.");
            }
            T.Store(state + i, T.IfEqual(move, nothing, current, T.Lookup(targets, count + 1, move)));
            if (onLine) T.Store(heading + i, T.Load(heading + i) * T.Lookup(cosines, count + 1, move));
            else T.Store(chosen + i, move);
        }
    }

    private void CheckRates(int first)
    {
        var rates = new double[moveCount];
        for (int lane = first; lane < first + T.Count; lane++)
        {
            for (int k = 0; k < moveCount; k++) rates[k] = tape[rateRows[k] + lane];
            if (threshold[lane] < NoTick) rules.Check(Index(state[lane]), [tape[lane], tape[lanes + lane], tape[2 * lanes + lane], time[lane]], rates);
        }
    }

    // Every turn draws centre + spread·u, with u uniform from −1 to 1, and skews it towards a mean cosine g. In 2D the draw is
    // half the angle, and the centre takes the sign of u; in 3D it is the cosine.
    private (double Cosine, double Centre, double Spread) Shape(Turn turn) => turn.Kind switch
    {
        TurnKind.MeanCosine => (turn.Parameter.Number ?? 0, 0, dimension == 2 ? Math.PI / 2 : 1),
        TurnKind.Angle => (0, dimension == 2 ? turn.Radians / 2 : Math.Cos(turn.Radians), 0),
        TurnKind.Cone => dimension == 2 ? (0, 0, turn.Radians / 2) : (0, (1 + Math.Cos(turn.Radians)) / 2, (1 - Math.Cos(turn.Radians)) / 2),
        _ => (0, 0, 1),
    };

    // Leaves the draw in the threshold row, g in the duration row, and an azimuth in the exit-side row.
    [MethodImpl(Lanes.Hot)]
    private void Angles()
    {
        nint row = lanes;
        int entries = moveCount + 1;
        T sign = dimension == 2 ? -0.0 : 0.0;
        for (nint i = 0; i < row; i += T.Count)
        {
            T bits = RandomLanes<T>.Next(streams + i, row), move = T.Load(chosen + i), u = T.MultiplyAdd(RandomLanes<T>.High(bits), 2 / RandomLanes<T>.Span, -1);
            T.Store(threshold + i, T.MultiplyAdd(T.Lookup(spreads, entries, move), u, T.Lookup(centres, entries, move) ^ (u & sign)));
            T.Store(duration + i, T.Lookup(cosines, entries, move));
            T.Store(exitSide + i, T.MultiplyAdd(RandomLanes<T>.Low(bits), Math.PI / RandomLanes<T>.Span, -Math.PI / 2));
        }
        for (int j = 0; j < rules.VaryingTurns.Length; j++)
        {
            double* values = tape + rules.Tape.Outputs[moveCount + j] * row;
            for (nint i = 0; i < row; i += T.Count) T.Store(duration + i, T.IfEqual(T.Load(chosen + i), Lanes.IndexZero + rules.VaryingTurns[j], T.Load(values + i), T.Load(duration + i)));
        }
        foreach (int k in rules.OwnTurns)
        {
            for (int lane = 0; lane < row; lane++)
            {
                if (Index(chosen[lane]) != k) continue;
                double angle = Headings.Quantile(rules.Moves[k].Turn.Cumulative!, Math.Abs(threshold[lane]));
                threshold[lane] = dimension == 2 ? Math.CopySign(angle / 2, threshold[lane]) : Math.Cos(angle);
            }
        }
    }

    // The wrapped Cauchy turn has tan(θ/2) = tan(draw)·(1 − g)/(1 + g).
    [MethodImpl(Lanes.Hot)]
    private void TurnInPlane()
    {
        nint row = lanes;
        for (nint i = 0; i < row; i += T.Count)
        {
            T half = T.Load(threshold + i), g = T.Load(duration + i), x = T.Load(heading + i), y = T.Load(heading + row + i);
            T a = (1 + g) * Elementary<T>.SmallSin(Math.PI / 2 - T.Abs(half)), b = (1 - g) * Elementary<T>.SmallSin(half);
            // The numerator is one step of Newton's method towards unit length.
            T scale = T.MultiplyAdd(T.MultiplyAdd(x, x, y * y), -0.5, 1.5) / T.MultiplyAdd(a, a, b * b), cos = (a - b) * (a + b) * scale, sin = (a + a) * b * scale;
            T.Store(heading + i, x * cos - y * sin);
            T.Store(heading + row + i, T.MultiplyAdd(x, sin, y * cos));
        }
    }

    // The Henyey–Greenstein cosine, in a form that holds at g = 0 and ±1; then the rotation that takes the nearer pole to the heading.
    [MethodImpl(Lanes.Hot)]
    private void TurnInSpace()
    {
        nint row = lanes;
        for (nint i = 0; i < row; i += T.Count)
        {
            T u = T.Load(threshold + i), g = T.Load(duration + i), lean = T.MultiplyAdd(g, u, 1);
            T cos = T.IfEqual(g * g, 1, g, T.MultiplyAdd(u + g, lean, g * (1 - g * g) * (1 - u * u) * 0.5) / (lean * lean)), sin = T.Sqrt(T.Max(1 - cos * cos, 0));
            T halfSin = Elementary<T>.SmallSin(T.Load(exitSide + i)), square = halfSin * halfSin;
            T.Store(threshold + i, cos);
            T.Store(duration + i, sin * T.MultiplyAdd(square, -2, 1));
            T.Store(exitSide + i, (sin + sin) * halfSin * T.Sqrt(T.Max(1 - square, 0)));
        }
        for (nint i = 0; i < row; i += T.Count)
        {
            T x = T.Load(heading + i), y = T.Load(heading + row + i), z = T.Load(heading + 2 * row + i), p = T.Load(duration + i), q = T.Load(exitSide + i);
            T sign = (z & -0.0) | 1, across = T.MultiplyAdd(p, x, q * y), along = T.Load(threshold + i) - across / (T.Abs(z) + 1);
            (x, y, z) = (T.MultiplyAdd(along, x, p), T.MultiplyAdd(along, y, q), T.Load(threshold + i) * z - sign * across);
            T scale = T.MultiplyAdd(T.MultiplyAdd(x, x, T.MultiplyAdd(y, y, z * z)), -0.5, 1.5);
            T.Store(heading + i, x * scale);
            T.Store(heading + row + i, y * scale);
            T.Store(heading + 2 * row + i, z * scale);
        }
    }
}
