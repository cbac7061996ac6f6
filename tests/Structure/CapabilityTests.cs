namespace MarkovianRobots.Tests;

/// <summary>The table of which method answers which question is the one in the docs, and the one that acts.</summary>
public class CapabilityTests
{
    private const double Loose = 0.1;

    private static readonly SimulationOptions FewRobots = new() { Robots = 64 };

    private static IEnumerable<TestCaseData> Cells =>
        Enum.GetValues<StudyFeature>()
            .SelectMany(feature => Calls.Keys.Select(call => new TestCaseData(feature, call.Technique, call.Question)));

    /// <summary>The public call behind each technique's answer to each question.</summary>
    private static Dictionary<(Technique Technique, Question Question), Func<Study, object>> Calls =>
        new()
        {
            [(Technique.ClosedForm, Question.Reduction)] = study => study.Reduce(),
            [(Technique.ClosedForm, Question.Design)] = study => InverseDesign.ForDensity(9 + c, study.Arena, 0.2),
            [(Technique.FokkerPlanck, Question.Stationary)] = study => FokkerPlanck.Stationary(study, Loose, [2]),
            [(Technique.FokkerPlanck, Question.InTime)] = study => FokkerPlanck.Evolve(study, [0.1], Loose, [2]),
            [(Technique.FokkerPlanck, Question.Exit)] = study => FokkerPlanck.Exit(study, null, Loose),
            [(Technique.Master, Question.Stationary)] = study => MasterEquation.Stationary(study, Loose, [2]),
            [(Technique.Master, Question.InTime)] = study => MasterEquation.Evolve(study, [0.1], Loose, [2]),
            [(Technique.Master, Question.Exit)] = study => MasterEquation.Exit(study, null, Loose),
            [(Technique.CentralEuler, Question.InTime)] = study =>
                MasterEquation.Evolve(
                    study,
                    [1e-3],
                    Loose,
                    [2],
                    new() { Scheme = SolverScheme.CentralEuler, TimeStep = 1e-5 }
                ),
            [(Technique.Robots, Question.Stationary)] = study =>
                Simulation.Stationary(study, [2], FewRobots with { Duration = 1, BurnIn = 0 }),
            [(Technique.Robots, Question.InTime)] = study => Simulation.Evolve(study, [0.1], [2], FewRobots),
            [(Technique.Robots, Question.Exit)] = study => Simulation.Exit(study, null, FewRobots),
            [(Technique.Robots, Question.Tracks)] = study => Simulation.Tracks(study, [0.1]),
            [(Technique.Robots, Question.PathStatistics)] = study =>
                Simulation.MeanSquareDisplacement(study, [0.1], FewRobots),
            [(Technique.Robots, Question.Fit)] = study => new FitModel(
                _ => study,
                new Dictionary<string, Interval> { ["k"] = new(0, 1) }
            ),
        };

    [Test]
    public void The_docs_show_the_table()
    {
        string table = string.Join('\n', Enum.GetValues<StudyFeature>().Select(Row));
        string page = File.ReadAllText(Path.Combine(Root, "docs", "limits.md"));
        Assert.That(page, Does.Contain($"--- |\n{table}\n\n"), table);
    }

    [Test]
    public void A_feature_that_the_table_leaves_out_is_served_by_nothing()
    {
        var unknown = Enum.GetValues<StudyFeature>().Max() + 1;
        Assert.That(Enum.GetValues<Technique>().SelectMany(way => Capabilities.Answered(unknown, way)), Is.Empty);
    }

    [Test]
    public void Every_entry_of_the_table_has_a_call()
    {
        var entries = Enum.GetValues<Technique>()
            .SelectMany(way => Capabilities.Answered(StudyFeature.OneDimension, way).Select(asked => (way, asked)));
        Assert.That(entries, Is.EquivalentTo(Calls.Keys));
    }

    [TestCaseSource(nameof(Cells))]
    [Category("Slow"), Explicit]
    public void A_call_answers_what_the_table_lists_and_refuses_the_rest(
        object feature,
        object technique,
        object question
    )
    {
        var (has, way, asked) = ((StudyFeature)feature, (Technique)technique, (Question)question);
        var study = StudyWith(has, needsExit: asked == Question.Exit);
        Assert.That(has.IsIn(study.Arena, study));

        var call = Calls[(way, asked)];
        if (Capabilities.Obstacle(study, way, asked) is not null)
            Refused(() => call(study));
        else if (!LacksAnAnswer(has, way, asked))
            Assert.That(call(study), Is.Not.Null);
    }

    [Test]
    public void A_refusal_names_the_methods_that_serve_and_no_other()
    {
        var channel = StudyWith(StudyFeature.AbsorbingWalls, needsExit: true);
        var trapped = new Study(Trapped, channel.Arena, Start.Uniform.InState("1"));
        var error = Assert.Throws<StudyException>(() =>
            Capabilities.Require(trapped, Technique.FokkerPlanck, Question.Exit)
        );
        Assert.That(error.Remedy, Is.EqualTo("Use the master equation (--method master) or robots (--method ibm)."));
    }

    [Test]
    public void Code_that_presumes_one_field_refuses_two()
    {
        var domain = Domain.Box([1, 1], Wall.Reflecting);
        var fields = new FieldSet(domain, [("food", x), ("light", 2 * y)]);
        Assert.That(fields.InSpace("food + light").Evaluate(("x", 0.5), ("y", 0.125)), Is.EqualTo(0.75));
        Assert.That(fields.VariesAlong((int)Axis.Y));
        Refused(() => fields.Only, "food and light");
    }

    private static Robot Trapped =>
        new(Climber.Transition("2", "held", 1), PerState.Of(("1", 0.5), ("2", 0.5), ("held", 0)));

    // Robots that stop for good have no one stationary density, and no reduction: that is the analysis's refusal.
    private static bool LacksAnAnswer(StudyFeature feature, Technique technique, Question question) =>
        feature is StudyFeature.Capture or StudyFeature.RestForGood
        && (question is Question.Stationary or Question.Reduction || technique == Technique.FokkerPlanck);

    /// <summary>A small study with a feature, and with an absorbing wall if robots must leave.</summary>
    private static Study StudyWith(StudyFeature feature, bool needsExit)
    {
        var swimmer = new Robot(Catalogue.Motif1(9 * c + 1, 5, Turn.Uniform), 0.5);
        var sleeper = new Robot(
            Climber.Transition("2", "asleep", 1).Transition("asleep", "1", Step(c - 0.5)),
            PerState.Of(("1", 0.5), ("2", 0.5), ("asleep", 0))
        );
        var line = Arena.Line(1, x);
        Arena Open(Arena arena) => needsExit ? arena.WithWalls(Axis.X, Wall.Reflecting, Wall.Absorbing) : arena;
        Arena Ring(Formula field) =>
            needsExit
                ? Open(Arena.Plane(1, 1, field.Substitute("x", y), Wall.Periodic))
                : Arena.Line(1, field, Wall.Periodic);
        var wave = Pow(Sin(Pi * x), 2);
        var farWall = needsExit ? Wall.Absorbing : Wall.Reflecting;
        var pillar = Shape.Disk(0.5, 0.5, radius: 0.2);

        return feature switch
        {
            StudyFeature.OneDimension or StudyFeature.ReflectingWalls => new(swimmer, Open(line)),
            StudyFeature.TwoOrThreeDimensions => new(swimmer, Open(Arena.Plane(1, 1, x))),
            StudyFeature.PeriodicWalls => new(swimmer, Ring(wave)),
            StudyFeature.AbsorbingWalls => new(swimmer, Arena.Plane(1, 1, x, Wall.Absorbing)),
            StudyFeature.SlidingWalls => new(swimmer, Arena.Line(1, x).WithWalls(Axis.X, Wall.Sliding, farWall)),
            StudyFeature.ScatteringWalls => new(swimmer, Arena.Line(1, x).WithWalls(Axis.X, Wall.Scattering, farWall)),
            StudyFeature.ShapesInPlane => new(swimmer, Open(Arena.Plane(1, 1, x)).WithObstacles(pillar)),
            StudyFeature.ShapesInSpace => new(swimmer, Open(Arena.Space(1, 1, 1, x)).WithObstacles(pillar)),
            StudyFeature.ChangingField => new(swimmer, Open(Arena.Line(1, x * (1 + Exp(-t)) / 2))),
            StudyFeature.TravellingField => new(swimmer, Ring(wave).WithFieldVelocity(needsExit ? [0, 0.01] : [0.01])),
            StudyFeature.SeveralFields => new(swimmer, Open(Arena.Line(1, [("c", x), ("light", 1 - x)]))),
            StudyFeature.VaryingMotion => new(new Robot(swimmer.Motif, 0.3 + 0.2 * c), Open(line)),
            StudyFeature.Capture => new(Trapped, line, Start.Uniform.InState("1")),
            StudyFeature.RestForGood => new(sleeper, Open(line), Start.Uniform.InState("1")),
        };
    }

    private static string Row(StudyFeature feature)
    {
        var cells = Enum.GetValues<Technique>().Select(technique => Cell(Capabilities.Answered(feature, technique)));
        return $"| {feature.Phrase()} | {string.Join(" | ", cells)} |";
    }

    private static string Cell(IReadOnlyList<Question> questions) =>
        questions.Count == 0 ? "–" : string.Join(", ", questions.Select(Word));

    private static string Word(Question question) =>
        question switch
        {
            Question.Stationary => "stationary",
            Question.InTime => "times",
            Question.Exit => "exits",
            Question.Reduction => "f and D",
            Question.Design => "design",
            Question.Tracks => "tracks",
            Question.PathStatistics => "paths",
            Question.Fit => "fit",
        };
}
