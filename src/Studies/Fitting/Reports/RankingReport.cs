using System.Text.Json.Nodes;

namespace MarkovianRobots;

/// <summary>A ranking: its table and verdict, and then the report of the best fit.</summary>
internal sealed class RankingReport(MotifRanking ranking)
{
    private const int Digits = 3;

    private readonly FitReport best = new(ranking.Best);

    public static Report Of(MotifRanking ranking)
    {
        var report = new RankingReport(ranking);
        return new("fit", "Motifs ranked", ranking.Best.Study, report.Summary, report.Json, report.Fill)
        {
            Warnings = report.Warnings(),
            Inputs = report.best.Inputs,
            Passed = ranking.Motifs.All(motif => motif.Fit.Converged),
        };
    }

    private List<string> Warnings()
    {
        var restless = ranking.Motifs.Skip(1).Where(motif => !motif.Fit.Converged);
        return
        [
            .. restless.Select(motif => $"The search for {Name(motif)} did not come to rest, so it may rank too low."),
            .. ranking.Best.Warnings,
        ];
    }

    private static string Name(RankedMotif motif) => Words.Quoted(motif.Fit.Name);

    private List<string> Verdict()
    {
        var first = ranking.Motifs[0];
        var others = ranking.Motifs.Skip(1).ToLookup(motif => motif.IsToldApart);
        List<string> lines = [];
        if (others[true].Any())
            lines.Add($"The tracks prefer {Name(first)} to {Words.List(others[true].Select(Name))}, beyond chance.");
        foreach (var motif in others[false])
        {
            string reason =
                motif.Fit.Parameters.Count > first.Fit.Parameters.Count ? ", which needs more parameters" : "";
            lines.Add($"The tracks do not tell {Name(first)} from {Name(motif)}{reason}.");
        }
        if (first.Fit.IsRejected)
            lines.Add("Even the best of these motifs does not reproduce the tracks.");
        return lines;
    }

    private Table Table() =>
        MarkovianRobots.Table.Of(
            ranking.Motifs.Index(),
            [
                new("rank", entry => entry.Index + 1.0),
                new("motif", entry => entry.Item.Fit.Name),
                new("parameters", entry => (double)entry.Item.Fit.Parameters.Count),
                new("score", entry => entry.Item.Score.Rounded(Digits)),
                new("deviations", entry => Math.Round(entry.Item.Deviations, 1)),
                new("test_of_fit", entry => FitFindings.PText(entry.Item.Fit.PValue)),
            ]
        );

    private string Summary()
    {
        string heading = $"The fit of {Name(ranking.Motifs[0])}:";
        return string.Join(
            '\n',
            [.. best.Account, .. Verdict(), "", Table().ToText(ranking.Motifs.Count), "", heading, best.Findings()]
        );
    }

    private JsonObject Json()
    {
        static JsonObject Entry(RankedMotif motif)
        {
            var entry = new FitReport(motif.Fit).Values();
            entry.Insert(0, "name", motif.Fit.Name);
            entry.Insert(1, "score", ResultJson.Number(motif.Score));
            entry.Insert(2, "deviations", ResultJson.Number(motif.Deviations));
            entry.Insert(3, "told_apart", motif.IsToldApart);
            entry["study"] = StudyWriter.TryWrite(motif.Fit.Study);
            return entry;
        }

        var json = best.Json();
        json["ranking"] = ResultJson.List(ranking.Motifs, Entry);
        json["decisive"] = ranking.IsDecisive;
        json["verdict"] = ResultJson.Texts([.. Verdict(), .. FitFindings.Verdict(ranking.Best)]);
        json["warnings"] = ResultJson.Texts(Warnings());
        return json;
    }

    private void Fill(Page page)
    {
        page.Box(Verdict(), bad: ranking.Best.IsRejected).Show(Table()).File("ranking.csv", Table().WriteCsv);
        page.Note(
            "The score is a motif's misfit in units of χ², with a penalty for each parameter, less the best one's. The "
                + "deviations are the standard errors by which it fits worse, without the penalty. "
                + "Above two, it is told apart."
        );
        best.Fill(page.Heading($"1. {ranking.Best.Name}"));
        foreach (var (index, motif) in ranking.Motifs.Index().Skip(1))
        {
            var report = new FitReport(motif.Fit);
            report.AddValues(page.Heading($"{index + 1}. {motif.Fit.Name}"));
            report.AddStudyFile(page, $"fitted-{index + 1}.toml");
        }
    }
}
