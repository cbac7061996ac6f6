namespace MarkovianRobots;

/// <summary>What a fit comes to, in sentences.</summary>
internal static class FitFindings
{
    /// <summary>Below this p-value, a fit that is not rejected is called doubtful.</summary>
    private const double Doubtful = 0.02;

    /// <summary>A p-value below this is not printed: the approximation of the tail does not reach so far.</summary>
    private const double LeastPrinted = 1e-6;

    private const double MostPrinted = 0.99;

    /// <summary>Leaving out more than this share of the steps is worth a warning.</summary>
    private const double MostLeftOut = 0.5;

    public static string NameOf(ParameterStatus status) =>
        status switch
        {
            ParameterStatus.Determined => "determined",
            ParameterStatus.Undetermined => "undetermined",
            ParameterStatus.AtBound => "at a bound",
            ParameterStatus.Ambiguous => "ambiguous",
        };

    public static string PText(double p) =>
        p switch
        {
            < LeastPrinted => $"p < {LeastPrinted.Text()}",
            > MostPrinted => $"p > {MostPrinted.Text()}",
            _ => $"p = {p.Text(2)}",
        };

    /// <summary>The test of fit, what the motif misses, and the response to the fields.</summary>
    public static List<string> Verdict(MotifFit fit) =>
        [OnTest(fit), .. fit.Misses, .. fit.Analysis.Curves.Responses.Select(one => OnResponse(one, fit.Study))];

    public static List<string> Misses(MotifFit fit)
    {
        if (!fit.IsRejected)
            return [];

        var test = fit.Analysis.Test;
        List<string> misses = [.. OnSpread(fit), .. fit.Analysis.Discrepancies];
        if (fit.Analysis.SpeedMisfit is { } ofSpeed)
            misses.Insert(0, ofSpeed.Text);

        var trends = test.Trends.Where(trend => trend.PValue < GoodnessOfFit.FalseAlarmRate).ToList();
        if (trends.Count > 0)
        {
            string names = Words.List(trends.Select(trend => trend.Field), "or");
            misses.Add(
                $"The misfit changes with the field, so the motion may depend on {names} in a way that the motif "
                    + "does not."
            );
        }
        if (test.Climb is { PValue: < GoodnessOfFit.FalseAlarmRate } climb)
        {
            misses.Add(
                $"The tracks drift otherwise than the fitted robots: along a track, {climb.Field} changes by "
                    + $"{climb.Measured.Text(2)} on average, against {climb.Predicted.Text(2)}."
            );
        }
        if (misses.Count == 0)
            misses.Add(
                "No one feature of the speeds or the turns stands out: the misfit is in how steps follow each other."
            );
        return misses;
    }

    /// <summary>The noise, and what the fit rests on.</summary>
    public static List<string> Basis(MotifFit fit)
    {
        var data = fit.Analysis.Data;
        string source = fit.Analysis.Options.Noise is null ? "fitted" : "given";
        string nearEdges = data.HasOpenEdges ? "a wall or an edge at which tracks end" : "a wall";
        string rest = data.UsedSteps < data.Steps ? $"; the others are within reach of {nearEdges}" : "";
        List<string> lines =
        [
            $"The localisation noise is {fit.Noise} ({source}).",
            $"The fit rests on {data.UsedSteps.Count()} of the {data.Steps.Count()} steps of one frame in "
                + $"{Words.Counted(data.Tracks.Count, "track")}{rest}.",
        ];
        if (data.PixelSpacing > 0)
            lines.Add(
                $"The positions are rounded to {data.PixelSpacing.Text(3)}, which is allowed for beside that noise."
            );
        if (fit.Study.Start.State is { } state)
            lines.Add(
                $"Tracks that begin with the recording start in {Words.Quoted(state)}, as the study's [start] says."
            );
        if (data.RecordedAxes < data.Dimension)
            lines.Add("The tracks are taken as motion in space, seen along z.");

        var narrow = Enumerable
            .Range(0, data.RecordedAxes)
            .Except(data.SeenAxes)
            .Select(axis => SpaceTime.AxisNames[axis]);
        if (narrow.Any())
            lines.Add(
                $"The arena is only a few steps wide along {Words.List(narrow)}, so steps are measured along the rest."
            );
        return lines;
    }

    public static List<string> Warnings(MotifFit fit)
    {
        var analysis = fit.Analysis;
        List<string> warnings = [];
        if (!fit.Converged)
            warnings.Add(
                "The search did not come to rest, so do not trust the values. "
                    + "Narrow the bounds, or fit fewer parameters."
            );

        warnings.AddRange(OnOpenParameters(fit));
        warnings.AddRange(analysis.Curves.Paths.Where(path => path.IsJoint).Select(OnTiedFields));
        warnings.AddRange(OnBounds(fit));
        warnings.AddRange(OnRivals(fit));
        if (analysis.Model.VariesField && fit.Study.Fields.MayJump && fit.Study.Coefficients.SpeedsVary)
        {
            warnings.Add(
                "The speed depends on fields that have both a jump and a fitted parameter. If that moves the jump, its "
                    + "error and status are not reliable: write the edge as a smooth one, for instance with tanh."
            );
        }
        if (analysis.Data.UsedSteps < (1 - MostLeftOut) * analysis.Data.Steps)
            warnings.Add("Most steps are within reach of an edge, and were left out. Shorter frames would keep more.");
        if (analysis.Data.Steps < (1 - MostLeftOut) * (analysis.Data.Points - analysis.Data.Tracks.Count))
        {
            warnings.Add(
                "Most intervals are longer than one frame. They count only if they are a whole number of frames, to "
                    + "within a quarter of one."
            );
        }
        return [.. warnings, .. analysis.Data.Warnings, .. StudyWarnings.OnInput(fit.Study)];
    }

    private static string OnTest(MotifFit fit) =>
        fit.PValue switch
        {
            < GoodnessOfFit.FalseAlarmRate =>
                $"The motif does NOT reproduce the tracks ({PText(fit.PValue)}). The values "
                    + "are its nearest match, and their errors do not cover what it misses.",
            < Doubtful => $"The fit is doubtful ({PText(fit.PValue)}): chance leaves so large a misfit only rarely.",
            _ => $"The tracks show no departure from the fitted motif ({PText(fit.PValue)}).",
        };

    private static IEnumerable<string> OnSpread(MotifFit fit)
    {
        if (fit.SpeedSpread is not { } spread || spread.Value <= Profile.Deviations * spread.StandardError)
            yield break;
        if (fit.Analysis.SpeedMisfit?.Explains(spread.Value) == true)
            yield break;

        var test = fit.Analysis.Test;
        string rest = test.Rejects ? "Even so a misfit is left" : "With that, no misfit is left";
        yield return $"Individuals differ in speed by about {spread.Value.Percent()}, and the motif's robots "
            + $"do not. The fit allows for it as a log-normal spread. {rest} ({PText(test.PValue)}).";
    }

    private static string OnResponse(FittedCurves.Response response, Study study)
    {
        var (name, path, change, responds) = response;
        string cause = study.Fields.Names is [FieldSet.UsualName] ? "the field" : Words.List(path.Moving);
        cause += path.IsJoint ? " together" : "";
        return responds switch
        {
            true => $"The motion responds to {cause}: {name} is {change}.",
            false => $"No response to {cause} shows in {name}: it is {change}.",
            null => $"The tracks cannot tell whether {name} responds to {cause}: it is {change}.",
        };
    }

    private static string OnTiedFields(FieldPath path)
    {
        string verb = path.Followers.Count() == 1 ? "is a function" : "are functions";
        return $"Where the tracks went, {Words.List(path.Followers)} {verb} of {path.Name}, or nearly. So only the "
            + "form of the formulas can tell their effects apart. Tracks in fields that cross would show each.";
    }

    private static IEnumerable<string> OnOpenParameters(MotifFit fit)
    {
        var uncertainty = fit.Analysis.Uncertainty;
        var space = fit.Analysis.Space;
        int[] open = [.. Enumerable.Range(0, space.Count).Where(index => IsOpen(uncertainty.Parameters[index]))];

        HashSet<int> named = [];
        foreach (int index in open.Where(index => uncertainty.Parameters[index].Status == ParameterStatus.Undetermined))
        {
            if (index == space.SpreadIndex || !named.Add(index))
                continue;

            bool IsPartner(int other) =>
                other != index && Math.Abs(uncertainty.Correlation(index, other)) > Uncertainty.Confounded;
            int[] partners = Array.FindAll(open, IsPartner);
            named.UnionWith(partners);
            yield return partners.Length == 0 ? OnLoneParameter(fit, index) : OnCombination(fit, index, partners);
        }
    }

    private static string OnLoneParameter(MotifFit fit, int index)
    {
        string name = fit.Analysis.Space.Scales[index].Name;
        var allowed = fit.Analysis.Uncertainty.Parameters[index].Interval;
        return $"The tracks do not determine {name}: they allow {allowed}. Give it a value from elsewhere.";
    }

    private static string OnCombination(MotifFit fit, int index, int[] partners)
    {
        string Name(int share) => fit.Analysis.Space.Scales[share].Name;
        string Change(int other) => $"{Name(other)} by {fit.Analysis.Uncertainty.Compensation(index, other).Text(2)}";
        string names = Words.List(partners.Prepend(index).Select(Name));
        return $"The tracks determine only a combination of {names}: near the fit, each unit that {Name(index)} rises "
            + $"is made up for by changing {Words.List(partners.Select(Change))}. Give one a value from elsewhere.";
    }

    private static bool IsOpen(FittedParameter parameter) =>
        parameter.Status is ParameterStatus.Undetermined or ParameterStatus.AtBound;

    private static IEnumerable<string> OnBounds(MotifFit fit)
    {
        foreach (var scale in fit.Analysis.Model.Scales)
        {
            var parameter = fit.Parameters[scale.Name];
            if (parameter.Status != ParameterStatus.AtBound)
                continue;

            string allowed = $"Within its bounds the tracks allow {parameter.Interval}.";
            double share = scale.ShareOf(parameter.Value);
            bool isGiven = Math.Min(share, 1 - share) <= fit.Analysis.Space.Step;
            string value = parameter.Value.Text(4);
            yield return isGiven
                ? $"{scale.Name} is at its bound {value}, so it has no error bar. {allowed} "
                    + "Widen the bound, or stop varying the parameter if it can go no further."
                : $"{scale.Name} is at a bound: beyond {value} the study is not valid, as when a rate or a speed "
                    + "turns negative. Write it so that it cannot, for instance with exp or max.";
        }
    }

    private static IEnumerable<string> OnRivals(MotifFit fit)
    {
        var scales = fit.Analysis.Model.Scales.Index().ToList();
        var ambiguous = scales.FindAll(scale => fit.Parameters[scale.Item.Name].Status == ParameterStatus.Ambiguous);
        if (ambiguous.Count == 0)
            yield break;

        string Values(Candidate rival) =>
            Words.List(
                ambiguous.Select(scale => $"{scale.Item.Name} = {scale.Item.ValueAt(rival.Point[scale.Index]).Text(3)}")
            );
        string rivals = string.Join("; or ", fit.Analysis.Estimation.Rivals.Select(Values));
        yield return $"Other values fit about as well, as when two states can change places: {rivals}. "
            + "Choose between them with the bounds.";
    }
}
