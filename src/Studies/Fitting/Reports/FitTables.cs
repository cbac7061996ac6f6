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
        var rates = analysis.Rates;
        IEnumerable<IEnumerable<object?>> Rows(Transition transition, int k) =>
            rates.FieldValues.Zip(rates.ByTransition[k], (c, rate) =>
                new object?[] { k + 1.0, transition.From, transition.To, c, rate.Value, rate.StandardError }
            );
        return new(
            ["transition", "from", "to", "c", "rate", "rate_error"],
            analysis.Trial.Study.Chain.Transitions.SelectMany(Rows)
        );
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
}
