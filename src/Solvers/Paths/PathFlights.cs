using System.Runtime.CompilerServices;

namespace MarkovianRobots;

/// <summary>Takes paths straight on: to their next transition, to an absorbing wall, or to a given time.</summary>
/// <remarks>
/// Along a flight, each coefficient is the line through its values at the start and at a node. With the node at two
/// thirds of the horizon that is Radau's rule, which integrates a parabola exactly. A node at the root of a uniform
/// coordinate integrates any profile exactly in the mean, such as the kink at a mirror. It adds some scatter, which is
/// lost in that of paths with many turns. A transition comes when the rates have used up the wait.
/// </remarks>
/// <param name="batch">The paths.</param>
/// <param name="here">Has the coefficients where the listed bundles are.</param>
internal sealed class PathFlights<T>(PathBatch<T> batch, PathSensor<T> here)
    where T : struct, ILanes<T>
{
    private const double RadauNode = 2.0 / 3;

    // A horizon is at most so many times as far as the transition and the wall would be if nothing varied.
    private const double BeyondTransition = 1.5;
    private const double BeyondWall = 1.1;

    /// <summary>A path ends once its weight is below this, which is lost in rounding.</summary>
    private const double LeastWeight = 1e-16;

    private readonly PathRules rules = batch.Rules;
    private readonly PathSensor<T> ahead = new(batch);
    private readonly PathWalls<T> walls = new(batch);
    private readonly JumpSearch<T>? jumps = batch.Rules.MayJump ? new(batch) : null;

    private double node = RadauNode;
    private double inverseNode = 1 / RadauNode;

    /// <summary>
    /// Makes one flight. Bundles that have more to do before the end stay in the list, and are counted.
    /// </summary>
    /// <param name="listed">The bundles.</param>
    /// <param name="leg">The times between which the paths are flying.</param>
    public int Fly(Span<int> listed, Interval leg)
    {
        if (rules.FollowsAll)
        {
            node = Math.Sqrt(batch.Points.Fresh().At(0));
            inverseNode = 1 / node;
        }
        SetHorizons(listed, leg.High);
        jumps?.ShortenHorizons(listed, leg.Width);
        if (rules.Varies)
            LookAhead(listed, isAgain: false);

        // Where a flight gets to depends on the speed that it finds.
        if (rules.Varies && rules.SpeedsVary)
            LookAhead(listed, isAgain: true);
        FindEnds(listed);
        if (rules.AbsorbingAxes.Length > 0 && (rules.FindsExits || !rules.FollowsAll))
            EndAtWalls(listed);
        if (!rules.FollowsAll)
            LoseWeights(listed);
        Move(listed, leg.High);
        if (rules.DiffusesOut)
            walls.DiffuseOut(listed);
        else if (rules.AbsorbingAxes.Length > 0)
            walls.SwimOut(listed);
        return KeepUnfinished(listed, leg.High);
    }

    /// <summary>What a coefficient rises by over the horizon. It stays at zero or above.</summary>
    [MethodImpl(Lanes.Inline)]
    private T Rise(T atStart, T atNode) => T.Max((atNode - atStart) * inverseNode, 0 - atStart);

    /// <summary>The integral of start + rise·s over s, from zero to a share.</summary>
    [MethodImpl(Lanes.Inline)]
    private static T Integral(T start, T rise, T share) => share * T.MultiplyAdd(0.5 * rise, share, start);

    /// <summary>The share at which that integral reaches a goal, if it does.</summary>
    [MethodImpl(Lanes.Inline)]
    private static T ShareAt(T start, T rise, T goal) =>
        2 * goal / (start + T.Sqrt(T.Max(T.MultiplyAdd(start, start, 2 * rise * goal), 0)));

    [MethodImpl(Lanes.Hot)]
    private void SetHorizons(ReadOnlySpan<int> listed, double end)
    {
        var bundles = batch.Bundles;
        for (int seat = 0; seat < listed.Length; seat++)
        {
            ref var bundle = ref bundles[listed[seat]];
            var pace = here.PaceAt(seat, bundle);
            T farthest = BeyondTransition * bundle.Wait / T.Abs(pace.Followed);
            if (rules.AbsorbingAxes.Length > 0)
            {
                walls.LookOut(ref bundle);
                farthest = T.Min(farthest, BeyondWall * bundle.ToWall / T.Abs(pace.Speed));
            }
            bundle.Pace = pace;
            bundle.Horizon = T.IfLess(0, bundle.Weight, T.Min(end - bundle.Time, farthest), 0);
        }
    }

    [MethodImpl(Lanes.Hot)]
    private void LookAhead(ReadOnlySpan<int> listed, bool isAgain)
    {
        var bundles = batch.Bundles;
        for (int seat = 0; seat < listed.Length; seat++)
        {
            ref var bundle = ref bundles[listed[seat]];
            T delay = node * bundle.Horizon;
            T speed = isAgain ? 0.5 * (bundle.Pace.Speed + ahead.Speed(seat, bundle.State)) : bundle.Pace.Speed;
            ahead.Place(seat, bundle, speed * delay, delay);
        }
        ahead.Evaluate(listed.Length);
    }

    [MethodImpl(Lanes.Hot)]
    private void FindEnds(ReadOnlySpan<int> listed)
    {
        var bundles = batch.Bundles;
        for (int seat = 0; seat < listed.Length; seat++)
        {
            ref var bundle = ref bundles[listed[seat]];
            var atNode = ahead.PaceAt(seat, bundle);
            T horizon = bundle.Horizon;
            T rate = horizon * bundle.Pace.Followed;
            T rateRise = Rise(rate, horizon * atNode.Followed);
            T waitLeft = bundle.Wait - T.MultiplyAdd(0.5, rateRise, rate);
            T share = T.IfLess(waitLeft, 0, T.Min(ShareAt(rate, rateRise, bundle.Wait), 1), 1);
            bundle.Share = share;
            bundle.Distance = horizon * Integral(bundle.Pace.Speed, Rise(bundle.Pace.Speed, atNode.Speed), share);
            bundle.IsDue = T.IfLess(waitLeft, 0, 1, 0);
            bundle.Wait = T.Max(waitLeft, Variates<T>.Tiny);
        }
    }

    /// <summary>
    /// The flight of a path that leaves lasts only up to the wall. Its distance still shows that it left.
    /// </summary>
    [MethodImpl(Lanes.Hot)]
    private void EndAtWalls(ReadOnlySpan<int> listed)
    {
        var bundles = batch.Bundles;
        for (int seat = 0; seat < listed.Length; seat++)
        {
            ref var bundle = ref bundles[listed[seat]];
            T speed = bundle.Horizon * bundle.Pace.Speed;
            T rise = Rise(speed, bundle.Horizon * ahead.Speed(seat, bundle.State));
            T atWall = T.Min(ShareAt(speed, rise, bundle.ToWall), bundle.Share);
            bundle.Share = T.IfLess(bundle.ToWall, bundle.Distance, atWall, bundle.Share);
        }
    }

    [MethodImpl(Lanes.Hot)]
    private void LoseWeights(ReadOnlySpan<int> listed)
    {
        var bundles = batch.Bundles;
        for (int seat = 0; seat < listed.Length; seat++)
        {
            ref var bundle = ref bundles[listed[seat]];
            T rise = Rise(bundle.Pace.Lost, ahead.PaceAt(seat, bundle).Lost);
            T loss = bundle.Horizon * Integral(bundle.Pace.Lost, rise, bundle.Share);
            T weight = bundle.Weight * Variates<T>.Decay(loss);
            bundle.Weight = T.IfLess(weight, LeastWeight, 0, weight);
        }
    }

    [MethodImpl(Lanes.Hot)]
    private void Move(ReadOnlySpan<int> listed, double end)
    {
        var bundles = batch.Bundles;
        int dimension = rules.Dimension;
        foreach (int index in listed)
        {
            ref var bundle = ref bundles[index];
            for (int axis = 0; axis < dimension; axis++)
                bundle.Position[axis] += bundle.Distance * bundle.Bearing.Heading[axis];
            T duration = bundle.Share * bundle.Horizon;
            bundle.Time = T.IfLess(duration, end - bundle.Time, T.Min(bundle.Time + duration, end), end);
            bundle.Flights += T.IfLess(0, bundle.Horizon, 1, 0);
        }
    }

    [MethodImpl(Lanes.Hot)]
    private int KeepUnfinished(Span<int> listed, double end)
    {
        var bundles = batch.Bundles;
        int kept = 0;
        foreach (int index in listed)
        {
            ref var bundle = ref bundles[index];
            T toDo = T.IfLess(0, bundle.Weight, T.Max(bundle.IsDue, end - bundle.Time), 0);
            listed[kept] = index;
            kept += T.AnyLess(0, toDo) ? 1 : 0;
        }
        return kept;
    }
}
