using System.Globalization;

namespace MarkovianRobots.Tests;

/// <summary>The reader of rows and cells that tracks and fields share.</summary>
public class TableReaderTests
{
    [TestCase("# track t (s) x area\n0 1 2 3\n", "track|t (s)|x|area", "|s||")]
    [TestCase("% Model: a\n% x  u (m/s)  c (mol/(m^3 s))\n0 1 2\n", "x|u (m/s)|c (mol/(m^3 s))", "|m/s|mol/(m^3 s)")]
    [TestCase("Position X  Position Y [um]\n0 1\n", "Position X|Position Y [um]", "|um")]
    [TestCase("A title\n\nEast;North\n(mm);(cm)\n0,5;1,5\n", "East|North", "mm|cm")]
    [TestCase("Distance_(microns),Gray_Value\n0,1\n", "Distance_(microns)|Gray_Value", "microns|")]
    [TestCase("# a note\n0,5 1,5 2\n", "||", "||")]
    public void Columns_have_their_names_and_units(string text, string names, string units)
    {
        using var folder = new Folder();
        using var table = TableReader.Open(folder.Write("table.txt", text), isHeader: _ => false);
        Assert.That(string.Join('|', table.Columns.Select(column => column.Name)), Is.EqualTo(names));
        Assert.That(string.Join('|', table.Columns.Select(column => column.Unit)), Is.EqualTo(units));
    }

    [Test]
    public void Each_line_is_counted_once_and_a_stray_quote_spoils_only_its_own()
    {
        using var folder = new Folder();
        string path = folder.Write("table.csv", "Title\na,b,c\n1,2,3\n\n# dish \"B\n4,\"5,6\n7,8,9");
        using var table = TableReader.Open(path, isHeader: _ => false);
        var column = table.Column("B");
        List<double> values = [];
        while (table.Next())
        {
            if (table.IsSpoilt(column))
                table.LeaveOut("a stray quote");
            else
                values.Add(table.Number(column));
        }
        Assert.That(values, Is.EqualTo(new[] { 2, 8 }));
        Assert.That(
            table.Describe("table", [new ColumnUse("x", column)]).ToString(),
            Is.EqualTo(
                "table.csv (table, separated by commas): x from \"b\". Not used: \"a\" and \"c\". "
                    + "Read 2 of 3 rows, below 2 lines of title and header, passing over 1 comment; "
                    + "left out 1 for a stray quote (first on line 6)."
            )
        );
    }

    [Test]
    public void Plain_decimals_have_the_bits_that_the_runtime_gives()
    {
        var random = new Random(1);

        // 2⁵³ + 1 is the first whole number that a double cannot hold.
        List<string> numbers = ["9007199254740993", "9007199254740993.001", "9999999999999999999", ".5", "5.", "-0.0"];
        for (int i = 0; i < 100_000; i++)
        {
            string digits = random.GetString("0123456789", random.Next(1, 20));
            numbers.Add(digits.Insert(random.Next(digits.Length + 1), "."));
        }
        static bool Agrees(string text) =>
            PlainDecimal.TryParse(text, out double value) && value == double.Parse(text, CultureInfo.InvariantCulture);
        Assert.That(numbers.Where(text => !Agrees(text)), Is.Empty);

        string[] others = ["", "-", ".", "1.2.3", "1e5", "99999999999999999999"];
        Assert.That(others.Where(text => PlainDecimal.TryParse(text, out _)), Is.Empty);
    }

    [Test]
    public void Lines_stay_whole_across_buffers([Values("\n", "\r\n", "\r", "\r\r\n")] string end)
    {
        const int Rows = 40_000;
        using var folder = new Folder();
        string text = string.Concat(Enumerable.Range(1, Rows).Select(row => $"{row},1{end}"));
        using var table = TableReader.Open(folder.Write("table.csv", text), isHeader: _ => false);
        int rowsOnTheirLine = 0;
        while (table.Next())
        {
            if (table.Number(table.Columns[0]) == table.Line)
                rowsOnTheirLine++;
        }
        Assert.That(rowsOnTheirLine, Is.EqualTo(Rows));
    }
}
