namespace MarkovianRobots;

/// <summary>The verdicts of a <see cref="Behaviour"/> in plain words.</summary>
internal sealed class BehaviourReasons(Behaviour behaviour, ResponseProfile response)
{
    private const int Digits = 4;

    public IEnumerable<string> All(bool isFieldFlat)
    {
        if (isFieldFlat)
        {
            yield return "The field is flat, so nothing gathers in this arena. "
                + "What follows holds for fields near its value.";
        }
        if (behaviour.Responds)
            yield return WhereItGathers();
        yield return OnKind();
        yield return OnDiffusion();

        if (double.IsPositiveInfinity(behaviour.MeanRunTime.Low))
        {
            yield return "No transition turns, so runs never end.";
            yield break;
        }
        yield return $"{OnAdaptation()} {OnReversals()}";
        yield return OnRunLength();
    }

    private static string Describe(Trend trend)
    {
        string direction = trend.Upward ? "upward" : "downward";
        return $"{direction} for c from {trend.Range}";
    }

    private string WhereItGathers()
    {
        const double LargestContrastShown = 1e9;
        string trends = Words.List(behaviour.Trends.Select(Describe));
        string peaks = Words.List(behaviour.GathersAt.Select(c => c.Text(Digits)));
        string contrast = behaviour.Contrast > LargestContrastShown ? "more than 1e9" : behaviour.Contrast.Text(Digits);
        return $"The robot responds. It gathers {trends}, by the sign of χ − dD/dc, "
            + $"so its density peaks at c = {peaks}. The highest density is {contrast} times the lowest.";
    }

    private string OnKind() =>
        behaviour.Kind switch
        {
            ResponseKind.None => WhyNoResponse(),
            ResponseKind.Chemotactic => "The response is purely chemotactic: there is a drift, and D is constant.",
            ResponseKind.Chemokinetic =>
                "The response is purely chemokinetic: there is no drift, and robots linger where D is small.",
            ResponseKind.Both =>
                "The response is both chemotactic and chemokinetic: there is a drift, and D depends on c.",
        };

    private string WhyNoResponse()
    {
        string reason = response.Drifts
            ? "its drift exactly offsets the change in D (f = ∇D)."
            : "it has no drift, and D is constant.";
        return $"The robot does not respond for c from {behaviour.FieldRange}: {reason}";
    }

    private string OnDiffusion() =>
        behaviour.ConstantDiffusion
            ? $"D is constant, at {response.Diffusion.Low.Text(Digits)}."
            : $"D is not constant: it ranges from {response.Diffusion}.";

    private string OnAdaptation()
    {
        var meanRunTime = behaviour.MeanRunTime;
        string mean = behaviour.ConstantMeanRunTime
            ? $"is constant, at {meanRunTime.Low.Text(Digits)}"
            : $"ranges from {meanRunTime}";
        string variance = behaviour.ConstantRunTimeVariance ? "constant" : "not constant";
        bool adapts = behaviour.ConstantMeanRunTime && behaviour.ConstantRunTimeVariance;
        string verdict = adapts ? "adapts" : "does not adapt";
        return $"The mean run time {mean}, and its variance is {variance}, so the robot {verdict}.";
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
        if (behaviour.FieldScale is not { } scale || double.IsPositiveInfinity(scale))
            return $"{runs}.";
        if (scale == 0)
            return $"{runs}, and the field jumps: the reduction cannot be accurate at the jump.";

        double ratio = behaviour.RunLength / scale;
        return $"{runs}, {ratio.Text(RatioDigits)} of the field's length scale {scale.Text(LengthDigits)}. "
            + "The reduction needs this ratio to be small.";
    }
}
