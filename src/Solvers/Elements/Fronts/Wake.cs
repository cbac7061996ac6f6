namespace MarkovianRobots;

/// <summary>
/// The jump in the density that travels with a point of robots in 1D. It is made of those that leave their convoy A
/// for another, B, and return at once. The point's weights w feed it at the rate K·w, where
/// <code>
/// K = Σ_B R_AB·R_BA/(v_A − v_B)
/// </code>
/// with the rates R between the convoys. No other robots that have changed their velocity twice leave a jump.
/// </summary>
/// <remarks>
/// A "pattern" is a made-up density with a jump at the point, which moves and fades as the point does. K times the
/// pattern is a source with the wake's jump, and it is moved from the grid's robots to those on rays. That changes no
/// sum, whatever the pattern and K are; the right ones leave the grid with kinks alone.
/// </remarks>
internal sealed class Wake
{
    /// <summary>The degree of the pattern's <see cref="Shape"/>, a polynomial.</summary>
    public const int Degree = 8;

    /// <summary>
    /// Convoys whose velocities come closer than this share of the top speed are left out, as K grows without bound.
    /// </summary>
    private const double LeastGap = 0.02;

    private readonly Problem problem;
    private readonly Study study;
    private readonly double origin;

    /// <summary>From the point to the far end of the pattern, with its sign.</summary>
    private readonly double reach;

    private readonly Convoy[][] detours;

    /// <param name="problem">A problem in 1D, from a point.</param>
    public Wake(Problem problem)
    {
        this.problem = problem;
        study = problem.Equation.Study!;
        origin = problem.Start.Point![0];
        Convoys = Convoy.AllOf(study);

        // A pattern much wider than the robots get would hold far more than they do.
        double topSpeed = study.Until(problem.Horizon).TopSpeed;
        double length = problem.Bins.Size[0];
        double farthest = topSpeed * problem.Horizon;
        reach = origin < length / 2 ? Math.Min(length - origin, farthest) : -Math.Min(origin, farthest);

        bool CanFollow(Convoy own, Convoy other) => KeepsItsShape(own) && Gap(own, other) > LeastGap * topSpeed;
        Convoy[][] all = Array.ConvertAll(Convoys, own => Array.FindAll(Convoys, other => HasReturn(own, other)));
        detours = Array.ConvertAll(Convoys, own => Array.FindAll(all[own.Index], other => CanFollow(own, other)));
        IsComplete = detours.Sum(some => some.Length) == all.Sum(some => some.Length);
    }

    public Convoy[] Convoys { get; }

    /// <summary>Whether it holds all jumps.</summary>
    public bool IsComplete { get; }

    public bool IsEmpty => Array.TrueForAll(detours, some => some.Length == 0);

    /// <summary>Where the pattern starts: on the side of the point that has more room.</summary>
    public Interval Support => new(origin + Math.Min(0, reach), origin + Math.Max(0, reach));

    private double FrameVelocity => problem.Arena.Velocity[0];

    /// <summary>The convoys B that count for a convoy A.</summary>
    public Convoy[] DetoursOf(Convoy own) => detours[own.Index];

    /// <summary>The shape of the pattern in its support. It falls by one at the point, and ends smoothly.</summary>
    public double Shape(double place)
    {
        double share = (place - origin) / reach;
        return -Math.Sign(reach) * Math.Pow(1 - share * share, Degree / 2);
    }

    /// <summary>The pattern over its shape and the point's weights, where a convoy has a speed.</summary>
    public double PatternFactor(Convoy own, double speed) => DetoursOf(own).Length > 0 ? 1 / Scale(own, speed) : 0;

    /// <summary>The source over R_AB·R_BA times the pattern.</summary>
    public double SourceFactor(Convoy own, double speed, Convoy detour, double detourSpeed) =>
        Scale(own, speed) / (own.Leader.Heading * speed - detour.Leader.Heading * detourSpeed);

    /// <summary>
    /// A density times its velocity is kept along a ray, as a point's weight is. The heading makes the pattern's
    /// mirror image a pattern too.
    /// </summary>
    private double Scale(Convoy own, double speed)
    {
        var (state, heading) = own.Leader;
        return study.Coefficients.Speeds[state].Varies ? heading * speed - FrameVelocity : heading;
    }

    /// <summary>A speed that changes in time stretches the pattern by more than its <see cref="Scale"/>.</summary>
    private bool KeepsItsShape(Convoy own) =>
        !(problem.Equation.Changes && study.Coefficients.Speeds[own.Leader.State].Varies);

    /// <summary>A point that stands still has its jump on a face, where the grid holds it.</summary>
    private bool HasReturn(Convoy own, Convoy other)
    {
        bool stands = FrameVelocity == 0 && !study.Coefficients.Moves(own.Leader.State);
        bool Joins(Member member) =>
            own.Members.Any(from => from.Leads(study, member)) && own.Members.Any(to => member.Leads(study, to));
        return own != other && !stands && other.Members.Any(Joins);
    }

    /// <summary>How far apart the ranges of two convoys' velocities are.</summary>
    private double Gap(Convoy own, Convoy other)
    {
        Interval Velocities(Member member)
        {
            var speeds = study.Until(problem.Horizon).Speeds[member.State];
            return member.Heading > 0 ? speeds : new(-speeds.High, -speeds.Low);
        }

        var (first, second) = (Velocities(own.Leader), Velocities(other.Leader));
        return Math.Max(first.Low - second.High, second.Low - first.High);
    }
}
