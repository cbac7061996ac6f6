using static MarkovianRobots.Tests.Images;

namespace MarkovianRobots.Tests;

/// <summary>Each layout of a field as text: how it is recognised, when it is a question, and its account.</summary>
public class FieldLayoutTests
{
    private const string Comsol =
        "% Model:  ramp.mph\n% Version:  COMSOL 6.1.0.252\n% Dimension:  2\n% Length unit:  mm\n";

    private const string ComsolGrid =
        Comsol
        + "% Grid\n0   0.5   1\n0   2\n"
        + "% Data\n% T (K)\n9 9 9\n9 9 9\n% Data\n% c (mol/m^3)\n1   2   3\n4   5   6\n";

    /// <summary>The arena of a study whose field is in a file.</summary>
    /// <param name="text">What the file holds.</param>
    /// <param name="size">The arena's lengths, with commas between them.</param>
    /// <param name="keys">The field's keys after that of the file, each with a comma before it.</param>
    private static Arena Read(string text, string size = "1", string keys = "")
    {
        using var folder = new Folder();
        folder.Write("field.txt", text);
        return ArenaOf(folder, size, "file = 'field.txt'" + keys);
    }

    [TestCase("% x    u (m/s)    c (mol/m^3)    c2 (mol/m^3)\n0   0.001   0   1\n1   0.001   1   0\n", "")]
    [TestCase("# x (mm) c (mM) sd (mM)\n0 0 0.02\n1 1 0.02\n", "")]
    [TestCase("x_um,c\n0,0\n1,1\n", "")]
    [TestCase("x,y_um\n0,0\n1,1\n", "")]
    [TestCase("X,Y\n0,0\n1,1\n", "")]
    [TestCase("Distance_(microns),Gray_Value\n0,0\n1,1\n", "")]
    [TestCase("x,c\n0,0\n0.99999994,1\n", "")]
    [TestCase("Distance_(microns),Gray_Value\n0,0\n1,1\n", ", columns = { x = 'Distance', c = 'Gray_Value' }")]
    [TestCase("7,0,0\n8,1,1\n", ", columns = { x = 3, c = 2 }")]
    [TestCase("x,y,red,green\n0,5,1,0\n1,6,0,1\n", ", columns = { c = 'green' }")]
    [TestCase("x,c\n500,20\n1500,120\n", ", origin = 500, scale = 0.001, value_scale = 0.01, value_offset = -0.2")]
    public void A_ramp_gives_its_density_in_any_layout(string text, string keys)
    {
        var study = new Study(new Robot(Climber, 0.01), Read(text, keys: keys));
        var density = FokkerPlanck.Stationary(study, bins: [4]);
        Assert.That(density.Values, Is.EqualTo(new[] { 0.637, 0.939, 1.147, 1.276 }).Within(6e-4));
    }

    [TestCase(Comsol + "% X    Y    c (mol/m^3) @ t=5\n0 0 1\n1 0 3\n0 2 4\n1 2 6\n", "", "COMSOL export")]
    [TestCase("% Version,COMSOL 5.6\n% X,Y,c (mol/m^3)\n0,0,1\n1,0,3\n0,2,4\n1,2,6\n", "", "COMSOL export")]
    [TestCase(ComsolGrid, ", columns = { c = 'c' }", "COMSOL grid")]
    [TestCase("% Grid\n0,0.5,1\n0,2\n% Data\n% c (mol/m^3)\n1,2,3\n4,5,6\n", "", "COMSOL grid")]
    public void Exports_of_COMSOL_are_read(string text, string keys, string layout)
    {
        var arena = Read(text, "1, 2", keys);
        var reading = arena.FieldReadings.Single();
        Assert.That(arena.FieldAt([0.25, 1.5]), Is.EqualTo(3.75));
        Assert.That(reading.Layout, Is.EqualTo(layout));
        Assert.That(reading.Columns[^1].Unit, Is.EqualTo("mol/m^3"));
        Assert.That(reading.RowsRead + reading.RowsLeftOut.Values.Sum(), Is.EqualTo(text.Count('\n')));
    }

    [TestCase("x,red,green\n0,0,1\n1,1,0\n", "1", "", "columns = { x = \"x\", c = \"red\" }")]
    [TestCase("x,c (mM),c (%)\n0,0,1\n1,1,0\n", "1", "", "It could be 2 \"c (mM)\" or 3 \"c (%)\"")]
    [TestCase("x,c\n0,0\n1,1\n", "1", ", columns = { c = 'light' }", "The columns are 1 \"x\" and 2 \"c\"")]
    [TestCase("x,c\n0,0\n1,1\n", "1", ", columns = { x = 1, c = 'x' }", "is given for x and c")]
    [TestCase("X,Y\n0,0\n1,1\n", "1, 1", "", "No column is named as c")]
    [TestCase(ComsolGrid, "1, 2", "", "Which expression is c?")]
    [TestCase("1 2 3 4\n5 6 7 8\n", "1, 1", "", "spacing = ")]
    [TestCase("x,c\n0,0\n1,1\n", "1, 1", ", spacing = 0.5", "no bare matrix")]
    [TestCase(",0,1\n0,5,6\n1,7,8\n", "1, 1", ", spacing = 0.5", "no labels")]
    [TestCase("1,2\n\n3,4\n", "1, 1", ", spacing = 0.5", "interrupts")]
    [TestCase("NaN\n1\n2\n", "1", ", spacing = 0.5", "not a finite number")]
    [TestCase("NaN,NaN\n1,2\n3,4\n", "1, 1", ", spacing = 0.5", "not a finite number")]
    [TestCase("inf inf\n1 2\n3 4\n", "1, 1", ", spacing = 0.5", "not a finite number")]
    [TestCase("", "1", "", "is empty")]
    [TestCase("1,2\n3,NaN\n", "1, 1", ", spacing = 0.5", "not a finite number")]
    [TestCase("x,c\n0,0\n1,1\n", "1", ", smooth = 20", "arena's units")]
    public void What_could_be_read_in_two_ways_is_a_question(string text, string size, string keys, string words) =>
        Refused(() => Read(text, size, keys), words);

    [Test]
    public void Of_two_known_names_the_first_in_rank_is_taken_with_a_warning()
    {
        var arena = Read("x,value,c\n0,0,1\n1,1,0\n");
        Assert.That(arena.FieldAt([0.25]), Is.EqualTo(0.75));
        Assert.That(arena.Fields.Warnings.Single(), Does.Contain("and not 2 \"value\""));
    }

    [Test]
    public void A_matrix_with_numbered_columns_is_warned_of()
    {
        const string Keys = ", spacing = 1";
        Assert.That(Read("0,1,2\n5,5,7\n6,5,4\n", "3, 3", Keys).Fields.Warnings.Single(), Does.Contain("first row"));
        Assert.That(Read("0,1,2\n0,1,2\n0,1,2\n", "3, 3", Keys).Fields.Warnings, Is.Empty);
    }

    [TestCase("2.5,7.5,12.5,17.5\n.1,.2,.3,.4\n.2,.3,.4,.5\n", "4, 3", "first row")]
    [TestCase("2.5,.1,.2\n7.5,.2,.3\n12.5,.3,.4\n17.5,.4,.5\n", "3, 4", "first column")]
    [TestCase("2.5,7.5,12.5,17.5\n5,15,25,35\n7.5,22.5,37.5,52.5\n", "4, 3", null)]
    public void Coordinates_along_the_rim_of_a_matrix_are_warned_of(string text, string size, string rim)
    {
        var warnings = Read(text, size, ", spacing = 1").Fields.Warnings;
        Assert.That(warnings, rim is null ? Is.Empty : Has.Exactly(1).Contains(rim));
    }

    [Test]
    public void A_profile_of_pixels_counted_from_zero_is_told_its_origin()
    {
        const string Profile = "Distance_(microns),Gray_Value\n0,1\n0.5,2\n1,3\n1.5,4\n";
        Refused(() => Read(Profile, "2"), "origin = [-0.25]");
        Assert.That(Read(Profile, "2", ", origin = [-0.25]").FieldAt([1]), Is.EqualTo(2.5));
        Assert.That(Refused(() => Read(Profile, "3")).Message, Does.Not.Contain("origin = ["));
    }

    [TestCase("solve")]
    [TestCase("derive")]
    [TestCase("sweep")]
    public void Every_form_of_a_result_says_what_was_read(string command)
    {
        using var folder = new Folder();
        folder.Write("field.csv", "x (mm),c (mM),<b>sd\n0,0,1\n# a note\n0,0,1\n\n1,1,1\n");
        string[] call = [command, StudyOf(folder, "1", "file = 'field.csv', smooth = 's'"), "--out", folder["out"]];
        if (command == "sweep")
            call = [.. call, "--vary", "s=0.1,0.2"];

        string output = RunTool(call).Output;
        Assert.That(output, Does.Contain("c is column 2 \"c (mM)\"").And.Contain("1 (repeating a point)"));
        Assert.That(File.ReadAllText(folder["out/report.html"]), Does.Contain("&lt;b&gt;sd"));

        var reading = SavedResult.Load(folder["out"]).Json.GetProperty("field_reading");
        Assert.That(reading.GetProperty("columns").GetProperty("x").GetProperty("unit").GetString(), Is.EqualTo("mm"));
        Assert.That(reading.GetProperty("rows_read").GetInt32(), Is.EqualTo(2));
        var leftOut = reading.GetProperty("rows_left_out").EnumerateObject();
        Assert.That(leftOut.Sum(rows => rows.Value.GetInt32()), Is.EqualTo(4));
        Assert.That(reading.GetProperty("smooth").GetDouble(), Is.EqualTo(0.1));
    }

    [Test]
    public void A_sweep_does_not_resume_with_other_options()
    {
        using var folder = new Folder();
        folder.Write("field.csv", "x,c\n0,0\n0.5,1\n1,0\n");
        int ExitCodeWith(string keys)
        {
            string study = StudyOf(folder, "1", "file = 'field.csv'" + keys);
            return RunTool("sweep", study, "--vary", "s=1", "--out", folder["out"]).Code;
        }

        Assert.That(new[] { ExitCodeWith(""), ExitCodeWith(", scale = 1") }, Is.All.Zero);
        Assert.That(new[] { ExitCodeWith(", smooth = 0.3"), ExitCodeWith(", value_scale = 2") }, Is.All.Not.Zero);
    }
}
