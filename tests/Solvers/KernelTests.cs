using System.Numerics;
using MathNet.Numerics.LinearAlgebra;

namespace MarkovianRobots.Tests;

/// <summary>Each fast kernel against its plain twin.</summary>
public unsafe class KernelTests
{
    private static double[] Noise(int count, int seed) =>
        new Random(seed) is var random && count > 0
            ? [.. Enumerable.Range(0, count).Select(_ => random.NextDouble() - 0.5)]
            : [];

    [Test]
    public void Band_elimination_matches_a_dense_solve([Values(0, 1, 4)] int lower, [Values(0, 3, 9)] int upper)
    {
        const int Size = 30;
        double[] entries = Noise(Size * Size, lower + upper),
            right = Noise(Size, 7),
            found = [.. right];
        var dense = CreateMatrix.Dense<double>(Size, Size, (i, j) =>
            i - j > lower || j - i > upper ? 0 : entries[i * Size + j] + (i == j ? 0.6 : 0)
        );
        var band = new BandMatrix(Size, lower, upper);
        foreach (var (i, j, value) in dense.EnumerateIndexed(Zeros.AllowSkip).Where(entry => entry.Item3 != 0))
            band[i, j] = value;
        band.Factor();
        band.Solve(found);
        Assert.That(Distance(found, dense.Solve(CreateVector.Dense(right))), Is.LessThan(1e-10));
    }

    [Test]
    public void The_fast_transform_matches_the_plain_sum(
        [Values(1, 2, 3, 4, 6, 7, 8, 12, 20, 27, 35, 96, 154)] int length
    )
    {
        int width = PortableLanes.Count;
        double[] data = Noise(4 * width * length, length),
            original = [.. data];
        fixed (double* start = data)
        {
            double* result = new Fourier(length).Run<PortableLanes>(start, start + 2 * width * length);
            for (int k = 0; k < length; k++)
            {
                var sum = Complex.Zero;
                for (int j = 0; j < length; j++)
                    sum +=
                        new Complex(original[2 * width * j + 1], original[(2 * j + 1) * width + 1])
                        * Complex.FromPolarCoordinates(1, Math.Tau * j * k / length);
                Assert.That(
                    (new Complex(result[2 * width * k + 1], result[(2 * k + 1) * width + 1]) - sum).Magnitude,
                    Is.LessThan(1e-11)
                );
            }
        }
    }

    [Test]
    public void Vector_loops_match_plain_ones([Range(0, 19)] int length)
    {
        double[] a = Noise(length, 1),
            b = Noise(length, 2),
            sum = [.. a],
            scaled = new double[length];
        Vectors.AddScaled(sum, 3, b);
        Vectors.Scale(scaled, 3, b);
        Assert.That(sum, Is.EqualTo(a.Zip(scaled, (p, q) => p + q)));
        Assert.That(Vectors.Dot(a, b), Is.EqualTo(a.Zip(b, (p, q) => p * q).Sum()).Within(1e-15));
    }

    [Test]
    public void The_stencil_matches_its_twin_and_the_preconditioner_inverts_it(
        [Values("xy", "xy3", "xyz")] string axes,
        [Values(0, 1, 2)] int periodic,
        [Values] bool graded
    )
    {
        // With rates that are constant to rounding, the averaged equation is the equation.
        var field = 0.5 + 1e-15 * (axes == "xyz" ? x * y * z : x * y);
        var arena = axes == "xy" ? Arena.Plane(1, 2, field) : Arena.Space(1, 2, 1.5, field);
        for (int axis = 0; axis < periodic; axis++)
            arena = arena.WithWalls((Axis)axis, Wall.Periodic, Wall.Periodic);
        arena = arena.WithFieldVelocity([periodic > 0 ? 0.3 : 0, .. new double[arena.Dimension - 1]]);
        var robot = new Robot(
            Catalogue.Clock([1 + c, 9, 2], Turn.Angle(100)),
            PerState.Of(("1", 1), ("2", 0), ("3", 0.4)),
            0.01,
            0.3
        );
        var problem = new Problem(
            new StudyEquation(new(robot, arena), Method.Master),
            Question.Stationary,
            Binning.For(arena, [1]),
            [],
            new(),
            default
        );
        var grid = new BoxGrid(
            problem,
            [
                .. (axes == "xyz" ? [4, 5, 6] : new[] { 10, 9 }).Select(
                    (cells, axis) =>
                    {
                        double[] faces =
                        [
                            .. Enumerable
                                .Range(0, cells + 1)
                                .Select(i => arena.Size[axis] * Math.Pow((double)i / cells, 1.7)),
                        ];
                        return graded && arena.FieldVelocity[axis] == 0
                            ? new Mesh(faces, [.. faces.Zip(faces.Skip(1), (low, high) => high - low)], false)
                            : Mesh.Even(arena.Size[axis], cells);
                    }
                ),
            ]
        );
        var box = new MasterBox(grid, 4, 1);
        box.Prepare(0);
        double[] state = new double[box.Unknowns],
            image = new double[box.Unknowns];
        box.Apply(1, Noise(box.Unknowns, 3), state);
        box.Stencil.Apply(0.7, state, image, 2);
        Assert.That(
            Enumerable
                .Range(0, box.Unknowns)
                .Where(i => i % grid.Stride < grid.Cells)
                .Max(i => Math.Abs(image[i] - box.Stencil.At(0.7, state, i / grid.Stride, i % grid.Stride))),
            Is.LessThan(1e-11)
        );
        box.Apply(0.7, state, image);
        box.Precondition(0.7, image);
        Assert.That(Distance(image, state), Is.LessThan(1e-12));
    }
}
