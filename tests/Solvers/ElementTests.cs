using MathNet.Numerics.LinearAlgebra;
using static MarkovianRobots.Tests.SolverHelpers;

namespace MarkovianRobots.Tests;

/// <summary>Spectral elements along one axis, and the ordinates of a slab.</summary>
public class ElementTests
{
    [TestCase(2, 1, 1.313015)]
    [TestCase(2, 5, 10.744343)]
    [TestCase(3, 1, 1.808222)]
    [TestCase(3, 5, 15.330926)]
    [Category("Slow"), Explicit]
    public void Exit_times_from_the_middle_of_a_slab(int dimension, double length, double exact)
    {
        var exits = MasterEquation.Exit(Slab(dimension, length, length / 2), tolerance: 1e-6);
        Assert.That(exits.Run.Converged);
        Assert.That(exits.MeanTime.Value, Is.EqualTo(exact).Within(1e-4).Percent);
    }

    /// <summary>Deep in a slab the chance to leave at L is (x + z)/(L + 2z).</summary>
    [TestCase(2, 0.5 + 1 / Math.PI)]
    [TestCase(3, 0.7104460896)]
    public void Milnes_length(int dimension, double exact)
    {
        const double Length = 60;
        const double Place = 15;
        var exits = MasterEquation.Exit(Slab(dimension, Length, Place), tolerance: 1e-7);
        double chance = exits.Probabilities[Side.XHigh].Value;
        Assert.That((chance * Length - Place) / (1 - 2 * chance), Is.EqualTo(exact).Within(3e-6));
    }

    [Test]
    public void Harmonics_decay_at_their_own_rates([Values(2, 3)] int dimension, [Range(0, 4)] int order)
    {
        var ordinates = new Ordinates(dimension, half: 6);
        double Harmonic(double cosine) =>
            dimension == 2 ? Math.Cos(order * Math.Acos(cosine)) : TurnMoments.Legendre(order, cosine);
        var masses = Vector<double>.Build.Dense(ordinates.Count, i =>
            ordinates.Weights[i] * Harmonic(ordinates.Cosines[i])
        );

        var diffused = ordinates.RotationalDiffusion() * masses;
        Assert.That((diffused + order * (order + dimension - 2) * masses).L1Norm(), Is.LessThan(1e-10));
        (Turn Turn, double Moment)[] turns =
        [
            (Turn.Reverse, Math.Pow(-1, order)),
            (Turn.Uniform, order == 0 ? 1 : 0),
            (Turn.Angle(60), Harmonic(0.5)),
            (Turn.Angle(70), Harmonic(Math.Cos(70 * Math.PI / 180))),
            (Turn.MeanCosine(0.9), Math.Pow(0.9, order)),
            (Turn.MeanCosine(Cos(1)), Math.Pow(Math.Cos(1), order)),
        ];
        foreach (var (turn, moment) in turns)
            Assert.That((ordinates.Of(turn) * masses - moment * masses).L1Norm(), Is.LessThan(1e-12), turn.ToString());
    }

    /// <summary>
    /// Products come from vector kernels, and solves from matrices that are assembled entry by entry.
    /// </summary>
    [Test]
    public void A_solve_undoes_a_product(
        [Values(Wall.Reflecting, Wall.Periodic, Wall.Absorbing)] Wall walls,
        [Values(0, 0.01)] double diffusivity,
        [Values(1, 4, 5)] int elements
    )
    {
        var robot = new Robot(Tumbler, PerState.Of(("1", 1 + c), ("2", 0.5)), diffusivity);
        var study = new Study(robot, Arena.Line(1, x, walls), Start.At(0.3));
        var problem = Posed(study);
        var mesh = Mesh.Graded([.. Mesh.Even(1, elements).Faces.Select(face => face * face)]);
        ShouldUndo(new(problem, new(problem, mesh, GaussBasis.Of(5), new(1, 1), new(Followed: 2, new(problem)))));
    }

    /// <summary>
    /// In a slab, products apply turns and Dr as whole matrices, and solves take them entry by entry.
    /// </summary>
    [Test]
    public void A_solve_undoes_a_product_in_a_slab([Values(2, 3)] int dimension, [Values(3, 4)] int half)
    {
        var motif = Motif.Empty.Transition("a", "b", 1 + c, Turn.Uniform).Transition("b", "a", 2, Turn.Cone(70));
        var slab = Slab(dimension, length: 1, place: 0.3);
        var problem = Posed(new(new Robot(motif, speed: 1, rotationalDiffusivity: 0.2), slab.Arena, slab.Start));
        ShouldUndo(
            new(problem, new(problem, Mesh.Even(1, 3), GaussBasis.Of(4), new(dimension, half), new(Followed: 1)))
        );
    }

    [TestCase("long-runs", 0.3)]
    [TestCase("spreading", 20)]
    [TestCase("pulsing", 1.5)]
    public void States_polarisation_current_and_peak_are_those_of_differences(string name, double time)
    {
        // Between mirrors, since a smooth ring is solved in modes.
        var ring = Case(name);
        var study = new Study(ring.Robot, Arena.Line(ring.Domain.Lengths[0], ring.Arena.Field), ring.Start);
        var elements = MasterEquation.Evolve(study, [time], 1e-5, [10]).Densities[0];
        var cells = MasterEquation.Evolve(study, [time], 1e-4, [10], new() { AngularOrder = 1 }).Densities[0];
        Assert.That(elements.Run.Cells[0], Is.Not.EqualTo(cells.Run.Cells[0]));
        Assert.That(Distance(elements.InState("2"), cells.InState("2")), Is.LessThan(1e-3));
        Assert.That(Distance(elements.Polarisation(), cells.Polarisation()), Is.LessThan(1e-2));
        Assert.That(Distance(elements.Current(), cells.Current()), Is.LessThan(1e-2));
        Assert.That(elements.Peak.Highest.Value, Is.EqualTo(cells.Peak.Highest.Value).Within(0.2).Percent);
    }

    private static Problem Posed(Study study) =>
        new(
            new StudyEquation(study, Method.Master),
            Question.InTime,
            Binning.For(study.Arena, [1]),
            [1],
            new(),
            default
        );

    private static void ShouldUndo(ElementLine grid)
    {
        const double Step = 0.3;
        double[] start = grid.Initial();
        double[] solved = grid.NewState();
        double[] change = grid.NewState();
        grid.Solve(0, Step, start, solved);
        grid.Differentiate(0, solved, change);
        Assert.That(solved.Zip(change, (value, rate) => value - Step * rate), Is.EqualTo(start).Within(1e-10));
    }

    private static Study Slab(int dimension, double length, double place)
    {
        double[] across = [.. Enumerable.Repeat(1.0, dimension - 1)];
        var domain = Domain.Box([length, .. across], Wall.Reflecting).WithWalls(0, Wall.Absorbing, Wall.Absorbing);
        var robot = new Robot(Catalogue.Memoryless(1, Turn.Uniform), speed: 1);
        return new(robot, new Arena(domain, x), Start.At([place, .. across.Select(width => width / 2)]));
    }
}
