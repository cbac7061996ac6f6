using System.Text;
using FsCheck;
using PropertyAttribute = FsCheck.NUnit.PropertyAttribute;

namespace MarkovianRobots.Tests;

public class StudyFileTests
{
    private const string Clean = """
        title = "Süße Rampe"
        [parameters]
        k = 9
        alpha = "k*c + 1"
        [robot]
        speed = 0.5
        transitions = [
          { from = "1", to = "2", rate = "alpha" },
          { from = "2", to = "1", rate = 5, turn = "reverse" },
        ]
        [arena]
        size = [1.0]
        walls = "reflecting"
        field = "x"
        """;

    private static readonly string Wanted = StudyFile.Format(StudyFile.Parse(Clean).Study);

    private static readonly string[] DamagingPieces =
    [
        "",
        "\"",
        "'",
        "[",
        "]",
        "[[",
        "{",
        "}",
        "=",
        ",",
        ".",
        "\n",
        "#",
        "\\",
        "\\u",
        "\\uD800",
        "-",
        "1e999",
        "inf",
        "true",
        "1979-05-27",
        "0x",
        "\"\"\"",
        "é",
        "\uD800",
        "[]",
        "{}",
        "\"\"",
        "99999999999999999999",
        " ",
    ];

    /// <summary>The clean study with a change, which must apply.</summary>
    private static string With(string old, string replacement)
    {
        if (!Clean.Contains(old, StringComparison.Ordinal))
            throw new ArgumentException(old);
        return Clean.Replace(old, replacement, StringComparison.Ordinal);
    }

    /// <summary>
    /// The clean study with k = p0, where each parameter is defined through the next, down to a last.
    /// </summary>
    private static string WithChain(int links, Func<string, string> throughNext, string last)
    {
        string Link(int index)
        {
            string formula = throughNext($"p{index + 1}");
            return $"p{index} = \"{formula}\"\n";
        }
        string chain = string.Concat(Enumerable.Range(0, links).Select(Link));
        return With("k = 9", $"k = \"p0\"\n{chain}p{links} = {last}");
    }

    /// <summary>Null for UTF-8 without a byte-order mark.</summary>
    private static Encoding EncodingNamed(string name) =>
        name switch
        {
            "utf-8" => null,
            "bom" => Encoding.UTF8,
            "bare-16" => new UnicodeEncoding(bigEndian: false, byteOrderMark: false),
            "1252" => CodePagesEncodingProvider.Instance.GetEncoding(1252),
            _ => Encoding.GetEncoding(name),
        };

    [Test]
    public void Encodings_and_line_ends_change_nothing(
        [Values("utf-8", "bom", "utf-16", "utf-16BE", "bare-16", "utf-32", "1252")] string encoding,
        [Values("\n", "\r\n", "\r")] string lineEnd
    )
    {
        using var folder = new Folder();
        string path = folder.Write("study.toml", With("\n", lineEnd), EncodingNamed(encoding));
        Assert.That(StudyFile.Format(StudyFile.Load(path).Study), Is.EqualTo(Wanted));
    }

    [TestCase("speed = 0.5", "Speed = 0,5")]
    [TestCase("speed = 0.5", "speed\u00A0=\t.5  ")]
    [TestCase("speed = 0.5", "speed = \"0,5\"")]
    [TestCase("speed = 0.5", "speed = { 1 = 0.5, 2 = 0.5 }")]
    [TestCase("[robot]", "\n\n  [ROBOT]  # the robot")]
    [TestCase("from = \"1\", to = \"2\"", "FROM = 1, to = 2")]
    [TestCase("rate = 5, turn = \"reverse\"", "rate = 5,0, turn = \" Reverse \"")]
    [TestCase("\"k*c + 1\"", "“k × c + 1”")]
    [TestCase("alpha", "α₁")]
    [TestCase("size = [1.0]", "size = 1")]
    [TestCase("walls = \"reflecting\"", "walls = { X = [\"REFLECTING\", \"reflecting\"] }")]
    [TestCase("walls = \"reflecting\"", "")]
    public void Slips_with_one_meaning_are_read(string old, string replacement) =>
        Assert.That(StudyFile.Format(StudyFile.Parse(With(old, replacement)).Study), Is.EqualTo(Wanted));

    [TestCase("speed = 0.5", "sped = 0.5", 6, "Did you mean \"speed\"?")]
    [TestCase("speed = 0.5", "speed = -1", 6, "zero or above")]
    [TestCase("speed = 0.5", "speed = 1,000", 6, "two readings")]
    [TestCase("speed = 0.5", "speed = \"x\"", 6, "variable x cannot be used")]
    [TestCase("speed = 0.5", "speed = 0.5\nSPEED = 1", 7, "given twice")]
    [TestCase("speed = 0.5", "speed = { 1 = 1, 3 = 1 }", 6, "no state \"3\"")]
    [TestCase("speed = 0.5", "", 5, "\"speed\" is missing")]
    [TestCase("\"k*c + 1\"", "\"9c + 1\"", 4, "Did you mean 9*c?")]
    [TestCase("\"k*c + 1\"", "k*c + 1", 4, "in double quotes")]
    [TestCase("\"k*c + 1\"", "\"kk*c + 1\"", 4, "Did you mean \"k\"?")]
    [TestCase("\"k*c + 1\"", "\"k*c - 1\"", 8, "negative (-1) at c = 0")]
    [TestCase("k = 9", "k = \"alpha\"", 3, "depends on itself")]
    [TestCase("k = 9", "c = 9", 3, "is a variable")]
    [TestCase("rate = \"alpha\"", "rate = \"alpah\"", 8, "Did you mean \"alpha\"?")]
    [TestCase("rate = 5", "rate = nan", 9, "is NaN")]
    [TestCase("\"reverse\"", "\"revers\"", 9, "Did you mean \"reverse\"?")]
    [TestCase("\"reverse\"", "{ angle_degrees = 90 }", 9, "two or three dimensions")]
    [TestCase("[1.0]", "[1,0]", 12, "point for decimals")]
    [TestCase("\"reflecting\"", "\"reflective\"", 13, "Did you mean \"reflecting\"?")]
    [TestCase("field = \"x\"", "field = \"1/(x - 0.25)\"", 14, "not finite at x = 0.25")]
    [TestCase("field = \"x\"", "field = \"x\"\n[start]\nposition = [2]", 16, "outside the arena")]
    [TestCase("[arena]", "[arenna]", 11, "Did you mean \"arena\"?")]
    [TestCase("\"x\"", "\"x > 0.5\"", 14, "Write step(x - 0.5)")]
    [TestCase("\"x\"", "\"arcsine(x)\"", 14, "floor or mod")]
    [TestCase("\"x\"", """{ file = "C:\Users\me\field.csv" }""", 14, """file = 'C:\Users\me\field.csv'""")]
    [TestCase("\"x\"", """{ file = "data\new.csv" }""", 14, "file = \"data/new.csv\"")]
    [TestCase("\"x\"", """{ File = “D:\temp\b.csv” }""", 14, "file = \"D:/temp/b.csv\"")]
    [TestCase("\"x\"", """{ file = "\\server\runs\a.csv" }""", 14, "file = \"//server/runs/a.csv\"")]
    [TestCase("\"x\"", "\"data\\new.csv\"", 14, """field = { file = 'data\new.csv' }""")]
    [TestCase("Süße Rampe", @"$\alpha$", 1, "use single quotes")]
    [TestCase("\"reverse\"", "\"tumble\"", 9, "any heading is \"uniform\". Use none, reverse or uniform.")]
    [TestCase("\"reverse\"", "\"flick\"", 9, "right angle is { angle_degrees = 90 }")]
    [TestCase("\"reverse\"", "45", 9, "turn = { angle_degrees = 45 }")]
    [TestCase("\"reverse\"", "\"90°\"", 9, "turn = { angle_degrees = 90 }")]
    [TestCase("\"reverse\"", "-0.5", 9, "turn = { mean_cosine = -0.5 }")]
    [TestCase("\"reverse\"", "true", 9, "{ cone_degrees = 60 } or { mean_cosine")]
    public void Bad_input_gets_its_file_line_cause_and_remedy(string old, string replacement, int line, string words)
    {
        using var folder = new Folder();
        string path = folder.Write("bad.toml", With(old, replacement));
        var error = Refused(() => StudyFile.Load(path).Study, $"bad.toml:{line}: ", words);
        Assert.That(error.File, Is.EqualTo(path));
        Assert.That(error.Line, Is.EqualTo(line));
    }

    [Test]
    public void A_parameter_may_have_the_name_of_a_function(
        [Values("erf", "erfc", "sinh", "cosh", "atan", "log10", "sign", "floor", "Mod")] string name
    )
    {
        string defined = With("k = 9", $"{name} = 3");
        string text = defined.Replace("k*c + 1", $"{name}² * c + {name}/3", StringComparison.Ordinal);
        var rate = StudyFile.Parse(text).Study.Robot.Motif.Transitions[0].Rate;
        Assert.That(rate.Evaluate(("c", 2)), Is.EqualTo(19));
    }

    [Test]
    public void Backslashes_that_are_meant_are_read(
        [Values(@"'data\new.csv'", @"""data\\new.csv""", @"""data/n\u0065w.csv""")] string path
    )
    {
        using var folder = new Folder();
        Directory.CreateDirectory(folder["data"]);
        folder.Write("data/new.csv", "x,c\n0,0\n1,2\n");
        string text = With("\"x\"", $"{{ file = {path} }}  # not file = \"data\\new.csv\"");
        var study = StudyFile.Load(folder.Write("study.toml", text)).Study;
        Assert.That(study.Arena.FieldAt([0.25]), Is.EqualTo(0.5));
    }

    [Test]
    public void Matrices_are_read_and_faulted_by_row()
    {
        static Study Read(string secondRowOfQ)
        {
            string text = $"""
                [robot]
                speed = 0.01
                Q = [["9*c + 1", -5],
                 {secondRowOfQ}]
                M = [["9*c + 1", 5], ["-9*c - 1", 5]]
                [arena]
                size = [1]
                field = "x"
                """;
            return StudyFile.Parse(text).Study;
        }

        var fromMatrices = MasterEquation.Stationary(Read("[\"-(9*c + 1)\", 5]"));
        var fromTransitions = MasterEquation.Stationary(Case("ramp-up"));
        Assert.That(fromMatrices.DistanceTo(fromTransitions), Is.LessThan(1e-12));
        Assert.That(Refused(() => Read("[\"-(9*c + 1)\", 4]"), "column 2 of Q").Line, Is.EqualTo(4));
        Assert.That(Refused(() => Read("[\"-(9*c + 1)\", 6]"), "M(2, 2) is below").Line, Is.EqualTo(5));
    }

    [Test]
    public void Every_case_survives_writing_and_reading()
    {
        foreach (string path in Directory.GetFiles(Path.GetDirectoryName(CasePath("any")), "*.toml"))
        {
            var study = StudyFile.Load(path).Study;
            var again = StudyFile.Parse(StudyFile.Format(study)).Study;
            Assert.That(again.ToString(), Is.EqualTo(study.ToString()));
        }
    }

    [Test]
    public void Runaway_files_are_refused_quickly()
    {
        static string Doubling(int links) => WithChain(links, next => $"{next}*{next} + c", last: "\"c\"");

        Refused(() => StudyFile.Parse(Doubling(200)).Study, "limit of 100,000 operations");
        Refused(() => StudyFile.Parse(Doubling(1200)), "limit of 1,000");
        Refused(() => StudyFile.Parse("a = " + new string('[', 100_000)), "nested more than");
        Refused(() => StudyFile.Parse(new string('#', 5 << 20)), "limit");
        string deepKey = string.Join('.', Enumerable.Repeat("a", 50_000));
        Refused(() => StudyFile.Parse($"{deepKey} = 1"), "line 1");

        string longButSmall = WithChain(900, next => $"{next} + 0.01", last: "0");
        Assert.That(StudyFile.Parse(longButSmall).Study.Chain.Rates(1)[0], Is.EqualTo(10).Within(1e-9));
    }

    [Property(Replay = Seed, MaxTest = 3000)]
    public void A_damaged_study_gives_a_study_or_our_own_error(
        DoNotSize<uint> place,
        DoNotSize<uint> other,
        DoNotSize<uint> pick,
        byte length
    )
    {
        const int LongestCut = 11;
        string Piece(uint number) => DamagingPieces[number % DamagingPieces.Length];

        int at = (int)(place.Item % Clean.Length);
        int cut = Math.Min(length % (LongestCut + 1), Clean.Length - at);
        string text = Clean.Remove(at, cut).Insert(at, Piece(pick.Item));

        // One text in three is damaged in a second place.
        if (other.Item % 3 == 0)
        {
            int secondPlace = (int)(other.Item / 3 % text.Length);
            text = text.Insert(secondPlace, Piece(pick.Item / 64));
        }

        try
        {
            Assert.That(StudyFile.Parse(text).Study.Dimension, Is.InRange(1, 3));
        }
        catch (StudyException error)
        {
            Assert.That(error.Line, Is.Not.Null, text);
        }
    }
}
