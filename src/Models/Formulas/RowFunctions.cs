using System.Runtime.CompilerServices;

namespace MarkovianRobots;

/// <summary>The formula language's functions over a row of points: small operators, and one loop.</summary>
/// <remarks>
/// Each operator is the vector twin of an arm of <see cref="Operations.Apply"/>. A function without one is computed by
/// that method, point by point, so a new function needs an operator here only to be fast.
/// </remarks>
internal static class RowFunctions<T>
    where T : struct, ILanes<T>
{
    /// <summary>Beyond this an exponential leaves the range of doubles.</summary>
    private const double LargestExponent = 700;

    /// <summary>A function on vectors. One that has a single argument ignores b.</summary>
    private interface IFunction
    {
        static abstract T Of(T a, T b);
    }

    /// <summary>
    /// target = operation(a, b) at the first <paramref name="count"/> points, a multiple of the lanes.
    /// </summary>
    public static void Apply(Operation operation, Row a, Row b, Row target, int count)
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
            case Operation.Power when AllOrdinaryBases(a, count):
                Loop<Power>(a, b, target, count);
                break;
            default:
                // Point by point. That keeps log10 exact at powers of ten, where a floor of it jumps.
                for (int i = 0; i < count; i++)
                    target[i] = Operations.Apply(operation, a[i], b[i]);
                break;
        }
    }

    [MethodImpl(Lanes.Hot | MethodImplOptions.NoInlining)]
    private static void Loop<TFunction>(Row a, Row b, Row target, int count)
        where TFunction : struct, IFunction
    {
        for (nint i = 0; i < count; i += T.Count)
            target.Store(i, TFunction.Of(a.Load<T>(i), b.Load<T>(i)));
    }

    /// <summary>Whether exp(b·ln a) gives a^b for any b: no base is NaN, at or below zero, or exactly 1.</summary>
    private static bool AllOrdinaryBases(Row bases, int count)
    {
        T specialCount = 0;
        for (nint i = 0; i < count; i += T.Count)
        {
            T value = bases.Load<T>(i);
            T isOne = T.IfEqual(value, 1, 1, 0);
            specialCount += T.IfLess(0, value, isOne, 1);
        }
        return !T.AnyLess(0, specialCount);
    }

    /// <summary>Whether no value's exponential leaves the range of doubles.</summary>
    private static bool AllModerate(Row exponents, int count)
    {
        for (nint i = 0; i < count; i += T.Count)
        {
            if (T.AnyLess(LargestExponent, T.Abs(exponents.Load<T>(i))))
                return false;
        }
        return true;
    }

    private struct Negate : IFunction
    {
        public static T Of(T a, T b) => a ^ Lanes.SignBit;
    }

    // Sin, Cos and Exp leave a vector with a huge argument to the runtime's slower version.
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

    // An exponent of zero gives 1 even for an infinite base.
    private struct Power : IFunction
    {
        public static T Of(T a, T b) => T.Exp(T.IfEqual(b, 0, 0, b * T.Log(a)));
    }

    // Min, Max, Step and Sign pass on a NaN, as their scalar twins do. Only a NaN is not equal to itself.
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
