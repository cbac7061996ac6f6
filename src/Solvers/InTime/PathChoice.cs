namespace MarkovianRobots;

/// <summary>Says which robots of a sharp start can be left to a <see cref="PathQuadrature"/>.</summary>
/// <remarks>The constants are empirical.</remarks>
internal sealed class PathChoice(Problem problem, WindowPlanner planner, double tolerance)
{
    /// <summary>A higher power leaves paths less to follow, and the grid a steeper front.</summary>
    private const int ForwardPower = 2;

    /// <summary>
    /// Behind a front of more tolerances the grid would need a further level, so paths take two turns.
    /// </summary>
    private const double MostMassAfterOneTurn = 80;

    /// <summary>Behind a front of more mass, they also take wider turns.</summary>
    private const double HeavyFront = 0.2;
    private const int ForwardPowerOfHeavyFront = 1;

    /// <summary>Paths take a front while it holds more than this many tolerances.</summary>
    private const double LeastMassOnPaths = 20;

    /// <summary>
    /// Noise makes paths dearer, and blurs a front by some share of its radius. Beyond these shares, the grid resolves
    /// the front of robots that have turned once, and that of all robots.
    /// </summary>
    private const double MostBlurAfterTurn = 0.055;
    private const double MostBlur = 0.09;

    /// <summary>The blur by rotational noise, over (d − 1)·Dr·t.</summary>
    private const double BlurPerRotation = 0.15;

    /// <summary>Paths take every transition and step, which is too dear beyond so many.</summary>
    private const double MostFlights = 1000;

    /// <summary>Within reach of fewer bins, paths that share their waits would too often end in the same one.</summary>
    private const int FewestBinsForTeams = 64;

    private readonly Exposure exposure = ((StudyEquation)problem.Equation).Diagnosis.Exposure;

    /// <summary>The rules for the paths of the front, if a point start still has a sharp one at a time.</summary>
    public PathRules? FrontAt(double time)
    {
        if (time == 0 || !PathRules.Serve(problem))
            return null;

        var rules = new PathRules(problem, mostTurns: BlurAt(time) < MostBlurAfterTurn ? 1 : 0, ForwardPower);
        if (!IsSharpAt(time) || !IsAffordable(rules, time))
            return null;

        double mass = FrontMass(rules, time);
        if (mass <= LeastMassOnPaths * tolerance)
            return null;

        // Without noise, paths alone are far cheaper than either split.
        if (rules.MostTurns == 0 || rules.Noises == 0 || mass <= MostMassAfterOneTurn * tolerance)
            return rules;
        return new(problem, mostTurns: 2, mass > HeavyFront ? ForwardPowerOfHeavyFront : ForwardPower);
    }

    /// <summary>Whether noise has blurred a point start's front, and next to no robots are left in it.</summary>
    public bool HasFadedAt(double time)
    {
        if (time == 0 || !PathRules.Serve(problem) || IsSharpAt(time))
            return false;

        var unturned = new PathRules(problem, mostTurns: 0);
        return IsAffordable(unturned, time) && FrontMass(unturned, time) <= LeastMassOnPaths * tolerance;
    }

    /// <summary>Whether noise has left a point start's front too sharp for a grid.</summary>
    public bool IsSharpAt(double time) => BlurAt(time) < MostBlur;

    /// <summary>The rules for following every robot up to some times; null if that does not serve.</summary>
    /// <param name="times">The times.</param>
    /// <param name="reach">How far robots have gone by the last.</param>
    public PathRules? AllUpTo(double[] times, double reach)
    {
        if (times[0] == 0 || !planner.StartIsSharp || PathQuadrature.Bytes(problem, times.Length) > problem.MemoryLimit)
            return null;

        var rules = new PathRules(problem, PathRules.AllTurns)
        {
            Support = planner.Support,
            SharesWaits = BinsWithin(reach) >= FewestBinsForTeams,
        };
        return IsAffordable(rules, times[^1]) && PathStarts.Serve(rules) ? rules : null;
    }

    /// <summary>As if all walls reflected: on a grid, a front's shortest waves linger after it has left.</summary>
    private double FrontMass(PathRules rules, double time)
    {
        var closed = new PathRules(problem, rules.MostTurns, rules.ForwardPower) { AbsorbingAxes = [] };
        return PathQuadrature.RoughMasses(closed, [time])[0];
    }

    /// <summary>By how much noise has blurred a point start's front, as a share of its radius.</summary>
    private double BlurAt(double time)
    {
        var swimming = exposure.RotationalDiffusivities.Where((_, state) => exposure.Speeds[state].High > 0);
        double rotation = swimming.Select(range => range.Low).DefaultIfEmpty(double.PositiveInfinity).Min();
        return BlurPerRotation * (problem.Arena.Dimension - 1) * rotation * time
            + Math.Sqrt(2 * problem.Equation.Study!.Coefficients.Diffusivity / time) / exposure.TopSpeed;
    }

    private double BinsWithin(double reach) =>
        problem
            .Bins.Counts.Select((count, axis) => Math.Clamp(2 * reach / problem.Bins.Width(axis), 1, count))
            .Aggregate((a, b) => a * b);

    private bool IsAffordable(PathRules rules, double time)
    {
        var taken = exposure.Rates.Where((_, transition) => rules.FollowsAll || !rules.Turns[transition]);
        return (taken.Sum(rate => rate.High) + PathSchedule.LeastPace(rules)) * time <= MostFlights;
    }
}
