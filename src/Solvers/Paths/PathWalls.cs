using System.Runtime.CompilerServices;

namespace MarkovianRobots;

/// <summary>Ends the paths that reach an absorbing wall.</summary>
internal sealed class PathWalls<T>(PathBatch<T> batch)
    where T : struct, ILanes<T>
{
    private readonly PathRules rules = batch.Rules;
    private readonly Ends[] absorbing = Array.ConvertAll(batch.Rules.AbsorbingAxes, axis => Ends.Of(batch.Rules, axis));
    private readonly FlightNoise[] noises = new FlightNoise[SpaceTime.MostAxes];

    /// <summary>For flights without D0, which have just been made.</summary>
    [MethodImpl(Lanes.Hot)]
    public void SwimOut(ReadOnlySpan<int> listed)
    {
        var bundles = batch.Bundles;
        foreach (int index in listed)
        {
            ref var bundle = ref bundles[index];
            bundle.Leave(T.IfLess(bundle.ToWall, bundle.Distance, bundle.Weight, 0), bundle.WallSide);
        }
    }

    /// <summary>Finds the wall that each path heads for.</summary>
    [MethodImpl(Lanes.Inline)]
    public void LookOut(ref PathBundle<T> bundle)
    {
        T nearest = double.PositiveInfinity;
        T side = 0;
        foreach (ref readonly var ends in absorbing.AsSpan())
        {
            T heading = bundle.Bearing.Heading[ends.Axis];
            T position = bundle.Position[ends.Axis];
            T gap = T.IfLess(heading, 0, position - ends.Low, ends.High - position);
            T distance = T.Max(gap, Variates<T>.Tiny) / T.Abs(heading);
            side = T.IfLess(distance, nearest, T.IfLess(heading, 0, ends.LowSide, ends.HighSide), side);
            nearest = T.Min(nearest, distance);
        }
        bundle.ToWall = nearest;
        bundle.WallSide = side;
    }

    /// <summary>Adds D0's noise along the absorbing axes to flights that have just been made.</summary>
    [MethodImpl(Lanes.Hot)]
    public void DiffuseOut(ReadOnlySpan<int> listed)
    {
        foreach (int axis in rules.AbsorbingAxes)
            noises[axis] = new(batch.Points.Fresh(), batch.Points.Fresh(), batch.Points.Fresh());
        foreach (int index in listed)
            DiffuseOut(index);
    }

    /// <remarks>
    /// Between the gaps a and b to a wall, a Brownian bridge meets it with the chance exp(−a·b/(D0·τ)), whatever the
    /// drift. Of two walls that are met, the path takes the one that a straight line to the end's image meets first.
    /// </remarks>
    [MethodImpl(Lanes.Hot)]
    private void DiffuseOut(int index)
    {
        ref var bundle = ref batch.Bundles[index];
        T spread = T.Max(rules.Diffusivity * bundle.Share * bundle.Horizon, Variates<T>.Tiny);
        T earliest = double.PositiveInfinity;
        T side = 0;
        foreach (ref readonly var ends in absorbing.AsSpan())
        {
            int axis = ends.Axis;
            var noise = noises[axis];
            T normal = Variates<T>.Normals(noise.Radius.Of<T>(index), noise.Angle.Of<T>(index)).First;
            T from = bundle.Position[axis] - bundle.Distance * bundle.Bearing.Heading[axis];
            T to = T.MultiplyAdd(T.Sqrt(2 * spread), normal, bundle.Position[axis]);
            bundle.Position[axis] = to;

            // Steps are so short that only the nearer wall counts.
            T toLow = from + to - 2 * ends.Low;
            T toHigh = 2 * ends.High - from - to;
            T before = T.IfLess(toLow, toHigh, from - ends.Low, ends.High - from);
            T after = T.Min(toLow, toHigh) - before;
            before = T.Max(before, 0);

            T bound = spread * Variates<T>.Exponential(noise.Crossing.Of<T>(index));
            T share = before / T.Max(before + T.Abs(after), Variates<T>.Tiny);
            T when = T.IfLess(before * after, bound, share, double.PositiveInfinity);
            side = T.IfLess(when, earliest, T.IfLess(toLow, toHigh, ends.LowSide, ends.HighSide), side);
            earliest = T.Min(earliest, when);
        }
        bundle.Leave(T.IfLess(earliest, double.PositiveInfinity, bundle.Weight, 0), side);
    }

    /// <summary>The brinks of an <see cref="UnfoldedAxis"/>, as lanes take them.</summary>
    private readonly record struct Ends(int Axis, double Low, double High, double LowSide, double HighSide)
    {
        public static Ends Of(PathRules rules, int axis)
        {
            var unfolded = rules.Axes[axis];
            return new(axis, unfolded.Low.Position, unfolded.High.Position, unfolded.Low.Side, unfolded.High.Side);
        }
    }

    private readonly record struct FlightNoise(
        SobolPoints.Coordinate Radius,
        SobolPoints.Coordinate Angle,
        SobolPoints.Coordinate Crossing
    );
}
