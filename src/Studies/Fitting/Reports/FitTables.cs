namespace MarkovianRobots;

/// <summary>The tables of a fit.</summary>
internal static class FitTables
{
    /// <summary>A probability in a file has so many decimals, which is more than it is good for.</summary>
    private const int ProbabilityDecimals = 4;

    private const int CorrelationDecimals = 2;

    /// <summary>The parameters, with numbers in full or rounded for the eye.</summary>
    public static Table Parameters(MotifFit fit, bool isRounded)
    {
        const int ValueDigits = 5;
        const int ErrorDigits = 2;
        const int LimitDigits = 4;
        double? Shown(double value, int digits) =>
            !double.IsFinite(value) ? null
            : isRounded ? value.Rounded(digits)
            : value;
        return Table.Of(
            fit.Parameters,
            [
                new("parameter", pair => pair.Key),
                new("value", pair => Shown(pair.Value.Value, ValueDigits)),
                new("standard_error", pair => Shown(pair.Value.StandardError, ErrorDigits)),
                new("low_95", pair => Shown(pair.Value.Interval.Low, LimitDigits)),
                new("high_95", pair => Shown(pair.Value.Interval.High, LimitDigits)),
                new("status", pair => FitFindings.NameOf(pair.Value.Status)),
            ]
        );
    }

    public static Table Correlations(MotifFit fit)
    {
        IEnumerable<object?> Row(string name) =>
            [
                name,
                .. fit.Parameters.Keys.Select(other =>
                    (object)Math.Round(fit.Correlation(name, other), CorrelationDecimals)
                ),
            ];
        return new(["", .. fit.Parameters.Keys], fit.Parameters.Keys.Select(Row));
    }

    public static Table Rates(FitAnalysis analysis)
    {
        object?[] Labels(FittedCoefficient rate)
        {
            var transition = analysis.Trial.Study.Chain.Transitions[rate.Index];
            return [rate.Index + 1.0, transition.From, transition.To];
        }

        var rates = analysis.Curves.Curves.Where(curve => curve.Coefficient.Kind == CoefficientKind.Rate);
        return OverFields(analysis, rates, ["transition", "from", "to"], Labels, "rate");
    }

    /// <summary>The speeds and Dr that depend on a field; null if none does.</summary>
    public static Table? Swimming(FitAnalysis analysis)
    {
        static object?[] Labels(FittedCoefficient one) =>
            [one.Kind == CoefficientKind.Speed ? "speed" : "rotational_diffusivity", one.State];

        var curves = analysis.Curves.Curves.Where(curve => curve.Coefficient.Kind != CoefficientKind.Rate).ToList();
        return curves.Count > 0 ? OverFields(analysis, curves, ["quantity", "state"], Labels, "value") : null;
    }

    /// <summary>A row for each point of each track.</summary>
    public static Table States(MotifFit fit)
    {
        var states = fit.Study.Robot.Motif.States;
        IEnumerable<object?> Row(TrackStates labelled, int point) =>
            [
                labelled.Track.Name,
                labelled.Track.TimeArray[point],
                .. labelled.Track.Axes.Select(along => (object)along[point]),
                states[labelled.BestAt(point)],
                .. labelled.ByState.Select(along => (object)Math.Round(along[point], ProbabilityDecimals)),
            ];

        string[] axes = SpaceTime.AxisNames[..fit.Analysis.Data.RecordedAxes];
        var rows = fit.States.SelectMany(labelled => labelled.Track.Times.Select((_, point) => Row(labelled, point)));
        return new(["track", "t", .. axes, "state", .. states.Select(state => $"p_{state}")], rows);
    }

    /// <summary>A row for each point of each curve. With several fields, "along" names those that move.</summary>
    private static Table OverFields(
        FitAnalysis analysis,
        IEnumerable<FittedCurves.Course> curves,
        string[] labelNames,
        Func<FittedCoefficient, object?[]> labelsOf,
        string valueName
    )
    {
        string[] fields = analysis.Trial.Study.Fields.Names;
        string[] IfSeveral(string text) => fields.Length > 1 ? [text] : [];
        IEnumerable<object?> Row(FittedCurves.Course curve, int point) =>
            [
                .. labelsOf(curve.Coefficient),
                .. IfSeveral(Words.List(curve.Path.Moving)),
                .. curve.Path.Shown[point].Cast<object>(),
                curve.Values[point].Value,
                curve.Values[point].StandardError,
            ];

        var rows = curves.SelectMany(curve => curve.Values.Select((_, point) => Row(curve, point)));
        return new([.. labelNames, .. IfSeveral("along"), .. fields, valueName, $"{valueName}_error"], rows);
    }
}
