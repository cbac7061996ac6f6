namespace MarkovianRobots;

/// <summary>
/// Where one robot is and where it heads, and its flight from one tick to the next. It is the scalar twin of
/// <see cref="SwarmFlight{T, TTables}"/>, which gives the equation. Positions are in the field's frame.
/// </summary>
internal sealed class WalkerFlight(Rules rules)
{
    /// <summary>How often the robot has gone round each periodic axis.</summary>
    private readonly double[] windings = new double[SpaceTime.MostAxes];

    /// <summary>Null unless a speed varies.</summary>
    private readonly WalkerSwim? swim = rules.VaryingSpeeds is { } speeds ? new(rules, speeds, rules.Strides!) : null;

    /// <summary>Where the latest swim began: x, y, z and t, after the first half of its flight's noise.</summary>
    private readonly double[] swimStart = rules.VaryingSpeeds is null ? [] : new double[SpaceTime.Coordinates];

    /// <summary>x, y, z and t.</summary>
    public double[] Point { get; } = new double[SpaceTime.Coordinates];

    /// <summary>A unit vector, with zero along the axes that are missing.</summary>
    public double[] Heading { get; } = new double[SpaceTime.MostAxes];

    /// <summary>How many times faster than the study's robots this one is. Keep it 1 if a wall absorbs.</summary>
    public double SpeedFactor { get; set; } = 1;

    /// <inheritdoc cref="WalkerSwim.StridesTried"/>
    public long StridesTried => swim?.StridesTried ?? 0;

    /// <summary>The most strides that one flight has tried.</summary>
    public long MostStridesInFlight { get; private set; }

    public double Time
    {
        get => Point[SpaceTime.Time];
        set => Point[SpaceTime.Time] = value;
    }

    /// <summary>A coordinate in the arena's frame, not wrapped round periodic axes.</summary>
    public double Unwrapped(int axis) =>
        Point[axis] + windings[axis] * rules.Walls[axis].Length + rules.Arena.Velocity[axis] * Time;

    /// <summary>Flies up to a time, or until a wall absorbs the robot.</summary>
    /// <returns>The side that absorbed it, if one did.</returns>
    public Side? FlyUntil(double endTime, int state, ref RandomStream random)
    {
        double duration = endTime - Time;
        double diffusivity = rules.Coefficients.Diffusivity;
        bool varies = rules.Speeds[state] == VaryingSpeeds.Varies;
        double speed = varies ? Swim(duration, state, ref random) : SpeedFactor * rules.Speeds[state];
        double[] start = varies ? swimStart : Point;
        double noisyTime = varies ? duration / 2 : duration;
        var first = Crossing.None;
        foreach (ref readonly var walls in rules.Walls.AsSpan())
        {
            int axis = walls.Axis;
            double velocity = speed * Heading[axis] - rules.Arena.Velocity[axis];
            double end = start[axis] + velocity * duration;
            if (diffusivity > 0)
                end += Math.Sqrt(2 * diffusivity * noisyTime) * random.Normal();

            if (walls.Absorbs)
            {
                var crossing = Crossing.Find(walls, Point[axis], end, duration, diffusivity, ref random);
                if (crossing.Time < first.Time)
                    first = crossing;
            }

            var folded = walls.Fold(end);
            Point[axis] = folded.Position;
            windings[axis] += folded.Windings;
            if (folded.Reverses)
                Heading[axis] = -Heading[axis];
        }

        if (first.Happens)
        {
            Time += first.Time;
            return first.Side;
        }
        Time = endTime;
        return null;
    }

    /// <summary>Takes the first half of a flight's noise, and returns the mean speed of a swim from there.</summary>
    private double Swim(double duration, int state, ref RandomStream random)
    {
        double diffusivity = rules.Coefficients.Diffusivity;
        double reach = double.PositiveInfinity;
        Point.CopyTo(swimStart, 0);
        foreach (ref readonly var walls in rules.Walls.AsSpan())
        {
            if (diffusivity > 0)
                swimStart[walls.Axis] += Math.Sqrt(diffusivity * duration) * random.Normal();
            reach = Math.Min(reach, walls.Reach(swimStart[walls.Axis], Heading[walls.Axis]));
        }

        long stridesBefore = StridesTried;
        double meanSpeed = swim!.MeanSpeed(new(swimStart, Heading, state, SpeedFactor), duration, reach);
        MostStridesInFlight = Math.Max(MostStridesInFlight, StridesTried - stridesBefore);
        return meanSpeed;
    }
}
