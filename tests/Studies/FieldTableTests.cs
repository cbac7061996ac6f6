using System.Text;

namespace MarkovianRobots.Tests;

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
        using var folder = new Folder();
        Assert.That(
            Refused(() => FieldFile.Load(folder.Write("field.csv", $"x,c\n0,1\n# a note\n{cell},5\n1,2\n")), cell).Line,
            Is.EqualTo(4)
        );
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
            Assert.That(
                Read(text, path => FieldFile.Load(path, 1), encoding).Evaluate("x", [0, 0.25, 0.75]),
                Is.EqualTo(new[] { 1, 1.75, 2.25 }).Within(1e-15)
            );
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
        var rows = (
            from i in Enumerable.Range(0, 6)
            from j in Enumerable.Range(0, 4)
            select (i * 0.2, j / 3.0)
        ).OrderBy(point => Math.Sin(99 * point.Item1 + 37 * point.Item2));
        var table = Read(
            "y,x,c\n"
                + string.Concat(
                    rows.Select(row => $"{row.Item2.Exact()},{row.Item1.Exact()},{(row.Item1 * row.Item2).Exact()}\n")
                ),
            FieldFile.Load
        );
        Study With(Formula field) =>
            new(new Robot(Catalogue.Motif1(1 + 9 * c, 5, Turn.Uniform), 0.3), Arena.Plane(1, 1, field));
        Assert.That(
            MasterEquation
                .Stationary(StudyFile.Parse(StudyFile.Format(With(table))).Study, bins: [4])
                .DistanceTo(MasterEquation.Stationary(With(x * y), bins: [4])),
            Is.LessThan(1e-4)
        );
    }
}
