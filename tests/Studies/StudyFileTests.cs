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

    private static string With(string old, string replacement) =>
        Clean.Contains(old, StringComparison.Ordinal)
            ? Clean.Replace(old, replacement, StringComparison.Ordinal)
            : throw new ArgumentException(old);

    [Test]
    public void Encodings_and_line_ends_change_nothing(
        [Values("utf-8", "bom", "utf-16", "utf-16BE", "bare-16", "utf-32", "1252")] string encoding,
        [Values("\n", "\r\n", "\r")] string lineEnd
    )
    {
        using var folder = new Folder();
        string path = folder.Write(
            "study.toml",
            With("\n", lineEnd),
            encoding switch
            {
                "utf-8" => null,
                "bom" => Encoding.UTF8,
                "bare-16" => new UnicodeEncoding(false, false),
                "1252" => CodePagesEncodingProvider.Instance.GetEncoding(1252),
                _ => Encoding.GetEncoding(encoding),
            }
        );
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
    [TestCase("speed = 0.5", "speed = \"c\"", 6, "variable c cannot be used")]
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
        var error = Refused(
            () => StudyFile.Load(folder.Write("bad.toml", With(old, replacement))).Study,
            $"bad.toml:{line}: ",
            words
        );
        Assert.That((error.File, error.Line), Is.EqualTo((folder["bad.toml"], line)));
    }

    [Test]
    public void A_parameter_may_have_the_name_of_a_function(
        [Values("erf", "erfc", "sinh", "cosh", "atan", "log10", "sign", "floor", "Mod")] string name
    )
    {
        string text = With("k = 9", $"{name} = 3")
            .Replace("k*c + 1", $"{name}² * c + {name}/3", StringComparison.Ordinal);
        Assert.That(StudyFile.Parse(text).Study.Robot.Motif.Transitions[0].Rate.Evaluate(("c", 2)), Is.EqualTo(19));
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
        Assert.That(StudyFile.Load(folder.Write("study.toml", text)).Study.Arena.FieldAt([0.25]), Is.EqualTo(0.5));
    }

    [Test]
    public void Matrices_are_read_and_faulted_by_row()
    {
        static Study Read(string second) =>
            StudyFile
                .Parse(
                    $"[robot]\nspeed = 0.01\nQ = [[\"9*c + 1\", -5],\n {second}]\nM = [[\"9*c + 1\", 5], [\"-9*c - 1\", 5]]\n[arena]\nsize = [1]\nfield = \"x\""
                )
                .Study;
        Assert.That(
            MasterEquation
                .Stationary(Read("[\"-(9*c + 1)\", 5]"))
                .DistanceTo(MasterEquation.Stationary(Case("ramp-up"))),
            Is.LessThan(1e-12)
        );
        Assert.That(Refused(() => Read("[\"-(9*c + 1)\", 4]"), "column 2 of Q").Line, Is.EqualTo(4));
        Assert.That(Refused(() => Read("[\"-(9*c + 1)\", 6]"), "M(2, 2) is below").Line, Is.EqualTo(5));
    }

    [Test]
    public void Every_case_survives_writing_and_reading()
    {
        foreach (string path in Directory.GetFiles(Path.GetDirectoryName(CasePath("any")), "*.toml"))
        {
            var study = StudyFile.Load(path).Study;
            Assert.That(StudyFile.Parse(StudyFile.Format(study)).Study.ToString(), Is.EqualTo(study.ToString()));
        }
    }

    [Test]
    public void Runaway_files_are_refused_quickly()
    {
        string Doubling(int count) =>
            With(
                "k = 9",
                "k = \"p0\"\n"
                    + string.Concat(Enumerable.Range(0, count).Select(i => $"p{i} = \"p{i + 1}*p{i + 1} + c\"\n"))
                    + $"p{count} = \"c\""
            );
        Refused(() => StudyFile.Parse(Doubling(200)).Study, "limit of 100,000 operations");
        Refused(() => StudyFile.Parse(Doubling(1200)), "limit of 1,000");
        Refused(() => StudyFile.Parse("a = " + new string('[', 100_000)), "nested more than");
        Refused(() => StudyFile.Parse(new string('#', 5 << 20)), "limit");
        Refused(() => StudyFile.Parse(string.Join('.', Enumerable.Repeat("a", 50_000)) + " = 1"), "line 1");
        string chain = string.Concat(Enumerable.Range(0, 900).Select(i => $"p{i} = \"p{i + 1} + 0.01\"\n"));
        Assert.That(
            StudyFile.Parse(With("k = 9", $"k = \"p0\"\n{chain}p900 = 0")).Study.Chain.Rates(1)[0],
            Is.EqualTo(10).Within(1e-9)
        );
    }

    [Property(Replay = Seed, MaxTest = 3000)]
    public void A_damaged_study_gives_a_study_or_our_own_error(
        DoNotSize<uint> place,
        DoNotSize<uint> other,
        DoNotSize<uint> pick,
        byte length
    )
    {
        string[] pieces =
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
        int at = (int)(place.Item % Clean.Length);
        string text = Clean
            .Remove(at, Math.Min(length % 12, Clean.Length - at))
            .Insert(at, pieces[pick.Item % pieces.Length]);
        if (other.Item % 3 == 0)
            text = text.Insert((int)(other.Item / 3 % text.Length), pieces[pick.Item / 64 % pieces.Length]);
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
