using System.Reflection;

namespace MarkovianRobots.Tests;

/// <summary>A stored sweep resumes for the same studies, and for no others.</summary>
public class StudyIdentityTests
{
    private const string Text = """
        title = "A study with every part"
        [robot]
        speed = 0.5
        diffusivity = 0.01
        rotational_diffusivity = 0.2
        states = ["wait", "run"]
        transitions = [
          { from = "run", to = "wait", rate = "9*c + 1", turn = { mean_cosine = 0.3 } },
          { from = "wait", to = "run", rate = 5, turn = { cone_degrees = 40 } },
          { from = "run", to = "run", rate = 2, turn = { angle_degrees = 70 } },
        ]
        [arena]
        size = [1, 2]
        walls = { x = "periodic", y = "reflecting" }
        field = "y/2"
        field_velocity = [0.1, 0]
        [start]
        position = [0.5, 0.25]
        state = "run"
        """;

    private const string Position = "position = [0.5, 0.25]";

    private static readonly Arena Square = Arena.Plane(1, 1, x);
    private static readonly Shape Disk = Shape.Disk(0.5, 0.5, 0.3);

    private static readonly Type[] PartsOfAStudy =
    [
        typeof(Study),
        typeof(Robot),
        typeof(Motif),
        typeof(Transition),
        typeof(Arena),
        typeof(Start),
    ];

    private static readonly Change[] Changes =
    [
        Edit("Robot.Speeds", "speed = 0.5", "speed = 0.6"),
        Edit("Robot.Speeds", "speed = 0.5", "speed = { run = 0.5, wait = 0 }"),
        Edit("Robot.Diffusivity", "diffusivity = 0.01", "diffusivity = 0.02"),
        Edit("Robot.RotationalDiffusivities", "diffusivity = 0.2", "diffusivity = 0.3"),
        Edit("Motif.States", "\"wait\"", "\"rest\""),
        Edit("Motif.Transitions", "transitions = [", "transitions = [{ from = \"run\", to = \"wait\", rate = 1 },"),
        Edit("Transition.From", "from = \"run\", to = \"run\"", "from = \"wait\", to = \"run\""),
        Edit("Transition.To", "from = \"run\", to = \"run\"", "from = \"run\", to = \"wait\""),
        Edit("Transition.Rate", "9*c + 1", "9*c + 1.000000001"),
        new("Transition.Rate", () => WithOwnMotif(rate: 1), () => WithOwnMotif(rate: 2)),
        Edit("Transition.Turn", "mean_cosine = 0.3", "mean_cosine = 0.4"),
        Edit("Transition.Turn", "cone_degrees = 40", "cone_degrees = 41"),
        Edit("Transition.Turn", "cone_degrees = 40", "angle_degrees = 40"),
        Edit("Transition.Turn", "cone_degrees = 40", "angle_degrees = 40, spread_degrees = 9"),
        new("Transition.Turn", () => WithOwnMotif(turnPower: 1), () => WithOwnMotif(turnPower: 2)),
        new("Arena.Dimension", () => In(Arena.Line(1, x)), () => In(Arena.Plane(1, 1, x))),
        Edit("Arena.Size", "size = [1, 2]", "size = [1, 3]"),
        Edit("Arena.WallAt", "y = \"reflecting\"", "y = [\"reflecting\", \"absorbing\"]"),
        Edit("Arena.Field", "y/2", "y/3"),
        new("Arena.Field", () => In(Arena.Line(1, at => at)), () => In(Arena.Line(1, at => at * at))),
        new("Arena.Field", () => In(Measured(middle: 0.8)), () => In(Measured(middle: 0.7))),
        Edit("Arena.FieldNames", "field = \"y/2\"", "fields = { c = \"y/2\", light = 0 }"),
        Edit("Arena.FieldVelocity", "[0.1, 0]", "[0.2, 0]"),
        new("Arena.Outline", () => In(Square), () => In(Square.WithOutline(Disk))),
        new(
            "Arena.Outline",
            () => In(Square.WithOutline(Disk)),
            () => In(Square.WithOutline(Disk.WithWall(Wall.Sliding)))
        ),
        new(
            "Arena.Obstacles",
            () => In(Square.WithObstacles(Disk)),
            () => In(Square.WithObstacles(Shape.Disk(0.5, 0.5, 0.2)))
        ),
        Edit("Start.Position", Position, "position = [0.5, 0.3]"),
        new("Start.Density", () => Edited(Position, "density = \"x\""), () => Edited(Position, "density = \"y\"")),
        Edit("Start.State", "state = \"run\"", "state = \"wait\""),
    ];

    private static readonly Dictionary<string, string> Exemptions = new()
    {
        ["Study.Title"] = "no result depends on it",
        ["Study.Robot"] = "its own properties are checked",
        ["Study.Arena"] = "its own properties are checked",
        ["Study.Start"] = "its own properties are checked",
        ["Robot.Motif"] = "its own properties are checked",
        ["Arena.FreeVolume"] = "it follows from the size and the shapes",
        ["Arena.FieldReadings"] = "it only tells how the field's samples were read, and they count themselves",
    };

    [TestCaseSource(nameof(Changes))]
    public void A_change_to_any_part_changes_the_identity(Change change)
    {
        string before = IdentityOf(change.Before());
        Assert.That(IdentityOf(change.Before()), Is.EqualTo(before));
        Assert.That(IdentityOf(change.After()), Is.Not.EqualTo(before));
    }

    [Test]
    public void The_title_does_not() =>
        Assert.That(IdentityOf(Edited("every part", "another title")), Is.EqualTo(IdentityOf(Whole())));

    [Test]
    public void Every_public_property_has_a_change_or_a_reason_to_be_exempt()
    {
        var properties = PartsOfAStudy.SelectMany(PublicProperties).ToList();
        var covered = Changes.Select(change => change.Member);

        Assert.That(properties.Except(covered), Is.EquivalentTo(Exemptions.Keys));
    }

    [Test]
    public void A_key_that_format_1_lacked_counts_at_any_depth()
    {
        var rate = new StudyKey("rate", () => throw new InvalidOperationException("An old key is not asked for."));
        var delay = new StudyKey("delay", () => "2");
        static string Transitions(params StudyKey[][] tables) =>
            StudyIdentity.DescribeLaterKeys([
                StudyKey.Section("robot", [StudyKey.ListOfTables("transitions", tables)]),
            ]);

        Assert.That(Transitions([rate], [rate]), Is.Empty);
        Assert.That(Transitions([rate], [rate, delay]), Is.EqualTo("|robot[0].transitions[1].delay=2"));
        Assert.That(
            StudyIdentity.DescribeLaterKeys([StudyKey.Section("gate", [delay])]),
            Is.EqualTo("|gate=delay = 2")
        );
    }

    [Test]
    public void A_study_that_format_1_could_hold_has_no_later_key()
    {
        var smoothed = Field.Smooth(Field.FromArray([0, 1], [0, 1], [0, 1], new double[2, 2, 2]), 0.5);
        var inSpace = Arena.Space(1, 1, 1, smoothed).WithWalls(Axis.Z, Wall.Absorbing, Wall.Reflecting);
        Study[] studies = [Whole(), Edited(Position, "density = \"x\""), In(inSpace), WithOwnMotif()];

        var laterKeys = studies.Select(study => StudyIdentity.DescribeLaterKeys(StudyWriter.Keys(study)));
        Assert.That(laterKeys, Is.All.Empty);
    }

    // Stored sweeps begin with these. If one changes, they can no longer be resumed.
    [Test]
    public void The_fingerprints_of_format_1_stay()
    {
        var own = Motif
            .Empty.Transition("a", "b", value => 1 + 4 * value * value)
            .Transition("b", "a", 3, Turn.Distribution(angle => angle * angle));
        var measured = new Study(new Robot(Climber, 0.3), Measured(middle: 0.8));
        var delegated = new Study(new Robot(own, 0.4, 0.001, 0.2), Arena.Plane(1, 1, (across, up) => across * up));
        var periodic = new Study(
            new Robot(own, PerState.Of(("a", 0.4), ("b", 0))),
            Arena.Space(1, 1, 1, x * z, Wall.Periodic),
            Start.FromDensity(1 + x * y)
        );

        string[] stored =
        [
            "markovian-robots-sweep 1 dbc7d4fc6ce1002df2f0cff78f8e9e317c09b74c6db77bed8fb21041efc0605f",
            "markovian-robots-sweep 1 4d40b655712582c364728690c0b92876d38b38d21856676e4284058b18ee0072",
            "markovian-robots-sweep 1 4bc240b51394337f659f42f914ac4ef1cdf6569ef9a6e295e1e9800061602675",
        ];
        Assert.That(new[] { measured, delegated, periodic }.Select(Header), Is.EqualTo(stored));
    }

    internal static string IdentityOf(Study study)
    {
        var identity = new StudyIdentity();
        identity.Add(study);
        return identity.Fingerprint;
    }

    /// <summary>The first line of a sweep's journal, which is written before any point is solved.</summary>
    private static string Header(Study study)
    {
        using var folder = new Folder();
        var options = new SweepOptions
        {
            Method = Method.FokkerPlanck,
            Tolerance = 1e-2,
            Bins = [2],
            Folder = folder.Root,
        };
        var cancelled = new CancellationToken(canceled: true);
        Assert.Throws<OperationCanceledException>(() =>
            Sweep.Run(_ => study, [new("p", [1])], options, null, cancelled)
        );
        return File.ReadAllLines(folder["points.log"])[0];
    }

    private static IEnumerable<string> PublicProperties(Type type) =>
        type.GetProperties(BindingFlags.Public | BindingFlags.Instance)
            .Select(property => $"{type.Name}.{property.Name}");

    private static Study Whole() => StudyFile.Parse(Text).Study;

    private static Study Edited(string old, string replacement) =>
        StudyFile.Parse(Text.Replace(old, replacement, StringComparison.Ordinal)).Study;

    private static Change Edit(string member, string old, string replacement) =>
        new(member, Whole, () => Edited(old, replacement));

    private static Study In(Arena arena) => new(new Robot(Climber, 0.3), arena);

    private static Arena Measured(double middle) => Arena.Line(1, Field.FromArray([0, 0.3, 1], [0, middle, 1]));

    /// <summary>A study whose rate and turn are delegates, which have no text.</summary>
    private static Study WithOwnMotif(double rate = 1, double turnPower = 1)
    {
        var turn = Turn.Distribution(angle => Math.Pow(angle, turnPower));
        var motif = Motif.Empty.Transition("run", "run", value => rate + value, turn);
        return new(new Robot(motif, 0.3), Arena.Plane(1, 1, x));
    }

    /// <summary>Two studies that differ in one member, named as Type.Member.</summary>
    public sealed record Change(string Member, Func<Study> Before, Func<Study> After)
    {
        public override string ToString() => Member;
    }
}
