namespace MarkovianRobots;

/// <summary>
/// One robot's swim along a straight line at a varying speed, as <see cref="Strides"/> describes. It is the scalar
/// twin of <see cref="SwarmSwim{T, TTables}"/>.
/// </summary>
/// <remarks>
/// A swim only gives the mean speed, with which the flight then meets the walls as any other does. Beyond a wall it
/// takes the speed of the place that the wall folds it to.
/// </remarks>
internal sealed class WalkerSwim(Rules rules, VaryingSpeeds speeds, Strides strides)
{
    private readonly double[] point = new double[SpaceTime.Coordinates];
    private readonly double[] outputs = new double[speeds.States.Length];

    /// <summary>The strides tried so far, as a measure of the work.</summary>
    public long StridesTried { get; private set; }

    /// <summary>The mean speed over a duration, or until the robot has swum as far as its reach.</summary>
    public double MeanSpeed(in Course course, double duration, double reach)
    {
        double elapsed = 0;
        double distance = 0;
        double proposed = duration;
        double mostGrowth = Strides.MostGrowth;
        while (true)
        {
            StridesTried++;
            double first = SpeedOn(course, distance, elapsed);
            double longest = Math.Min(strides.LongestLength / (first + speeds.FrameSpeed), strides.LongestTime);
            double untilReach = double.MinNumber(longest, (reach - distance) / first);
            double left = duration - elapsed;
            double stride = Math.Min(Math.Max(Math.Min(proposed, untilReach), strides.Shortest), left);

            double middle = SpeedOn(course, distance + stride * first / 2, elapsed + stride / 2);
            double last = SpeedOn(course, distance + stride * Math.Max(0, 2 * middle - first), elapsed + stride);
            double error = stride * Math.Abs(first - 2 * middle + last);
            double allowed = strides.Tolerance * (Math.Min(first, Math.Min(middle, last)) + strides.NegligibleSpeed);
            allowed += Strides.RoundingShare * distance;
            if (error > allowed && stride > strides.Shortest)
            {
                proposed = stride / 2;
                mostGrowth = 1;
                continue;
            }

            distance += stride * (first + 4 * middle + last) / 6;
            elapsed += stride;
            if (distance > reach)
            {
                double timeAtReach = elapsed - (distance - reach) / last;
                return timeAtReach > strides.Shortest ? reach / timeAtReach : distance / elapsed;
            }
            if (stride == left)
                return elapsed > 0 ? distance / elapsed : first;

            proposed = stride * double.MinNumber(mostGrowth, Strides.Caution * Math.Sqrt(Math.Sqrt(allowed / error)));
            mostGrowth = Strides.MostGrowth;
        }
    }

    private double SpeedOn(in Course course, double distance, double elapsed)
    {
        foreach (int axis in speeds.Axes)
        {
            double unfolded = course.Origin[axis] + distance * course.Heading[axis];
            point[axis] = rules.Walls[axis].Fold(unfolded - rules.Arena.Velocity[axis] * elapsed).Position;
        }
        point[SpaceTime.Time] = course.Origin[SpaceTime.Time] + elapsed;
        speeds.Tape.Evaluate(point, outputs);
        double speed = outputs[Array.IndexOf(speeds.States, course.State)];
        return course.SpeedFactor * Math.Max(0, speeds.Checked(speed, course.State, point) - rules.RestingSpeed);
    }

    /// <summary>Where a swim begins, and how it goes on.</summary>
    /// <param name="Origin">x, y, z and t, in the field's frame.</param>
    /// <param name="Heading">A unit vector.</param>
    /// <param name="State">A state whose speed varies.</param>
    /// <param name="SpeedFactor">How many times faster than the study's robots this one is.</param>
    public readonly record struct Course(double[] Origin, double[] Heading, int State, double SpeedFactor);
}
