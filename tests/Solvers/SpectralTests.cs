using static MarkovianRobots.Tests.SolverHelpers;

namespace MarkovianRobots.Tests;

/// <summary>The stationary master equation in modes, which smooth boxes get in place of cells.</summary>
public class SpectralTests
{
    private static readonly Formula Waves = 1 + 0.5 * Sin(2 * Pi * x) * Cos(2 * Pi * y + 1);

    private static IEnumerable<TestCaseData> SmoothStudies()
    {
        var tumbler = new Robot(Tumbler, speed: 0.3, diffusivity: 0.01, rotationalDiffusivity: 0.4);
        var speeds = PerState.Of(("1", 0.2 + 0.2 * c), ("2", 0.1));
        var lightDriven = new Robot(Tumbler, speeds, diffusivity: 0.01, rotationalDiffusivity: 0.5 + c);

        TestCaseData Named(string name, Robot robot, Arena arena) => new(new Study(robot, arena)) { TestName = name };
        yield return Named("Fourier", tumbler, Cube(2, Waves, walls: Wall.Periodic));
        yield return Named("Cosine", tumbler, Arena.Plane(1, 2, 1 + Cos(Pi * x) * Cos(Pi * y)));
        yield return Named("Legendre", tumbler, Arena.Plane(1, 0.7, x * (1 + y)));
        yield return Named("Varying speed and Dr", lightDriven, Cube(2, x * (1 + y)));
        yield return Named("Two axes of three", tumbler, Cube(3, x * (1 + z)));
    }

    [TestCaseSource(nameof(SmoothStudies))]
    public void Modes_and_cells_agree_in_every_component(Study study)
    {
        int[] bins = study.Dimension == 2 ? [4, 4] : [4, 1, 4];
        var options = new SolverOptions { AngularOrder = 3 };
        Density OnCells(int cells) => MasterEquation.Stationary(study, null, bins, options with { Cells = [cells] });
        var modal = MasterEquation.Stationary(study, tolerance: 1e-7, bins, options);
        var (coarse, fine) = (OnCells(16), OnCells(32));

        // Cells are of second order, so a finer grid comes about four times as close to the modes.
        Func<Density, IEnumerable<double>>[] components =
        [
            density => density.Values,
            density => density.InState("1"),
            density => density.Polarisation(Axis.X),
            density => density.Current(Axis.X),
        ];
        Assert.That(ModesServe(study), Is.True);
        foreach (var component in components)
        {
            double ratio = Distance(component(coarse), component(modal)) / Distance(component(fine), component(modal));
            Assert.That(ratio, Is.InRange(3, 5));
        }
    }

    [Test]
    public void One_state_has_the_density_of_one_over_its_speed([Values(2, 3)] int dimension)
    {
        var robot = new Robot(Catalogue.Memoryless(1 + c, Turn.Uniform), speed: 1 / c);
        var study = new Study(robot, Cube(dimension, dimension == 2 ? 1 + x * y : 1 + x * y * z));
        var density = MasterEquation.Stationary(study, tolerance: 1e-9, bins: [2]);

        // The mean of x over a bin is 1/4 or 3/4.
        double lowest = 1 + Math.Pow(0.25, dimension);
        double highest = 1 + Math.Pow(0.75, dimension);
        Assert.That(ModesServe(study), Is.True);
        Assert.That(density.Values[^1] / density.Values[0], Is.EqualTo(highest / lowest).Within(1e-8));
    }

    [Test]
    public void The_error_stays_within_the_tolerance([Range(1, 8)] int seed)
    {
        var robot = RandomMotif.Seeded(seed, 4).Robot(speed: Math.Pow(10, -(seed % 3) * 0.6));
        var arena = seed % 2 == 0 ? Cube(2, Waves, walls: Wall.Periodic) : Cube(2, Exp(-4 * (x * x + y * y)));
        var study = new Study(robot, arena);

        var reference = MasterEquation.Stationary(study, tolerance: 1e-7, bins: [5]);
        Assert.That(reference.Run.Converged);
        foreach (double tolerance in new[] { 1e-3, 1e-5 })
            Assert.That(MasterEquation.Stationary(study, tolerance, [5]).DistanceTo(reference), Is.LessThan(tolerance));
    }

    [TestCase("step(x + y - 1)")]
    [TestCase("abs(x - 0.3) + y")]
    [TestCase("exp(-((x - 0.4)^2 + (y - 0.5)^2)/1e-5)")]
    public void Rough_fields_are_left_to_cells(string field) =>
        Assert.That(ModesServe(new(new Robot(Tumbler, 0.3), Cube(2, field))), Is.False);

    [TestCase("1 + 9*exp(-((c - 0.5)/1e-3)^2)", "x*y")]
    [TestCase("1 + tanh(1000*(c - 1))^2", "1 + 1e-3*sin(400*x)*y")]
    public void Narrow_features_of_a_rate_are_left_to_cells(string rate, string field) =>
        Assert.That(ModesServe(new(new Robot(Catalogue.Motif1(rate, 5, Turn.Uniform), 0.3), Cube(2, field))), Is.False);

    [Test]
    public void A_seam_that_does_not_join_is_left_to_cells() =>
        Assert.That(ModesServe(new(new Robot(Tumbler, 0.3), Cube(2, x * y, walls: Wall.Periodic))), Is.False);

    [TestCase(3, 5, 9, 2)]
    [TestCase(8, 8, 16, 12)]
    [TestCase(6, 1, 7, 17, 2, 3)]
    public void Matrices_along_axes_match_the_plain_sum(params int[] rowsAndColumns)
    {
        static double Entry(int row, int column) => Math.Sin(1 + row + 3.7 * column);
        AxisMatrix[] matrices = [.. rowsAndColumns.Chunk(2).Select(size => new AxisMatrix(size[0], size[1], Entry))];
        int[] from = Array.ConvertAll(matrices, matrix => matrix.Columns);
        int[] to = Array.ConvertAll(matrices, matrix => matrix.Rows);
        double[] source = [.. Enumerable.Range(0, AxisMatrix.LengthOf(from)).Select(place => Math.Cos(place * place))];
        var target = new double[AxisMatrix.LengthOf(to)];
        AxisMatrix.ApplyAll(matrices, source, target, new double[AxisMatrix.RoomFor(matrices)]);

        foreach (int[] row in Positions(to))
        {
            double Term(int[] column) => row.Zip(column, Entry).Aggregate(source[Place(column, from)], (a, b) => a * b);
            Assert.That(target[Place(row, to)], Is.EqualTo(Positions(from).Sum(Term)).Within(1e-12));
        }
    }

    private static bool ModesServe(Study study)
    {
        var equation = new StudyEquation(study, Method.Master);
        var problem = new Problem(equation, Question.Stationary, Binning.For(study.Arena, [4]), [], new(), default);
        return SpectralGrids.For(problem) is not null;
    }

    private static IEnumerable<int[]> Positions(int[] shape)
    {
        if (shape.Length == 0)
            return
            [
                [],
            ];

        return Enumerable.Range(0, shape[0]).SelectMany(i => Positions(shape[1..]).Select(rest => (int[])[i, .. rest]));
    }

    /// <summary>Where a position is stored, in rows that are padded to whole vectors.</summary>
    private static int Place(int[] position, int[] shape)
    {
        int row = 0;
        for (int axis = 0; axis < shape.Length - 1; axis++)
            row = row * shape[axis] + position[axis];
        return row * Lanes.Padded(shape[^1]) + position[^1];
    }
}
