namespace MarkovianRobots;

/// <summary>The sentences of a verdict.</summary>
internal static class Verdicts
{
    public static string Finding(Study? study, Answer answer) => answer.Exits is { } exits
        ? $"Robots leave after a mean time of {exits.MeanTime.Value.Text(4)}: "
            + Words.List(exits.Probabilities.Where(side => side.Value.Value > 0).Select(side => $"{side.Value.Value.Percent(4)} at {Arena.NameOf(side.Key)}")) + "."
        : Gathering(study, answer.Densities[^1]);

    public static string OnRobots(double? p, double falseAlarmRate, Answer? master) => p is not { } value
        ? "The robots were not tested against the master equation, which is not solved with absorbing walls in 2D or 3D."
        : $"Simulated robots {(value >= falseAlarmRate ? "agree" : "DISAGREE")} with the master equation ({(value < 1e-12 ? "p < 1e-12" : $"p = {value.Text(2)}")}; the false-alarm rate is {falseAlarmRate.Percent()})"
            + (master!.Run.Converged ? "." : $", allowing for its error of {master.Run.ErrorEstimate?.Text(2)}.")
            + (value >= falseAlarmRate ? "" : " Read any warnings, and try another seed: a real difference comes back.");

    public static string OnReduction(ReductionCheck check, bool exits, bool hasMaster, double share)
    {
        string reference = hasMaster ? "the master equation" : "the robots";
        string measure = exits ? $"its exit probabilities and mean time differ from {reference} by up to {check.Error.Percent()}"
            : $"{(check.Time is { } time ? $"at t = {time.Text(4)} " : "")}it is {check.Error.Text(2)} from {reference} in L1, "
                + (check.Holds && !(check.Error <= share * check.Response && check.Response > 1e-9) && !check.WithinNoise ? "which is negligible"
                : check.Error > 100 * check.Response ? "far more than the response" : $"{(check.Error / check.Response).Percent()} of the response");
        return check.WithinNoise ? $"The reduction holds as far as this run can tell: {measure}, which their noise explains."
            : check.Holds ? $"The reduction holds: {measure}."
            : $"The reduction does NOT hold: {measure}, and the limit is {share.Percent()}. It needs runs that are short beside the field and the arena{(check.Time is null ? "" : ", and times that are long beside a run")}.";
    }

    public static string OnSensitivity(double sensitivity, Answer robots, bool missesResponse) =>
        $"This run of {robots.Run.Robots?.Count()} robots would have seen, nine times in ten, a difference of {sensitivity.Percent()} "
        + (robots.Exits is null ? "of the mean density in any one bin." : "in an exit probability or in the mean exit time.")
        + (missesResponse ? " It cannot tell the response itself from a flat density: use more robots or a longer duration to confirm it." : "");

    private static string Gathering(Study? study, Density density)
    {
        double[] values = density.Means;
        double noise = (density.Run.ErrorEstimate ?? 1.5 * density.Errors!.Sum() * density.Binning.BinVolume) + 1e-9;
        string when = density.Time is { } time ? $"At t = {time.Text(4)}, robots" : "Robots", left = density.Mass < 1 - 1e-6 ? $" {density.Mass.Percent(3)} of them are still inside." : "";
        if (density.Deviation <= noise) return $"{when} show no gathering: the density is flat to within {noise.Text(1)} in L1.{left}";
        string Place(double value)
        {
            double[] centre = density.Binning.Centre(Array.IndexOf(values, value));
            // Only the axes along which the density varies are named.
            var axes = Enumerable.Range(0, centre.Length).Where(axis => density.Bins[axis] > 1 && (density.Run.Cells.Count == 0 || density.Run.Cells[axis] > 1));
            return string.Join(", ", axes.Select(axis => $"{Arena.AxisNames[axis]} = {centre[axis].Text(3)}")) + (study is null ? "" : $" (c = {study.Arena.FieldAt(centre, density.Time ?? 0).Text(3)})");
        }

        return $"{when} {(density.Time is null ? "gather" : "are densest")} at {Place(values.Max())}{(density.Time is null && study?.Arena.Travels == true ? " in the field's frame" : "")}"
            + (density.Contrast < 1e4 ? $", and are rarest at {Place(values.Min())}. The contrast is {density.Contrast.Text(4)}, and the" : ". The") + $" density is {density.Deviation.Text(3)} from flat in L1.{left}";
    }
}
