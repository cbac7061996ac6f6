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
    private double stageBegan;
    private double? plannedSeconds;

    // The pace is taken from the first report on, since a resumed sweep does not begin at zero.
    private Reading? first;
    private Reading last;

    public void BeginStage(string name, double? expectedSeconds)
    {
        lock (gate)
        {
            stage = name;
            hasStages = true;
            stageBegan = now();
            plannedSeconds = expectedSeconds;
            first = null;
        }
    }

    public void ReportStage(double share)
    {
        lock (gate)
        {
            last = new(now(), share);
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
            double spent = now() - stageBegan;
            double? left = SecondsLeftByPace() ?? SecondsLeftByPlan(spent);
            string time = left is null ? $"{Words.Duration(spent)} so far" : $"about {Words.Duration(left.Value)} left";
            return $"{stage}: {share}{time}";
        }
    }

    /// <summary>Null until the pace can be trusted.</summary>
    private double? SecondsLeftByPace()
    {
        if (first is not { } start)
            return null;

        double watched = last.Time - start.Time;
        bool hasPace = watched >= ShortestWatch && last.Share > start.Share;
        bool isPastStart = last.Share >= EarlyShare || !hasStages || watched > PatientWatch;
        if (!hasPace || !isPastStart)
            return null;
        return (1 - last.Share) * watched / (last.Share - start.Share);
    }

    /// <summary>Null without a plan, or once it is overdue.</summary>
    private double? SecondsLeftByPlan(double spent)
    {
        double? left = plannedSeconds - spent;
        return left > 0 ? left : null;
    }

    /// <summary>The share of the stage that was done at a time.</summary>
    private readonly record struct Reading(double Time, double Share);
}
