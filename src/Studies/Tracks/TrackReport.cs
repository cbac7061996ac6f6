using System.Text.Json.Nodes;

namespace MarkovianRobots;

/// <summary>Estimates from tracks beside a study's prediction.</summary>
internal static class TrackReport
{
    public static Report Of(TrackEstimate estimate)
    {
        List<string> warnings = [.. estimate.Warnings];
        var (quantities, bins) = (Quantities(estimate, warnings), estimate.Binning);
        var table = new Table(
            [.. Arena.AxisNames.Take(bins.Dimension), "steps", "near_wall", .. quantities.SelectMany(quantity => new[] { quantity.Name, $"{quantity.Name}_error", $"{quantity.Name}_predicted" })],
            Enumerable.Range(0, bins.Total).Select(bin => bins.Centre(bin).Select(at => at.Rounded(14)).Append(estimate.Steps[bin]).Append(estimate.NearWall[bin] ? 1 : 0)
                .Concat(quantities.SelectMany(quantity => new[] { quantity.Measured[bin].Value, quantity.Measured[bin].StandardError, quantity.Predicted?[bin] ?? double.NaN })).Cast<object?>()));
        string[] findings = [$"{estimate.Steps.Sum().Count()} steps at the lag {estimate.Lag.Text()}.", .. quantities.Select(quantity => Comparison(quantity, estimate)).OfType<string>()];
        JsonObject Json()
        {
            var json = ResultJson.Columns(table);
            (json["lag"], json["bins"], json["verdict"], json["warnings"]) = (estimate.Lag, ResultJson.List(bins.Counts, count => count), ResultJson.Texts(findings), ResultJson.Texts(warnings));
            json["table"] = ResultJson.Columns(table);
            return json;
        }

        return new("tracks", "Tracks", estimate.Study, () => string.Join('\n', [.. findings, "", table.ToText(40)]), Json,
            page => Reports.Describe(page.Box(findings).Warnings(warnings).Figure("tracks", Plot(estimate, quantities)).Show(table).File("tracks.csv", table.WriteCsv), estimate.Study))
        {
            Warnings = warnings,
        };
    }

    public static Figure Plot(TrackEstimate estimate) => Plot(estimate, Quantities(estimate, []));

    private static Figure Plot(TrackEstimate estimate, Quantity[] quantities)
    {
        var bins = estimate.Binning;
        if (bins.Dimension > 1)
        {
            return Figure.Grid(quantities.All(quantity => quantity.Predicted is not null) ? 2 : 1, [.. quantities.SelectMany(quantity =>
            {
                double[] measured = [.. quantity.Measured.Select(value => value.Value)];
                var scale = Chart.Extent(measured.Concat(quantity.Predicted ?? []), 0);
                return new[] { ("measured", measured), ("predicted", quantity.Predicted) }.Where(map => map.Item2 is not null)
                    .Select(map => DensityFigures.Slice(bins, map.Item2!, 0, 1, bins.Counts[^1] / 2, $"{quantity.Name}, {map.Item1}", scale));
            })]);
        }
        double[] x = [.. Enumerable.Range(0, bins.Total).Select(bin => bins.Centre(bin)[0])];
        return Figure.Grid(1, [.. quantities.Select(quantity =>
        {
            Curve Points(string name, bool biased, int colour) => new(name, x, [.. quantity.Measured.Select((value, bin) => Counts(quantity, estimate, bin) != biased ? value.Value : double.NaN)],
                [.. quantity.Measured.Select(value => value.StandardError)]) { Colour = colour };
            Curve[] curves = [new("Predicted", x, quantity.Predicted ?? [.. x.Select(_ => double.NaN)]), Points("Tracks", false, 6), Points("Tracks near a wall", true, 4)];
            return new Chart(quantity.Name, "x", "") { Height = 270, XRange = new(0, bins.Size[0]) }.Draw([.. curves.Where(curve => curve.Y.Any(double.IsFinite))]);
        })]);
    }

    private static bool Counts(Quantity quantity, TrackEstimate estimate, int bin) => quantity.Name == "density" || !estimate.NearWall[bin];

    private static string? Comparison(Quantity quantity, TrackEstimate estimate)
    {
        double[] scores = [.. (quantity.Predicted ?? []).Select((predicted, bin) => Counts(quantity, estimate, bin) ? (quantity.Measured[bin].Value - predicted) / quantity.Measured[bin].StandardError : double.NaN).Where(double.IsFinite)];
        return scores.Length == 0 ? null : $"The {quantity.Name} is {Math.Sqrt(scores.Average(score => score * score)).Text(2)} standard errors from the prediction, as a root mean square over {scores.Length} bins"
            + (quantity.Name == "density" ? " (the prediction is the stationary density)." : " away from walls.");
    }

    private static Quantity[] Quantities(TrackEstimate estimate, List<string> warnings)
    {
        var (study, bins) = (estimate.Study, estimate.Binning);
        T? Predict<T>(string what, Func<Study, T> compute) where T : class
        {
            try
            {
                if (study?.Arena.Changes == true) throw new StudyException("The field changes in time.", "");
                return study is null ? null : compute(study);
            }
            catch (Exception error) when (error is StudyException or ConvergenceException)
            {
                warnings.Add($"The study predicts no {what}. {(error as StudyException)?.Cause ?? error.Message}");
                return null;
            }
        }

        var density = Predict("density", given => MasterEquation.Stationary(given, 1e-4, bins.Counts));
        warnings.AddRange(density?.Run.Warnings ?? []);
        double[][]? transport = Predict("f and D", given =>
        {
            Diagnosis.Of(given).RequireReduction();
            var theory = new LocalTheory(given.Body);
            var slopes = Arena.AxisNames.Take(bins.Dimension).Select(name => new Tape([given.Arena.Field.Derivative(name)], Arena.Variables));
            return slopes.Select(slope => bins.Means(point => theory.At(given.Arena.FieldAt(point)).Drift * slope.Evaluate([.. point, .. new double[4 - point.Length]])))
                .Append(bins.Means(point => theory.At(given.Arena.FieldAt(point)).Diffusion)).ToArray();
        });
        return [new("density", estimate.Density, density?.Means),
            .. Enumerable.Range(0, bins.Dimension).Select(axis => new Quantity($"drift_{Arena.AxisNames[axis]}", estimate.Drift((Axis)axis), transport?[axis])),
            new("diffusion", estimate.Diffusion, transport?[^1])];
    }

    private sealed record Quantity(string Name, IReadOnlyList<Estimate> Measured, double[]? Predicted);
}
