using System.Text.Json;

namespace MarkovianRobots.Tests;

/// <summary>What derive, solve and validate say and draw in named fields.</summary>
public class FieldReportTests
{
    private static string TwoFields => CasePath("two-fields");

    private static Study OnLine(Formula light, Wall walls)
    {
        var robot = new Robot(Catalogue.Motif1("1 + 9*food", "8 - 6*light"), "0.2 + 0.1*light", diffusivity: 0.005);
        return new(robot, Arena.Line(1, [("food", Pow(Sin(Pi * x), 2)), ("light", light)], walls));
    }

    [Test]
    public void Derive_gives_every_combination_of_named_values()
    {
        var json = ToolJson("derive", TwoFields, "--at", "light=0.1,0.9", "--at", "food=0:1:3");
        var food = json.GetProperty("fields").GetProperty("food");
        double wanted = Case("two-fields").Reduce().At(("food", 0.5), ("light", 0.9)).DriftCoefficientOf("food");
        Assert.That(Flat(food.GetProperty("values")), Is.EqualTo([0, 0.5, 1, 0, 0.5, 1]));
        Assert.That(Flat(food.GetProperty("drift_coefficient"))[4], Is.EqualTo(wanted));
        Assert.That(json.GetProperty("carries_current").GetBoolean());
        foreach (string key in new[] { "c", "drift_coefficient", "drift_coefficient_formula", "trends", "contrast" })
        {
            Assert.That(json.GetProperty(key).ValueKind, Is.EqualTo(JsonValueKind.Null));
            Assert.That(json.GetProperty("several_fields").GetString(), Does.Contain(key));
        }
    }

    [TestCase("0.5", "--at food=C,C,... --at light=C,C,...")]
    [TestCase("food=0.5", "light has no value")]
    [TestCase("fod=0.5", "Did you mean")]
    public void Derive_needs_a_value_of_each_field(string at, string words)
    {
        var (code, _, errors) = RunTool("derive", TwoFields, "--at", at);
        Assert.That(code, Is.Not.Zero);
        Assert.That(errors, Does.Contain(words));
    }

    [Test]
    public void A_current_round_a_ring_is_told_drawn_and_saved()
    {
        var density = FokkerPlanck.Stationary(OnLine(Pow(Sin(Pi * x + 1), 2), Wall.Periodic));
        var report = density.Report();
        Assert.That(report.Summary, Does.Contain($"net velocity of {density.Current().Average().Text(3)} along x"));
        Assert.That(report.Html, Does.Contain("Stationary current along x").And.Contain("Field light"));

        using var folder = new Folder();
        report.Save(folder["out"]);
        Assert.That(File.ReadLines(folder["out/density.csv"]).First(), Does.EndWith("current_x"));
        Assert.That(SavedResult.Load(folder["out/result.json"]).Density.Current(), Is.EqualTo(density.Current()));
    }

    [Test, Category("Slow"), Explicit]
    public void Between_walls_a_line_shows_no_current()
    {
        var report = MasterEquation.Stationary(OnLine(x, Wall.Reflecting)).Report();
        Assert.That(report.Summary, Does.Contain("shows no current").And.Contain("(food = "));
        Assert.That(report.Html, Does.Not.Contain("The stationary current"));
    }

    [Test]
    public void Arrows_point_along_their_vectors()
    {
        var arrows = new ArrowField
        {
            Columns = 1,
            Rows = 1,
            Across = (_, _) => 3,
            Up = (_, _) => 4,
        };
        Assert.That(arrows.Draw(left: 0, top: 0, new(100, 100)), Does.Contain("M21.5 88L78.5 12"));
    }
}
