using System.Runtime.CompilerServices;

namespace MarkovianRobots;

/// <summary>Makes flights end just after a jump in their coefficients, which no line follows across it.</summary>
internal sealed class JumpSearch<T>(PathBatch<T> batch)
    where T : struct, ILanes<T>
{
    /// <summary>A change in a flight's speed or transitions by this share counts as a jump. Empirical.</summary>
    private const double LeastJump = 0.03;

    private const int Bisections = 12;

    private readonly PathSensor<T> sensor = new(batch);
    private readonly int[] jumping = new int[PathBatch<T>.Count];

    /// <summary>For each of those bundles, a delay after which its paths have met their jumps.</summary>
    private readonly T[] after = new T[PathBatch<T>.Count];

    /// <param name="listed">The bundles.</param>
    /// <param name="leg">How long their leg lasts. A path that rides a moving jump still gets to its end.</param>
    [MethodImpl(Lanes.Hot)]
    public void ShortenHorizons(ReadOnlySpan<int> listed, double leg)
    {
        var bundles = batch.Bundles;
        for (int seat = 0; seat < listed.Length; seat++)
            Place(seat, bundles[listed[seat]], bundles[listed[seat]].Horizon);
        sensor.Evaluate(listed.Length);

        int count = 0;
        for (int seat = 0; seat < listed.Length; seat++)
        {
            ref var bundle = ref bundles[listed[seat]];
            T change = Change(seat, bundle);
            if (!T.AnyLess(LeastJump, change))
                continue;

            // An infinite delay marks the lanes without a jump.
            after[count] = T.IfLess(LeastJump, change, bundle.Horizon, double.PositiveInfinity);
            jumping[count++] = listed[seat];
        }

        double share = 1;
        for (int bisection = 0; bisection < Bisections && count > 0; bisection++)
        {
            share /= 2;
            Bisect(count, share);
        }
        for (int seat = 0; seat < count; seat++)
        {
            ref var bundle = ref bundles[jumping[seat]];
            bundle.Horizon = T.Min(bundle.Horizon, T.Max(after[seat], share * leg));
        }
    }

    [MethodImpl(Lanes.Hot)]
    private void Bisect(int count, double share)
    {
        var bundles = batch.Bundles;
        for (int seat = 0; seat < count; seat++)
        {
            ref var bundle = ref bundles[jumping[seat]];
            Place(seat, bundle, T.Min(after[seat] - share * bundle.Horizon, bundle.Horizon));
        }
        sensor.Evaluate(count);
        for (int seat = 0; seat < count; seat++)
        {
            ref var bundle = ref bundles[jumping[seat]];
            after[seat] -= T.IfLess(LeastJump, Change(seat, bundle), share * bundle.Horizon, 0);
        }
    }

    [MethodImpl(Lanes.Inline)]
    private void Place(int seat, in PathBundle<T> bundle, T delay) =>
        sensor.Place(seat, bundle, bundle.Pace.Speed * delay, delay);

    [MethodImpl(Lanes.Inline)]
    private T Change(int seat, in PathBundle<T> bundle)
    {
        var there = sensor.PaceAt(seat, bundle);
        var here = bundle.Pace;
        T ofRates = bundle.Horizon * (T.Abs(there.Followed - here.Followed) + T.Abs(there.Lost - here.Lost));
        T ofSpeed = T.Abs(there.Speed - here.Speed) / T.Max(there.Speed + here.Speed, Variates<T>.Tiny);
        return T.Max(ofRates, ofSpeed);
    }
}
