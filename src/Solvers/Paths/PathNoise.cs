using System.Runtime.CompilerServices;

namespace MarkovianRobots;

/// <summary>The Brownian motions of a batch's paths: across the heading, and then along the kicked axes.</summary>
/// <remarks>
/// On the way to the exits most paths end long before the schedule does, so there each step's noise is drawn when due.
/// </remarks>
internal sealed class PathNoise<T>
    where T : struct, ILanes<T>
{
    /// <summary>
    /// In steps for each δ²: a quarter of what Gauss's two nodes miss of ∫|s − node| ds, which is 4/3 − 2/√3.
    /// </summary>
    private const double GroundPerSquare = 0.04465819873852;

    private readonly PathBatch<T> batch;
    private readonly PathRules rules;
    private readonly PathSchedule schedule;
    private readonly PathSensor<T> here;

    /// <summary>A row for each noise and end of a step, and a spare one. For exits, a row for each noise.</summary>
    private readonly RowBlock motions;

    /// <summary>The rows in the order of their coordinates. The spare one makes their number even.</summary>
    private readonly int[] drawn = [];

    public PathNoise(PathBatch<T> batch, PathSchedule schedule, PathSensor<T> here)
    {
        this.batch = batch;
        this.schedule = schedule;
        this.here = here;
        rules = batch.Rules;
        if (rules.FindsExits)
        {
            motions = batch.NewRows(2);
            return;
        }

        int spare = rules.Noises * schedule.Ends.Length;
        motions = batch.NewRows(spare + 1);

        int[] ends = [schedule.Steps, .. schedule.Bisections.Select(bisection => bisection.Middle)];
        drawn = [.. ends.SelectMany(end => Enumerable.Range(0, rules.Noises).Select(noise => RowOf(noise, end)))];
        if (int.IsOddInteger(drawn.Length))
            drawn = [.. drawn, spare];
    }

    /// <summary>Makes the motions of a new batch.</summary>
    [MethodImpl(Lanes.Hot)]
    public void Draw()
    {
        for (int i = 0; i < drawn.Length; i += 2)
        {
            var radii = batch.Points[PathCoordinates.FirstOfNoise + i];
            var angles = batch.Points[PathCoordinates.FirstOfNoise + i + 1];
            for (int bundle = 0; bundle < SobolPoints.Batch / T.Count; bundle++)
            {
                var (first, second) = Variates<T>.Normals(radii.Of<T>(bundle), angles.Of<T>(bundle));
                motions[drawn[i]].Store(bundle * T.Count, first);
                motions[drawn[i + 1]].Store(bundle * T.Count, second);
            }
        }
        for (int noise = 0; noise < rules.Noises; noise++)
            Bridge(noise);
    }

    /// <summary>
    /// Turns the first headings back by the mean of the noise to come. They stay uniform, and where a path ends then
    /// hardly depends on that noise. In 3D this needs a uniform twist about the heading.
    /// </summary>
    [MethodImpl(Lanes.Hot)]
    public void TurnBack()
    {
        var bundles = batch.Bundles;
        for (int index = 0; index < bundles.Length; index++)
        {
            ref var bundle = ref bundles[index];
            T strength = 0 - T.Sqrt(2 * here.Rotation(index, bundle.State));
            if (rules.HeadingNoises == 2)
                bundle.Bearing.Deflect(strength * Mean(noise: 0, index), strength * Mean(noise: 1, index));
            else
                bundle.Bearing.Turn(Angle<T>.Of(strength * Mean(noise: 0, index)));
        }
    }

    /// <summary>Lets the noise of a step act on the listed bundles.</summary>
    [MethodImpl(Lanes.Hot)]
    public void Kick(ReadOnlySpan<int> listed, int step)
    {
        if (rules.FindsExits)
            DrawStep(listed, step);

        var bundles = batch.Bundles;
        double strengthOfD0 = Math.Sqrt(2 * rules.Diffusivity);
        for (int seat = 0; seat < listed.Length; seat++)
        {
            int index = listed[seat];
            ref var bundle = ref bundles[index];
            if (rules.HeadingNoises > 0)
                Swerve(ref bundle, index, seat, step);
            for (int i = 0; i < rules.KickedAxes.Length; i++)
                bundle.Position[rules.KickedAxes[i]] += strengthOfD0 * Rise(rules.HeadingNoises + i, step, index);
        }
    }

    /// <summary>Paths to the exits have no D0, and so at most two noises.</summary>
    [MethodImpl(Lanes.Hot)]
    private void DrawStep(ReadOnlySpan<int> listed, int step)
    {
        var radii = batch.Points[PathCoordinates.FirstOfNoise + 2 * step];
        var angles = batch.Points[PathCoordinates.FirstOfNoise + 2 * step + 1];
        double deviation = Math.Sqrt(schedule.Ends[step + 1] - schedule.Ends[step]);
        foreach (int bundle in listed)
        {
            var (first, second) = Variates<T>.Normals(radii.Of<T>(bundle), angles.Of<T>(bundle));
            motions[0].Store(bundle * T.Count, deviation * first);
            motions[1].Store(bundle * T.Count, deviation * second);
        }
    }

    /// <remarks>
    /// A sudden turn by δ loses more ground than a gradual one, in proportion to δ². The <see cref="PathSchedule"/> has
    /// the mean loss right. Giving back what exceeds that mean gets its variance right too, and so a front's depth.
    /// </remarks>
    [MethodImpl(Lanes.Inline)]
    private void Swerve(ref PathBundle<T> bundle, int index, int seat, int step)
    {
        double duration = schedule.Ends[step + 1] - schedule.Ends[step];
        T rotation = here.Rotation(seat, bundle.State);
        T first = Rise(noise: 0, step, index);
        T squares = first * first;
        if (rules.HeadingNoises == 2)
        {
            // On a sphere a Gaussian deflection is slightly too strong. The divisor restores the second order.
            T strength = T.Sqrt(2 * rotation / (1 + rotation * (duration / 3)));
            T second = Rise(noise: 1, step, index);
            squares += second * second;
            bundle.Bearing.Deflect(strength * first, strength * second);
        }
        else
        {
            bundle.Bearing.Turn(Angle<T>.Of(T.Sqrt(2 * rotation) * first));
        }

        T excess = 2 * rotation * (squares - rules.HeadingNoises * duration);
        T ground = GroundPerSquare * duration * here.Speed(seat, bundle.State) * excess;
        for (int axis = 0; axis < rules.Dimension; axis++)
            bundle.Position[axis] = T.MultiplyAdd(ground, bundle.Bearing.Heading[axis], bundle.Position[axis]);
    }

    [MethodImpl(Lanes.Inline)]
    private int RowOf(int noise, int end) => noise * schedule.Ends.Length + end;

    [MethodImpl(Lanes.Inline)]
    private T Rise(int noise, int step, int bundle)
    {
        int first = bundle * T.Count;
        if (rules.FindsExits)
            return motions[noise].Load<T>(first);
        return motions[RowOf(noise, step + 1)].Load<T>(first) - motions[RowOf(noise, step)].Load<T>(first);
    }

    /// <summary>The mean over time of a motion that rises only at the kicks.</summary>
    [MethodImpl(Lanes.Inline)]
    private T Mean(int noise, int bundle)
    {
        double last = schedule.Ends[^1];
        T integral = 0;
        foreach (var leg in schedule.Legs)
        {
            if (leg.Kick is { } step)
                integral = T.MultiplyAdd(last - leg.End, Rise(noise, step, bundle), integral);
        }
        return integral * (1 / last);
    }

    /// <summary>Turns a noise's normal variates into a standard Brownian motion.</summary>
    [MethodImpl(Lanes.Hot)]
    private void Bridge(int noise)
    {
        Row last = motions[RowOf(noise, schedule.Steps)];
        T deviationAtEnd = Math.Sqrt(schedule.Ends[^1]);
        for (int i = 0; i < SobolPoints.Batch; i += T.Count)
            last.Store(i, deviationAtEnd * last.Load<T>(i));

        foreach (var bisection in schedule.Bisections)
        {
            Row low = motions[RowOf(noise, bisection.Low)];
            Row middle = motions[RowOf(noise, bisection.Middle)];
            Row high = motions[RowOf(noise, bisection.High)];
            for (int i = 0; i < SobolPoints.Batch; i += T.Count)
            {
                T mean = T.MultiplyAdd(bisection.Share, high.Load<T>(i) - low.Load<T>(i), low.Load<T>(i));
                middle.Store(i, T.MultiplyAdd(bisection.Deviation, middle.Load<T>(i), mean));
            }
        }
    }
}
