namespace MarkovianRobots.Tests;

/// <summary>The key fields, and speeds that are formulas, in study files.</summary>
public class NamedFieldFileTests
{
    private const string Text = """
        [parameters]
        hunger = "1 + 4*food"
        ramp = "x/2"
        [robot]
        diffusivity = 0
        transitions = [
          { from = "run", to = "rest", rate = "hunger" },
          { from = "rest", to = "run", rate = 2, turn = "reverse" },
        ]
        [robot.speed]
        run = "0.1 + light"
        rest = 0
        [arena]
        size = [1]
        [arena.fields]
        food = "ramp"
        light = "1 - x"
        """;

    private const string Light = "light = \"1 - x\"";

    [TestCase("\"1 - x\"")]
    [TestCase("{ x = [0, 1], c = [1, 0] }")]
    [TestCase("{ x = [0, 1], light = [1, 0] }")]
    [TestCase("{ file = \"lamp.csv\" }")]
    [TestCase("{ file = \"lamp.csv\", columns = { c = \"concentration\" }, value_scale = 0.25 }")]
    public void Each_kind_of_field_is_read_and_written(string light)
    {
        using var folder = new Folder();
        folder.Write("lamp.csv", "x,concentration,Light\n0,4,1\n1,0,0\n");
        var study = StudyFile.Load(folder.Write("study.toml", Edited(Light, $"light = {light}"))).Study;
        MasterEquation.Stationary(study, 1e-3, [2]).Report().Save(folder["out"]);

        Study[] studies =
        [
            study,
            StudyFile.Parse(StudyFile.Format(study)).Study,
            SavedResult.Load(folder["out"]).Study,
        ];
        foreach (var each in studies)
        {
            Assert.That(each.Arena.FieldNames, Is.EqualTo(["food", "light"]));
            Assert.That(each.Arena.FieldsAt([0.25]), Is.EqualTo(new[] { 0.125, 0.75 }));
            Assert.That(each.Robot.ToString(), Is.EqualTo(study.Robot.ToString()).And.Contain("0.1 + light"));
        }
    }

    [Test]
    public void Fields_in_one_file_take_their_own_columns()
    {
        using var folder = new Folder();
        folder.Write("cues.csv", "Measured on Monday\nx,light,food\n0,1,3\n1,2,4\n");
        string text = Edited(Light, "light.file = \"cues.csv\"").Replace("food = \"ramp\"", "food.file = \"cues.csv\"");
        var arena = StudyFile.Load(folder.Write("study.toml", text)).Study.Arena;

        Assert.That(arena.FieldsAt([0.5]), Is.EqualTo(new[] { 3.5, 1.5 }));
        Assert.That(arena.FieldReadings[1].ToString(), Does.StartWith("Field light:").And.Contain("light from 1 to 2"));
    }

    [Test]
    public void A_field_does_not_take_the_column_of_another()
    {
        using var folder = new Folder();
        folder.Write("cues.csv", "x,food\n0,3\n1,4\n");
        string path = folder.Write("study.toml", Edited(Light, "light.file = \"cues.csv\""));
        Refused(() => StudyFile.Load(path).Study, "No column is named as light");
    }

    [Test]
    public void Odd_names_come_back(
        [Values("Food", "C", "c", "X", "exp", "e", "file", "true", "inf", "_1", "lumière", "光", "µ", "I₀")] string name
    )
    {
        string text = Edited(Light, $"\"{name}\".x = [0, 1]\n\"{name}\".c = [1, 0]").Replace("+ light", $"+ {name}");
        var study = StudyFile.Parse(text).Study;
        var again = StudyFile.Parse(StudyFile.Format(study)).Study;

        Assert.That(again.Arena.FieldAt(name, [0.25]), Is.EqualTo(0.75));
        Assert.That(again.Arena.FieldAt("food", [0.25]), Is.EqualTo(0.125));
        Assert.That(again.Robot.Speeds[0].Names, Is.EqualTo([FormulaParser.Canonical(name)]));
    }

    [Test]
    public void One_field_c_is_the_key_field()
    {
        var study = new Study(new Robot(Climber, 1 + c), Arena.Line(1, [("c", x)]));
        Assert.That(StudyFile.Format(study), Does.Contain("\nfield = \"x\""));
    }

    [TestCase("ramp = \"x/2\"", "ramp = \"x/2\"\nlight = 1", 4, "light is a field's")]
    [TestCase("4*food", "4*c", 7, "It may depend on food and light only")]
    [TestCase("4*food", "4*fod", 2, "Did you mean \"food\"")]
    [TestCase("4*food", "4*food(x)", 2, "no known function")]
    [TestCase("diffusivity = 0", "diffusivity = \"light\"", 5, "D0 depends on light")]
    [TestCase("diffusivity = 0", "diffusivity = \"hunger\"", 5, "D0 depends on food")]
    [TestCase("diffusivity = 0", "rotational_diffusivity = \"x\"", 5, "food and light only")]
    [TestCase("0.1 + light", "light - 0.1", 11, "The speed of state \"run\" is negative")]
    [TestCase("0.1 + light", "1/light", 11, "not finite")]
    [TestCase("0.1 + light", "Light", 11, "Did you mean \"light\"")]
    [TestCase("rest = 0", "rest = -1", 12, "speed")]
    [TestCase("size = [1]", "size = [1]\nfield = \"x\"", 16, "both field and fields")]
    [TestCase(Light, "light = \"1 - food\"", 17, "under [parameters]")]
    [TestCase(Light, "light = \"hunger\"", 17, "the field food cannot be used")]
    [TestCase(Light, "light = \"y\"", 17, "In the field light")]
    [TestCase(Light, "light = \"lamp.csv\"", 17, "light = { file = \"lamp.csv\" }")]
    [TestCase(Light, "light = { x = [0, 0.5], c = [1, 0] }", 17, "covers x from 0 to 0.5")]
    [TestCase(Light, "light = { x = [0, 1] }", 17, "\"c\" is missing")]
    [TestCase(Light, Light + "\nLight = \"1/x\"", 18, "The field Light is not finite")]
    [TestCase(Light, Light + "\nc = \"1/x\"", 18, "The field is not finite")]
    [TestCase(Light, Light + "\nfile = \"lamp.csv\"", 18, "no field's name")]
    [TestCase(Light, Light + "\nx = [0, 1]", 18, "no field's name")]
    [TestCase(Light, Light + "\nt = 1", 18, "is a coordinate")]
    [TestCase(Light, Light + "\npi = 1", 18, "constant π")]
    [TestCase(Light, Light + "\nblue-light = 1", 18, "cannot be a name")]
    [TestCase(Light, Light + "\n\"µ\" = 1\n\"μ\" = 2", 19, "given twice")]
    [TestCase(Light, Light + "\na = 1\nb = 1\nd = 1\nf = 1\ng = 1\nh = 1\ni = 1", 15, "limit of 8")]
    public void An_error_has_its_line(string old, string replacement, int line, string words) =>
        Assert.That(Refused(() => StudyFile.Parse(Edited(old, replacement)).Study, words).Line, Is.EqualTo(line));

    private static string Edited(string old, string replacement) =>
        Text.Replace(old, replacement, StringComparison.Ordinal);
}
