using System.Runtime.CompilerServices;

namespace MarkovianRobots;

/// <summary>The formula language's functions over a row of points: small operators, and one loop.</summary>
internal static unsafe class RowFunctions<T>
    where T : struct, ILanes<T>
{
    // Beyond this an exponential leaves the range of doubles.
    private const double LargestExponent = 700;

    private interface IFunction
    {
        static abstract T Of(T a, T b);
    }

    public static void Apply(Operation operation, double* a, double* b, double* target, int count)
    {
        switch (operation)
        {
            case Operation.Negate:
                Loop<Negate>(a, b, target, count);
                break;
            case Operation.Sin:
                Loop<Sin>(a, b, target, count);
                break;
            case Operation.Cos:
                Loop<Cos>(a, b, target, count);
                break;
            case Operation.Tanh:
                Loop<Tanh>(a, b, target, count);
                break;
            case Operation.Exp:
                Loop<Exp>(a, b, target, count);
                break;
            case Operation.Log:
                Loop<Log>(a, b, target, count);
                break;
            case Operation.Sqrt:
                Loop<Sqrt>(a, b, target, count);
                break;
            case Operation.Abs:
                Loop<Abs>(a, b, target, count);
                break;
            case Operation.Min:
                Loop<Min>(a, b, target, count);
                break;
            case Operation.Max:
                Loop<Max>(a, b, target, count);
                break;
            case Operation.Step:
                Loop<Step>(a, b, target, count);
                break;
            case Operation.Sign:
                Loop<Sign>(a, b, target, count);
                break;
            case Operation.Floor:
                Loop<Floor>(a, b, target, count);
                break;
            case Operation.Mod:
                Loop<Mod>(a, b, target, count);
                break;
            case Operation.Atan:
                Loop<Atan>(a, b, target, count);
                break;
            case Operation.Sinh when AllModerate(a, count):
                Loop<Sinh>(a, b, target, count);
                break;
            case Operation.Cosh when AllModerate(a, count):
                Loop<Cosh>(a, b, target, count);
                break;
            case Operation.Power when AllPositive(a, count):
                Loop<Power>(a, b, target, count);
                break;
            default:
                // Lane by lane. That keeps log10 exact at powers of ten, where a floor of it jumps.
                for (int i = 0; i < count; i++)
                    target[i] = Operations.Apply(operation, a[i], b[i]);
                break;
        }
    }

    [MethodImpl(Lanes.Hot | MethodImplOptions.NoInlining)]
    private static void Loop<TFunction>(double* a, double* b, double* target, int count)
        where TFunction : struct, IFunction
    {
        for (nint i = 0; i < count; i += T.Count)
            T.Store(target + i, TFunction.Of(T.Load(a + i), T.Load(b + i)));
    }

    private static bool AllPositive(double* a, int count)
    {
        T doubts = 0;
        for (nint i = 0; i < count; i += T.Count)
            doubts += T.IfLess(0, T.Load(a + i), T.IfEqual(T.Load(a + i), 1, 1, 0), 1);
        return !T.AnyLess(0, doubts);
    }

    private static bool AllModerate(double* a, int count)
    {
        for (nint i = 0; i < count; i += T.Count)
        {
            if (T.AnyLess(LargestExponent, T.Abs(T.Load(a + i))))
                return false;
        }
        return true;
    }

    private struct Negate : IFunction
    {
        public static T Of(T a, T b) => a ^ -0.0;
    }

    private struct Sin : IFunction
    {
        [MethodImpl(Lanes.Inline)]
        public static T Of(T a, T b) =>
            T.AnyLess(Elementary<T>.LargestAngle, T.Abs(a)) ? T.Sin(a) : Elementary<T>.Sin(a);
    }

    private struct Cos : IFunction
    {
        [MethodImpl(Lanes.Inline)]
        public static T Of(T a, T b) =>
            T.AnyLess(Elementary<T>.LargestAngle, T.Abs(a)) ? T.Cos(a) : Elementary<T>.Cos(a);
    }

    private struct Exp : IFunction
    {
        [MethodImpl(Lanes.Inline)]
        public static T Of(T a, T b) => T.AnyLess(LargestExponent, T.Abs(a)) ? T.Exp(a) : Elementary<T>.Exp(a);
    }

    private struct Tanh : IFunction
    {
        [MethodImpl(Lanes.Inline)]
        public static T Of(T a, T b) => Elementary<T>.Tanh(a);
    }

    private struct Log : IFunction
    {
        public static T Of(T a, T b) => T.Log(a);
    }

    private struct Sqrt : IFunction
    {
        public static T Of(T a, T b) => T.Sqrt(a);
    }

    private struct Abs : IFunction
    {
        public static T Of(T a, T b) => T.Abs(a);
    }

    private struct Power : IFunction
    {
        public static T Of(T a, T b) => T.Exp(T.IfEqual(b, 0, 0, b * T.Log(a)));
    }

    // These three pass on a NaN, as their scalar twins do.
    private struct Min : IFunction
    {
        [MethodImpl(Lanes.Inline)]
        public static T Of(T a, T b) => T.IfLess(a, b, a, T.IfEqual(a, a, b, a));
    }

    private struct Max : IFunction
    {
        [MethodImpl(Lanes.Inline)]
        public static T Of(T a, T b) => T.IfLess(b, a, a, T.IfEqual(a, a, b, a));
    }

    private struct Step : IFunction
    {
        [MethodImpl(Lanes.Inline)]
        public static T Of(T a, T b) => T.IfLess(a, 0, 0, T.IfEqual(a, a, 1, a));
    }

    private struct Sign : IFunction
    {
        [MethodImpl(Lanes.Inline)]
        public static T Of(T a, T b) => T.IfLess(a, 0, -1, T.IfLess(0, a, 1, T.Abs(a)));
    }

    private struct Floor : IFunction
    {
        [MethodImpl(Lanes.Inline)]
        public static T Of(T a, T b) => T.Floor(a);
    }

    private struct Mod : IFunction
    {
        [MethodImpl(Lanes.Inline)]
        public static T Of(T a, T b)
        {
            // Not fused, so that it rounds as its scalar twin does.
            T rest = a - b * T.Floor(a / b);
            T low = T.Min(0, b);
            T high = T.Max(0, b);
            return T.IfLess(rest, low, low, T.IfLess(high, rest, high, rest));
        }
    }

    private struct Atan : IFunction
    {
        [MethodImpl(Lanes.Inline)]
        public static T Of(T a, T b) => Elementary<T>.Atan(a);
    }

    private struct Sinh : IFunction
    {
        [MethodImpl(Lanes.Inline)]
        public static T Of(T a, T b) => Elementary<T>.Sinh(a);
    }

    private struct Cosh : IFunction
    {
        [MethodImpl(Lanes.Inline)]
        public static T Of(T a, T b) => Elementary<T>.Cosh(a);
    }
}
