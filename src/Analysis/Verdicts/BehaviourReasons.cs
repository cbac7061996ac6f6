namespace MarkovianRobots;

/// <summary>The verdicts of a <see cref="Behaviour"/> in plain words.</summary>
internal sealed class BehaviourReasons(Behaviour behaviour, Study study, bool hasArena)
{
    private const int Digits = 4;

    private bool HasOneField => behaviour.Fields.Count == 1;

    public IEnumerable<string> All()
    {
        var onFields = behaviour.Fields is [var only] ? OnOnlyField(only) : OnSeveralFields();
        foreach (string reason in onFields)
            yield return reason;
        yield return OnDiffusion();

        if (double.IsPositiveInfinity(behaviour.MeanRunTime.Low))
        {
            yield return "No transition turns, so runs never end.";
            yield break;
        }
        yield return $"{OnAdaptation()} {OnReversals()}";
        yield return OnRunLength();
    }

    private static string OnCurrent(CurrentKind kind) =>
        kind switch
        {
            CurrentKind.NoStationaryState => "There is no stationary state, and so no stationary current.",
            CurrentKind.None => "In the reduced equation the stationary state carries no current: together the fields "
                + "act as one potential. The master equation may still have one, which fades as runs get short.",
            CurrentKind.Circulates => "The stationary state carries a current: the fields' joint pull has a curl, "
                + "so no potential gives the density, and robots circulate.",
            CurrentKind.Laps => "The stationary state carries a current: the fields' joint pull does not add up to "
                + "zero round a periodic axis, so robots keep going round it.",
            CurrentKind.Carried =>
                "The stationary state carries a current: the fields travel, and the density's pattern with them.",
            CurrentKind.Undecided => "Whether the stationary state carries a current is open: none was found, "
                + "but the fields are too rough to rule one out. Solve for the density to see.",
        };

    private IEnumerable<string> OnOnlyField(FieldResponse response)
    {
        if (hasArena && study.Fields.Only.InitialRange.Width == 0 && !study.Arena.Changes)
        {
            yield return "The field is flat, so nothing gathers in this arena. "
                + "What follows holds for fields near its value.";
        }
        if (behaviour.Responds)
            yield return WhereItGathers(response.Name);
        yield return ResponseWords.OnKind(response, isAlone: true);
    }

    private IEnumerable<string> OnSeveralFields()
    {
        if (study.Arena.Changes)
            yield return "The fields change in time. What follows holds for their values at t = 0.";
        foreach (var response in behaviour.Fields)
            yield return ResponseWords.AmongOthers(response, IdleKeys.IsSensed(study, response.Name));
        yield return OnCurrent(Diagnosis.Of(study).Current);
    }

    private string WhereItGathers(string field)
    {
        const double LargestContrastShown = 1e9;
        string Describe(Trend trend) => $"{(trend.Upward ? "upward" : "downward")} for {field} from {trend.Range}";

        string trends = Words.List(behaviour.Trends.Select(Describe));
        string peaks = Words.List(behaviour.GathersAt.Select(c => c.Text(Digits)));
        string contrast = behaviour.Contrast > LargestContrastShown ? "more than 1e9" : behaviour.Contrast.Text(Digits);
        string height =
            behaviour.Diffusion.Low == 0
                ? "Where the speed vanishes, the density has no bound."
                : $"The highest density is {contrast} times the lowest.";
        return $"The robot responds. It gathers {trends}, by the sign of χ − dD/d{field}, "
            + $"so its density peaks at {field} = {peaks}. {height}";
    }

    private string OnDiffusion()
    {
        var range = behaviour.Diffusion;
        if (behaviour.ConstantDiffusion)
            return $"D is constant, at {range.Low.Text(Digits)}.";
        if (HasOneField)
            return $"D is not constant: it ranges from {range}.";
        return range.Width > Behaviour.Negligible * range.High
            ? $"D is not constant: it ranges from about {range}."
            : $"D depends on the fields, but is {range.Low.Text(Digits)} throughout this arena.";
    }

    private string OnAdaptation()
    {
        var meanRunTime = behaviour.MeanRunTime;
        string mean = behaviour.ConstantMeanRunTime
            ? $"is constant, at {meanRunTime.Low.Text(Digits)}"
            : $"ranges from {meanRunTime}";
        string variance = behaviour.ConstantRunTimeVariance ? "constant" : "not constant";
        bool adapts = behaviour.ConstantMeanRunTime && behaviour.ConstantRunTimeVariance;
        string verdict = adapts ? OnConstantRuns() : "the robot does not adapt";
        return $"The mean run time {mean}, and its variance is {variance}, so {verdict}.";
    }

    private string OnConstantRuns()
    {
        // Several fields may be flat, or offset each other, which is no adaptation.
        if (!HasOneField)
            return "runs last equally long throughout this arena";
        return study.Coefficients.SpeedsVary ? "its run times adapt, but not its speed" : "the robot adapts";
    }

    private string OnReversals()
    {
        var rate = behaviour.ReversalRate;
        bool isConstant = rate.Width <= Behaviour.Negligible * rate.High;
        return isConstant ? $"The reversal rate is {rate.Low.Text(Digits)}." : $"The reversal rate ranges from {rate}.";
    }

    private string OnRunLength()
    {
        const int LengthDigits = 3;
        const int RatioDigits = 2;
        string runs = $"Runs are on average up to {behaviour.RunLength.Text(LengthDigits)} long";
        var sensed = behaviour.Fields.Where(each => HasOneField || IdleKeys.IsSensed(study, each.Name));
        var finest = sensed.MinBy(each => each.Scale);
        if (finest?.Scale is not { } scale || double.IsPositiveInfinity(scale))
            return $"{runs}.";
        if (scale == 0)
        {
            string field = HasOneField ? "the field" : finest.Name;
            return study.Fields.Named(finest.Name).Formula.MayJump
                ? $"{runs}, and {field} jumps: the reduction cannot be accurate at the jump."
                : $"{runs}, and {field} has no finite slope somewhere: the reduction may not be accurate there.";
        }

        double ratio = behaviour.RunLength / scale;
        string length = HasOneField
            ? $"the field's length scale {scale.Text(LengthDigits)}"
            : $"the shortest length scale, which is {scale.Text(LengthDigits)} for {finest.Name}";
        return $"{runs}, {ratio.Text(RatioDigits)} of {length}. " + "The reduction needs this ratio to be small.";
    }
}
