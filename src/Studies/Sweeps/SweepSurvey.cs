namespace MarkovianRobots;

/// <summary>
/// A look at the studies of a few points before a sweep begins. It gives the first valid study, which sets the table's
/// columns, and the identity by which a stored sweep is known.
/// </summary>
internal sealed class SweepSurvey
{
    /// <summary>The evenly spread points that are always looked at. Stored fingerprints depend on it.</summary>
    private const int SpreadPoints = 32;

    /// <summary>If none of those is valid, so many points from the first on are searched for one that is.</summary>
    private const int MostSearchedPoints = 10_000;

    private readonly SweepPoints points;
    private Study? firstValid;
    private StudyException? firstRefusal;

    /// <summary>Takes the survey. If it finds no valid study, it throws the first refusal.</summary>
    public SweepSurvey(SweepPoints points)
    {
        this.points = points;
        int[] spread = Spread(points.Count);
        foreach (int point in spread)
            Visit(point);

        foreach (int point in Enumerable.Range(0, Math.Min(points.Count, MostSearchedPoints)).Except(spread))
        {
            if (firstValid is not null)
                break;
            Visit(point);
        }
        if (firstValid is null)
            throw firstRefusal!;
    }

    public Study FirstValid => firstValid!;

    public StudyIdentity Identity { get; } = new();

    private static int[] Spread(int count)
    {
        long last = count - 1L;
        var spread = Enumerable.Range(0, SpreadPoints).Select(step => (int)(last * step / (SpreadPoints - 1)));
        return [.. spread.Distinct()];
    }

    private void Visit(int point)
    {
        try
        {
            var study = points.StudyAt(point);
            firstValid ??= study;
            Identity.Add(study);
        }
        catch (StudyException refusal)
        {
            firstRefusal ??= refusal;
            Identity.AddRefusal(refusal);
        }
    }
}
