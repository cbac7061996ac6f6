namespace MarkovianRobots;

/// <summary>Knows the stage of a run and how fast it goes, and so the time that is left in it.</summary>
/// <param name="firstStage">
/// The stage of a run that names none; the run's whole share then counts as the stage's.
/// </param>
/// <param name="now">The seconds since the run began.</param>
internal sealed class StageClock(string firstStage, Func<double> now) : IStagedProgress
{
    /// <summary>A pace is trusted once it has been watched for this many seconds.</summary>
    private const double ShortestWatch = 0.2;

    /// <summary>The start of a stage is no measure of the rest: a solver's first time steps are its shortest.</summary>
    private const double EarlyShare = 0.002;

    /// <summary>After so many seconds it is taken all the same.</summary>
    private const double PatientWatch = 5;

    private readonly Lock gate = new();
    private string stage = firstStage;
    private bool hasStages;
    private double began;
    private double? expected;

    // The pace is taken from the first report on, since a resumed sweep does not begin at zero.
    private (double Time, double Share)? first;
    private (double Time, double Share) last;

    public void BeginStage(string name, double? expectedSeconds)
    {
        lock (gate)
        {
            stage = name;
            hasStages = true;
            began = now();
            expected = expectedSeconds;
            first = null;
        }
    }

    public void ReportStage(double share)
    {
        lock (gate)
        {
            last = (now(), share);
            first ??= last;
        }
    }

    public void Report(double value)
    {
        if (!hasStages)
            ReportStage(value);
    }

    /// <summary>The stage, its share done, and the time left.</summary>
    public string Status()
    {
        lock (gate)
        {
            string share = first is null ? "" : $"{(int)(100 * last.Share)} %, ";
            string left = SecondsLeft() is { } seconds
                ? $"about {Words.Duration(seconds)} left"
                : $"{Words.Duration(now() - began)} so far";
            return $"{stage}: {share}{left}";
        }
    }

    private double? SecondsLeft()
    {
        if (first is { } start && last.Time - start.Time >= ShortestWatch && last.Share > start.Share)
        {
            double byPace = (1 - last.Share) * (last.Time - start.Time) / (last.Share - start.Share);
            if (last.Share >= EarlyShare || !hasStages || last.Time - start.Time > PatientWatch)
                return byPace;
        }

        return expected - (now() - began) is > 0 and var left ? left : null;
    }
}
