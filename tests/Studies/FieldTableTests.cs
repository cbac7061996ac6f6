using System.Text;

namespace MarkovianRobots.Tests;

/// <summary>Fields from tables with a row for each point.</summary>
public class FieldTableTests
{
    private static T Read<T>(string text, Func<string, T> load, Encoding encoding = null)
    {
        using var folder = new Folder();
        return load(folder.Write("table.csv", text, encoding));
    }

    [Test]
    public void A_spreadsheet_error_is_no_comment([Values("#DIV/0!", "#N/A", "#NAME?", "#WERT!")] string cell)
    {
        string text = $"x,c\n0,1\n# a note\n{cell},5\n1,2\n";
        var error = Refused(() => Read(text, FieldFile.Load), cell);
        Assert.That(error.Line, Is.EqualTo(4));
    }

    [TestCase("x,c\n0,1\n0.5,2.5\n1,2\n")]
    [TestCase("Messung vom 3. Mai, x gegen c\r\n\r\nX [µm];C (mM)\r\n1;2\r\n;\r\n 0,5 ; 2,5\r\n0;1\r\n")]
    [TestCase("c\tx\t\r1\t0\r2,5\t0,5\r2\t1\r2\t1")]
    [TestCase("sep=,\n,x,glucose\n0,\"0\",\"1\"\n1,\"0,5\",\"2,5\"\n2,1,2\n")]
    [TestCase("# x c\n  0.0e0   1\n  5E-1   2.5\n# a note\n  1   +2\n")]
    [TestCase("0,1\n0.5,2.5\n1,2\n")]
    public void A_field_reads_alike_however_it_was_saved(string text)
    {
        foreach (var encoding in new[] { Encoding.UTF8, Encoding.Unicode, Encoding.Latin1 })
        {
            var field = Read(text, path => FieldFile.Load(path, dimension: 1), encoding);
            Assert.That(field.Evaluate("x", [0, 0.25, 0.75]), Is.EqualTo(new[] { 1, 1.75, 2.25 }).Within(1e-15));
        }
    }

    [TestCase("x,c\n0,1\n0.5,2\n0.5,3\n1,2\n", 4, "value 3 here, and 2 on line 3")]
    [TestCase("x,y,c\n0,0,1\n0,1,1\n1,0,1\n", 4, "no row has x = 1, y = 1")]
    [TestCase("x,c\n0,1\n\n0.9,2\n", 4, "covers x from 0 to 0.9")]
    [TestCase("x,c\n0,1\n0.5,n/a\n1,2\n", 3, "not a finite number")]
    [TestCase("x,c\n0,1\n0.5,\n1,2\n", 3, "is missing")]
    [TestCase("x,c\n0,1\n0,5,2,5\n", 3, "4 values")]
    [TestCase("x;c\n0;1.234\n1;2,5\n", 3, "decimal mark is unclear")]
    [TestCase("x\tc\n0\t1,234\n1\t2,500\n", 2, "two readings")]
    [TestCase("a,b\n0,1\n1,2\n", 1, "The columns are 1 \"a\" and 2 \"b\"")]
    public void A_bad_field_table_is_refused_with_the_row(string text, int line, string words)
    {
        string size = text.Contains('y', StringComparison.Ordinal) ? "1, 1" : "1";
        string study = $$"""
            [robot]
            speed = 1
            transitions = [{ from = 1, to = 1, rate = 1 }]
            [arena]
            size = [{{size}}]
            field = { file = "table.csv" }
            """;
        Study Load(string path)
        {
            File.WriteAllText(path + ".toml", study);
            return StudyFile.Load(path + ".toml").Study;
        }
        Refused(() => Read(text, Load), $"table.csv:{line}: ", words);
    }

    [Test]
    public void A_table_in_the_plane_in_any_order_gives_what_its_formula_gives()
    {
        static Density Solve(Study study) => MasterEquation.Stationary(study, bins: [4]);

        var robot = new Robot(Catalogue.Motif1(1 + 9 * c, 5, Turn.Uniform), 0.3);
        var measured = new Study(robot, Arena.Plane(1, 1, Read(ShuffledTableOfProducts(), FieldFile.Load)));
        var writtenAndRead = StudyFile.Parse(StudyFile.Format(measured)).Study;
        var exact = new Study(robot, Arena.Plane(1, 1, x * y));
        Assert.That(Solve(writtenAndRead).DistanceTo(Solve(exact)), Is.LessThan(1e-4));
    }

    /// <summary>The field x·y on 6 × 4 points, with y before x, and the rows in no order.</summary>
    private static string ShuffledTableOfProducts()
    {
        List<(double X, double Y)> points = [];
        for (int i = 0; i < 6; i++)
        {
            for (int j = 0; j < 4; j++)
                points.Add((i * 0.2, j / 3.0));
        }

        var shuffled = points.OrderBy(at => Math.Sin(99 * at.X + 37 * at.Y));
        var rows = shuffled.Select(at => $"{at.Y.Exact()},{at.X.Exact()},{(at.X * at.Y).Exact()}\n");
        return "y,x,c\n" + string.Concat(rows);
    }
}
