namespace MarkovianRobots;

/// <summary>A crowd of robots that are advanced one at a time.</summary>
internal sealed class Walkers(Setup setup, long firstRobot, int count) : Crowd
{
    private readonly List<Walker> inside =
    [
        .. Enumerable.Range(0, count).Select(i => new Walker(setup, firstRobot + i)),
    ];

    public override bool AdvanceTo(double time)
    {
        foreach (var walker in inside)
        {
            long ticksBefore = walker.Ticks;
            long stridesBefore = walker.StridesTried;
            walker.AdvanceTo(time);
            StrideWork += Strides.LeastWorkOfRound * (walker.StridesTried - stridesBefore);
            Ticks += walker.Ticks - ticksBefore;
            if (walker.MetFate is { } fate)
                FateMet?.Invoke(fate, walker.Time);
        }
        inside.RemoveAll(walker => walker.MetFate is not null);
        return inside.Count > 0;
    }

    public override void RunToFates(double horizon)
    {
        // Proving a robot stuck is dear, so it is tried at times that double, from the shortest mean wait on.
        var rules = setup.Rules;
        double shortestWait = Math.Min(1 / rules.Clocks.Max(), rules.Strides?.LongestFlight ?? double.PositiveInfinity);
        double firstStop = setup.MayStick ? shortestWait : horizon;
        for (double stop = Math.Min(firstStop, horizon); AdvanceTo(stop); stop = Math.Min(2 * stop, horizon))
            RetireAt(stop, horizon);
    }

    public override void Report(Observer observer) => Report(observer, groups: 1);

    /// <inheritdoc/>
    /// <remarks>All robots are sampled together, in the middles of equal parts of the window.</remarks>
    public override void Average(Sampling sampling, Observer observer, Action<double> progress)
    {
        int samples = (int)Math.Ceiling(sampling.Samples);
        for (int sample = 0; sample < samples; sample++)
        {
            double time = sampling.From + (sampling.To - sampling.From) * (sample + 0.5) / samples;
            AdvanceTo(time);
            Report(observer, sampling.Groups);
            progress(time / sampling.To);
        }
    }

    /// <summary>Retires the robots that are stuck, and at the horizon all others too.</summary>
    private void RetireAt(double time, double horizon)
    {
        Walker[] candidates = [.. inside];
        inside.Clear();
        foreach (var walker in candidates)
        {
            if (setup.IsStuck(walker.Position, time, walker.State))
                FateMet?.Invoke(Fate.Stuck, time);
            else if (time == horizon)
                FateMet?.Invoke(Fate.Unfinished, time);
            else
                inside.Add(walker);
        }
    }

    private void Report(Observer observer, int groups)
    {
        foreach (var walker in inside)
        {
            int group = GroupOf(walker.Number - firstRobot, count, groups);
            observer(walker.Position, new(group, walker.State, walker.Time, Weight: 1));
        }
    }
}
