namespace MarkovianRobots.Tests;

/// <summary>Multigrid, which preconditions the master equation in a box where its coefficients vary widely.</summary>
public class MultigridTests
{
    private static readonly Formula Spot = Exp(-(Pow(x - 0.6, 2) + Pow(y - 0.5, 2)) / 0.1);

    private static IEnumerable<TestCaseData> Arenas =>
        [
            new(Arena.Plane(1, 1, Spot), 0),
            new(Arena.Plane(1, 1, Spot * Step(x - 0.3)), 0.002),
            new(Arena.Plane(1, 1, Pow(Sin(Pi * x) * Sin(Pi * y), 2), Wall.Periodic).WithFieldVelocity(0.02, 0), 0),
            new(Arena.Space(1, 1, 1, Spot * (1 - z / 2)), 0),
        ];

    [TestCaseSource(nameof(Arenas))]
    public void It_finds_what_waves_find_and_keeps_the_mass(Arena arena, double diffusivity)
    {
        var motif = Catalogue.Clock([1 + 9 * c, 9, 2], Turn.Angle(100));
        var speeds = PerState.Of(("1", 0.1 + c), ("2", 0), ("3", 0.4));
        var study = new Study(new Robot(motif, speeds, diffusivity, 0.3 * c), arena, Start.FromDensity(1 + x));

        double[] StepWith(bool multigrid)
        {
            var box = BoxOf(study, cells: arena.Dimension == 2 ? 9 : 5, multigrid);
            double[] next = box.NewState();
            box.Solve(time: 0, step: 3, box.Initial(), next);
            Assert.That(box.Preconditioner is MasterMultigrid, Is.EqualTo(multigrid));
            Assert.That(box.Mass(next), Is.EqualTo(1).Within(1e-13));
            return next;
        }

        Assert.That(Distance(StepWith(multigrid: true), StepWith(multigrid: false)), Is.LessThan(1e-6));
    }

    [Test]
    public void Its_work_for_each_unknown_hardly_grows_with_the_grid_or_the_contrast()
    {
        double WorkPerUnknown(int cells, double contrast)
        {
            var motif = Catalogue.Motif1(Pow(contrast, c), 3 * Pow(contrast, 0.9 * c), Turn.Uniform);
            var box = BoxOf(new(new Robot(motif, speed: 0.2), Arena.Plane(1, 1, Spot)), cells, multigrid: true);
            box.Stationary();
            return box.Work / box.Unknowns;
        }

        Assert.That(WorkPerUnknown(cells: 48, contrast: 1e4), Is.LessThan(2 * WorkPerUnknown(cells: 12, contrast: 10)));
    }

    [Test]
    public void It_takes_over_when_waves_are_slow()
    {
        var box = BoxOf(Input("steep-rate-2d"), cells: 16, multigrid: false);
        box.Stationary();
        Assert.That(box.Preconditioner, Is.TypeOf<MasterMultigrid>());
    }

    private static MasterBox BoxOf(Study study, int cells, bool multigrid)
    {
        var equation = new StudyEquation(study, Method.Master);
        var problem = new Problem(equation, Question.InTime, Binning.For(study.Arena, [1]), [], new(), default);
        var choice = new PreconditionerChoice(problem);
        if (multigrid)
            choice.Next();

        Mesh[] meshes = [.. study.Arena.Size.Select(length => Mesh.Even(length, cells))];
        return new(BoxGrid.WithWallFaces(problem, meshes), topOrder: 3, samples: 1, choice) { Accuracy = 1e-6 };
    }
}
