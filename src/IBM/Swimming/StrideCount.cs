namespace MarkovianRobots;

/// <summary>The work that varying speeds take, counted on a few robots. It is the same for every seed.</summary>
/// <param name="Rate">The strides that a robot tries in unit time.</param>
/// <param name="MostInFlight">About the most that one flight in a crowd needs. The crowd waits for it.</param>
internal sealed record StrideCount(double Rate, double MostInFlight)
{
    private const int Robots = 32;

    /// <summary>The robots' time is doubled up to so many strides and ticks in all.</summary>
    private const long EnoughWork = 20_000;

    /// <summary>The same where a moving edge may gather robots, which takes time and costs many strides.</summary>
    private const long EnoughWorkAtEdges = 400_000;

    /// <summary>A flight with more strides than this is no single crossing of a jump, but a ride on one.</summary>
    private const long StridesInCrossing = 100;

    /// <summary>Stops the doubling for robots that do next to nothing.</summary>
    private const int MostDoublings = 40;

    public static StrideCount Of(Rules rules, double horizon)
    {
        var setup = new Setup(rules, new Launcher(rules.Study, anyState: true), new(), [], CancellationToken.None);
        Walker[] walkers = [.. Enumerable.Range(0, Robots).Select(robot => new Walker(setup, robot))];
        double end = rules.Arena.Changes ? horizon : Limits.Magnitude;
        double time = 1 / Math.Max(rules.Clocks.Max(), 1 / rules.LongestFlight);
        for (int doublings = 0; doublings < MostDoublings; doublings++, time *= 2)
        {
            foreach (var walker in walkers)
                walker.AdvanceTo(Math.Min(time, end));
            bool anyRides = walkers.Any(walker => walker.MostStridesInFlight > StridesInCrossing);
            long enough = anyRides && rules.VaryingSpeeds!.PatternMoves ? EnoughWorkAtEdges : EnoughWork;
            if (time >= end || walkers.Sum(walker => walker.Ticks + walker.StridesTried) > enough)
                break;
        }

        double robotTime = walkers.Sum(walker => walker.Time);
        double rate = robotTime > 0 ? walkers.Sum(walker => walker.StridesTried) / robotTime : 0;
        return new(rate, walkers.Average(walker => walker.MostStridesInFlight));
    }
}
