using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using MathNet.Numerics;

namespace MarkovianRobots;

/// <summary>
/// One replicate of a <see cref="PathQuadrature"/>. It maps each of its <see cref="SobolPoints"/> to a path from the
/// start, and sums what the paths give. One thread may use it at a time.
/// </summary>
/// <remarks>
/// A path is a row of straight flights, each with the coefficients of its middle. A transition comes when the integral
/// of the rates reaches −ln(coordinate). A turn beyond the last that is followed is not taken, but lowers the weight.
/// </remarks>
internal sealed class PathTracer
{
    // The first coordinates go to what matters most. From Later on, transitions and noise take turns.
    private const int StartAngle = 0;
    private const int FirstWait = 1;
    private const int FirstTurnAngle = 2;
    private const int StartAzimuth = 3;
    private const int FirstTurnAzimuth = 4;
    private const int StartState = 5;
    private const int StartTwist = 6;
    private const int Later = 7;
    private const int Streams = 2;

    /// <summary>A path ends once its weight is below e to the minus this, which is lost in rounding.</summary>
    private const double MostLoss = 36;

    /// <summary>A change in a flight's speed or transitions by this share counts as a jump. Empirical.</summary>
    private const double LeastJump = 0.03;
    private const int JumpBisections = 9;

    private readonly Problem problem;
    private readonly PathRules rules;
    private readonly PathSchedule schedule;
    private readonly double[] times;
    private readonly SobolPoints point;

    /// <summary>By frame: the bins at its time, and what the tallies have gained since the frame before.</summary>
    private readonly double[][] sums;

    /// <summary>Brownian motions: across the heading, and then along the axes.</summary>
    private readonly double[][] noises;

    private readonly double[] local;
    private readonly double[] place = new double[SpaceTime.Coordinates];
    private readonly double[] signs = new double[SpaceTime.MostAxes];

    // The path that is being followed.
    private Vector256<double> position;
    private Bearing bearing;
    private int state;
    private int turns;
    private int frame;
    private int nextCoordinate;
    private double time;
    private double loss;
    private double wait;

    public PathTracer(PathRules rules, double[] times, int fineness, int replicate)
    {
        this.rules = rules;
        this.times = times;
        problem = rules.Problem;
        schedule = new(problem, times, fineness);
        point = new(replicate);
        sums = Array.ConvertAll(times, _ => new double[Snapshot.Length(problem)]);
        noises = [.. Enumerable.Range(0, rules.Noises).Select(_ => new double[schedule.Ends.Length])];
        local = [.. rules.AtStart];
    }

    public long Paths { get; private set; }

    public long Flights { get; private set; }

    private double Speed => Math.Max(0, local[rules.SpeedAt(state)]);

    /// <summary>Follows further paths, up to a number in all.</summary>
    public void Extend(long paths)
    {
        for (; Paths < paths; Paths++)
        {
            problem.Cancellation.ThrowIfCancellationRequested();
            Follow();
            point.Advance();
        }
    }

    /// <summary>The mean over the paths so far: a <see cref="Snapshot"/> for each time.</summary>
    public double[][] Means()
    {
        double[][] means = Array.ConvertAll(sums, values => Array.ConvertAll(values, sum => sum / Paths));
        for (int i = 1; i < means.Length; i++)
            Vectors.AddScaled(TalliesOf(means[i]).All, 1, TalliesOf(means[i - 1]).All);
        return means;
    }

    private Tallies TalliesOf(double[] values) => new Snapshot(problem, values).Tallies;

    [MethodImpl(Lanes.Hot)]
    private void Follow()
    {
        Launch();
        double[] ends = schedule.Ends;
        for (int step = 0; step < schedule.Steps; step++)
        {
            if (noises.Length > 0)
            {
                if (!FlyUntil((ends[step] + ends[step + 1]) / 2))
                    return;
                Shake(step);
            }

            // With noise, a flight runs from the middle of one step to that of the next, unless it must stop.
            bool stops = (noises.Length == 0 && rules.Varies) || schedule.StopsAfter[step];
            if (stops && !FlyUntil(ends[step + 1]))
                return;
            if (time == times[frame])
                Record(sums[frame++]);
        }
    }

    [MethodImpl(Lanes.Hot)]
    private void Launch()
    {
        position = rules.Origin;
        state = rules.StartingState(point[StartState]);
        turns = 0;
        frame = 0;
        nextCoordinate = Later;
        time = 0;
        loss = 0;
        wait = -Math.Log(point[FirstWait]);
        rules.AtStart.CopyTo(local, 0);
        for (int noise = 0; noise < noises.Length; noise++)
            schedule.Brownian(noises[noise], point, Later + 1 + Streams * noise, Streams * noises.Length);
        Aim();
    }

    /// <summary>
    /// Draws the first heading. It stays uniform if it is turned back by the mean of the noise to come, and then where
    /// the path ends hardly depends on that noise. In 3D this needs a uniform twist about the heading too.
    /// </summary>
    [MethodImpl(Lanes.Hot)]
    private void Aim()
    {
        bearing = new();
        bearing.TurnBy(Turn.Uniform, meanCosine: 0, rules.Dimension, point[StartAngle], point[StartAzimuth]);
        if (rules.HeadingNoises == 0)
            return;

        double strength = -Math.Sqrt(2 * Math.Max(0, local[rules.RotationAt(state)]));
        double towardsUp = 0;
        if (rules.HeadingNoises == 2)
        {
            bearing.Twist(point[StartTwist]);
            towardsUp = strength * schedule.Mean(noises[1]);
        }
        bearing.Deflect(strength * schedule.Mean(noises[0]), towardsUp);
    }

    /// <summary>False if the path has ended by then.</summary>
    [MethodImpl(Lanes.Hot)]
    private bool FlyUntil(double end)
    {
        while (time < end)
        {
            Flights++;
            double until = rules.MayJump ? EndAtJump(end) : end;
            double duration = until - time;
            var (followed, lost) = RatesOut();
            if (rules.Varies)
            {
                // The last coefficients foretell where the middle of the flight is.
                Sense(ahead: Math.Min(duration, wait / followed) / 2, Speed);
                (followed, lost) = RatesOut();
            }
            bool hasTransition = followed * duration > wait;
            if (hasTransition)
                duration = wait / followed;
            if (!Fly(duration, lost))
                return false;

            time = hasTransition ? Math.Min(until, time + duration) : until;
            wait -= followed * duration;
            if (hasTransition)
                TakeTransition(followed);
        }
        return true;
    }

    /// <summary>A flight ends just after a jump. Across one, the coefficients of its middle would be far off.</summary>
    [MethodImpl(Lanes.Hot)]
    private double EndAtJump(double end)
    {
        Sense(ahead: 0, speed: 0);
        double speed = Speed;
        var rates = RatesOut();
        bool HasJumped(double by)
        {
            Sense(by - time, speed);
            var (followed, lost) = RatesOut();
            double change = Math.Abs(followed - rates.Followed) + Math.Abs(lost - rates.Lost);
            return change * (end - time) > LeastJump || Math.Abs(Speed - speed) > LeastJump * (Speed + speed);
        }

        double before = time;
        double after = end;
        int bisections = HasJumped(end) ? JumpBisections : 0;
        for (int i = 0; i < bisections; i++)
        {
            double middle = (before + after) / 2;
            (before, after) = HasJumped(middle) ? (before, middle) : (middle, after);
        }
        Sense(ahead: 0, speed: 0);
        return after > time ? after : end;
    }

    [MethodImpl(Lanes.Inline)]
    private bool IsFollowed(int transition) => turns < rules.MostTurns || !rules.Turns[transition];

    [MethodImpl(Lanes.Inline)]
    private (double Followed, double Lost) RatesOut()
    {
        double followed = 0;
        double lost = 0;
        foreach (int transition in rules.Leaving[state])
        {
            if (IsFollowed(transition))
                followed += Math.Max(0, local[transition]);
            else
                lost += Math.Max(0, local[transition]);
        }
        return (followed, lost);
    }

    [MethodImpl(Lanes.Hot)]
    private void Sense(double ahead, double speed)
    {
        var middle = position + speed * ahead * bearing.Heading;
        for (int axis = 0; axis < rules.Dimension; axis++)
            place[axis] = problem.Arena.InFieldFrame(axis, rules.Axes[axis].Fold(middle[axis]).Place, time + ahead);
        place[SpaceTime.Time] = time + ahead;
        rules.Tape.Evaluate(place, local);
    }

    /// <summary>False if the path has left through a wall, or has no weight left.</summary>
    [MethodImpl(Lanes.Hot)]
    private bool Fly(double duration, double lossRate)
    {
        var velocity = Speed * bearing.Heading;
        int? side = null;
        foreach (int axis in rules.AbsorbingAxes)
        {
            var brink = velocity[axis] < 0 ? rules.Axes[axis].Low : rules.Axes[axis].High;
            double untilWall = Math.Abs((brink.Position - position[axis]) / velocity[axis]);
            if (untilWall < duration)
                (duration, side) = (untilWall, brink.Side);
        }
        if (problem.Question == Question.Exit)
            TallyStay(duration, lossRate);

        position += duration * velocity;
        loss += lossRate * duration;
        if (side is { } taken)
            TalliesOf(sums[frame]).Exited[taken] += Math.Exp(-loss);
        return side is null && loss < MostLoss;
    }

    private void TallyStay(double duration, double lossRate)
    {
        double weightedTime = lossRate > 0 ? -SpecialFunctions.Expm1(-lossRate * duration) / lossRate : duration;
        double stay = Math.Exp(-loss) * weightedTime;
        var tallies = TalliesOf(sums[frame]);
        tallies.MassIntegral += stay;
        if (Array.IndexOf(problem.Equation.CaptureStates, state) is >= 0 and int captor)
            tallies.CaptureIntegrals[captor] += stay;
    }

    [MethodImpl(Lanes.Hot)]
    private void TakeTransition(double followedRate)
    {
        int[] leaving = rules.Leaving[state];
        double rest = leaving.Length > 1 ? followedRate * NextCoordinate() : 0;
        int taken = 0;
        foreach (int transition in leaving)
        {
            if (rest < 0 || !IsFollowed(transition) || !(local[transition] > 0))
                continue;
            taken = transition;
            rest -= local[transition];
        }

        state = rules.Chain.To[taken];
        wait = -Math.Log(NextCoordinate());
        if (!rules.Turns[taken])
            return;

        double angle = turns == 0 ? point[FirstTurnAngle] : NextCoordinate();
        double azimuth = turns == 0 ? point[FirstTurnAzimuth] : NextCoordinate();
        var before = bearing.Heading;
        bearing.TurnBy(
            rules.Chain.Transitions[taken].Turn,
            local[rules.TurnAt(taken)],
            rules.Dimension,
            angle,
            azimuth
        );
        loss -= Math.Log(rules.ShareOfTurn(Math.Max(-1, Vector256.Dot(before, bearing.Heading))));
        turns++;
    }

    [MethodImpl(Lanes.Inline)]
    private double NextCoordinate()
    {
        nextCoordinate += Streams;
        return point[nextCoordinate - Streams];
    }

    [MethodImpl(Lanes.Hot)]
    private void Shake(int step)
    {
        double Rise(int noise) => noises[noise][step + 1] - noises[noise][step];

        // On a sphere a Gaussian deflection is slightly too strong. This factor restores the second order.
        double rotation = Math.Max(0, local[rules.RotationAt(state)]);
        double duration = schedule.Ends[step + 1] - schedule.Ends[step];
        if (rules.HeadingNoises == 2)
        {
            double strength = Math.Sqrt(2 * rotation / (1 + rotation * duration / 3));
            bearing.Deflect(strength * Rise(0), strength * Rise(1));
        }
        else if (rules.HeadingNoises == 1)
        {
            bearing.Deflect(Math.Sqrt(2 * rotation) * Rise(0), towardsUp: 0);
        }
        for (int axis = 0; rules.HeadingNoises + axis < noises.Length; axis++)
        {
            double shift = Math.Sqrt(2 * rules.Diffusivity) * Rise(rules.HeadingNoises + axis);
            position = position.WithElement(axis, position[axis] + shift);
        }
    }

    [MethodImpl(Lanes.Hot)]
    private void Record(double[] values)
    {
        int[] axes = problem.Axes;
        for (int index = 0; index < axes.Length; index++)
            (place[index], signs[index]) = rules.Axes[axes[index]].Fold(position[axes[index]]);

        int bin = problem.Bins.Locate(place);
        double weight = Math.Exp(-loss);
        var bins = new BinIntegrals(problem, values);
        bins.Total[bin] += weight;
        bins.InState(state)[bin] += weight;
        for (int index = 0; index < axes.Length; index++)
        {
            double polarisation = weight * signs[index] * bearing.Heading[axes[index]];
            bins.Polarisation(index, state)[bin] += polarisation;
            bins.Current(index)[bin] += Speed * polarisation;
        }
    }
}
