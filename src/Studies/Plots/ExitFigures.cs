namespace MarkovianRobots;

/// <summary>Pictures of one or several methods' exits from the same study.</summary>
internal static class ExitFigures
{
    /// <summary>From 0 to 1, with room for a point at either end.</summary>
    private static readonly Interval ProbabilityRange = new(-0.03, 1.03);

    /// <summary>The survival curves if they were asked for, and otherwise the probability of each outcome.</summary>
    public static Figure Compare(params Exits[] all) => all[0].Survival.Count > 0 ? Survival(all) : Outcomes(all);

    /// <summary>Whether the walls' probabilities are worth showing. Without its study, a result may have any.</summary>
    public static bool MayLeaveByWalls(Exits exits) => exits.Study?.Domain.Absorbs ?? true;

    private static Figure Survival(Exits[] all)
    {
        string label = MayLeaveByWalls(all[0]) ? "share still inside" : "share not yet captured";
        return new Chart("Survival", "t", label).Draw(Array.ConvertAll(all, SurvivalCurve));
    }

    private static Curve SurvivalCurve(Exits exits)
    {
        double[] times = [.. exits.Survival.Select(point => point.Time)];
        double[] shares = [.. exits.Survival.Select(point => point.Survivors.Value)];
        double[] errors = [.. exits.Survival.Select(point => point.Survivors.StandardError)];
        return MethodCurves.Of(exits.Run, times, shares, RunJson.HasStandardErrors(exits.Run) ? errors : null);
    }

    /// <summary>The walls and then the capturing states, numbered from one along the horizontal axis.</summary>
    private static Figure Outcomes(Exits[] all)
    {
        bool showsWalls = MayLeaveByWalls(all[0]);
        var wallNames = showsWalls ? all[0].WallProbabilities.Keys : [];
        string[] names = [.. wallNames, .. all[0].Captures.Keys];
        double[] numbers = [.. names.Select((_, index) => index + 1.0)];

        Curve Points(Exits exits)
        {
            var byWalls = showsWalls ? exits.WallProbabilities.Values : [];
            Estimate[] outcomes = [.. byWalls, .. exits.Captures.Values.Select(capture => capture.Probability)];
            double[] probabilities = Array.ConvertAll(outcomes, outcome => outcome.Value);
            double[] errors = Array.ConvertAll(outcomes, outcome => outcome.StandardError);
            return MethodCurves.Of(exits.Run, numbers, probabilities, errors);
        }

        string key = string.Join(", ", names.Select((name, index) => $"{index + 1}: {name}"));
        var chart = new Chart("Exit probabilities", key, "probability")
        {
            XRange = new(0, names.Length + 1),
            YRange = ProbabilityRange,
        };
        return chart.Draw(Array.ConvertAll(all, Points));
    }
}
