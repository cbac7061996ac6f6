using System.Numerics;
using MathNet.Numerics.LinearAlgebra;

namespace MarkovianRobots.Tests;

/// <summary>Each fast kernel against its plain twin.</summary>
public class KernelTests
{
    [Test]
    public void Band_elimination_matches_a_dense_solve([Values(0, 1, 4)] int lower, [Values(0, 3, 9)] int upper)
    {
        const int Size = 30;
        double[] noise = Noise(Size * Size, seed: lower + upper);
        var dense = CreateMatrix.Dense<double>(Size, Size);
        var band = new BandMatrix(Size, lower, upper);
        for (int row = 0; row < Size; row++)
        {
            for (int column = Math.Max(0, row - lower); column <= Math.Min(Size - 1, row + upper); column++)
            {
                double entry = noise[row * Size + column] + (row == column ? 0.6 : 0);
                dense[row, column] = entry;
                band[row, column] = entry;
            }
        }

        double[] right = Noise(Size, seed: 7);
        double[] found = [.. right];
        band.Factor();
        band.Solve(found);
        Assert.That(Distance(found, dense.Solve(CreateVector.Dense(right))), Is.LessThan(1e-10));
    }

    [Test]
    public void The_fast_transform_matches_the_plain_sum(
        [Values(1, 2, 3, 4, 6, 7, 8, 12, 20, 27, 35, 96, 154)] int length
    )
    {
        const int Lane = 1;
        int width = PortableLanes.Count;
        Complex Entry(double[] buffer, int j) => new(buffer[2 * j * width + Lane], buffer[(2 * j + 1) * width + Lane]);

        int bufferLength = 2 * width * length;
        double[] noise = Noise(2 * bufferLength, seed: length);
        double[] terms = noise[..bufferLength];
        double[] spare = noise[bufferLength..];
        double[] sums = new Fourier(length).Run<PortableLanes>([.. terms], spare).ToArray();
        for (int k = 0; k < length; k++)
        {
            var plainSum = Complex.Zero;
            for (int j = 0; j < length; j++)
                plainSum += Entry(terms, j) * Complex.FromPolarCoordinates(1, Math.Tau * j * k / length);
            Assert.That((Entry(sums, k) - plainSum).Magnitude, Is.LessThan(1e-11));
        }
    }

    [Test]
    public void Vector_loops_match_plain_ones([Range(0, 19)] int length)
    {
        double[] a = Noise(length, seed: 1);
        double[] b = Noise(length, seed: 2);
        double[] sum = [.. a];
        var scaled = new double[length];
        Vectors.AddScaled(sum, 3, b);
        Vectors.Scale(scaled, 3, b);
        Assert.That(sum, Is.EqualTo(a.Zip(scaled, (p, q) => p + q)));
        Assert.That(Vectors.Dot(a, b), Is.EqualTo(a.Zip(b, (p, q) => p * q).Sum()).Within(1e-15));
    }

    /// <param name="axes">A plane, a space that varies along two axes, or one that varies along all three.</param>
    /// <param name="periodic">The number of periodic axes. The field travels along the first.</param>
    /// <param name="graded">Whether the axes that do not travel are graded.</param>
    [Test]
    public void The_stencil_matches_its_twin_and_the_preconditioner_inverts_it(
        [Values("xy", "xy3", "xyz")] string axes,
        [Values(0, 1, 2)] int periodic,
        [Values] bool graded
    )
    {
        const double Shift = 0.7;
        var grid = GridOver(AlmostFlatArena(axes, periodic), axes == "xyz" ? [4, 5, 6] : [10, 9], graded);
        var box = new MasterBox(grid, topOrder: 4, samples: 1, new(grid.Problem));
        box.Prepare(0);

        // The operator's image of noise is zero on the walls and in the padding, as a state must be.
        var state = new double[box.Unknowns];
        box.Apply(1, Noise(box.Unknowns, seed: 3), state);

        var image = new double[box.Unknowns];
        box.Operator.Stencil.Apply(Shift, state, image, box.Operator.Layout.AllComponents, threads: 2);
        double DistanceFromTwin(int unknown)
        {
            var (component, cell) = Math.DivRem(unknown, grid.ComponentLength);
            return Math.Abs(image[unknown] - box.Operator.Stencil.At(Shift, state, component, cell));
        }
        var inCells = Enumerable.Range(0, box.Unknowns).Where(unknown => unknown % grid.ComponentLength < grid.Cells);
        Assert.That(inCells.Max(DistanceFromTwin), Is.LessThan(1e-11));

        box.Apply(Shift, state, image);
        box.Preconditioner.Solve(Shift, image);
        Assert.That(Distance(image, state), Is.LessThan(1e-12));
    }

    private static double[] Noise(int count, int seed)
    {
        var random = new Random(seed);
        return [.. Enumerable.Range(0, count).Select(_ => random.NextDouble() - 0.5)];
    }

    /// <summary>With rates that are constant to rounding, the averaged equation is the equation.</summary>
    private static Arena AlmostFlatArena(string axes, int periodic)
    {
        var field = 0.5 + 1e-15 * (axes == "xyz" ? x * y * z : x * y);
        var arena = axes == "xy" ? Arena.Plane(1, 2, field) : Arena.Space(1, 2, 1.5, field);
        for (int axis = 0; axis < periodic; axis++)
            arena = arena.WithWalls((Axis)axis, Wall.Periodic, Wall.Periodic);

        var velocity = new double[arena.Dimension];
        velocity[0] = periodic > 0 ? 0.3 : 0;
        return arena.WithFieldVelocity(velocity);
    }

    private static BoxGrid GridOver(Arena arena, int[] cells, bool graded)
    {
        var motif = Catalogue.Clock([1 + c, 9, 2], Turn.Angle(100));
        var robot = new Robot(motif, PerState.Of(("1", 1), ("2", 0), ("3", 0.4)), 0.01, 0.3);
        var equation = new StudyEquation(new(robot, arena), Method.Master);
        var problem = new Problem(equation, Question.Stationary, Binning.For(arena, [1]), [], new(), default);

        Mesh MeshAlong(int count, int axis)
        {
            double length = arena.Size[axis];
            if (!graded || arena.FieldVelocity[axis] != 0)
                return Mesh.Even(length, count);
            return Mesh.Graded([
                .. Enumerable.Range(0, count + 1).Select(i => length * Math.Pow((double)i / count, 1.7)),
            ]);
        }
        return new(problem, [.. cells.Select(MeshAlong)]);
    }
}
