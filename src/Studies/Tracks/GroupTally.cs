namespace MarkovianRobots;

/// <summary>The number of one group's values, and their sum.</summary>
internal record struct GroupTally(double Count, double Sum)
{
    /// <summary>The mean over all groups, divided by a unit, with the error from leaving out each in turn.</summary>
    public static Estimate Mean(GroupTally[] groups, double unit = 1)
    {
        double[][] packed = Array.ConvertAll(groups, group => group.Values());
        return Estimate.Jackknife(packed, total => At(total, 0).Sum / At(total, 0).Count / unit);
    }

    /// <summary>A function of several quantities' totals over the groups, with its error.</summary>
    /// <param name="quantities">For each quantity, each group's tally.</param>
    /// <param name="figure">The function, of a total for each quantity.</param>
    public static Estimate Jackknife(GroupTally[][] quantities, Func<GroupTally[], double> figure)
    {
        double[] Packed(int group) => [.. quantities.SelectMany(groups => groups[group].Values())];
        GroupTally[] Unpacked(double[] packed) => [.. quantities.Select((_, quantity) => At(packed, quantity))];

        double[][] byGroup = [.. Enumerable.Range(0, quantities[0].Length).Select(Packed)];
        return Estimate.Jackknife(byGroup, total => figure(Unpacked(total)));
    }

    public void Add(double value)
    {
        Count++;
        Sum += value;
    }

    private static GroupTally At(double[] packed, int quantity) => new(packed[2 * quantity], packed[2 * quantity + 1]);

    private readonly double[] Values() => [Count, Sum];
}
