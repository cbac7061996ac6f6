namespace MarkovianRobots.Tests;

/// <summary>The free space among shapes: its size, its pieces, and what is refused.</summary>
public class ShapeTests
{
    private static readonly Robot Swimmer = new(Catalogue.Memoryless(2, Turn.Uniform), speed: 1);
    private static readonly Arena Square = Arena.Plane(1, 1, x);
    private static readonly Arena Torus = Arena.Plane(1, 1, 0, Wall.Periodic);
    private static readonly Arena Cube = Arena.Space(1, 1, 1, x);

    private static IEnumerable<TestCaseData> KnownSpaces()
    {
        static TestCaseData Case(string name, Arena arena, double volume, int pieces = 1) =>
            new(arena, volume, pieces) { TestName = name };

        var inscribed = Shape.Disk(0.5, 0.5, 0.5);
        double lens = 0.08 * (Math.PI / 3 - Math.Sqrt(3) / 4);
        Shape[] overlapping = [Shape.Disk(0.4, 0.5, 0.2), Shape.Disk(0.6, 0.5, 0.2)];
        Shape[] touching = [Shape.Disk(0.5, 0.25, 0.25), Shape.Disk(0.5, 0.75, 0.25)];
        yield return Case("A dish", Square.WithOutline(inscribed), Math.PI / 4);
        yield return Case("Its corners", Square.WithObstacles(inscribed), 1 - Math.PI / 4, pieces: 4);
        yield return Case("Its corners on a torus", Torus.WithObstacles(inscribed), 1 - Math.PI / 4);
        yield return Case("Overlapping disks", Square.WithObstacles(overlapping), 1 - 0.08 * Math.PI + lens);
        yield return Case("One disk twice", Square.WithObstacles(overlapping[0], overlapping[0]), 1 - 0.04 * Math.PI);
        yield return Case("Touching disks", Square.WithObstacles(touching), 1 - Math.PI / 8, pieces: 2);
        yield return Case("A disk over a corner", Torus.WithObstacles(Shape.Disk(0.9, 0, 0.3)), 1 - 0.09 * Math.PI);
        yield return Case("A thin wall", Square.WithObstacles(Block(0.5, 0, 0.5 + 1e-7, 1)), 1 - 1e-7, pieces: 2);
        yield return Case("A gap in it", Square.WithObstacles(Block(0.5, 0, 0.6, 1 - 1e-6)), 0.9 + 1e-7);
        yield return Case("A wall across a torus", Torus.WithObstacles(Block(0, -1, 0.1, 2)), 0.9);
        yield return Case("A periodic channel", Torus.WithOutline(Block(0, 0.2, 1, 0.5)), 0.3);
        yield return Case(
            "Blocks edge to edge",
            Square.WithObstacles(Block(0, 0, 0.5, 0.5), Block(0.5, 0, 1, 0.2)),
            0.65
        );
        yield return Case(
            "Blocks tip to tip",
            Square.WithObstacles(Block(0, 0, 0.5, 0.5), Block(0.5, 0.5, 1, 1)),
            0.5,
            2
        );
        yield return Case(
            "Pillars",
            Cube.WithObstacles(Shape.Disk(0.05, 0.05, 0.02).Repeated([10], [0.1])),
            1 - 0.04 * Math.PI
        );
        yield return Case("A sphere", Cube.WithOutline(Shape.Ball(0.5, 0.5, 0.5, 0.5)), Math.PI / 6);
        yield return Case("Half a ball", Cube.WithObstacles(Shape.Ball(0.5, 0.5, 0, 0.3)), 1 - 0.018 * Math.PI);
        yield return Case(
            "A plugged tube",
            Cube.WithOutline(Shape.Disk(0.5, 0.5, 0.3)).WithObstacles(Shape.Ball(0.5, 0.5, 0.5, 0.3)),
            0.054 * Math.PI,
            pieces: 2
        );
    }

    [TestCaseSource(nameof(KnownSpaces))]
    public void The_free_space_has_its_exact_size_and_pieces(Arena arena, double volume, int pieces)
    {
        Assert.That(arena.FreeVolume, Is.EqualTo(volume).Within(1e-9));
        Assert.That(arena.Domain.FreeSpace.Compartments.All, Has.Length.EqualTo(pieces));
    }

    [Test]
    public void Free_shares_match_a_count_of_points([Range(1, 12)] int seed)
    {
        const int Points = 20_000;
        var arena = RandomShapes.Arena(seed, dimension: 2, field: 0, Wall.Reflecting);
        var bins = Binning.For(arena, [3, 2]);
        var counted = new double[bins.Total];
        for (int index = 0; index < Points; index++)
        {
            double[] point = SpaceTime.ScatteredPoint(arena.Domain.Extent(0), index)[..2];
            counted[bins.Locate(point)] += arena.IsFree(point) ? (double)bins.Total / Points : 0;
        }

        // The points fill the box more evenly than random ones, whose error would be 0.01.
        Assert.That(arena.Domain.FreeSpace.Shares(bins), Is.EqualTo(counted).Within(0.01));
    }

    [Test]
    public void The_edge_of_the_free_space_is_closed([Range(1, 40)] int seed)
    {
        var space = RandomShapes.Arena(seed, dimension: 2, field: 0, Wall.Reflecting).Domain.FreeSpace;
        var pieces = space.SectionAt(0).Pieces;
        double Gap(WallPiece piece) => pieces.Min(next => (next.From - piece.To).Length);
        Assert.That(pieces.Max(Gap), Is.LessThan(4 * space.Layout.Tolerance));
    }

    [Test]
    public void A_wall_absorbs_only_where_robots_can_reach_it()
    {
        var open = Arena.Plane(1, 1, x, Wall.Absorbing);
        var door = Block(1, 0.4, 1.1, 0.6).WithWall(Wall.Absorbing);
        Assert.That(open.WithOutline(Shape.Disk(0.5, 0.5, 0.5)).Domain.Absorbs, Is.False);
        Assert.That(open.WithOutline(Block(0.2, 0.2, 1, 0.8)).Domain.Absorbs);
        Assert.That(Square.WithObstacles(door).Domain.Absorbs);
    }

    [Test]
    public void Bad_shapes_are_named()
    {
        var bow = Shape.Polygon((0.1, 0.1), (0.9, 0.9), (0.9, 0.1), (0.1, 0.9)).Named("bow");
        var post = Shape.Disk(0.5, 0.5, 0.1).Named("post");
        Refused(() => Square.WithObstacles(bow), "\"bow\" crosses itself");
        Refused(() => Square.WithObstacles(post, post), "\"post\" has the name of another wall");
        Refused(() => Square.WithObstacles(post.WithWall(Wall.Periodic)), "cannot have the wall periodic");
        Refused(() => Square.WithObstacles(Shape.Disk(0.5, 0.5, 2)), "\"obstacle_1\" leaves no free space");
        Refused(() => Square.WithObstacles(Shape.Disk(5, 5, 1)), "lies outside the box");
        Refused(() => Square.WithObstacles(Shape.Disk(0.5, 0.5, double.NaN)), "has the radius");
        Refused(() => Square.WithObstacles(Block(0.5, 0, 0.5 + 1e-12, 1)), "is thinner than");
        Refused(() => Square.WithOutline(Shape.Ball(0.5, 0.5, 0.5, 0.4)), "3 coordinates");
        Refused(() => Arena.Line(1, x).WithObstacles(post), "needs two or three dimensions");
        Refused(() => Torus.WithObstacles(post).WithFieldVelocity(1, 0), "cannot have a velocity among shapes");
        Refused(() => new Study(Swimmer, Square.WithObstacles(post), Start.At(0.5, 0.45)), "inside the shape \"post\"");
        Refused(() => new Study(Swimmer, Square.WithOutline(post), Start.At(0.5, 0.6)), "on the edge of");

        var diffusing = new Robot(Swimmer.Motif, 1, diffusivity: 0.1);
        Refused(() => new Study(diffusing, Square.WithObstacles(post.WithWall(Wall.Scattering))), "\"post\" scatters");
    }

    [Test]
    public void Separate_pieces_have_no_stationary_density_and_need_a_way_out()
    {
        var split = Square.WithObstacles(Block(0.3, 0, 0.4, 1).Named("dam"));
        var open = split.WithWalls(Axis.X, Wall.Reflecting, Wall.Absorbing);
        Refused(() => FokkerPlanck.Stationary(new Study(Swimmer, split)), "2 separate pieces", "cut off by \"dam\"");
        Refused(() => new ExitOutlook(new(Swimmer, open)), "cannot reach an absorbing wall");
        Refused(() => new ExitOutlook(new(Swimmer, open, Start.At(0.1, 0.5))), "x = 0.15");
        Assert.That(new ExitOutlook(new(Swimmer, open, Start.At(0.5, 0.5))).Warnings, Is.Empty);
    }

    [Test]
    public void Shapes_pass_through_a_study_file()
    {
        const string Text = """
            [parameters]
            r = 0.05
            [robot]
            speed = 1
            transitions = [{ from = "a", to = "a", rate = 1, turn = "uniform" }]
            [arena]
            size = [2, 2]
            field = "x"
            outline = { centre = [1, 1], radius = 1, wall = "sliding" }
            obstacles = [
              { name = "post", centre = [0.4, 0.7], radius = "r", count = [1, 2], spacing = 0.2 },
              { corners = [[1, 0.2], [1.2, 0.2], [1.1, 0.5], [1, 0.2]], wall = "absorbing" },
            ]
            """;
        var read = StudyFile.Parse(Text).Study;
        var again = StudyFile.Parse(StudyWriter.Write(read)).Study;
        string[] names = ["outline", "post_1", "post_2", "obstacle_3"];

        Assert.That(again.Domain.AllWallNames[4..], Is.EqualTo(names));
        Assert.That(again.Arena.Outline.Wall, Is.EqualTo(Wall.Sliding));
        Assert.That(again.Arena.FreeVolume, Is.EqualTo(Math.PI * 0.995 - 0.03).Within(1e-12));
        var error = Assert.Throws<StudyException>(() =>
            _ = StudyFile.Parse(Text.Replace("[1.1, 0.5]", "[1.1, 0.2]")).Study
        );
        Assert.That(error.Line, Is.EqualTo(12));
    }

    private static Shape Block(double left, double bottom, double right, double top) =>
        Shape.Polygon((left, bottom), (left, top), (right, top), (right, bottom));
}
