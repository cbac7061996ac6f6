using System.Runtime.CompilerServices;

namespace MarkovianRobots;

/// <summary>Sums what the paths of one replicate give: their bins at each time, and their exits.</summary>
/// <remarks>Unless all turns are followed, the current leaves out −D0·∇P, which a grid then gives for all.</remarks>
internal sealed class PathTally
{
    /// <summary>
    /// Paths are read this share of the arena to one side or the other. So those that rest on a bin's edge count half
    /// in each bin, as on a grid.
    /// </summary>
    private const double Nudge = 1e-13;

    private readonly PathRules rules;
    private readonly Problem problem;
    private readonly double[] times;
    private readonly MasterBlocks blocks;

    /// <summary>
    /// By frame: a <see cref="Snapshot"/> without totals, whose exits are those since the frame before.
    /// </summary>
    private readonly double[][] sums;

    public PathTally(PathRules rules, double[] times)
    {
        this.rules = rules;
        this.times = times;
        problem = rules.Problem;
        blocks = MasterBlocks.Of(problem);
        sums = Array.ConvertAll(times, _ => new double[Snapshot.Length(problem)]);
    }

    /// <summary>A <see cref="Snapshot"/> for each frame, as shares of the weight that has started.</summary>
    public double[][] Means(double startedWeight)
    {
        double[][] means = Array.ConvertAll(sums, values => Array.ConvertAll(values, sum => sum / startedWeight));
        for (int frame = 0; frame < means.Length; frame++)
        {
            var snapshot = new Snapshot(problem, means[frame]);
            for (int state = 0; state < rules.Chain.States; state++)
                Vectors.AddScaled(snapshot.Bins.Total, 1, snapshot.Bins.InState(state));
            if (frame > 0)
                Vectors.AddScaled(snapshot.Tallies.Exited, 1, new Snapshot(problem, means[frame - 1]).Tallies.Exited);
        }
        return means;
    }

    /// <summary>Adds the listed bundles to a frame's bins. The sensor has their speeds.</summary>
    [MethodImpl(Lanes.Hot)]
    public void AddBins<T>(int frame, PathBatch<T> batch, ReadOnlySpan<int> listed, PathSensor<T> here)
        where T : struct, ILanes<T>
    {
        int[] axes = problem.Axes;
        var bins = problem.Bins;
        double[] values = sums[frame];
        PerAxis<SobolPoints.Coordinate> nudges = default;
        for (int i = 0; i < axes.Length; i++)
            nudges[i] = batch.Points[PathCoordinates.FirstOfPlace + i];

        bool addsDiffusion = rules.FollowsAll && rules.Diffusivity > 0;
        PerAxis<T> withinBin = default;
        for (int seat = 0; seat < listed.Length; seat++)
        {
            ref var bundle = ref batch.Bundles[listed[seat]];
            T bin = 0;
            for (int i = 0; i < axes.Length; i++)
            {
                T nudge = T.IfLess(nudges[i].Of<T>(listed[seat]), 0.5, -Nudge, Nudge) * bins.Size[i];
                T inBins = rules.Axes[axes[i]].Fold(bundle.Position[axes[i]] + nudge) * (bins.Counts[i] / bins.Size[i]);
                T along = T.Min(T.Floor(inBins), bins.Counts[i] - 1);
                withinBin[i] = inBins - along;
                bin = T.MultiplyAdd(bin, bins.Counts[i], along);
            }

            T inState = T.MultiplyAdd(bundle.State, bins.Total, bin);
            T speed = here.Speed(seat, bundle.State);
            Add(values, MasterBlocks.InState(0) * bins.Total, inState, bundle.Weight);
            for (int i = 0; i < axes.Length; i++)
            {
                T heading = rules.Axes[axes[i]].Sign(bundle.Position[axes[i]]) * bundle.Bearing.Heading[axes[i]];
                T velocity = speed * heading;
                if (addsDiffusion)
                    velocity += DiffusiveVelocity(withinBin[i], bins.Size[i] / bins.Counts[i], times[frame]);
                Add(values, blocks.Polarisation(i, 0) * bins.Total, inState, bundle.Weight * heading);
                Add(values, blocks.Current(i) * bins.Total, bin, bundle.Weight * velocity);
            }
        }
    }

    /// <summary>Adds the mass that has left since the frame before.</summary>
    [MethodImpl(Lanes.Hot)]
    public void AddExits<T>(int frame, Span<PathBundle<T>> bundles)
        where T : struct, ILanes<T>
    {
        var exited = new Snapshot(problem, sums[frame]).Tallies.Exited;
        foreach (ref var bundle in bundles)
        {
            if (T.AnyLess(0, bundle.Exited))
                Add(exited, first: 0, bundle.ExitSide, bundle.Exited);
            bundle.Exited = 0;
        }
    }

    /// <summary>Adds each lane's amount to the value at its offset from the first.</summary>
    [MethodImpl(Lanes.Inline)]
    public static void Add<T>(Span<double> values, int first, T offsets, T amounts)
        where T : struct, ILanes<T>
    {
        T encoded = offsets + Lanes.EncodeIndex(first);
        for (int lane = 0; lane < T.Count; lane++)
        {
            int index = Lanes.DecodeIndex(Unsafe.Add(ref Unsafe.As<T, double>(ref encoded), lane));
            values[index] += Unsafe.Add(ref Unsafe.As<T, double>(ref amounts), lane);
        }
    }

    /// <summary>
    /// A path's part in −D0·∇P. Over a bin, that is D0 times the fall of P from face to face. P on a face comes from
    /// the paths within a depth δ of it, by the kernel (4 − 6·d/δ)/δ, which is exact for a straight profile.
    /// </summary>
    [MethodImpl(Lanes.Hot)]
    private T DiffusiveVelocity<T>(T withinBin, double width, double time)
        where T : struct, ILanes<T>
    {
        // D0 has blurred P over twice this depth.
        double depth = Math.Min(width, Math.Sqrt(2 * rules.Diffusivity * time)) / 2;
        T fromLow = withinBin * (width / depth);
        T fromHigh = width / depth - fromLow;
        T fall = T.IfLess(fromLow, 1, 4 - 6 * fromLow, 0) - T.IfLess(fromHigh, 1, 4 - 6 * fromHigh, 0);
        return rules.Diffusivity / depth * fall;
    }
}
